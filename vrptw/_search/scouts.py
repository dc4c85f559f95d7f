"""Searches that stir hard and start afresh, beside a stalled one that persists."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from .._core.fleet.worker import FleetWorker
from .budget import Budget
from .run import Run

if TYPE_CHECKING:
    from .model import Tour

# Work a customer without a route removed: by a worker before its scout sets out, and by a scout
# before it starts again. The second grows with each start.
_WAIT, _FIRST_PATIENCE, _GROWTH = 5_000, 150_000, 1.5


class Scouts:
    """One for each worker. They take turns with the workers, round by round."""

    def __init__(
        self, run: Run, workers: list[FleetWorker], recruit: Callable[[int], list[FleetWorker]]
    ) -> None:
        self._run, self._workers, self._recruit = run, workers, recruit
        self._scouts: list[_Scout] = []
        self._work = 0

    def is_due(self, stalled: int) -> bool:
        """After the workers have each done this much in vain, on a plan that serves everyone."""
        due = stalled - _WAIT * self._run.model.num_customers
        if due <= 0:
            self._work = 0
        return due > self._work and not self._workers[0].score.unserved

    def run_round(self, budget: Budget) -> None:
        """A scout sets out from its worker's plan, and hands over any smaller fleet."""
        run, workers = self._run, self._workers
        if not self._scouts:
            recruits = self._recruit(len(workers))
            self._scouts = [_Scout(worker, run.model.num_customers) for worker in recruits]
        for scout, worker in zip(self._scouts, workers, strict=True):
            scout.worker.goal = worker.goal
            if not self._work:
                scout.start(worker.best_tour())
        run.enlist([scout.worker for scout in self._scouts])
        self._work += run.run_round(budget)
        for index, scout in enumerate(self._scouts):
            if (
                scout.worker.has_plan
                and scout.worker.score.without_cost < workers[index].score.without_cost
            ):
                workers[index].receive(scout.worker.best_tour())
            elif scout.is_stalled():
                scout.patience *= _GROWTH
                scout.start()
        run.enlist(workers)


class _Scout:
    def __init__(self, worker: FleetWorker, customers: int) -> None:
        self.worker, self.patience = worker, float(_FIRST_PATIENCE * customers)

    def start(self, tour: Tour | None = None) -> None:
        if tour is None:
            self.worker.begin_afresh()
        else:
            self.worker.receive(tour)
        self._fleet, self._progress_work = self.worker.score.without_cost, self.worker.work

    def is_stalled(self) -> bool:
        if (fleet := self.worker.score.without_cost) != self._fleet:
            self._fleet, self._progress_work = fleet, self.worker.work
        return self.worker.work - self._progress_work > self.patience
