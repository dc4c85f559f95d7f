"""The clock and the work counter of a run, and the share of its limits that a stage gets."""

from __future__ import annotations

import math
import time

from ..result import StopReason
from .options import RunOptions

# A unit of work takes about this long. It stands in until a run has measured its own pace.
SECONDS_A_UNIT = 2e-8


class Meter:
    def __init__(self) -> None:
        self._started = time.perf_counter()
        self.work = 0
        self.critical_work = 0
        self.seconds_a_unit = SECONDS_A_UNIT

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started


class Budget:
    """A share of what is left of the limits. A limit that was not given never reads the clock."""

    def __init__(self, meter: Meter, options: RunOptions, share: float) -> None:
        self._meter, self._share = meter, share
        self._first_second, self._first_work = meter.seconds, meter.work
        self._seconds, self._work = (
            math.inf if limit is None else share * max(0.0, limit - spent)
            for limit, spent in (
                (options.time_limit, self._first_second),
                (options.work_limit, self._first_work),
            )
        )

    def excuse(self, seconds: float) -> None:
        """They went to something else, of which the stage bears only its share."""
        self._seconds += (1 - self._share) * seconds

    @property
    def seconds_left(self) -> float:
        return self._seconds - (self._meter.seconds - self._first_second)

    @property
    def work_left(self) -> float:
        return self._work - (self._meter.work - self._first_work)

    @property
    def used(self) -> float:
        """From 0 to 1, by whichever limit is nearer."""
        if self.stop_reason():
            return 1.0
        return max(
            (self._meter.seconds - self._first_second) / self._seconds,
            (self._meter.work - self._first_work) / self._work,
        )

    def work_in(self, seconds: float) -> float:
        """At the pace so far."""
        work = self._meter.work - self._first_work
        if work < 1e6:
            return seconds / self._meter.seconds_a_unit
        return seconds * work / (self._meter.seconds - self._first_second)

    def expected_work(self) -> int:
        """What all workers together can still do."""
        return max(0, int(min(self.work_left, self.work_in(self.seconds_left))))

    def stop_reason(self) -> StopReason | None:
        if self.work_left <= 0:
            return StopReason.WORK_LIMIT
        return StopReason.TIME_LIMIT if self.seconds_left <= 0 else None
