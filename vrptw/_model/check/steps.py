"""A route as a row of timed steps: the start, each stop or reload, and the end."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..fleets import ANYWHERE
from ..rules import Kind, Rules, Window
from .routes import Route, trips_of


class Steps(NamedTuple):
    """By position. An end that is anywhere is a step of no length, with a leg of none."""

    kind: Kind
    nodes: tuple[int, ...]
    travel: list[float]  # into the step
    ready: list[float]
    due: list[float]
    service: list[float]
    several: dict[int, tuple[Window, ...]]  # where `ready` and `due` span more than one window

    def windows(self, position: int) -> tuple[Window, ...]:
        return self.several.get(position) or ((self.ready[position], self.due[position]),)


class Timing:
    """Turns routes into steps, under one share of the tolerance."""

    def __init__(self, rules: Rules, share_of_tolerance: float) -> None:
        ready, due = rules.windows(share_of_tolerance)
        # The extra last entry is that of node -1, which is anywhere.
        self._ready, self._due = [*ready.tolist(), 0.0], [*due.tolist(), math.inf]
        self._service = [*rules.service_time.tolist(), 0.0]
        self._several = rules.all_windows(share_of_tolerance)
        self._release = rules.release.tolist() if rules.release.any() else None
        self._depots, self.kinds = rules.depots, rules.kinds(share_of_tolerance)
        self._rules, self._share = rules, share_of_tolerance

    def steps(self, route: Route) -> Steps:
        """Those of a vehicle that is under way begin where it stands, with its day so far."""
        kind, fixed = self._rules.kind_from_now(route.kind, route.past, self._share), route.fixed
        stops = route.stops[fixed:]
        nodes = (kind.start, *stops, kind.end)
        ready, due = [self._ready[node] for node in nodes], [self._due[node] for node in nodes]
        service = [self._service[node] for node in nodes]
        ready[0], due[-1], service[-1] = kind.earliest, kind.latest, 0.0
        for position, setup in enumerate(route.setups[fixed:], 1):
            service[position] += setup
        if self._release is not None:
            position = 0
            for trip in trips_of(stops, self._depots):
                ready[position] = max([ready[position], *(self._release[node] for node in trip)])
                position += len(trip) + 1
        several = self._several and {
            position: self._several[node]
            for position, node in enumerate(nodes)
            if node in self._several and position
        }
        for position, node in enumerate(stops if kind.ready else (), 1):
            if node < self._depots:
                ready[position] = max(ready[position], kind.ready)
        if kind.spent is not None:
            ready[0], due[0], service[0] = kind.earliest, kind.earliest, kind.spent
        return Steps(kind, nodes, [0.0, *route.durations[fixed:]], ready, due, service, several)


def is_driven(steps: Steps, position: int) -> bool:
    """Whether a real leg leads into this step. A day that is under way can pause where it is."""
    if position == 1 and steps.kind.is_under_way:
        return steps.nodes[1] != ANYWHERE
    return ANYWHERE not in steps.nodes[position - 1 : position + 1]


def misses(steps: Steps) -> list[tuple[int, float]]:
    """The position and start of each step that is late at best, with no break taken.

    A missing road is the last of them, with an infinite start.
    """
    found: list[tuple[int, float]] = []
    free, several = 0.0, steps.several
    for position, (travel, ready, due, service) in enumerate(
        zip(steps.travel, steps.ready, steps.due, steps.service, strict=True)
    ):
        start = free + travel
        if several and position in several:
            ready = next((first for first, last in several[position] if start <= last), ready)
        if start < ready:
            start = ready
        elif travel == math.inf:
            return [*found, (position, start)]
        if start > due:
            found.append((position, start))
        free = start + service
    return found
