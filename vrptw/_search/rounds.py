"""The workers of the moment, and the rounds in which they work."""

from __future__ import annotations

from collections.abc import Sequence

from .._core.fleet.worker import FleetWorker
from .._core.routes.route_functions import RouteFunctions
from .._core.team import Team
from .._core.worker import Worker
from .budget import SECONDS_A_UNIT, Meter
from .model import Model
from .options import RunOptions, TeamOptions
from .own_functions import Watch
from .parallel.crew import Crew

# Work a worker: from about half a millisecond to some tens.
_FIRST_ROUND, _LONGEST_ROUND = 30_000, 1_500_000


class Rounds:
    def __init__(self, team: TeamOptions, options: RunOptions, meter: Meter, watch: Watch) -> None:
        self._seed, self._meter, self._watch = team.seed, meter, watch
        self._crew = Crew(team.threads, may_read_clock=options.work_limit is None)
        self._teams_formed = 0
        self.workers: Sequence[Worker] = ()
        self.unsound: Sequence[Worker] = ()  # they have worked on after a failure

    def new_seeds(self, count: int) -> list[int]:
        """Far apart in the generator's cycle, and different for each team of the run."""
        self._teams_formed += 1
        return [_mixed(_mixed(_mixed(self._seed) + self._teams_formed) + i) for i in range(count)]

    def enlist(self, model: Model, workers: Sequence[Worker]) -> None:
        self.workers, self._team = workers, Team(workers, model.functions)

    def run(self, model: Model, work_left: int | None) -> int:
        """Returns a worker's mean work. Rounds grow, so that a short run ends promptly."""
        meter, count = self._meter, len(self.workers)
        before = [worker.work for worker in self.workers]
        longest = 2 * max(_LONGEST_ROUND, 20 * model.num_customers) // max(2, count)
        work = min(max(_FIRST_ROUND, max(before) // 4), longest)
        if work_left is not None:
            work = min(work, work_left // count + 1000)
        if model.functions is not None:
            self._begin_watched_round(model.functions)
        started = meter.seconds
        self._crew.run_round(self._team, work)
        self.raise_failure(model)
        done = [worker.work - old for worker, old in zip(self.workers, before, strict=True)]
        meter.work += sum(done)
        meter.critical_work += max(done)
        if model.functions is not None and max(done) > 0:  # its pace may be far from the usual
            pace = (meter.seconds - started) / max(done)
            meter.seconds_a_unit = max(pace / count, SECONDS_A_UNIT)
        return sum(done) // count

    def raise_failure(self, model: Model) -> None:
        """That of a user's function, if it had one."""
        try:
            model.raise_failure()
        except BaseException:
            self.unsound, self.workers = self.workers, ()
            raise

    def close(self) -> None:
        self._crew.close()

    def _begin_watched_round(self, functions: RouteFunctions) -> None:
        functions.is_paused = False
        self._watch.begin_round()
        for worker in self.workers if self._watch.is_first_plan_overdue else ():
            if isinstance(worker, FleetWorker):
                worker.greedy = False  # a route for each stop takes the fewest questions


def _mixed(number: int) -> int:
    number = (number + 1) * 0x9E3779B97F4A7C15 % 2**64
    number = (number ^ number >> 32) * 0xD6E8FEB86659FD93 % 2**64
    return number ^ number >> 32
