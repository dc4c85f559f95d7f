"""A route as a row of timed steps: the start, each stop or reload, and the end."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple, TypeVar

import numpy as np

from ..day_so_far import kind_from_now
from ..fleets import ANYWHERE
from ..kinds import Kind
from ..rules import Rules, Window
from ..travel import RELATIVE_TOLERANCE
from .routes import Route, trips_of

_Value = TypeVar("_Value")


class Ride(NamedTuple):
    """From the end of one step to the start of a later one, or to the arrival there."""

    first: int
    last: int
    limit: float
    ends_on_arrival: bool = False
    node: int = ANYWHERE  # the stop whose limit it is
    before: float = 0.0  # how long it has lasted already, in a day that is under way


class Promise(NamedTuple):
    time: float  # when lateness begins
    price: float  # as a share of the dearest, or not a number


class Tolerance(NamedTuple):
    """The steps' own times have none, so that no timetable shows any."""

    share: float
    origin: float = 0.0

    def after(self, due: float) -> float:
        """The last time that is not past it."""
        rounding = 2 * math.ulp(due + self.origin)
        return due + self.share * (RELATIVE_TOLERANCE * abs(due) + rounding)

    def is_past(self, time: float, due: float) -> bool:
        return time > due and time > self.after(due)

    def of_lengths(self, time: float) -> float:
        """For what is the difference of two times up to this one."""
        return self.after(time) - time if time < math.inf else 0.0


class Steps(NamedTuple):
    """By position. An end that is anywhere is a step of no length, with a leg of none."""

    kind: Kind
    nodes: tuple[int, ...]
    travel: list[float]  # into the step, at the usual speed
    ready: list[float]
    due: list[float]
    service: list[float]
    several: Mapping[int, tuple[Window, ...]]  # where `ready` and `due` span more than one window
    tolerance: Tolerance
    promises: Mapping[int, Promise]  # of the stops that may be late
    rides: tuple[Ride, ...] = ()
    #: Whether its rules are a mix whose best timetable is out of reach. `starts` then picks one.
    is_pinned: bool = False

    def windows(self, position: int) -> tuple[Window, ...]:
        return self.several.get(position) or ((self.ready[position], self.due[position]),)

    def is_driven(self, position: int) -> bool:
        """Whether a real leg leads into this step. A day under way can pause where it is."""
        if position == 1 and self.kind.is_under_way:
            return self.nodes[1] != ANYWHERE
        return position > 0 and ANYWHERE not in self.nodes[position - 1 : position + 1]

    def with_dues(self, dues: Mapping[int, float]) -> Steps:
        """The last window of each of these steps closes then."""
        due = [dues.get(position, own) for position, own in enumerate(self.due)]
        several = {
            position: (*windows[:-1], (windows[-1][0], due[position]))
            for position, windows in self.several.items()
        }
        return self._replace(due=due, several=several)

    def without_breaks(self) -> Steps:
        return self._replace(kind=self.kind._replace(breaks=(), rests=(), since_rest=()))


class Timing:
    """Turns routes into steps, under one share of the tolerance."""

    def __init__(self, rules: Rules, share_of_tolerance: float) -> None:
        ready, due = rules.windows(0.0)
        # The extra last entry is that of node -1, which is anywhere.
        self._ready, self._due = [*ready.tolist(), 0.0], [*due.tolist(), math.inf]
        self._service = [*rules.service_time.tolist(), 0.0]
        self._several = rules.all_windows(0.0)
        self._release = rules.release.tolist() if rules.release.any() else None
        self._rules, self._tolerance = rules, Tolerance(share_of_tolerance, rules.origin)
        self._promises: dict[int, Promise] = {}
        if soft := np.flatnonzero(rules.max_late).tolist():
            prices = rules.late_cost / rules.late_cost.max(
                where=rules.late_cost > 0, initial=1e-300
            )
            promises = map(Promise, rules.promises(0.0)[soft].tolist(), prices[soft].tolist())
            self._promises = dict(zip(soft, promises, strict=True))

    def steps(self, route: Route) -> Steps:
        """Those of a vehicle that is under way begin where it stands, with its day so far."""
        rules, fixed, past = self._rules, route.fixed, route.past
        if past and past.free_if_over is not None and fixed == len(route.stops):
            past = past._replace(free=past.free_if_over)
        kind, stops = kind_from_now(rules, route.kind, past, 0.0), route.stops[fixed:]
        nodes = (kind.start, *stops, kind.end)
        ready, due = [self._ready[node] for node in nodes], [self._due[node] for node in nodes]
        service = [self._service[node] for node in nodes]
        ready[0], due[-1], service[-1] = kind.earliest, kind.latest, 0.0
        for position, setup in enumerate(route.setups[fixed:], 1):
            service[position] += setup
        if self._release is not None:
            position = 0
            for trip in trips_of(stops, rules.depots):
                ready[position] = max([ready[position], *(self._release[node] for node in trip)])
                position += len(trip) + 1
        for position, node in enumerate(stops if kind.ready else (), 1):
            if node < rules.depots:
                ready[position] = max(ready[position], kind.ready)
        if kind.spent is not None:
            ready[0], due[0], service[0] = kind.earliest, kind.earliest, kind.spent
        several, promises = _by_position(self._several, nodes), _by_position(self._promises, nodes)
        travel = [0.0, *route.durations[fixed:]]
        rides = tuple(self._rides(kind, nodes)) if "max_ride" in rules.in_use else ()
        return Steps(
            kind, nodes, travel, ready, due, service, several, self._tolerance, promises, rides,
            rules.pins_start(kind),
        )  # fmt: skip

    def _rides(self, kind: Kind, nodes: tuple[int, ...]) -> Iterator[Ride]:
        rules, loading = self._rules, 0
        positions = {node: position for position, node in enumerate(nodes) if position}
        so_far = kind.on_the_way
        collected = [Ride(0, 0, 0, True, node, time) for node, time in so_far.collections]
        picked_up = dict(so_far.pickups)
        for at, node in enumerate(nodes[1:], 1):
            if node < rules.depots:
                for ride in collected:
                    yield ride._replace(last=at, limit=float(rules.max_ride[ride.node]))
                loading, collected = at, []
            elif (limit := float(rules.max_ride[node])) < math.inf:
                pickup = -1 if rules.is_pickup[node] else int(rules.partner[node])
                if positions.get(pickup, at) < at and pickup >= 0:
                    yield Ride(positions[pickup], at, limit, False, node)
                elif pickup in picked_up:
                    yield Ride(0, at, limit, False, node, picked_up[pickup])
                if rules.delivers[node]:
                    yield Ride(loading, at, limit, False, node, 0 if loading else so_far.deliveries)
                if rules.collects[node]:
                    collected.append(Ride(at, 0, 0, True, node))


def _by_position(by_node: Mapping[int, _Value], nodes: tuple[int, ...]) -> dict[int, _Value]:
    if not by_node:
        return {}
    return {at: by_node[node] for at, node in enumerate(nodes) if at and node in by_node}
