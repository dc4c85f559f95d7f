"""A moment of the day, from what a user gives or a schedule holds."""

from __future__ import annotations

import math
import re
from contextlib import suppress
from datetime import UTC, datetime, time, timedelta
from numbers import Real

from .._model.display.words import MINUTES_A_DAY, Clock, time_text
from ..errors import InputError
from ..instance import Instance, rules_of

_CLOCK_TIME = re.compile(r"(\d{1,2}):([0-5]\d)(?::([0-5]\d))? ?([ap]m)?(?: \(day (\d+)\))?", re.I)
_NOW = "now (--now)"


def moment_of(clock: Clock, value: object) -> float | None:
    """As the instance counts time. None if the value has another form than its times have."""
    if isinstance(value, Real) and not isinstance(value, bool):
        return float(value) if math.isfinite(value) else None
    if clock is None:
        with suppress(ValueError):
            return moment_of(clock, float(value)) if isinstance(value, str) else None
        return None
    if isinstance(value, str):
        value = _parsed(value.strip())
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(clock, datetime) and isinstance(value, timedelta):
        value = clock.replace(hour=0, minute=0, second=0, microsecond=0) + value
    if isinstance(clock, datetime) and isinstance(value, datetime):
        if clock.tzinfo is None and value.tzinfo is not None:
            return None
        if clock.tzinfo is not None:
            value, clock = value.replace(tzinfo=value.tzinfo or clock.tzinfo), clock.astimezone(UTC)
        value = value - clock
    return value / timedelta(minutes=1) if isinstance(value, timedelta) else None


def checked_now(instance: Instance, value: object, quarter_hour: float) -> float:
    clock, (first, last) = instance.clock, day_of(instance, quarter_hour)
    if (now := moment_of(clock, value)) is None:
        example = time_text(clock, rules_of(instance).origin + 8 * quarter_hour)
        form = (
            "plain numbers" if clock is None else "clock times" if clock == "time" else "date-times"
        )
        raise InputError(
            f"{_NOW} is {value!s:.40}, but the day's times are {form}, such as {example}"
        )
    is_clock_time = isinstance(value, time) or (
        isinstance(value, str) and _CLOCK_TIME.fullmatch(value)
    )
    closing = max(end for _, end in rules_of(instance).hours)
    if (
        is_clock_time
        and now < rules_of(instance).origin
        and now + MINUTES_A_DAY <= closing < math.inf
    ):
        now += MINUTES_A_DAY  # in a shift through the night
    if not first <= now <= last:
        begins = time_text(clock, rules_of(instance).origin)
        raise InputError(
            f"{_NOW} is {time_text(clock, now)}, on another day than this, from {begins}"
        )
    return now


def day_of(instance: Instance, quarter_hour: float) -> tuple[float, float]:
    """From the midnight before the first start to that after the last window or shift."""
    rules, length = rules_of(instance), 96 * quarter_hour
    ends = [*instance.time_windows.ravel().tolist(), *(end for _, end in rules.hours)]
    last = max(end for end in (rules.origin, *ends) if end < math.inf)
    if isinstance(instance.clock, datetime):
        shift = instance.clock.hour * 60 + instance.clock.minute
        return (rules.origin + shift) // length * length - shift, (
            (last + shift) // length + 1
        ) * length - shift - 1e-3
    if instance.clock == "time":
        return min(0.0, rules.origin), (last // length + 1) * length
    # Plain numbers have no midnight, and a day with no closing time has no end.
    is_open = any(end == math.inf for _, end in rules.hours)
    return rules.origin - length, math.inf if is_open else last + length


def _parsed(text: str) -> timedelta | datetime | None:
    if found := _CLOCK_TIME.fullmatch(text):
        hours, minutes, seconds, half, day = found.groups()
        hour = int(hours) % 12 + 12 * (half.lower() == "pm") if half else int(hours)
        return timedelta(int(day or 1) - 1, int(seconds or 0), hours=hour, minutes=int(minutes))
    with suppress(ValueError):
        return datetime.fromisoformat(text) if ":" in text else None
    return None
