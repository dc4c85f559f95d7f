"""Fresh starts with other settings, beside a stalled search that persists."""

from __future__ import annotations

from collections.abc import Callable

from .._core.fleet.worker import FleetWorker
from .budget import Budget
from .run import Run

# Work a customer without a route removed: by a worker before its scout sets out, and by a scout
# before it starts again. The second grows with each start.
_WAIT, _FIRST_PATIENCE, _GROWTH = 10_000, 100_000, 1.5


class Scouts:
    """One for each worker. They take turns with the workers, round by round."""

    def __init__(
        self, run: Run, workers: list[FleetWorker], recruit: Callable[[], list[FleetWorker]]
    ) -> None:
        self._run, self._workers, self._recruit = run, workers, recruit
        self._scouts: list[_Scout] = []
        self._work = 0

    def is_due(self, stalled: int) -> bool:
        """After the workers have each done this much in vain, on a plan that serves everyone."""
        due = stalled - _WAIT * self._run.model.num_customers
        if due < 0:
            self._work = 0
        return due > self._work and not self._workers[0].score[1]

    def run_round(self, budget: Budget) -> None:
        """A scout that gets ahead of its worker takes its place."""
        run, workers = self._run, self._workers
        if not self._scouts:
            self._scouts = [_Scout(w, run.model.num_customers) for w in self._recruit()]
        for scout in self._scouts:
            scout.worker.goal = workers[0].goal
        before = run.meter.work
        run.enlist([scout.worker for scout in self._scouts])
        run.run_round(budget)
        self._work += (run.meter.work - before) // len(workers)
        for index, scout in enumerate(self._scouts):
            if scout.worker.has_plan and scout.worker.score[:3] < workers[index].score[:3]:
                workers[index], scout.worker = scout.worker, workers[index]
                scout.start()
            elif scout.is_stalled():
                scout.patience *= _GROWTH
                scout.start()
        run.enlist(workers)


class _Scout:
    def __init__(self, worker: FleetWorker, customers: int) -> None:
        self.worker, self.patience = worker, float(_FIRST_PATIENCE * customers)
        self.start()

    def start(self) -> None:
        self.worker.start_afresh()
        self._fleet, self._progress_work = self.worker.score[:3], self.worker.work

    def is_stalled(self) -> bool:
        if (fleet := self.worker.score[:3]) != self._fleet:
            self._fleet, self._progress_work = fleet, self.worker.work
        return self.worker.work - self._progress_work > self.patience
