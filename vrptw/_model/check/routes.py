"""A plan's routes: which are well formed, and the legs that they drive."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from .. import travel
from ..display.words import counted
from ..fleets import ANYWHERE, ends_of
from ..progress import Past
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
    number: int = 0  # of its vehicle
    past: Past | None = None  # if its vehicle has one, and it begins with the stops that are fixed
    ends_with_a_call: bool = False  # whether its last stop is one to unload, which is no reload

    @property
    def fixed(self) -> int:
        """How many of its stops are."""
        return len(self.past.stops) if self.past else 0

    @property
    def is_over(self) -> bool:
        """Whether nothing of it can change any more, so that it can break no rule."""
        is_under_way = self.past is not None and self.past.is_under_way
        return is_under_way and self.fixed >= len(self.stops) - self.ends_with_a_call


def checked_routes(
    rules: Rules,
    routes: Iterable[Iterable[int]],
    kinds: Iterable[int] | None,
    numbers: Iterable[int] | None,
) -> tuple[Routes, tuple[int, ...], tuple[int, ...]]:
    """The routes that are not empty, their kinds, and their vehicles' numbers."""
    try:
        checked = [tuple(map(operator.index, route)) for route in routes]
    except TypeError as error:
        raise InputError(
            f"routes must be lists of node numbers, which instance.ids.index(id) gives: {error}"
        ) from None
    least, last = rules.depots, len(rules.ids) - 1
    if rules.has_depot_calls:
        least = 0
    for number, route in enumerate(checked, 1):
        if route and not least <= min(route) <= max(route) <= last:
            node = next(node for node in route if not least <= node <= last)
            raise InputError(
                f"route {number} visits node {node}, but the customers are {rules.depots} to {last}"
                + (" (routes leave the depot out)" if 0 <= node < least else "")
            )
    used = tuple(route for route in checked if route)
    own = tuple(range(1, len(used) + 1))
    if numbers is not None:
        own = _checked_numbers(numbers, [bool(route) for route in checked])
    if kinds is None:
        if len(rules.fleet) > 1 and used:
            raise InputError(
                f"the fleet has {len(rules.fleet)} kinds of vehicle, so a plan needs kinds: "
                "for each route, its vehicle's index in the fleet"
            )
        return used, (0,) * len(used), own
    if not is_list(kinds):
        raise InputError(f"kinds must be a list with an index for each route, not {kinds!r}")
    if len(kinds := list(kinds)) != len(checked):
        raise InputError(
            f"kinds has {counted(len(kinds), 'value')} for {counted(len(checked), 'route')}"
        )
    of_used = tuple(
        whole_number(f"the kind of route {index + 1}", kind, 0, len(rules.fleet) - 1)
        for index, kind in enumerate(kinds)
        if checked[index]
    )
    return used, of_used, own


class Legs:
    """Of all routes, end to end. A leg from or to anywhere has no length."""

    def __init__(
        self,
        places: travel.Places,
        rules: Rules,
        routes: Routes,
        kinds: Sequence[int],
        numbers: Sequence[int] | None = None,
    ) -> None:
        self.routes, self.kinds, self.numbers = routes, kinds, numbers or range(1, len(routes) + 1)
        self._pasts, self._fleet = _pasts_of(rules, routes, kinds, self.numbers), rules.fleet
        sizes = np.fromiter(map(len, routes), np.intp, len(routes)) + 1
        after = np.cumsum(sizes)
        self._firsts: list[int] = (after - sizes).tolist()
        by_route = np.array(kinds, np.intp)
        starts, ends = np.array([ends_of(vehicle) for vehicle in rules.fleet])[by_route].T
        ends[[index for index, past in self._pasts.items() if past.is_withdrawn]] = ANYWHERE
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
        own = self.distances[legs], self.durations[legs], self._setups[legs]
        kind, past = self.kinds[index], self._pasts.get(index)
        calls = stops[-1] in self._fleet[kind].reload_at
        return Route(kind, stops, *own, self.numbers[index], past, calls)


def _pasts_of(
    rules: Rules, routes: Routes, kinds: Sequence[int], numbers: Sequence[int]
) -> dict[int, Past]:
    """By route. One that denies its vehicle's past has none, and the check says so."""
    if rules.progress is None:
        return {}
    return {
        index: past
        for index, past in enumerate(map(rules.progress.vehicles.get, numbers))
        if past and past.kind == kinds[index] and routes[index][: len(past.stops)] == past.stops
    }


def _checked_numbers(numbers: Iterable[int], are_used: Sequence[bool]) -> tuple[int, ...]:
    """Those of the routes that are not empty."""
    if not is_list(numbers) or len(numbers := list(numbers)) != len(are_used):
        raise InputError(f"numbers must be a list with one for each route, not {numbers!r:.60}")
    used = [whole_number("a vehicle's number", number, 1) for number in compress(numbers, are_used)]
    if len(set(used)) < len(used):
        raise InputError(f"two routes have the number {max(used, key=used.count)}")
    return tuple(used)


def trips_of(stops: Sequence[int], depots: int) -> list[list[int]]:
    """The customers between one loading and the next."""
    trips: list[list[int]] = [[]]
    for node in stops:
        if node < depots:
            trips.append([])
        else:
            trips[-1].append(node)
    return trips
