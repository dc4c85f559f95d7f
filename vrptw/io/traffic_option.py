"""The `traffic` of `read`: its periods on the clock of an instance."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from .._model.display.words import MINUTES_A_DAY, listed, time_text
from .._model.traffic import Period
from .._model.validation.periods import MOST_PERIODS, checked_traffic
from ..errors import InputError
from ..instance import Instance, rules_of
from .rows import shown
from .tables.columns.vocabulary import MINUTES_IN
from .tables.times.moments import as_number
from .tables.times.ranges import on_day_of
from .traffic_texts import TypedPeriod

_DAY = timedelta(days=1)
# Clock times that would make a longer night are taken to be the wrong way round.
_LONGEST_NIGHT = timedelta(hours=16)
# In days after the last window opens. A later closing stands for none, and a week is then enough.
_LATEST_CLOSING, _OPEN_DAYS = 31, 7


def with_traffic(
    instance: Instance, typed: Sequence[TypedPeriod], time_unit: str | None
) -> Instance:
    """In place of its own. `time_unit` is that of a table's plain numbers."""
    notes, daily = list[str](), [own for own in typed if _is_daily(own)]
    periods = [_once(own, instance, time_unit, notes) for own in typed if not _is_daily(own)]
    if daily:
        _check_has_clock(instance, daily[0], time_unit, notes)
        periods += _each_day(instance, [*map(_in_minutes, daily)])
    traffic, hours = checked_traffic(periods, instance.clock), rules_of(instance).hours
    if typed and not any(a < last and b > first for a, b, _ in traffic for first, last in hours):
        notes.append("no vehicle works in a period of traffic (--traffic), so it changes nothing")
    return instance._with(traffic=traffic, notes=(*instance.notes, *notes))


def _is_daily(period: TypedPeriod) -> bool:
    start, end = period.ends
    has_clock_time = isinstance(start, timedelta) or isinstance(end, timedelta)
    return has_clock_time and not isinstance(start, datetime)


def _once(
    period: TypedPeriod, instance: Instance, time_unit: str | None, notes: list[str]
) -> Period:
    """That of two date-times, or of two plain numbers."""
    (start, end), clock, name = period.ends, instance.clock, shown(period.text)
    if isinstance(start, datetime) and isinstance(end, timedelta):
        end = on_day_of(start, end, after=start)
    numbers = [own for own in (start, end) if isinstance(own, float) and math.isfinite(own)]
    if not isinstance(clock, datetime) and datetime in (type(start), type(end)):
        raise InputError(f"{name} has a date, but the file's times have none")
    is_like_hours = 0 < max(numbers, default=0) <= 24 and time_unit is None
    is_like_seconds = max(numbers, default=0) > 2 * MINUTES_A_DAY and time_unit is None
    if (is_like_hours and instance._counts_seconds) or (
        numbers and clock and (is_like_hours or is_like_seconds or isinstance(clock, datetime))
    ):
        raise InputError(f"the unit of {name} is in doubt; write clock times, such as 07:00-09:00")
    scale, ends = MINUTES_IN.get(time_unit or "", 1.0), [-math.inf, math.inf]
    for side, moment in enumerate((start, end)):
        if isinstance(moment, float):
            ends[side] = moment * scale
        elif isinstance(moment, datetime) and isinstance(clock, datetime):
            ends[side] = as_number(moment.replace(tzinfo=moment.tzinfo or clock.tzinfo), clock)
    if numbers and clock and time_unit is None:
        times = listed([time_text(clock, own) for own in numbers])
        notes.append(f"in traffic (--traffic), {name} is in minutes after midnight: {times}")
    return ends[0], ends[1], period.share


def _check_has_clock(
    instance: Instance, period: TypedPeriod, time_unit: str | None, notes: list[str]
) -> None:
    if instance.clock is not None:
        return
    is_real = instance._counts_seconds or instance.speed is not None or instance.latlon is not None
    if not (is_real or time_unit):
        raise InputError(
            f"{shown(period.text)} has clock times, but the file's times have no unit; "
            "give plain numbers, such as 200-400=0.7"
        )
    unix = ", and Unix times are in UTC" * instance._counts_seconds
    notes.append(
        f"the file has no clock times, so for traffic (--traffic) its time 0 is midnight{unix}"
    )


def _in_minutes(period: TypedPeriod) -> Period:
    """After the midnight before it begins. An open end is a midnight too."""
    start, end = period.ends[0] or timedelta(), _DAY if period.ends[1] is None else period.ends[1]
    if not (isinstance(start, timedelta) and isinstance(end, timedelta)):
        raise InputError(f"{shown(period.text)} needs a clock time at both ends, or at neither")
    if end < start and end and end + _DAY - start > _LONGEST_NIGHT:
        raise InputError(
            f"{shown(period.text)} ends before it starts; if it lasts so long past midnight, "
            "give two periods"
        )
    length = end - start + _DAY * (end < start)
    return as_number(start % _DAY, None), as_number(start % _DAY + length, None), period.share


def _each_day(instance: Instance, daily: list[Period]) -> Iterator[Period]:
    """On every day on which a vehicle may work."""
    # The end of a night may overlap a period of the next morning.
    mornings = [(0.0, b - MINUTES_A_DAY, share) for _, b, share in daily if b > MINUTES_A_DAY]
    checked_traffic([*daily, *mornings], "time")
    clock, minute = instance.clock, 60 if instance._counts_seconds else 1
    days = _working_days(instance, length := minute * MINUTES_A_DAY)
    if (len(days) + 1) * len(daily) > MOST_PERIODS:
        raise InputError(
            f"the vehicles may work on {len(days):,} days, and on each the periods would make more "
            f"than {MOST_PERIODS}; give the vehicles or the depots shorter hours"
        )

    def moment(minutes: float) -> float:
        if isinstance(clock, datetime):  # by the wall clock, which summer time may move
            return as_number(on_day_of(clock, timedelta(minutes=minutes)), clock)
        return minute * minutes

    for day in range(days.start - 1, days.stop + 1):
        for *ends, share in daily:
            start, end = (moment(day * MINUTES_A_DAY + own) for own in ends)
            if max(start, days.start * length) < min(end, days.stop * length):
                yield start, end, share


def _working_days(instance: Instance, length: float) -> range:
    """Counted from time 0, in days of this `length`."""
    rules = rules_of(instance)
    starts, ends = zip(*rules.hours, strict=True)
    others = (ready for windows in rules.other_windows.values() for ready, _ in windows)
    releases = rules.origin + rules.release.max()
    opening = max(*starts, *others, releases, instance.time_windows[:, 0].max()) / length
    closing = max(ends) / length
    closing = closing if closing <= opening + _LATEST_CLOSING else opening + _OPEN_DAYS
    return range(math.floor(min(starts) / length), math.ceil(closing))
