"""Short runs of the search and of the bounds, all under one limit."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .._search.budget import Budget, Meter
from .._search.options import RunOptions, TeamOptions
from .._search.proofs.bound_search import BoundSearch
from .._search.proofs.capacity import capacity_bound
from .._search.proofs.pieces import Bound
from .._variants import Part
from ..instance import Instance, rules_of
from ..minimizer import RouteMinimizer
from ..optimizer import DistanceOptimizer
from ..result import Result, StopReason
from ..solution import Solution
from ..solver import solve

# Of the whole limit, so that no one question can starve the others.
_SHARE_FOR_A_PROBE = 0.08
# What a probe costs outside the search, in units of work: set-up, checks and tightening.
_OVERHEAD, _OVERHEAD_A_PLAIN_STOP, _OVERHEAD_A_STOP = 30_000, 1_500, 6_000


class Probes:
    """Each takes an `effort`, which is the most work for a worker, and the run's own options."""

    def __init__(self, team: TeamOptions, limits: RunOptions) -> None:
        self._team, self._limits = team, limits
        self.meter = Meter()
        self._budget = Budget(self.meter, limits, 1.0)
        self._count = 0
        self.is_called_off = False

    @property
    def used(self) -> float:
        """The share of the limit."""
        return self._budget.used

    def stop_reason(self) -> StopReason | None:
        cancel = self._limits.cancel
        if self.is_called_off or (cancel is not None and cancel.is_set()):
            return StopReason.CANCELLED
        return self._budget.stop_reason()

    def minimise(self, instance: Instance, effort: float, **options: Any) -> Result:
        return self._run(RouteMinimizer(**self._next_team()).run, instance, effort, options)

    def shorten(self, instance: Instance, effort: float, **options: Any) -> Result:
        return self._run(DistanceOptimizer(**self._next_team()).run, instance, effort, options)

    def solve(self, instance: Instance, effort: float, **options: Any) -> Result:
        return self._run(partial(solve, **self._next_team()), instance, effort, options)

    def bound(self, part: Part, plan: Solution, is_all_or_nothing: bool = False) -> Bound:
        """On the fleet that serves all of the part. It stops at the plan's fleet."""
        instance, goal = part.instance, plan.num_routes
        customers = np.arange(instance.depots, len(instance.ids))
        bound = known = capacity_bound(instance, customers)
        if is_all_or_nothing and bound.vehicles < goal:
            known = Bound(goal - 1, "")  # so that no time goes to anything less
        search = BoundSearch(instance, customers, known)
        search.start_from(lambda: part.inward(plan).routes)
        found = search.finish(*self._allowance(), goal, self.stop_reason)
        self._charge(instance, int(search.work), int(search.work))
        return bound if found is known else found

    def _run(
        self, run: Callable[..., Result], instance: Instance, effort: float, options: dict[str, Any]
    ) -> Result:
        work, seconds = self._allowance()
        result = run(
            instance,
            work_limit=max(1, int(min(work, effort * self._team.threads, 1e18))),
            time_limit=None if seconds == math.inf else max(seconds, 1e-6),
            cancel=self._limits.cancel,
            **{"allow_unserved": True} | options,
        )
        self._charge(instance, result.work, result.critical_work)
        return result

    def _allowance(self) -> tuple[float, float]:
        limits, budget = self._limits, self._budget
        return (
            min(budget.work_left, _SHARE_FOR_A_PROBE * (limits.work_limit or math.inf)),
            min(budget.seconds_left, _SHARE_FOR_A_PROBE * (limits.time_limit or math.inf)),
        )

    def _charge(self, instance: Instance, work: int, critical_work: int) -> None:
        a_stop = _OVERHEAD_A_PLAIN_STOP if rules_of(instance).is_plain else _OVERHEAD_A_STOP
        overhead = _OVERHEAD + a_stop * len(instance.ids)
        self.meter.work += work + overhead
        self.meter.critical_work += critical_work + overhead

    def _next_team(self) -> dict[str, Any]:
        """A question that is asked again must not get the same search again."""
        self._count += 1
        seed = (self._team.seed * 1_000_003 + self._count) % 2**64
        return {"threads": self._team.threads, "seed": seed}
