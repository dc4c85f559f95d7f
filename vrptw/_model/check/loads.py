"""What is on board along a route."""

from __future__ import annotations

import math
from functools import cached_property

from ..rules import Rules
from .routes import Route, trips_of


class Loads:
    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._demand: list[list[float]] = rules.demand.T.tolist()
        self._only_falls = not (rules.pairs or rules.collect.any())

    def along(self, route: Route, measure: int) -> list[float]:
        """On leaving the start, or the last place that is fixed, and then each stop."""
        demand, (collect, carried, partner) = self._demand[measure], self._others[measure]
        loads: list[float] = []
        done, past = route.stops[: route.fixed], route.past
        picked_up = {n: carried[n] for n in done if carried[n] > 0 and partner[n] not in done}
        for trip in trips_of(route.stops[route.fixed :], self._rules.depots):
            load = math.fsum([*map(demand.__getitem__, trip), *picked_up.values()])
            if past is not None and past.is_under_way and not loads:
                load = past.places[-1].load[measure]
            loads.append(load)
            for node in trip:
                load += collect[node] - demand[node]
                if carried[node] > 0:
                    picked_up[node] = carried[node]
                    load += carried[node]
                elif carried[node] < 0:
                    load -= picked_up.pop(partner[node], 0.0)
                loads.append(load)
        return loads

    def peak(self, route: Route, measure: int) -> tuple[float, int | None]:
        """The largest load, and the stop that it leaves, or None for the start."""
        stops = route.stops[route.fixed :]
        if self._only_falls and route.past is None and min(stops) >= self._rules.depots:
            return math.fsum(map(self._demand[measure].__getitem__, stops)), None
        loads = self.along(route, measure)
        if route.past is not None and route.past.is_under_way:
            # What is on board already is no fault, but anything more may be.
            is_open = (
                all(node >= self._rules.depots for node in stops[:i]) for i in range(len(loads))
            )
            loads = [
                0.0 if own and load <= loads[0] else load
                for own, load in zip(is_open, loads, strict=True)
            ]
        position = loads.index(max(loads))
        return loads[position], stops[position - 1] if position else None

    @cached_property
    def _others(self) -> list[tuple[list[float], list[float], list[int]]]:
        rules, partner = self._rules, self._rules.partner.tolist()
        columns = zip(rules.collect.T.tolist(), rules.carried.T.tolist(), strict=True)
        return [(collect, carried, partner) for collect, carried in columns]
