"""A plan's routes: which are well formed, and the legs that they drive."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from .. import travel
from ..display.words import counted
from ..fleets import ANYWHERE, ends_of
from ..rules import Rules
from ..validation.checks import is_list, whole_number

Routes = tuple[tuple[int, ...], ...]


class Route(NamedTuple):
    """One vehicle's day. There is a leg into each stop, and one to the end."""

    kind: int
    stops: tuple[int, ...]
    distances: list[float]
    durations: list[float]  # at this vehicle's speed
    setups: Sequence[float] = ()  # those that are spent after each leg, if there are any


def checked_routes(
    rules: Rules, routes: Iterable[Iterable[int]], kinds: Iterable[int] | None
) -> tuple[Routes, tuple[int, ...]]:
    """The routes that are not empty, and their kinds."""
    try:
        checked = [tuple(map(operator.index, route)) for route in routes]
    except TypeError as error:
        raise InputError(
            f"routes must be lists of node numbers, which instance.ids.index(id) gives: {error}"
        ) from None
    least, last = rules.depots, len(rules.ids) - 1
    if any(vehicle.reloads != 0 for vehicle in rules.fleet):
        least = 0
    for number, route in enumerate(checked, 1):
        if route and not least <= min(route) <= max(route) <= last:
            node = next(node for node in route if not least <= node <= last)
            raise InputError(
                f"route {number} visits node {node}, but the customers are {rules.depots} to {last}"
                + (" (routes leave the depot out)" if 0 <= node < least else "")
            )
    used = tuple(route for route in checked if route)
    if kinds is None:
        if len(rules.fleet) > 1 and used:
            raise InputError(
                f"the fleet has {len(rules.fleet)} kinds of vehicle, so a plan needs kinds: "
                "for each route, its vehicle's index in the fleet"
            )
        return used, (0,) * len(used)
    if not is_list(kinds):
        raise InputError(f"kinds must be a list with an index for each route, not {kinds!r}")
    if len(kinds := list(kinds)) != len(checked):
        raise InputError(
            f"kinds has {counted(len(kinds), 'value')} for {counted(len(checked), 'route')}"
        )
    return used, tuple(
        whole_number(f"the kind of route {index + 1}", kind, 0, len(rules.fleet) - 1)
        for index, kind in enumerate(kinds)
        if checked[index]
    )


class Legs:
    """Of all routes, end to end. A leg from or to anywhere has no length."""

    def __init__(
        self, places: travel.Places, rules: Rules, routes: Routes, kinds: Sequence[int]
    ) -> None:
        self.routes, self.kinds = routes, kinds
        sizes = np.fromiter(map(len, routes), np.intp, len(routes)) + 1
        after = np.cumsum(sizes)
        self._firsts: list[int] = (after - sizes).tolist()
        by_route = np.array(kinds, np.intp)
        starts, ends = np.array([ends_of(vehicle) for vehicle in rules.fleet])[by_route].T
        stops = np.fromiter(chain.from_iterable(routes), np.intp)
        self.visits = np.bincount(stops, minlength=len(rules.ids))
        is_stop = np.ones(len(stops) + len(routes), bool)
        is_stop[after - 1] = False
        targets, origins = np.empty((2, len(is_stop)), np.intp)
        targets[is_stop], targets[after - 1] = stops, ends
        origins[1:], origins[after - sizes] = targets[:-1], starts
        lengths, times = travel.legs(places, origins, targets)
        self._setups = rules.setups.spent(origins, targets).tolist() if rules.setups else []
        if not rules.is_plain:
            for name in places.profiles:
                has_it = np.array([vehicle.profile == name for vehicle in rules.fleet])[by_route]
                own, profile = np.repeat(has_it, sizes), travel.of_profile(places, name)
                lengths[own], times[own] = travel.legs(profile, origins[own], targets[own])
            is_open = (origins == ANYWHERE) | (targets == ANYWHERE)
            speeds = np.array([vehicle.speed_factor for vehicle in rules.fleet])[by_route]
            lengths = np.where(is_open, 0.0, lengths)
            times = np.where(is_open, 0.0, times / np.repeat(speeds, sizes))
        self.distances: list[float] = lengths.tolist()
        self.durations: list[float] = times.tolist()

    def __iter__(self) -> Iterator[Route]:
        return map(self.route, range(len(self.routes)))

    def route(self, index: int) -> Route:
        stops, first = self.routes[index], self._firsts[index]
        legs = slice(first, first + len(stops) + 1)
        return Route(
            self.kinds[index], stops, self.distances[legs], self.durations[legs], self._setups[legs]
        )


def trips_of(stops: Sequence[int], depots: int) -> list[list[int]]:
    """The customers between one loading and the next."""
    trips: list[list[int]] = [[]]
    for node in stops:
        if node < depots:
            trips.append([])
        else:
            trips[-1].append(node)
    return trips
