"""What stops one kind of vehicle from serving a request: a single customer, or a pair.

Each test holds for every route that has the request, as it looks only at the least that the
request takes.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from enum import IntEnum, auto
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from ..._model.fleets import ANYWHERE
from ..._model.kinds import Kind
from ..._model.rules import Rules
from ..._model.travel import RELATIVE_TOLERANCE, Floats, Integers
from .shortest_paths import DirectLegs, Measure

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from ..._model.check.steps import Steps

# Breaks are placed for one request at a time, so a large instance offers its tightest.
_MOST_DAYS_TRIED = 3_000
_BELOW_ROUNDING = 1 - 1e-13


class Cause(IntEnum):
    """In the order of the tests."""

    SKILLS = auto()
    WEIGHT = auto()
    STOPS = auto()
    RELEASE = auto()
    ARRIVAL = auto()
    RETURN = auto()
    DISTANCE = auto()
    DRIVING = auto()
    DURATION = auto()
    RIDE = auto()
    BREAKS = auto()


class Finding(NamedTuple):
    """The test that was failed by the kind of vehicle that came closest."""

    cause: Cause
    kind: int
    node: int
    value: float


class Test(NamedTuple):
    """By request, or one for all. It fails where `value` is above `limit`, or infinite."""

    cause: Cause
    node: Integers  # the end that is at fault
    value: Any
    limit: Any


class Obstacles:
    def __init__(self, rules: Rules, is_direct: bool) -> None:
        self._is_direct = is_direct
        self._rules, self._service = rules, rules.least_service
        (self._ready, self._due), self._several = rules.windows(0.5), rules.all_windows(0.5)

    def tests(
        self, index: int, first: Integers, paths: DirectLegs, is_open: NDArray[np.bool_]
    ) -> Iterator[Test]:
        """For requests by their first stop. The caller clears `is_open` for those that fail."""
        rules, kind, service = self._rules, self._rules.kinds(0.5)[index], self._service
        is_pair = rules.is_pickup[first]
        last = np.where(is_pair, rules.partner[first], first)
        yield Test(Cause.SKILLS, first, ~rules.allowed[index, first], 0)
        for load, capacity in zip(heaviest_loads(rules, first).T, kind.capacity, strict=True):
            yield Test(Cause.WEIGHT, first, load, capacity)
        yield Test(Cause.STOPS, first, 1 + is_pair, kind.max_stops)

        def inner(measure: Measure) -> Floats:
            legs = np.zeros(len(first))
            legs[is_pair] = paths.between(kind, first[is_pair], last[is_pair], measure)
            return legs

        has_depot = kind.start != ANYWHERE
        loading, depots = service[kind.start] if has_depot else 0, kind.loading_places
        closing = max(np.inf if depot == ANYWHERE else self._due[depot] for depot in depots)
        release = np.maximum(rules.release[first], rules.release[last])
        yield Test(Cause.RELEASE, first, release, min(closing, kind.latest))
        # After a pickup, a vehicle that reloads can come back for the delivery's release.
        loaded = np.maximum(kind.earliest, rules.release[first] if kind.reloads else release)
        start = loaded if len(depots) == 1 else np.full(len(first), kind.earliest)
        out, link, home = (
            paths.out(kind, first, "time"),
            inner("time"),
            paths.home(kind, last, "time"),
        )

        def after(free: Floats, least: Floats, way: Callable[[Measure], Floats]) -> Floats:
            """In traffic, only driving is slowed, and not the services on a detour."""
            if kind.traffic is None:
                return free + least
            usual = way("driving") * (kind.top_speed / kind.speed_factor)
            return np.maximum(free + least, kind.traffic.arrivals(free, usual) * _BELOW_ROUNDING)

        arrival = after(start + loading, out, partial(paths.out, kind, first))
        if len(depots) > 1:  # the goods may be fetched from any of them
            ways = (
                (0 if depot == ANYWHERE else service[depot])
                + paths.out(kind._replace(start=depot), first, "time")
                for depot in depots
            )
            arrival = np.maximum(arrival, loaded + np.min([*ways], axis=0))
        arrival = np.maximum(arrival, paths.first_arrivals(kind, first))
        yield Test(Cause.ARRIVAL, first, arrival, self._due[first])
        slack = _room(arrival, self._due[first])
        if is_pair.any():
            onward = np.maximum(
                after(self._begin(first, arrival) + service[first], link, inner), release
            )
            arrival = np.where(is_pair, onward, arrival)
            yield Test(Cause.ARRIVAL, last, arrival, self._due[last])
        back = after(
            self._begin(last, arrival) + service[last], home, partial(paths.home, kind, last)
        )
        yield Test(Cause.RETURN, last, back, kind.latest)

        limits: tuple[tuple[Cause, Measure, float], ...] = (
            (Cause.DISTANCE, "distance", kind.max_distance),
            (Cause.DRIVING, "driving", kind.max_driving),
        )
        for cause, measure, limit in limits:
            if limit < math.inf:
                way = (
                    paths.out(kind, first, measure)
                    + inner(measure)
                    + paths.home(kind, last, measure)
                )
                yield Test(cause, first, way, limit)
        busy = loading + out + is_pair * service[first] + link + service[last] + home
        yield Test(Cause.DURATION, first, busy, kind.max_duration)
        if "max_ride" in rules.in_use:
            ride = self._least_rides(kind, first, last, link, paths)
            yield Test(Cause.RIDE, last, ride, rules.max_ride[last] + _tolerance(back))
        if not (kind.breaks or kind.rests) and kind.max_duration == math.inf:
            return
        from ..._model.check.days import shortest_day  # most days need none of it

        for value, bound in (
            (arrival, self._due[last]),
            (back, kind.latest),
            (busy, kind.max_duration),
        ):
            slack = np.minimum(slack, _room(value, bound))
        tightest = np.flatnonzero(is_open)[np.argsort((slack - service[first])[is_open])]
        shortest = np.zeros(len(first))
        for i in tightest[:_MOST_DAYS_TRIED].tolist():
            stops = [first[i], last[i]] if is_pair[i] else [first[i]]
            legs = [out[i], link[i], home[i]] if is_pair[i] else [out[i], home[i]]
            day = shortest_day(self._steps(index, stops, legs, start[i]))
            shortest[i] = math.inf if day is None else day.duration
        has_no_day = np.isinf(shortest)
        yield Test(Cause.DURATION, first, np.where(has_no_day, 0, shortest), kind.max_duration)
        yield Test(Cause.BREAKS, first, has_no_day & bool(kind.breaks or kind.rests), 0)

    def _least_rides(
        self, kind: Kind, first: Integers, last: Integers, link: Floats, paths: DirectLegs
    ) -> Floats:
        """By the quickest way, or for a pair by what its windows leave, if that is more."""
        rules, bases = self._rules, kind.bases if kind.reloads else ()
        is_pair, latest_end = (
            first != last,
            (self._due + rules.service_time + rules.setup_time)[first],
        )
        loadings = (paths.out(kind._replace(start=d), first, "time") for d in kind.loading_places)
        unloadings = {*kind.bases} if kind.must_tip else {kind.end, *bases}
        ways = (paths.to(kind, depot, first, "time") for depot in unloadings)
        rides = (
            np.where(is_pair, np.maximum(link, self._ready[last] - latest_end), 0),
            np.where(rules.delivers[first], np.min([*loadings], axis=0), 0),
            np.where(rules.collects[first], np.min([*ways], axis=0), 0),
        )
        return np.asarray(np.max(rides, axis=0))

    def _begin(self, nodes: Integers, arrival: Floats) -> Floats:
        """The start of service."""
        ready = self._ready[nodes]
        for index in np.flatnonzero(np.isin(nodes, list(self._several))).tolist():
            windows = self._several[int(nodes[index])]
            ready[index] = next((opens for opens, due in windows if arrival[index] <= due), 0.0)
        return np.maximum(arrival, ready)

    def _steps(self, index: int, stops: list[Any], legs: list[Any], start: float) -> Steps:
        """A day with only this request, over the least paths."""
        from ..._model.check.steps import Steps, Tolerance

        kind = self._rules.kinds(0.5)[index]._replace(traffic=None)
        # Rests beside other breaks follow a fixed rule, and a detour's services are no driving.
        if kind.breaks or kind.must_tip or not self._is_direct:
            kind = kind._replace(rests=())
        nodes = (kind.start, *map(int, stops), kind.end)
        ready, due, service = (
            [default if node == ANYWHERE else float(values[node]) for node in nodes]
            for values, default in ((self._ready, 0.0), (self._due, math.inf), (self._service, 0.0))
        )
        ready[0], due[-1], service[-1] = float(start), kind.latest, 0.0
        several = {
            at: self._several[node] for at, node in enumerate(nodes) if node in self._several
        }
        travel = [0.0, *map(float, legs)]
        if kind.must_tip:  # a break may fall on the way to its last call
            nodes = (*nodes[:-1], kind.bases[0])
        return Steps(kind, nodes, travel, ready, due, service, several, Tolerance(0.5), {})


def heaviest_loads(rules: Rules, nodes: Integers) -> Floats:
    """By node and measure. What is delivered is off before what is collected goes on."""
    return np.asarray(
        np.maximum(rules.demand[nodes], rules.collect[nodes]) + abs(rules.carried[nodes])
    )


def _tolerance(times: Floats) -> Floats:
    return RELATIVE_TOLERANCE * np.nan_to_num(times, posinf=0)


def _room(value: Floats, limit: Floats | float) -> Floats:
    return np.asarray(limit - np.where(np.isinf(value), 0.0, value))
