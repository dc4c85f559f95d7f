"""Annealing one plan together: in each epoch, every worker gets a region of its own."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..._core.distance.region import RegionWorker
from ..._core.routes.ranking import Score
from ..._model import travel
from ..._model.travel import Integers
from ...result import StopReason
from ..budget import Budget
from ..model import RELOAD, Tour
from ..run import Run

# Work a customer between two draws of the regions, and the most for a very large plan.
_EPOCH, _LONGEST_EPOCH = 2_000, 50_000_000
# A short pass comes first, so that there is soon a good plan, and one to fall back on if a lenient
# pass ends overloaded. It takes this share at most.
_FIRST_SHARE = 0.05
# The last overloads need this much work a customer to find room.
_LENIENT_WORK = 50_000
# Shares of the strategy's first temperature: for a pass of `_USUAL_WORK` a customer, and the range.
_HOT, _USUAL_WORK, _COOLEST, _HOTTEST = 0.8, 50_000, 0.04, 1.2
# Without: 0.15% longer on two large regions.
_HEAT_ON_SHORT_ROUTES = 0.6
# A customer that is in no route joins the region of the nearest of so many.
_ROUTES_COMPARED = 50


def anneal_regions(run: Run, budget: Budget, most_routes: int) -> StopReason:
    """Routes may open up to `most_routes`, where the ranking has a use for them."""
    customers, seeds = run.model.num_customers, run.rounds.new_seeds(run.strategy.regions)
    workers = [RegionWorker(run.model.problem, seed, run.strategy, run.by_cost) for seed in seeds]
    teams = [[worker] for worker in workers] if run.team.scheme == "none" else [workers]
    plans = [_SharedPlan(run, team, most_routes) for team in teams]
    longest = _FIRST_SHARE * budget.expected_work()
    longest = min(longest, run.strategy.first_pass_work * customers * len(plans))
    is_lenient = False
    while not (reason := run.stop_reason(budget)):
        _anneal(run, budget, plans, min(longest, run.longest_pass(budget)), is_lenient)
        work = min(budget.expected_work(), run.longest_pass(budget))
        longest, is_lenient = math.inf, work > _LENIENT_WORK * customers
    return reason


def _anneal(
    run: Run, budget: Budget, plans: list[_SharedPlan], longest: float, is_lenient: bool
) -> None:
    """One pass, from hot to cold. It ends with the budget, or after `longest` work."""
    customers, meter, first_work = run.model.num_customers, run.meter, run.meter.work
    assert run.best is not None
    is_short = customers <= run.strategy.short_route * run.best.score.vehicles
    heat = run.strategy.first_temperature * (_HEAT_ON_SHORT_ROUTES if is_short else 1)

    def goes_on(until: float) -> bool:
        return meter.work <= min(until, first_work + longest) and not run.stop_reason(budget)

    while goes_on(math.inf):
        run.enlist(busy := [worker for plan in plans for worker in plan.deal(is_lenient)])
        end_of_epoch = meter.work + min(
            _EPOCH * customers, _LONGEST_EPOCH, budget.expected_work() / 10
        )
        while goes_on(end_of_epoch):
            done = meter.work - first_work
            length = max(1.0, min(done + budget.expected_work(), longest))
            hot = _HOT * math.pow(length / len(plans) / customers / _USUAL_WORK, 0.3)
            hot = heat * min(max(hot, _COOLEST), _HOTTEST)
            for worker in busy:
                worker.stand_at(hot, done / length, length / len(busy))
            run.run_round(budget)
        for index, plan in enumerate(plans):
            plan.gather(index)
    for plan in plans:
        plan.end_pass()


class _SharedPlan:
    """Regions share no route and no idle vehicle, so whatever each does, they add up to a plan."""

    def __init__(self, run: Run, workers: Sequence[RegionWorker], most_routes: int) -> None:
        assert run.best is not None
        self._run, self._workers, self._most_routes = run, workers, most_routes
        self._tour = self._feasible_tour = run.best.tour
        self._rng = np.random.default_rng(run.rounds.new_seeds(1))
        self._busy: Sequence[RegionWorker] = ()

    def deal(self, is_lenient: bool) -> Sequence[RegionWorker]:
        """Give out new regions, and return the workers that got one."""
        tour, model = self._tour, self._run.model
        ends = np.flatnonzero(tour <= 0)
        sizes = np.diff(ends, prepend=-1)
        middles = model.nodes[tour[ends - (sizes + 1) // 2] & ~RELOAD]
        self._busy = self._workers[: max(1, len(ends) // 2)]
        count, region_of = len(self._busy), np.zeros(len(ends), np.intp)
        for index, routes in enumerate(self._split(np.arange(len(ends)), count, middles, sizes)):
            region_of[routes] = index
        absent = np.setdiff1d(np.arange(1, len(model.nodes)), tour & ~RELOAD).astype(np.intc)
        home_of = self._regions_near(absent, middles, region_of)

        counts = [] if model.ruled is None else [kind.count for kind in model.ruled.kinds]
        used = np.bincount(-tour[ends], minlength=len(counts))[: len(counts)]
        idle = self._shares(np.minimum(counts, len(model.nodes)).astype(np.intp) - used, count)
        spare = self._shares(np.array([max(0, self._most_routes - len(ends))]), count)
        closable = np.full((count, 1), len(ends))
        if least := self._run.strategy.least_routes:
            closable = self._shares(np.array([max(0, len(ends) - least)]), count)
        for index, worker in enumerate(self._busy):
            is_own = region_of == index
            own, used_here = tour[is_own.repeat(sizes)], int(is_own.sum())
            limits = used_here - closable[index, 0], used_here + spare[index, 0]
            worker.take(own, absent[home_of == index], idle[index], *limits, is_lenient)
        return self._busy

    def gather(self, worker_index: int) -> None:
        for worker in self._busy:
            worker.settle()
        self._tour = np.concatenate([worker.plan.tour() for worker in self._busy])
        if all(worker.is_feasible for worker in self._busy):
            self._feasible_tour = self._tour
            score = Score(*map(sum, zip(*(worker.score for worker in self._busy), strict=True)))
            self._run.offer(score, self._tour, worker_index)

    def end_pass(self) -> None:
        self._tour = self._feasible_tour

    def _regions_near(self, absent: Tour, middles: Integers, region_of: Integers) -> Integers:
        """For each customer, that of the nearest among some routes. A pair goes by its pickup."""
        model = self._run.model
        if not len(absent) or not region_of.any():
            return np.zeros(len(absent), np.intp)
        if model.ruled is not None:
            partners = model.ruled.partner[absent]
            absent = np.where(partners < 0, -partners, absent)
        routes = self._rng.permutation(len(middles))[:_ROUTES_COMPARED]
        ways = travel.legs(self._run.instance, middles[routes, None], model.nodes[absent])[0]
        return np.asarray(region_of[routes[ways.argmin(axis=0)]])

    def _shares(self, totals: Integers, count: int) -> Tour:
        """A row for each region. What is left over goes by lot."""
        lots = self._rng.integers(count, size=len(totals))
        turns = (np.arange(count)[:, None] + lots) % count
        return ((totals + turns) // count).astype(np.intc)

    def _split(
        self, routes: Integers, count: int, middles: Integers, sizes: Integers
    ) -> list[Integers]:
        """Across the line between two random routes. That takes travel alone, and no map."""
        if count == 1:
            return [routes]
        poles = self._rng.choice(middles[routes], (2, 1), replace=False)
        one, other = np.nan_to_num(travel.legs(self._run.instance, poles, middles[routes])[0])
        routes, first = routes[np.argsort(one - other, kind="stable")], count // 2
        stops = sizes[routes].cumsum()
        cut = np.searchsorted(stops, stops[-1] * first / count)
        cut = np.clip(cut, first, len(routes) - (count - first))
        return [
            *self._split(routes[:cut], first, middles, sizes),
            *self._split(routes[cut:], count - first, middles, sizes),
        ]
