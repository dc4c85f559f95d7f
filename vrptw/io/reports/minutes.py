"""Times as a driver reads them: in whole minutes."""

from __future__ import annotations

import math
from datetime import UTC, datetime

from ..._model.display.words import Clock, number_text, time_text, whole_minutes
from ...instance import rules_of
from ...solution import Solution
from .days import start_and_end

# In VROOM's seconds, a later time than this is a Unix time.
_THREE_YEARS = 1e8
# A day of fewer units than this is not counted in minutes, and needs its decimals.
_SHORT_DAY = 50


class Minutes:
    def __init__(self, solution: Solution) -> None:
        instance = solution.instance
        self._clock: Clock = instance.clock
        #: None where the instance's times have no unit.
        self.per_unit: float | None = None
        #: Named only where it is not the user's own.
        self.zone = ""
        if instance.clock is None and instance._counts_seconds:
            is_dated = (
                max(instance.time_windows[:, 0].max(), rules_of(instance).origin) > _THREE_YEARS
            )
            self._clock = datetime(1970, 1, 1, tzinfo=UTC) if is_dated else "time"
            self.per_unit, self.zone = 1 / 60, " UTC" if is_dated else ""
        elif not (instance.clock is None and instance.speed is None and instance.latlon is None):
            self.per_unit = 1.0
        days = [start_and_end(stops) for stops in solution.schedule]
        longest = max((end.arrival - start.start for start, end in days), default=math.inf)
        self._has_decimals = self.per_unit is None and longest < _SHORT_DAY

    def moment(self, time: float, day: str = "") -> str | float:
        """Rounded down, so that no one leaves later than planned. Without its date on `day`."""
        if not math.isfinite(time):
            return "never"
        if self._has_decimals:
            return round(time, 2)
        minute = whole_minutes(time * (self.per_unit or 1))
        if self._clock is None:
            return minute
        text = time_text(self._clock, minute)
        return text[len(day) + 1 :][:5] if day and text.startswith(day) else text

    def day(self, time: float) -> str:
        """Its date, if the times have dates."""
        text = str(self.moment(time))
        return text[:10] if isinstance(self._clock, datetime) and text[0].isdigit() else ""

    def window(self, ready: float, due: float, day: str) -> str:
        first, last = (_text(self.moment(end, day)) for end in (ready, due))
        if math.isfinite(ready) and math.isfinite(due):
            return f"{first}\u2013{last}"
        return f"by {last}" if math.isfinite(due) else f"from {first}" * math.isfinite(ready)

    def length(self, duration: float) -> str:
        if self.per_unit is None or not math.isfinite(duration):
            return number_text(round(duration, 2 * self._has_decimals))
        hours, minutes = divmod(round(duration * self.per_unit), 60)
        return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"

    def lateness(self, late: float | None) -> str:
        """Rounded up, so that it never reads as none. Empty for a stop that is on time."""
        if not late:
            return ""
        if self.per_unit is None or not math.isfinite(late):
            return number_text(round(late, 2) or 0.01)
        return self.length(max(1, math.ceil(late * self.per_unit - 1e-6)) / self.per_unit)


def _text(moment: str | float) -> str:
    return moment if isinstance(moment, str) else number_text(moment)
