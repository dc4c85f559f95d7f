"""The parts of a day between which no vehicle can go. Most days are one town."""

from __future__ import annotations

import numpy as np

from .._core.routes.problem import Problem
from .._core.routes.towns import towns_of

# Smaller parts count as one with the largest, since the search is quick on them anyway.
_LEAST_CUSTOMERS = 50


class Towns:
    """By the core's nodes."""

    def __init__(self, problem: Problem, may_split: bool) -> None:
        parts = np.zeros(problem.size - 1, np.intc)
        if may_split and len(parts) >= 2 * _LEAST_CUSTOMERS:
            parts = towns_of(problem)[1:]
            sizes = np.bincount(parts)
            parts[sizes[parts] < _LEAST_CUSTOMERS] = sizes.argmax()
            parts = np.unique(parts, return_inverse=True)[1].astype(np.intc)
        self.town_of = np.hstack([[0], parts]).astype(np.intc)
        #: The customers town by town, and where each town starts among them.
        self.members = (1 + np.argsort(parts, kind="stable")).astype(np.intc)
        self.starts = np.hstack([[0], np.bincount(parts, minlength=1).cumsum()]).astype(np.intc)
        #: The fewest vehicles that each needs. The proofs raise these, and the workers read them.
        self.bounds = np.zeros(len(self.starts) - 1, np.intc)

    def __len__(self) -> int:
        return len(self.bounds)
