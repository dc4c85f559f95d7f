"""What the rest of a day looks like to the core, which knows nothing of the stops that are done.

Each vehicle of the old plan becomes a kind of its own. One that is under way starts where it
stands, with the load that it has and with what is left of its limits.
"""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._model.check.costs import costs_of
from .._model.check.routes import Route
from .._model.check.steps import Timing
from .._model.day_so_far import kind_from_now, needs_reload
from .._model.fleets import ANYWHERE
from .._model.kinds import Kind
from .._model.progress import UPHEAVAL_OF_A_VEHICLE, Past
from .._model.travel import Floats
from ..instance import Instance, rules_of
from ..solution import Solution, Stop

if TYPE_CHECKING:
    from numpy.typing import NDArray

# As in the core.
_AFTER_RELOAD = 2


class OldVehicle(NamedTuple):
    number: int
    past: Past
    kind: Kind
    allowed: NDArray[np.uint8]  # by node
    on_board: Floats  # by measure: all its load, and that of the pairs that it has picked up


def old_vehicles(instance: Instance, share_of_tolerance: float) -> list[OldVehicle]:
    """Those that can still serve someone."""
    rules, found = rules_of(instance), []
    if rules.progress is None:
        return []
    tied, spare = rules.progress.tied(), counts_left(instance)
    for number, past in sorted(
        rules.progress.vehicles.items(), key=lambda one: not one[1].is_under_way
    ):
        if past.is_withdrawn or not _can_go_on(instance, past):
            continue
        if not past.is_under_way and spare[past.kind] < 0:  # the fleet has shrunk
            spare[past.kind] += 1
            continue
        kind = kind_from_now(rules, past.kind, past, share_of_tolerance)._replace(count=1)
        allowed = rules.allowed[past.kind].astype(np.uint8)
        allowed[[node for node, owner in tied.items() if owner != number]] = 0
        on_board = np.zeros((2, len(kind.capacity)))
        if past.is_under_way:
            kind = _with_what_is_left(instance, number, past, kind)
            allowed[needs_reload(rules, past)] *= _AFTER_RELOAD if kind.reloads else 0
            on_board[0] = np.minimum(past.places[-1].load, kind.capacity)
            on_board[1] = rules.carried[list(past.stops)].sum(axis=0)
        found.append(OldVehicle(number, past, kind, allowed, on_board))
    return found


def idle_kind(instance: Instance, index: int, count: float, share_of_tolerance: float) -> Kind:
    """Of the vehicles that the old plan did not use."""
    kind = kind_from_now(rules_of(instance), index, None, share_of_tolerance)
    is_open = kind.earliest <= min(kind.latest, _last_loading(instance, kind))
    return kind._replace(count=max(0, count) if is_open else 0, upheaval=UPHEAVAL_OF_A_VEHICLE)


def counts_left(instance: Instance) -> list[float]:
    """By kind, beside those of the old plan. It is below 0 if the fleet has shrunk since."""
    rules = rules_of(instance)
    used = Counter(past.kind for past in rules.progress.vehicles.values()) if rules.progress else {}
    counts = [kind.count - used.get(index, 0) for index, kind in enumerate(rules.kinds(0.0))]
    if rules.progress is not None and rules.progress.spare is not None:
        return [min(count, rules.progress.spare) for count in counts]
    return counts


def fixed_part(instance: Instance) -> Solution:
    """The day if every vehicle went home after its last fixed stop."""
    vehicles = progress.vehicles if (progress := rules_of(instance).progress) else {}
    days = [_straight_home(instance, number, past) for number, past in vehicles.items()]
    routes = [day.routes[0] if day.routes else () for day in days]
    return Solution(instance, routes, [past.kind for past in vehicles.values()], list(vehicles))


def _straight_home(instance: Instance, number: int, past: Past) -> Solution:
    """By the best last call, if it has collected something and must tip."""
    kind = kind_from_now(rules_of(instance), past.kind, past, 0.0)
    calls = [(base,) for base in kind.bases] if kind.must_tip and kind.has_collected else [()]
    days = [Solution(instance, [(*past.stops, *call)], [past.kind], [number]) for call in calls]

    def rank(day: Solution) -> tuple[bool, float]:
        from .._model.check.days import holds  # few days need it

        return not holds(Timing(rules_of(instance), 1.0).steps(day._legs.route(0))), day.distance

    return min(days, key=rank) if len(days) > 1 else days[0]


def sunk_cost(instance: Instance) -> float:
    """Of the routes of `fixed_part`, which the core's costs leave out."""
    plan, total = fixed_part(instance), 0.0
    for route, lines in zip(plan._legs, plan.schedule if plan.routes else (), strict=True):
        wages = {}
        if math.inf in route.durations[route.fixed :]:  # no road leads home, so that is not counted
            distances, durations = route.distances[: route.fixed], route.durations[: route.fixed]
            route = route._replace(distances=distances, durations=durations)
            wages, lines = {"duration": 0.0, "overtime": 0.0}, _without_the_way_home(route, lines)
        total += sum((costs_of(rules_of(instance), route, lines) | wages).values())
    return total


def _without_the_way_home(route: Route, lines: tuple[Stop, ...]) -> tuple[Stop, ...]:
    count = len(route.past.lines) if route.past else 0
    return (*lines[:count], *(replace(line, driving=0.0) for line in lines[count:]))


def _can_go_on(instance: Instance, past: Past) -> bool:
    kind = kind_from_now(rules_of(instance), past.kind, past, 1.0)
    if not past.is_under_way:
        return kind.earliest <= min(kind.latest, _last_loading(instance, kind))
    calls = [node for node in past.stops if node < instance.depots]
    if rules_of(instance).fleet[past.kind].reload_at and len(calls) > kind.reloads:
        return False  # it has made its last call, which going on would turn into a reload
    return not past.is_bound_elsewhere and past.ready - rules_of(instance).origin <= kind.latest


def _last_loading(instance: Instance, kind: Kind) -> float:
    depots = kind.bases if kind.is_under_way else (kind.start,)
    return max(
        math.inf if node == ANYWHERE else rules_of(instance).due_time(node) for node in depots
    )


def _with_what_is_left(instance: Instance, number: int, past: Past, kind: Kind) -> Kind:
    """To the core an empty route is free, so its fixed cost is less that of going home at once."""
    rules, home = rules_of(instance), _straight_home(instance, number, past)
    distance, driving, fixed_cost = 0.0, 0.0, kind.fixed_cost
    if home.routes:
        route, costs = home._legs.route(0), home.costs
        distance = math.fsum(route.distances[: route.fixed])
        driving = kind.driven if kind.traffic else math.fsum(route.durations[: route.fixed])
        way_home = kind.distance_cost * math.fsum(route.distances[route.fixed :])
        way_home += costs["driving"] - kind.driving_cost * driving
        has_road = math.inf not in route.durations[route.fixed :]
        fixed_cost = -(way_home + costs["duration"] + costs["overtime"]) if has_road else 0.0
        fixed_cost -= costs.get("route_cost", 0.0)
    reloads = sum(node < rules.depots for node in past.stops)
    can_reload = kind.ready <= min(kind.latest, _last_loading(instance, kind))
    return kind._replace(
        fixed_cost=fixed_cost,
        max_distance=kind.max_distance - distance,
        max_driving=kind.max_driving - driving,
        max_stops=max(0, kind.max_stops - (len(past.stops) - reloads)),
        reloads=max(0, kind.reloads - reloads) if can_reload else 0,
    )
