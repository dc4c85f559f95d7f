"""The routes of a sketch that are known so far, and the best weights against just those."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array, vstack

from ..._model.travel import Floats, Integers
from .weighing import Route

# Routes a customer: in the programme, and in the pool.
_IN_PROGRAMME, _IN_POOL = 6, 40
BALANCING_STEPS = 30
_MOMENTUM, _LARGEST_STEP = 0.7, 3


class Cover(NamedTuple):
    """The fewest vehicles that serve everyone, if a route may be driven in part."""

    vehicles: float
    weights: Floats  # the duals
    routes: list[Route]


class RoutePool:
    def __init__(self, customers: int) -> None:
        self._customers = customers
        self._routes: list[Route] = []
        self._known: set[Route] = set()  # each in the order of its numbers
        self._matrix = csr_array((0, customers))
        self._needed = np.arange(customers)  # so that no cover is worse than the last
        self.add((customer,) for customer in range(customers))

    @property
    def stops(self) -> int:
        """On all routes together, which is what one weighing of them costs."""
        return int(self._matrix.nnz)

    @property
    def stops_in_programme(self) -> float:
        return self.stops * min(1.0, _IN_PROGRAMME * self._customers / len(self._routes))

    def add(self, routes: Iterable[Route]) -> list[Route]:
        """Returns those that are new."""
        new = []
        for route in routes:
            if route and (stops := tuple(sorted(route))) not in self._known:
                self._known.add(stops)
                new.append(route)
        ends = np.cumsum([0, *map(len, new)], dtype=np.intc)
        stops_of_all = np.fromiter(chain(*new), np.intc)
        rows = csr_array((np.ones(ends[-1]), stops_of_all, ends), (len(new), self._customers))
        self._matrix = csr_array(vstack([self._matrix, rows], format="csr"))
        self._routes += new
        return new

    def forget_light_routes(self, weights: Floats) -> None:
        """Only once there are too many."""
        if len(self._routes) > _IN_POOL * self._customers:
            kept = self._heaviest_and_needed(weights, _IN_POOL * self._customers // 2)
            self._matrix, self._needed = self._matrix[kept], np.searchsorted(kept, self._needed)
            self._routes = [self._routes[index] for index in kept]
            self._known = {tuple(sorted(route)) for route in self._routes}

    def scaled(self, weights: Floats) -> Floats:
        """So that the heaviest route weighs 1. Their sum is then a guess at the bound."""
        return weights / float((self._matrix @ weights).max())

    def heaviest(self, weights: Floats, count: int) -> list[Route]:
        return [self._routes[index] for index in self._by_weight(weights)[:count]]

    def cover(self, weights: Floats) -> Cover | None:
        """By the routes that are heaviest under these weights. None if HiGHS finds none."""
        kept = self._heaviest_and_needed(weights, _IN_PROGRAMME * self._customers)
        visits: Any = -self._matrix[kept].T  # the stubs know only dense matrices
        answer = linprog(
            np.ones(len(kept)),
            visits,
            -np.ones(self._customers),
            method="highs-ds",
            options={"presolve": False},
        )
        if not answer.success or answer.fun is None or answer.x is None:
            return None
        used = kept[answer.x > 1e-9]
        self._needed = np.union1d(used, np.arange(self._customers))
        duals = np.maximum(-answer.ineqlin.marginals, 0)
        return Cover(answer.fun, duals, [self._routes[index] for index in used])

    def balanced(self, weights: Floats, sharpness: float) -> Floats:
        """Shift weight from the customers of the heaviest routes to the others.

        The programme's duals lie at a corner, where they overrate whoever its routes happen to
        miss. These lie further inside, and so hold better against routes that are not known yet.
        """
        weights, step = np.maximum(weights, 1e-3 * weights.mean()), np.zeros(self._customers)
        for _ in range(BALANCING_STEPS):
            totals = self._matrix @ weights
            pressure = np.exp(sharpness * (totals / totals.max() - 1)) @ self._matrix
            relief = np.log((pressure * weights).sum() / weights.sum() / (pressure + 1e-30))
            step = _MOMENTUM * step + 2 / sharpness * relief.clip(-_LARGEST_STEP, _LARGEST_STEP)
            weights = weights / totals.max() * np.exp(step)
        return self.scaled(weights)

    def _by_weight(self, weights: Floats) -> Integers:
        return np.argsort(-(self._matrix @ weights), kind="stable")

    def _heaviest_and_needed(self, weights: Floats, count: int) -> Integers:
        return np.union1d(self._by_weight(weights)[:count], self._needed)
