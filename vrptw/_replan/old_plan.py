"""A plan as it was handed out: its lines by vehicle, also those of stops that are gone since."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .._model.display.statuses import Status
from ..instance import Instance, rules_of
from ..solution import Solution

AT_STOPS = ("stop", "pickup", "delivery")
LOADINGS = ("start", "reload")
_A_SECOND = 1.001 / 60


class Times(NamedTuple):
    arrival: float
    start: float
    departure: float


class OldLine(NamedTuple):
    id: str
    node: int | None  # None for a stop that is gone, and -1 for a break or for anywhere
    activity: str
    times: Times | None = None
    load: tuple[float, ...] | None = None  # on leaving, by measure
    dropped: tuple[float, ...] | None = None  # of what came from the depot
    # What an earlier round of planning again has said of it.
    status: Status = ""
    fixed_to: int | None = None
    window: tuple[float | None, float | None] | None = None  # of one that was unserved, if known
    is_edited: bool = False  # in what its driver was told


class OldVehicle(NamedTuple):
    number: int
    kind: int
    lines: list[OldLine]

    @property
    def stops(self) -> list[OldLine]:
        return [line for line in self.lines if line.activity in AT_STOPS]

    @property
    def is_withdrawn(self) -> bool:
        return any(line.status == "withdrawn" for line in self.lines)

    @property
    def has_times(self) -> bool:
        """Those of rows that a planner has moved no longer count."""
        times = [line.times for line in self.lines]
        ends = {line.activity for line in self.lines} >= {"start", "end"}
        return ends and all(a and b and a.start <= b.start + _A_SECOND for a, b in pairwise(times))


class OldPlan(NamedTuple):
    vehicles: list[OldVehicle]
    unserved: list[OldLine]
    is_replanned: bool = False
    now: float | None = None  # as of which it was planned again
    rounding: float = 0.0  # the most by which a time in the file is off

    def lines(self) -> Iterator[OldLine]:
        for vehicle in self.vehicles:
            yield from vehicle.lines
        yield from self.unserved

    def as_solution(self, instance: Instance) -> Solution:
        """Without the stops that are gone."""
        can_reload = rules_of(instance).has_depot_calls
        visits = (*AT_STOPS, *["reload"] * can_reload)
        routes = [
            [line.node for line in own.lines if line.activity in visits and line.node is not None]
            for own in self.vehicles
        ]
        kinds, numbers = [v.kind for v in self.vehicles], [v.number for v in self.vehicles]
        return Solution(instance, routes, kinds, numbers)

    def continued(self, day: Instance) -> Solution:
        """Its routes on a day that is under way, each beginning with what is fixed."""
        progress = rules_of(day).progress
        assert progress is not None
        plan, pasts, fixed = self.as_solution(day), progress.vehicles, progress.fixed()
        routes = []
        for route, number in zip(plan.routes, plan.numbers, strict=True):
            past, rest = pasts[number], [node for node in route if node not in fixed]
            for depot in (node for node in past.stops if node < day.depots and node in rest):
                rest.remove(depot)
            routes.append([*past.stops, *rest * (not past.is_withdrawn)])
        return Solution(day, routes, plan.kinds, plan.numbers)
