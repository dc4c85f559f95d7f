"""A run's lower bound on the fleet, which rises as the costly proofs get their turns."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from ..._model.display.words import listed
from ..._model.travel import Integers
from ...instance import Instance
from ..budget import Meter
from ..options import RunOptions
from ..towns import Towns
from .bound_search import BoundSearch
from .capacity import capacity_bound
from .pieces import Bound

# Of the limit: as a rule, and if the user asks for a proof.
_SHARE_FOR_BOUNDS, _SHARE_FOR_A_PROOF = 0.1, 0.5

_Routes = Sequence[Sequence[int]]


class FleetBound:
    """Towns share no vehicle, so their bounds add up."""

    def __init__(self, meter: Meter, options: RunOptions) -> None:
        self._meter, self._options = meter, options
        self.best = Bound(0, "the run ended before any bound was known")
        self._searches: list[BoundSearch] = []

    def prepare(
        self, instance: Instance, customers: Integers, nodes: Integers, towns: Towns
    ) -> None:
        """It may be proven from `customers`. `nodes` are the instance's, by the core's."""
        self._towns, prove = towns, self._options.prove
        if len(towns) == 1:
            self._searches = [BoundSearch(instance, customers, self.best, prove)]
            return
        self._town_of = np.zeros(len(instance.ids), np.intp)
        self._town_of[nodes] = towns.town_of
        for own in np.split(nodes[towns.members], towns.starts[1:-1]):
            own = np.sort(own)
            self._searches.append(BoundSearch(instance, own, capacity_bound(instance, own), prove))
        self._add_up()

    def offer(self, bound: Bound) -> None:
        self.best = self.best.raised_to(bound)

    def advance(self, work: float, goal: float, routes: Callable[[], _Routes]) -> bool:
        """For a moment, within the bounds' share of the limits and this much work in all.

        It seeks none above `goal`. `routes` gives the best plan's. False if nothing could be done.
        """
        options = self._options
        share = _SHARE_FOR_A_PROOF if options.prove else _SHARE_FOR_BOUNDS
        work, seconds = min(work, share * (options.work_limit or math.inf)), math.inf
        work -= sum(search.work for search in self._searches)
        if options.time_limit is not None:
            seconds = share * options.time_limit - sum(one.seconds for one in self._searches)
            seconds = min(seconds, options.time_limit - self._meter.seconds)
        tasks = self._tasks(goal, routes)
        for search, own_goal, own_routes in sorted(tasks, key=lambda task: task[0].work):
            before = search.work
            search.start_from(own_routes)
            try:
                search.advance(before + work, search.seconds + seconds, own_goal)
            finally:
                self._add_up()
            if search.work > before:
                return True
        return False

    @property
    def is_cut_short(self) -> bool:
        return any(search.is_cut_short for search in self._searches)

    def _tasks(
        self, goal: float, routes: Callable[[], _Routes]
    ) -> list[tuple[BoundSearch, float, Callable[[], _Routes]]]:
        if len(self._searches) == 1 or not self.is_cut_short:
            return [(search, goal, routes) for search in self._searches]
        by_town: list[list[Sequence[int]]] = [[] for _ in self._searches]
        for route in routes():
            by_town[self._town_of[max(route)]].append(route)
        missing = goal - sum(map(len, by_town))  # those for whom the plan leaves out
        return [
            (search, len(own) + max(0, missing), own.copy)
            for search, own in zip(self._searches, by_town, strict=True)
        ]

    def _add_up(self) -> None:
        if len(self._searches) == 1:
            self.offer(self._searches[0].best)
            return
        self._towns.bounds[:] = needs = [search.best.vehicles for search in self._searches]
        counts = listed([*map(str, sorted(needs, reverse=True))], most=20)
        reason = f"no route can join {len(needs)} groups of the stops, which need {counts} vehicles"
        self.offer(Bound(sum(needs), reason))
