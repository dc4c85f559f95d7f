"""An instance as the core sees it: only servable customers, and only finite numbers."""

from __future__ import annotations

import math
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, count, pairwise, repeat
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from .._core.fleet.worker import FleetWorker
from .._core.routes.problem import Problem
from .._core.routes.ruled.walk import routes_in_tour
from .._model import travel
from .._model.travel import Floats, Integers
from ..instance import Instance, rules_of
from ..params import Parameters
from ..solution import Solution
from .neighbours import rank_neighbours
from .options import TeamOptions
from .ruled_model import TOLERANCE, RuledModel
from .strategy import Strategy
from .towns import Towns
from .vehicles_left import counts_left, fixed_part

if TYPE_CHECKING:
    from numpy.typing import NDArray

# The core's form of a plan: the customers of each route, then minus its kind of vehicle.
Tour: TypeAlias = "NDArray[np.intc]"

# These bits of a stop hold the reload before it: its depot's number among the vehicle's, from 1.
_RELOAD_SHIFT = 24
RELOAD = 63 << _RELOAD_SHIFT


class Model:
    """`nodes` lists the instance's nodes that take part: depot 0, and then customers."""

    def __init__(
        self, instance: Instance, nodes: Integers, strategy: Strategy, keeps_kinds: bool = False
    ) -> None:
        self.instance, self.nodes, rules = instance, nodes, rules_of(instance)
        self.num_customers, self.strategy = len(nodes) - 1, strategy
        self.ruled = ruled = None if rules.is_plain else RuledModel(instance, nodes, keeps_kinds)
        self.functions = None if ruled is None else ruled.functions
        self._rows = nodes if ruled is None else ruled.rows
        self._points = instance._points[nodes]
        self._fixed = rules.progress.fixed() if rules.progress else {}
        self._wishes = np.full(len(instance.ids), -1)
        ready, due = rules.windows(TOLERANCE)
        service = rules.least_service[nodes]
        distances = self._restricted(travel.distance_matrix_of(instance))
        durations = self._restricted(instance.duration)

        names = sorted({kind.profile for kind in ruled.kinds if kind.profile}) if ruled else []
        profiles = {name: self._matrices_of(name) for name in names}
        longest_leg = max(
            self._longest_leg(*own) for own in ((distances, durations), *profiles.values())
        )
        if ruled is None:
            # No route that drives only on roads can end later than this.
            horizon = ready[nodes].max() + service.sum() + len(nodes) * longest_leg + 1
            has_all_roads = all(m is None or m.max() < np.inf for m in (distances, durations))
            is_timeless = bool(due[nodes].min() >= horizon) and has_all_roads
            due, too_long = np.minimum(due, min(horizon, due[0])), 2 * horizon
            demand, partner = rules.demand[nodes, 0], np.zeros_like(nodes)
        else:
            horizon, is_timeless = ruled.horizon(ready, longest_leg), False
            due = np.minimum(due, horizon)
            too_long = 2 * horizon * max(1.0, *(kind.top_speed for kind in ruled.kinds))
            ruled.set_times(ready, due, horizon)
            demand, partner = ruled.amounts[:, 0, 0], ruled.partner
            ruled.profiles = {name: self._finite(*own, too_long) for name, own in profiles.items()}
        distances, durations = self._finite(distances, durations, too_long)
        grid, grid_offset = travel.grid_of(instance.rounding)
        windows = ruled.narrowed(ready[nodes], due[nodes]) if ruled else (ready[nodes], due[nodes])
        times, places = (*windows, service), np.arange(len(nodes))
        self.problem = Problem(
            np.column_stack([self._points, *times, demand, places, partner]),
            min(rules.kinds(TOLERANCE)[0].capacity[0], 2 * float(demand.sum()) + 1),
            strategy.list_length,
            ruled=ruled,
            metric=travel.is_metric(instance) and (ruled is None or ruled.addresses is None),
            distances=distances,
            durations=durations,
            radius=travel.radius_of(instance),
            pace=travel.pace_of(instance),
            grid=grid,
            grid_offset=grid_offset,
            timeless=is_timeless,
            symmetric=not profiles and all(map(_is_symmetric, (distances, durations))),
            rounds_durations=instance.rounding == travel.WHOLE_UNITS,
        )

    def prepare(self) -> Iterator[None]:
        """Finish the problem, pausing now and then so that a run can stop."""
        points = self._points if self.strategy.lists_along_curve else None
        yield from rank_neighbours(self.problem, points)
        if self.strategy.tabulates_distances:
            self.problem.tabulate_distances()
        self.problem.measure_scales()

    def for_variant(self, instance: Instance) -> Model:
        """Prepared, for the same stops and vehicles under other rules. A tour suits both."""
        other = Model(instance, self.nodes, self.strategy)
        other._wishes = self._wishes
        if self.functions is not None and other.functions is not None:
            other.functions.watch = self.functions.watch
        for _ in other.prepare():
            pass
        return other

    def default_worker(self, seed: int) -> FleetWorker:
        """For plans that a stage makes in passing, whatever the user's parameters."""
        strategy = self.strategy.for_stage(self, TeamOptions(1, "eager", seed, Parameters()))
        return FleetWorker(self.problem, seed, strategy, self.num_customers, self.towns)

    @cached_property
    def towns(self) -> Towns:
        return Towns(self.problem, may_split=rules_of(self.instance).progress is None)

    @cached_property
    def farthest_first(self) -> Tour:
        """The order of a greedy start: remote requests open routes, and near ones fill them."""
        return self._by_distance(-1)

    @property
    def nearest_first(self) -> Tour:
        """That for a fleet which is too small for all."""
        return self._by_distance(1)

    def _by_distance(self, sign: int) -> Tour:
        """Without the stops that have a prize.

        Those of higher priority, and then those that fewer kinds of vehicle can serve, go before.
        """
        depots = np.arange(self.instance.depots)[:, None]
        keys = [sign * travel.legs(self.instance, depots, self.nodes[1:])[1].min(axis=0)]
        if self.ruled is not None:
            keys += [self.ruled.kinds_for_each()[1:].astype(np.float64), -self.ruled.priority[1:]]
        order = np.lexsort(keys) + 1
        if self.ruled is not None:
            is_optional = rules_of(self.instance).is_optional[self.nodes[order]]
            order = order[(self.ruled.partner[order] >= 0) & ~is_optional]
        return order.astype(np.intc)

    @property
    def has_one_plan(self) -> bool:
        return self.ruled is None and self.num_customers == 1

    def serves_all(self, tour: Tour) -> bool:
        return int((tour > 0).sum()) == self.num_customers

    def tour_for(self, plan: Solution) -> Tour:
        return self.tour_of(plan.routes, plan.kinds, plan.numbers)

    def tour_of(
        self,
        routes: Iterable[Sequence[int]],
        kinds: Iterable[int] | None = None,
        numbers: Iterable[int] | None = None,
    ) -> Tour:
        """Leaves out whoever does not take part, and all but a customer's first visit.

        So too what the core cannot hold: a broken pair, and a vehicle that is one too many.
        """
        position = dict(zip(self.nodes[1:].tolist(), range(1, len(self.nodes)), strict=True))
        if self.ruled is None:
            kept = ([position.pop(node) for node in route if node in position] for route in routes)
            return np.fromiter(chain.from_iterable((*r, 0) for r in kept if r), np.intc)
        groups, old = self.ruled.groups, {one.number: k for k, one in enumerate(self.ruled.old)}
        kind_of = {vehicle: k for k in range(len(old), len(groups)) for vehicle in groups[k]}
        idle, tour, progress = counts_left(self.instance), [], rules_of(self.instance).progress
        for route, vehicle, number in zip(
            routes, kinds or repeat(0), numbers or repeat(0), strict=False
        ):
            if number in old:
                past = self.ruled.old[old[number]].past
                if stops := self._stops_of(
                    route[len(past.stops) :], position, vehicle, past.is_under_way
                ):
                    tour += [*stops, -old[number]]
            elif progress is None or number not in progress.vehicles:
                is_idle = vehicle in kind_of and idle[vehicle] >= 1
                if is_idle and (stops := self._stops_of(route, position, vehicle)):
                    idle[vehicle] -= 1
                    tour += [*stops, -kind_of[vehicle]]
        return np.array(tour, np.intc)

    def routes_of(self, tour: Tour) -> list[list[int]]:
        ends = [-1, *np.flatnonzero(tour <= 0).tolist()]
        nodes = self.nodes[np.maximum(tour, 0) & ~RELOAD].tolist()
        routes = [nodes[before + 1 : end] for before, end in pairwise(ends)]
        if self.ruled is None:
            return routes
        kinds = [self.ruled.kinds[-kind] for kind in tour[ends[1:]].tolist()]
        for index in np.flatnonzero(tour >> _RELOAD_SHIFT > 0)[::-1].tolist():
            route = bisect(ends, index) - 1
            depot = kinds[route].bases[: tour[index] >> _RELOAD_SHIFT][-1]
            routes[route].insert(index - ends[route] - 1, depot)
        if any(kind.must_tip for kind in kinds):
            for stops, kind, (_, call) in zip(routes, kinds, self._walked(tour), strict=True):
                stops += [] if call is None else [kind.bases[call]]
        return routes

    def solution_of(self, tour: Tour) -> Solution:
        routes = self.routes_of(tour)
        if self.ruled is None:
            return Solution(self.instance, routes)
        wishes = (Counter(self._wishes[route].tolist()).most_common(1)[0][0] for route in routes)
        kinds = self.ruled.vehicles_for((-tour[tour <= 0]).tolist(), wishes)
        if (progress := rules_of(self.instance).progress) is None:
            return Solution(self.instance, routes, kinds)
        home = fixed_part(self.instance)
        days = {n: (list[int](), past.kind) for n, past in progress.vehicles.items()}
        days |= {
            n: ([*r], k) for n, r, k in zip(home.numbers, home.routes, home.kinds, strict=True)
        }
        new = count(max(days, default=0) + 1)
        for route, kind, own in zip(routes, kinds, (-tour[tour <= 0]).tolist(), strict=True):
            number = self.ruled.old[own].number if own < len(self.ruled.old) else next(new)
            past = progress.vehicles.get(number)
            days[number] = [*(past.stops if past else ()), *route], kind
        numbers = sorted(days)
        return Solution(
            self.instance, [days[n][0] for n in numbers], [days[n][1] for n in numbers], numbers
        )

    def stay_close_to(self, plan: Solution) -> None:
        """Among vehicles that are alike, a route gets the one that had its customers here."""
        for route, vehicle in zip(plan.routes, plan.kinds, strict=True):
            self._wishes[list(route)] = vehicle

    def distance_of(self, tour: Tour) -> float:
        """Of a real day, whatever it costs."""
        return sum(distance for distance, _ in self._walked(tour))

    def lost_priority(self, tour: Tour) -> float:
        """In the core's units."""
        if self.ruled is None:
            return 0.0
        priority = self.ruled.priority
        return float(priority.sum() - priority[tour[tour > 0] & ~RELOAD].sum())

    def raise_failure(self) -> None:
        """Of a function of the user's. No plan that the core has worked on since can be trusted."""
        if self.functions is not None:
            self.functions.raise_failure()

    def _walked(self, tour: Tour) -> list[tuple[float, int | None]]:
        routes = routes_in_tour(self.problem, tour)
        self.raise_failure()
        return routes

    def _stops_of(
        self,
        route: Sequence[int],
        position: dict[int, int],
        vehicle: int,
        is_under_way: bool = False,
    ) -> list[int]:
        """Takes its customers out of `position`."""
        rules, first_visit = rules_of(self.instance), dict[int, int]()
        for index, node in enumerate(route):
            if node in position:
                first_visit.setdefault(node, index)

        def is_whole(node: int) -> bool:
            partner = int(rules.partner[node])
            return (
                partner < 0
                or partner in self._fixed
                or (
                    partner in first_visit
                    and (first_visit[node] < first_visit[partner]) == rules.is_pickup[node]
                )
            )

        stops, mark = list[int](), 0
        for index, node in enumerate(route):
            if node < rules.depots:
                bases = rules.kinds(0.0)[vehicle].bases
                number = 1 + bases.index(node) if node in bases else 1
                mark = number << _RELOAD_SHIFT if stops or is_under_way else 0
            elif first_visit.get(node) == index and is_whole(node):
                stops.append(position.pop(node) | mark)
                mark = 0
        return stops

    def _restricted(self, matrix: Floats | None) -> Floats | None:
        if matrix is None or np.array_equal(self._rows, np.arange(len(matrix))):
            return matrix
        own = np.empty((len(self._rows),) * 2)
        for row, source in zip(own, self._rows.tolist(), strict=True):
            matrix[source].take(self._rows, out=row, mode="clip")  # several times quicker than ix_
        return own

    def _matrices_of(self, profile: str) -> tuple[Floats | None, Floats | None]:
        own = travel.of_profile(self.instance, profile)
        distances, durations = map(self._restricted, (travel.distance_matrix_of(own), own.duration))
        if durations is None and distances is not None:
            durations = travel.pace_of(own) * distances
        return distances, durations

    def _longest_leg(self, distances: Floats | None, durations: Floats | None) -> float:
        pace = travel.pace_of(self.instance)
        if durations is not None:
            longest_leg = _largest_finite(durations)
        elif distances is not None:
            longest_leg = pace * _largest_finite(distances)
        elif self.instance.latlon is not None:
            longest_leg = pace * (math.pi * travel.radius_of(self.instance) + 1) + 1
        else:
            longest_leg = pace * (
                float(np.ptp(self.instance._points[self._rows], axis=0).sum()) + 1
            )
        return longest_leg

    def _finite(
        self, distances: Floats | None, durations: Floats | None, too_long: float
    ) -> tuple[Floats | None, Floats | None]:
        """A missing road takes too long. Its length is modest, to keep running sums precise."""
        if distances is not None and distances.max() == np.inf:
            missing = np.isinf(distances)
            if durations is None:
                durations = travel.pace_of(self.instance) * distances
            durations = np.where(missing, np.inf, durations)
            distances = np.where(missing, 2 * _largest_finite(distances), distances)
        if durations is not None and durations.max() == np.inf:
            durations = np.minimum(durations, too_long)
        if self.ruled is not None and self.ruled.anywhere >= 0:
            distances, durations = (
                m if m is None else np.pad(m, (0, 1)) for m in (distances, durations)
            )
        return distances, durations


def _is_symmetric(matrix: Floats | None) -> bool:
    """In bands, which stay in the cache. The first settles it for a map of real roads."""
    return matrix is None or all(
        np.array_equal(matrix[first : first + 64, first:], matrix[first:, first : first + 64].T)
        for first in range(0, len(matrix), 64)
    )


def _largest_finite(matrix: Floats) -> float:
    largest = float(matrix.max())
    return largest if largest < math.inf else float(matrix.max(where=matrix < np.inf, initial=0))
