"""What is on board along a route."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from ..rules import Rules
from .routes import trips_of


class Loads:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._demand: list[list[float]] = rules.demand.T.tolist()
        self._only_falls = not (rules.pairs or rules.collect.any())

    def along(self, stops: Sequence[int], measure: int) -> list[float]:
        """On leaving the start, and then each stop."""
        demand, (collect, carried, partner) = self._demand[measure], self._others[measure]
        loads: list[float] = []
        picked_up: dict[int, float] = {}
        for trip in trips_of(stops, self._rules.depots):
            loads.append(load := math.fsum([*map(demand.__getitem__, trip), *picked_up.values()]))
            for node in trip:
                load += collect[node] - demand[node]
                if carried[node] > 0:
                    picked_up[node] = carried[node]
                    load += carried[node]
                elif carried[node] < 0:
                    load -= picked_up.pop(partner[node], 0.0)
                loads.append(load)
        return loads

    def peak(self, stops: Sequence[int], measure: int) -> tuple[float, int | None]:
        """The largest load, and the stop that it leaves, or None for the start."""
        if self._only_falls and min(stops) >= self._rules.depots:
            return math.fsum(map(self._demand[measure].__getitem__, stops)), None
        loads = self.along(stops, measure)
        position = loads.index(max(loads))
        return loads[position], stops[position - 1] if position else None

    @cached_property
    def _others(self) -> list[tuple[list[float], list[float], list[int]]]:
        rules, partner = self._rules, self._rules.partner.tolist()
        columns = zip(rules.collect.T.tolist(), rules.carried.T.tolist(), strict=True)
        return [(collect, carried, partner) for collect, carried in columns]
