"""The threads that run a team's rounds."""

from __future__ import annotations

import threading
import warnings
from queue import SimpleQueue

from ..._core.team import HAS_OPENMP, Region, Team, can_start_threads
from ..._model.machine import usable_cores
from ..budget import SECONDS_A_UNIT


class Crew:
    """Enters the parallel region from a thread of its own, which ends with the run.

    GNU OpenMP keeps its pool of threads with the thread that entered. Were that the
    caller's, a child forked later would wait for ever on a pool that it does not have.
    """

    def __init__(self, workers: int, may_read_clock: bool) -> None:
        self._threads = min(workers, usable_cores()) if HAS_OPENMP and workers > 1 else 1
        # A unit of work is dearer in some activities, so equal work would leave a thread idle.
        self._is_timed = may_read_clock and self._threads == workers
        self._region = Region()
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
            team.run_round(work)
            return
        if self._leader is None:
            self._open()
        self._region.run_round(team, work, work * SECONDS_A_UNIT if self._is_timed else 0)

    def close(self) -> None:
        self._region.close()
        if self._leader is not None and self._leader.is_alive():
            self._leader.join()

    def _open(self) -> None:
        has_threads: SimpleQueue[bool] = SimpleQueue()

        def lead() -> None:
            has_threads.put(answer := can_start_threads(self._threads - 1))
            if answer:
                self._region.serve(self._threads)

        self._leader = threading.Thread(target=lead, name="vrptw", daemon=True)
        try:
            self._leader.start()
        except RuntimeError as error:
            raise MemoryError(f"the search could not start a thread: {error}") from None
        if not has_threads.get():
            raise MemoryError(f"the search could not start {self._threads} threads")
