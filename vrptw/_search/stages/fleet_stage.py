"""The rounds of the fleet stage, with the exchanges and the bounds between them."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

import numpy as np

from ..._core.fleet.worker import FleetWorker
from ..._model.display.status import report
from ..._model.display.words import counted
from ...cooperation import SchemeState, chain, eager_chain, next_period
from ...result import StopReason
from ..budget import Budget
from ..model import Tour
from ..run import Run
from ..strategy import Strategy
from .first_plan import large_start
from .scouts import Scouts

# Work a customer, by each worker, after which a search without progress has stalled.
_STALL = 20_000
# Of a stage with max_vehicles: the attempt to serve everyone, before settling for fewer.
_SHARE_FOR_EVERYONE = 0.6
# Under the objective "cost", routes are removed for this share of the stage at most.
_SHARE_FOR_DEAR_VEHICLES = 0.3


def minimise_fleet(run: Run, share: float = 1.0) -> StopReason:
    """Go on from the run's best plan, or else from its initial plan, or from nothing.

    The fleet is sized for the stops without a prize. The others then join where they pay.
    """
    reason = _size_fleet(run, share)
    if run.best is not None and run.strategy.collects_prizes:
        worker = run.model.default_worker(run.rounds.new_seeds(1)[0])
        worker.receive(run.best.tour)
        worker.collect_prizes()
        run.offer(worker.score, worker.best_tour(), run.best.worker)
    return reason


def finish_proof(run: Run, reason: StopReason) -> StopReason:
    """If the user asked for one, it gets the rest of its share once the search for a fleet ends."""
    if not run.options.prove or reason is StopReason.CANCELLED:
        return reason
    while not run.is_cancelled and _prove(run):
        pass
    return StopReason.CANCELLED if run.is_cancelled else run.fleet_verdict() or reason


def _prove(run: Run, work: float = math.inf) -> bool:
    """As `Run.raise_bound`. A proof finds no better plan to show, so it says where it stands."""
    if has_worked := run.raise_bound(work):
        found = f"{counted(run.best.vehicles, 'vehicle')}, " if run.best else ""
        report(f"seeking a proof: {found}lower bound {run.bound.vehicles:,}")
    return has_worked


def _size_fleet(run: Run, share: float) -> StopReason:
    run.record.stage = "fleet"
    run.choose_strategy()
    budget = run.budget(share * run.strategy.share_of_fleet_stage)
    cap, is_resumed = run.options.max_vehicles, bool(run.rounds.workers)
    if is_resumed and run.best is not None:
        tour = run.best.tour
    else:
        tour = np.zeros(0, np.intc) if run.initial is None else run.model.tour_for(run.initial)
    is_free = cap is None or cap >= run.bound.vehicles
    if not len(tour) and is_free and run.strategy.starts_by_savings:
        tour = large_start(run, budget)
    if cap is None or (is_free and not is_resumed) or np.sum(tour <= 0) > cap:
        if reason := _Search(run, budget, tour, None).run():
            return reason
        assert run.best is not None
        tour = run.best.tour
    reason = _Search(run, budget, tour, cap).run()
    assert reason is not None
    return reason


def _recruit(run: Run, cap: int | None, strategy: Strategy, count: int) -> list[FleetWorker]:
    most = min(cap or run.model.num_customers, run.model.num_customers)
    problem, towns = run.model.problem, run.model.towns
    return [
        FleetWorker(problem, seed, strategy, most, towns) for seed in run.rounds.new_seeds(count)
    ]


class _Search:
    """One team on one start. A team without a cap may hold plans that exceed `max_vehicles`."""

    def __init__(self, run: Run, budget: Budget, tour: Tour, cap: int | None) -> None:
        self._run, self._budget, self._cap = run, budget, cap
        model, strategy = run.model, run.strategy
        self._workers = _recruit(run, cap, strategy, run.team.threads)
        order = model.farthest_first if cap is None else model.nearest_first
        is_greedy = strategy.long_steps or cap is not None or len(tour) > 0
        for worker in self._workers:
            worker.begin(tour, order, is_greedy)
        run.enlist(self._workers)
        self._state = SchemeState(model.num_customers)
        self._period = self._begin_period()
        self._fleets = [worker.score.without_cost for worker in self._workers]
        self._stalled = 0  # work a worker since the team's last progress
        self._scouts = None
        if strategy.relaxation and self._period is None and cap is None:
            hot = replace(strategy.heated(), relaxation=False)
            self._scouts = Scouts(run, self._workers, partial(_recruit, run, cap, hot))

    def run(self) -> StopReason | None:
        """None if the team has no cap and gives up on getting under `max_vehicles`."""
        run = self._run
        while not (reason := run.fleet_verdict() or run.stop_reason(self._budget)):
            if self._should_settle():
                return None
            if run.by_cost and run.is_complete and not self._is_worth_removing():
                return StopReason.NO_IMPROVEMENT
            goal = max(run.bound.vehicles, run.options.target_vehicles or 0)
            goal = goal if run.strategy.removes_routes else run.model.num_customers
            for worker in self._workers:
                worker.goal = min(goal, run.options.max_vehicles or goal, run.model.num_customers)
            if self._scouts is not None and self._scouts.is_due(self._stalled):
                self._stalled += self._scouts.run_round(self._budget)
            elif all(worker.is_resting for worker in self._workers):
                return StopReason.NO_IMPROVEMENT  # a round would do no work, and meet no work limit
            else:
                self._stalled += run.run_round(self._budget)
            if all(worker.has_plan for worker in self._workers):
                self._cooperate()
                self._bound_if_stalled()
        return StopReason.CANCELLED if run.is_cancelled else reason

    def _is_worth_removing(self) -> bool:
        return self._run.strategy.removes_routes and self._budget.used < _SHARE_FOR_DEAR_VEHICLES

    def _should_settle(self) -> bool:
        run, most = self._run, self._run.options.max_vehicles
        if self._cap is not None or most is None or run.best is None or run.is_complete:
            return False
        return most < run.bound.vehicles or self._budget.used >= _SHARE_FOR_EVERYONE

    def _begin_period(self) -> int | None:
        period = next_period(self._run.team.scheme, self._state)
        self._seconds_before = self._mean_seconds()
        if period is not None:
            for worker in self._workers:
                worker.steps_left = period
        return period

    def _mean_seconds(self) -> float:
        return sum(worker.seconds for worker in self._workers) / len(self._workers)

    def _cooperate(self) -> None:
        run, state = self._run, self._state
        scores = [worker.score for worker in self._workers]
        fleets = [score.without_cost for score in scores]
        if min(fleets) < min(self._fleets):
            self._stalled = 0
        if run.team.scheme == "eager" and fleets != self._fleets:
            run.exchange(eager_chain(scores))
        elif self._period is not None and all(worker.is_resting for worker in self._workers):
            run.exchange(chain(scores))
            seconds = self._mean_seconds() - self._seconds_before
            self._state = SchemeState(
                state.customers, state.exchanges + 1, self._period, seconds, state.seconds
            )
            self._period = self._begin_period()
        self._fleets = [worker.score.without_cost for worker in self._workers]

    def _bound_if_stalled(self) -> None:
        """The bounds get only a share of the work of a stall, so they never hold a search up."""
        run, stalled = self._run, self._stalled
        is_stall = stalled >= _STALL * min(run.model.num_customers, 2000)
        if is_stall and run.fleet_verdict() is None:
            before = run.meter.seconds
            if run.options.prove:
                _prove(run, stalled)
            else:
                run.raise_bound(stalled / 2)
            self._budget.excuse(run.meter.seconds - before)
