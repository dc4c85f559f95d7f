"""The threads that run a team's rounds."""

from __future__ import annotations

import threading
import warnings
from queue import SimpleQueue

from .._core.team import HAS_OPENMP, Team, can_start_threads
from .budget import SECONDS_A_UNIT
from .options import usable_cores


class Crew:
    """Enters each parallel region from a thread of its own, which ends with the run.

    GNU OpenMP keeps its pool of threads with the thread that entered. Were that the
    caller's, a child forked later would wait for ever on a pool that it does not have.
    """

    def __init__(self, workers: int, may_read_clock: bool) -> None:
        self._threads = min(workers, usable_cores()) if HAS_OPENMP and workers > 1 else 1
        # A unit of work is dearer in some activities, so equal work would leave a thread idle.
        self._is_timed = may_read_clock and self._threads == workers
        self._rounds: SimpleQueue[tuple[Team, int] | None] = SimpleQueue()
        self._outcomes: SimpleQueue[BaseException | None] = SimpleQueue()
        self._leader: threading.Thread | None = None
        if workers > 1 and not HAS_OPENMP:
            # From one fixed place, so that Python shows it once.
            warnings.warn(
                "vrptw was built without OpenMP, so its workers take turns on one core",
                RuntimeWarning,
                stacklevel=1,
            )

    def run_round(self, team: Team, work: int) -> None:
        if self._threads == 1:
            team.run_round(work, 1)
            return
        if self._leader is None:
            self._leader = threading.Thread(target=self._lead, name="vrptw", daemon=True)
            try:
                self._leader.start()
            except RuntimeError as error:
                raise MemoryError(f"the search could not start a thread: {error}") from None
        self._rounds.put((team, work))
        if (failure := self._outcomes.get()) is not None:
            raise failure

    def close(self) -> None:
        """Waits for the round in hand, so that the workers can be read afterwards."""
        self._rounds.put(None)
        if self._leader is not None and self._leader.is_alive():
            self._leader.join()

    def _lead(self) -> None:
        try:
            if not can_start_threads(self._threads - 1):
                raise MemoryError(f"the search could not start {self._threads} threads")
            while (order := self._rounds.get()) is not None:
                team, work = order
                team.run_round(work, self._threads, work * SECONDS_A_UNIT if self._is_timed else 0)
                self._outcomes.put(None)
        except BaseException as error:
            self._outcomes.put(error)
