"""One instance on many tasks: each island searches for an epoch, and then the chain runs."""

from __future__ import annotations

import math
from concurrent.futures import Executor, Future
from dataclasses import replace
from typing import Any, NamedTuple

from ..._core.routes.ranking import Score
from ..._model.route_functions import is_from_a_function
from ...cooperation import chain, eager_chain
from ...instance import Instance, rules_of
from ...result import StopReason
from ...solution import Solution
from ..budget import Budget
from ..options import RunOptions, TeamOptions
from ..proofs.pieces import Bound
from ..run import Run
from ..stages.distance_stage import shorten_routes
from ..stages.fleet_stage import finish_proof, minimise_fleet
from .executors import as_executor, outcome_of, recall, require_sendable, settled, submit

# Each is a share of what is left of its stage. Fleet epochs start short, because no island
# can tell the others that it is done; they grow, because a step ends with its epoch.
_EPOCHS = {"fleet": (1 / 15, 1 / 7, 1 / 3, 1.0), "distance": (0.5, 0.6, 1.0)}
# How long past the end of its stage a task may take to come back.
_GRACE_SECONDS = 3.0

# A plan's routes, kinds and numbers, which travel without their instance.
Routes = tuple[tuple[tuple[int, ...], ...], tuple[int, ...], tuple[int, ...]]


class Report(NamedTuple):
    routes: Routes
    bound: Bound
    work: int
    critical_work: int


def run_epoch(
    instance: Instance, stage: Any, team: TeamOptions, options: RunOptions, start: Routes
) -> Report:
    """The task that an executor runs."""
    options = replace(options, initial=Solution(instance, *start))
    run = Run(instance, team, options)
    run.record.stage = stage
    result = run.execute(minimise_fleet if stage == "fleet" else shorten_routes)
    return Report(_routes_of(result.solution), run.bound, result.work, result.critical_work)


def _routes_of(plan: Solution) -> Routes:
    return plan.routes, plan.kinds, plan.numbers


def _has_failed_in_a_function(task: Future[Report]) -> bool:
    return task.done() and not task.cancelled() and is_from_a_function(task.exception())


def _rank(run: Run, plan: Solution) -> Score:
    return run.rank(run.record.scored(plan)[0])


class Islands:
    def __init__(self, executor: Executor, count: int, fleet_share: float) -> None:
        self._executor, self._count, self._fleet_share = as_executor(executor), count, fleet_share
        self._plans: list[Solution] = []
        self._failures: list[Exception] = []
        self._tasks = 0
        self._is_refused = self._has_searched_here = False

    def search(self, run: Run) -> StopReason:
        for function in rules_of(run.instance).functions:
            require_sendable(self._executor, function.name, function.given)
        # A first plan made here means that there is one, whatever becomes of the tasks.
        if (reason := minimise_fleet(run, 0.0)) is StopReason.CANCELLED:
            return reason
        self._plans = [self._best_plan(run)] * self._count
        reason = finish_proof(run, self._run_stage(run, self._fleet_share))
        if reason is not StopReason.CANCELLED:
            run.record.stage = "distance"
            assert run.best is not None
            fleet, best = run.rank(run.best.score).without_cost, self._best_plan(run)
            self._plans = [p if _rank(run, p).without_cost == fleet else best for p in self._plans]
            reason = self._run_stage(run, 1.0)
        if self._failures:
            run.notes.append(
                f"{len(self._failures)} of {self._tasks} island tasks were lost; "
                f"the first with {self._failures[0]!r}"
            )
        if self._has_searched_here:
            run.notes.append(
                "the executor took no more tasks, so the search went on in this process"
            )
        return reason

    def _best_plan(self, run: Run) -> Solution:
        assert run.best is not None
        return run.model.solution_of(run.best.tour)

    def _run_stage(self, run: Run, stage_share: float) -> StopReason:
        budget = run.budget(stage_share)

        def stop_reason() -> StopReason | None:
            verdict = (
                run.fleet_verdict()
                if run.record.stage == "fleet" and not run.is_cancelled
                else None
            )
            return verdict or run.stop_reason(budget)

        for share in _EPOCHS[run.record.stage]:
            if reason := stop_reason():
                return reason
            self._run_epoch(run, budget, share)
            if self._is_refused:
                self._has_searched_here = True
                search = minimise_fleet if run.record.stage == "fleet" else shorten_routes
                return search(run, stage_share * (1 - budget.used))
        is_timed = run.options.time_limit is not None
        return stop_reason() or (StopReason.TIME_LIMIT if is_timed else StopReason.WORK_LIMIT)

    def _run_epoch(self, run: Run, budget: Budget, share: float) -> None:
        seconds, work = share * budget.seconds_left, share * budget.work_left / self._count
        options = replace(
            run.options,
            time_limit=max(seconds, 1e-3) if seconds < math.inf else None,
            work_limit=math.ceil(work) if work < math.inf else None,
            allow_unserved=True,
            initial=None,
            callback=None,
            cancel=None,
            prove=False,
        )
        tasks: dict[int, Future[Report]] = {}
        try:
            for island, seed in enumerate(run.rounds.new_seeds(self._count)):
                self._tasks += 1
                start = _routes_of(self._plans[island])
                team = replace(run.team, seed=seed)
                try:
                    tasks[island] = submit(
                        self._executor,
                        run_epoch,
                        run.instance,
                        run.record.stage,
                        team,
                        options,
                        start,
                    )
                except (RuntimeError, OSError) as error:  # the executor is broken or closed
                    self._failures.append(error)
            self._is_refused, waiting = not tasks, set(tasks.values())
            while waiting := waiting.difference(settled(self._executor, waiting)):
                if any(map(_has_failed_in_a_function, tasks.values())):
                    break
                if run.is_cancelled or budget.seconds_left < -_GRACE_SECONDS:
                    break
        finally:
            self._collect(run, tasks)
        if run.team.scheme != "none" and self._count > 1:
            scores = [_rank(run, plan) for plan in self._plans]
            is_eager = run.team.scheme == "eager" and run.record.stage == "fleet"
            self._plans = [self._plans[i] for i in (eager_chain if is_eager else chain)(scores)]
            run.record.add_event("exchange")

    def _collect(self, run: Run, tasks: dict[int, Future[Report]]) -> None:
        reports: dict[int, Report] = {}
        ended = set(settled(self._executor, tasks.values()))
        recall(self._executor, tasks.values())
        for island, task in tasks.items():
            outcome = (
                outcome_of(self._executor, task)
                if task in ended
                else TimeoutError("no answer in time")
            )
            if not isinstance(outcome, Exception):
                reports[island] = outcome
            elif is_from_a_function(outcome):
                raise outcome
            elif not run.is_cancelled:
                self._failures.append(outcome)
        run.meter.work += sum(report.work for report in reports.values())
        run.meter.critical_work += max((r.critical_work for r in reports.values()), default=0)
        for island, report in reports.items():
            run.fleet_bound.offer(report.bound)
            self._plans[island] = Solution(run.instance, *report.routes)
            run.offer(*run.record.scored(self._plans[island]), island)
