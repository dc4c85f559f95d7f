"""The least that it takes to get from one place to another, by direct legs or by any detour."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Literal, NamedTuple

import numpy as np

from ..._model import travel
from ..._model.fleets import ANYWHERE
from ..._model.kinds import Kind
from ..._model.travel import Floats, Integers
from ...instance import Instance, rules_of

# "time" is driving at the vehicle's top speed, with the service of the stops on the way.
Measure = Literal["time", "driving", "distance"]

# Shortest paths take N^2 legs. Rounding alone saves too little to be worth that on a large map.
_ROUNDED_PATHS_UP_TO_NODES = 5_000
_MOST_LEGS_FOR_PAIRS = 5e7


class _Driver(NamedTuple):
    """What the paths of a kind of vehicle depend on."""

    profile: str | None
    top_speed: float


def _driver(kind: Kind) -> _Driver:
    return _Driver(kind.profile, kind.top_speed)


class DirectLegs:
    """These are the least where travel is metric. A leg from or to anywhere takes nothing."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    def out(self, kind: Kind, nodes: Integers, measure: Measure) -> Floats:
        if kind.start == ANYWHERE:
            return np.zeros(len(nodes))
        return self._from_depot(kind.start, nodes, measure, _driver(kind), False)

    def home(self, kind: Kind, nodes: Integers, measure: Measure) -> Floats:
        """By way of a last call, from the stops whose collections need one."""
        rules, direct = rules_of(self._instance), self.to(kind, kind.end, nodes, measure)
        if not kind.must_tip:
            return direct
        bases = np.array(kind.bases)
        onward = self.to(kind, kind.end, bases, measure)
        onward = onward + rules.service_time[bases] * (measure == "time")
        ways = [
            self.to(kind, b, nodes, measure) + on for b, on in zip(kind.bases, onward, strict=True)
        ]
        return np.where(rules.collects[nodes], np.min(ways, axis=0), direct)

    def to(self, kind: Kind, depot: int, nodes: Integers, measure: Measure) -> Floats:
        if depot == ANYWHERE:
            return np.zeros(len(nodes))
        return self._from_depot(depot, nodes, measure, _driver(kind), True)

    def between(self, kind: Kind, origins: Integers, targets: Integers, measure: Measure) -> Floats:
        return self._legs(origins, targets, measure, _driver(kind))

    def first_arrivals(self, kind: Kind, nodes: Integers) -> Floats:
        """What the windows of the stops on the way add to `out`, if anything."""
        return np.zeros(len(nodes))

    def _from_depot(
        self, depot: int, nodes: Integers, measure: Measure, driver: _Driver, backwards: bool
    ) -> Floats:
        if backwards:
            return self._legs(nodes, depot, measure, driver)
        return self._legs(depot, nodes, measure, driver)

    def _legs(
        self, origins: Integers | int, targets: Integers | int, measure: Measure, driver: _Driver
    ) -> Floats:
        distance, duration = travel.legs(
            travel.of_profile(self._instance, driver.profile), origins, targets
        )
        return distance if measure == "distance" else duration / driver.top_speed


class ShortestPaths(DirectLegs):
    """True on any travel. Where the paths would take too long to find, the answer is 0."""

    def __init__(self, instance: Instance) -> None:
        super().__init__(instance)
        rules, self._nodes = rules_of(instance), np.arange(len(instance.ids))
        has_matrix = travel.has_matrices(instance)
        self._is_affordable = has_matrix or len(self._nodes) <= _ROUNDED_PATHS_UP_TO_NODES
        can_reload = rules.has_depot_calls
        self._is_passable = (self._nodes >= rules.depots) | can_reload
        self._paths, self._arrivals = cache(self._find_paths), cache(self._find_arrivals)

    def between(self, kind: Kind, origins: Integers, targets: Integers, measure: Measure) -> Floats:
        least, pairs = np.zeros(len(origins)), np.flatnonzero(origins != targets)
        for index in pairs[: int(_MOST_LEGS_FOR_PAIRS / len(self._nodes) ** 2)].tolist():
            paths = self._paths(int(origins[index]), measure, _driver(kind), False)
            least[index] = paths[targets[index]]
        return least

    def first_arrivals(self, kind: Kind, nodes: Integers) -> Floats:
        if kind.start == ANYWHERE:
            return np.zeros(len(nodes))
        return self._arrivals(kind.start, kind.earliest, _driver(kind))[nodes]

    def _from_depot(
        self, depot: int, nodes: Integers, measure: Measure, driver: _Driver, backwards: bool
    ) -> Floats:
        return self._paths(depot, measure, driver, backwards)[nodes]

    def _find_paths(
        self, source: int, measure: Measure, driver: _Driver, backwards: bool
    ) -> Floats:
        service = rules_of(self._instance).least_service * (measure == "time")

        def onward(node: int, so_far: float) -> Floats:
            legs = super(ShortestPaths, self)._from_depot(
                node, self._nodes, measure, driver, backwards
            )
            return legs + (0.0 if node == source else so_far + float(service[node]))

        return self._dijkstra(source, 0.0, onward)

    def _find_arrivals(self, start: int, earliest: float, driver: _Driver) -> Floats:
        """Through stops that are themselves on time."""
        ready, due = rules_of(self._instance).windows(1.0)

        def onward(node: int, arrival: float) -> Floats | float:
            if arrival > due[node]:
                return np.inf
            departure = float(
                max(arrival, ready[node]) + rules_of(self._instance).least_service[node]
            )
            return departure + self._legs(node, self._nodes, "time", driver)

        return self._dijkstra(start, earliest, onward)

    def _dijkstra(
        self, source: int, initial: float, onward: Callable[[int, float], Floats | float]
    ) -> Floats:
        if not self._is_affordable:
            return np.zeros(len(self._nodes))
        least = np.where(self._nodes == source, initial, np.inf)
        is_open = self._is_passable | (self._nodes == source)
        while (candidates := np.where(is_open, least, np.inf)).min() < np.inf:
            node = int(candidates.argmin())
            is_open[node] = False
            least = np.minimum(least, onward(node, float(least[node])))
        return least
