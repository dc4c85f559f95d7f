"""Scouts: extra workers that perturb much harder and often restart, once a step has stalled."""

from __future__ import annotations

import math
from collections.abc import Callable

from ..._core.fleet.worker import FleetWorker
from ..budget import Budget
from ..model import Tour
from ..run import Run

# A scout starts again after this much work a customer without a smaller fleet or pool. After each
# start it waits longer, by the second factor.
_FIRST_PATIENCE, _GROWTH = 400_000, 1.5


class Scouts:
    """They take over half of a team's threads. A worker on its own takes turns with its scout."""

    def __init__(
        self, run: Run, workers: list[FleetWorker], recruit: Callable[[int], list[FleetWorker]]
    ) -> None:
        self._run, self._workers, self._recruit = run, workers, recruit
        is_team = len(workers) > 1 and run.team.scheme != "none"
        self._persisting = workers[: (len(workers) + 1) // 2] if is_team else []
        self._relieved = workers[len(self._persisting) :]
        self._wait = run.strategy.scout_delay * run.model.num_customers
        self._scouts: list[_Scout] = []
        self._work = 0

    def is_due(self, stalled: int) -> bool:
        """After the workers have each done this much in vain, on a plan that serves everyone."""
        due = stalled - self._wait
        if due <= 0:
            self._work = 0
        return due > (0 if self._persisting else self._work) and not self._workers[0].score.unserved

    def run_round(self, budget: Budget) -> int:
        """A scout sets out from its worker's plan, and hands over any smaller fleet.

        Returns the work of each worker that went on meanwhile.
        """
        run = self._run
        if not self._scouts:
            recruits = self._recruit(len(self._relieved))
            self._scouts = [_Scout(worker, run.model.num_customers) for worker in recruits]
        pairs = list(zip(self._scouts, self._relieved, strict=True))
        for scout, worker in pairs:
            scout.worker.goal = worker.goal
            if not self._work:
                scout.start(worker.best_tour())
        run.enlist([*self._persisting, *(scout.worker for scout in self._scouts)])
        self._work += (work := run.run_round(budget))
        for scout, worker in pairs:
            if scout.is_ahead_of(worker):
                worker.receive(scout.worker.best_tour())
            elif scout.is_stalled():
                scout.patience *= _GROWTH
                scout.start()
        run.enlist(self._workers)
        return work if self._persisting else 0


class _Scout:
    def __init__(self, worker: FleetWorker, customers: int) -> None:
        self.worker, self.patience = worker, float(_FIRST_PATIENCE * customers)

    def start(self, tour: Tour | None = None) -> None:
        if tour is None:
            self.worker.begin_afresh()
        else:
            self.worker.receive(tour)
        self._best: tuple[float, ...] = (math.inf,)

    def is_ahead_of(self, other: FleetWorker) -> bool:
        return self.worker.has_plan and self.worker.score.without_cost < other.score.without_cost

    def is_stalled(self) -> bool:
        worker = self.worker
        if not worker.has_plan:
            return False
        # Between steps the pool is empty, which is no progress.
        state = (*worker.score.without_cost, len(worker.pooled) or math.inf)
        if state < self._best:
            self._best, self._progress_work = state, worker.work
        return worker.work - self._progress_work > self.patience
