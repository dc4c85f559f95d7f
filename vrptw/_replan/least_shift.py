"""Of plans that rank the same, the one whose planned stops shift least.

The core does not know the times that a schedule shows. So the stops that it has placed are tried
once more, wherever they cost just the same.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby, islice

import numpy as np

from .._model import travel
from .._model.fleets import ANYWHERE, ends_of
from .._model.travel import Floats, Integers
from ..instance import rules_of
from ..solution import Solution

# They bound the time: routes that are scanned for an equal place, and such places that are timed.
_MOST_SCANS, _MOST_TRIALS = 5_000, 100
_EQUAL = 1e-9

_Routes = dict[int, tuple[int, ...]]  # by their index in the plan


def with_least_shift(plan: Solution) -> Solution:
    if not _shift_of(plan):
        return plan
    ties, trials = _Ties(plan), _MOST_TRIALS
    while trials:
        for changed in islice(ties.others(), trials):
            trials -= 1
            if _is_better(ties.part(changed), ties.part({at: ties.routes[at] for at in changed})):
                ties.routes |= changed
                break
        else:
            break
    return plan if ties.routes == dict(enumerate(plan.routes)) else ties.part(ties.routes)


def _shift_of(plan: Solution) -> float:
    progress = rules_of(plan.instance).progress
    assert progress is not None
    visits = ((line, progress.old.get(line.id)) for day in plan.schedule for line in day)
    shifts = (abs(line.start - old.start) for line, old in visits if old and old.start is not None)
    return math.fsum(shift for shift in shifts if shift > progress.noise)


def _is_better(new: Solution, old: Solution) -> bool:
    def is_at_most(one: float, other: float) -> bool:
        return one <= other + _EQUAL * (1 + abs(other))

    return (
        all(fault.route is None for fault in new.violations)
        and new._upheaval <= old._upheaval
        and is_at_most(new._unpriced_lateness, old._unpriced_lateness)
        and is_at_most(new.cost, old.cost)
        and not is_at_most(_shift_of(old), _shift_of(new))
    )


class _Ties:
    def __init__(self, plan: Solution) -> None:
        self._plan, self._rules = plan, rules_of(plan.instance)
        self.routes = dict(enumerate(plan.routes))
        self._fixed = [route.fixed for route in plan._legs]
        self._scans = _MOST_SCANS

    def part(self, routes: _Routes) -> Solution:
        plan = self._plan
        kinds, numbers = ([own[at] for at in routes] for own in (plan.kinds, plan.numbers))
        return Solution(plan.instance, routes.values(), kinds, numbers)

    def others(self) -> Iterator[_Routes]:
        """The routes that change if some placed stops go where their legs cost the same."""
        for source, route in self.routes.items():
            for start, stop in self._runs(source):
                run, rest = route[start:stop], route[:start] + route[stop:]
                present = self._detours(source, rest, run)[start]
                for target in dict.fromkeys((source, *self.routes)):
                    host = rest if target == source else self.routes[target]
                    for stops in dict.fromkeys((run, run[::-1])):
                        if (scans := self._scans - 1) < 0:
                            return
                        self._scans, costs = scans, self._detours(target, host, stops)
                        for gap in np.flatnonzero(
                            np.isclose(costs, present, _EQUAL, _EQUAL)
                        ).tolist():
                            new = {source: rest, target: host[:gap] + stops + host[gap:]}
                            if gap >= self._fixed[target] and new[source] != route:
                                yield new

    def _runs(self, index: int) -> list[tuple[int, int]]:
        """Each stop that is new to this route, and each row of those with its reloads."""
        rules, route, number = self._rules, self.routes[index], self._plan.numbers[index]
        assert rules.progress is not None
        old, runs = rules.progress.old, []

        def is_placed(at: int) -> bool:
            visit = old.get(rules.ids[route[at]])
            return visit is None or visit.vehicle != number

        for is_new, group in groupby(range(self._fixed[index], len(route)), is_placed):
            places = list(group) * is_new
            if stops := [at for at in places if route[at] >= rules.depots]:
                runs += [(places[0], places[-1] + 1), *((at, at + 1) for at in stops)]
        return list(dict.fromkeys(runs))

    def _detours(self, index: int, route: Sequence[int], stops: Sequence[int]) -> Floats:
        """By gap of the route: what the legs cost more with these stops in it."""
        vehicle = self._rules.fleet[self._plan.kinds[index]]
        places, (start, end) = (
            travel.of_profile(self._plan.instance, vehicle.profile),
            ends_of(vehicle),
        )

        def cost(origins: Integers, targets: Integers) -> Floats:
            lengths, times = travel.legs(places, origins, targets)
            prices = (
                vehicle.distance_cost * lengths
                + vehicle.driving_cost * times / vehicle.speed_factor
            )
            return np.where((origins == ANYWHERE) | (targets == ANYWHERE), 0.0, prices)

        before, after, own = np.array([start, *route]), np.array([*route, end]), np.array(stops)
        with np.errstate(invalid="ignore"):  # where a road is missing
            ways = cost(before, own[:1]) + cost(own[:-1], own[1:]).sum() + cost(own[-1:], after)
            return np.asarray(ways - cost(before, after))
