"""Whether times without a unit can be minutes."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from datetime import time, timedelta
from typing import NamedTuple

from ...._model.display.words import MINUTES_A_DAY
from ....errors import InputError
from .ranges import Range

_A_WEEK = 7 * MINUTES_A_DAY
_MOST_LISTED = 20
_ADVICE = "time_unit (--time-unit seconds, minutes or hours)"


class Edge(NamedTuple):
    """One end of a window, written as a plain number."""

    node: int
    end: int  # 0 for ready, 1 for due
    value: float


def doubt_about_minutes(edges: list[Edge], has_clock_times: bool) -> str | None:
    """Why these are no minutes of a working day, if they are not."""
    values = [edge.value for edge in edges if not (edge.end and _means_never(edge.value))]
    if not values:
        return None
    least, most = min(values), max(values)
    has_opening = any(edge.node == edge.end == 0 for edge in edges)
    if most > _A_WEEK:
        cause = f"would reach over {most / MINUTES_A_DAY:,.0f} days; they may be seconds"
    elif has_clock_times or least < 0:
        return None
    elif most <= 1:
        cause = "would be a moment; they may be a spreadsheet's times, saved without their format"
    elif most <= 24 or (most <= 36 and least >= 12 and has_opening):
        cause = "would be a very short day; they may be hours"
    elif (
        has_opening
        and least >= 400
        and MINUTES_A_DAY < most <= 2400
        and _are_written_like_clocks(values)
    ):
        cause = "would run into the next day; they may be clock times without a colon"
    else:
        return None
    return (
        f"the windows run from {least:,.10g} to {most:,.10g}, which as minutes {cause}; "
        f"give {_ADVICE}, or write clock times such as 8:30"
    )


def doubt_about_service(
    lengths: Sequence[float | timedelta], place: Callable[[int], str]
) -> str | None:
    """Why the plain numbers are no minutes, if all are below 1 and some are only seconds."""
    plain = {node: t for node, t in enumerate(lengths) if isinstance(t, float) and t > 0}
    if not plain or max(plain.values()) >= 1 or min(plain.values()) > 0.2:
        return None
    node = min(plain, key=plain.__getitem__)
    minutes = plain[node] * MINUTES_A_DAY
    return (
        f"{place(node)}: a service time of {plain[node]:.4g} minutes would be a moment; it may be "
        f"a fraction of a day, as pandas saves a timedelta, and so {minutes:.4g} minutes; "
        "write minutes, or give the title a unit, as in 'service (min)'"
    )


def doubt_about_length(length: float, usual: tuple[float, float]) -> str | None:
    """Why this is no number of minutes, if it is outside the usual ones."""
    least, most = usual
    if length <= 0 or least < length <= most or _means_never(length) or length != length:
        return None
    size, unit, word = ("short", "h", "hours") if length <= least else ("long", "s", "seconds")
    return (
        f"{length:,.10g} minutes would be very {size}, and {word} may be meant; "
        f"write {length:.10g} {unit} or {length:.10g} min, or give {_ADVICE}"
    )


def check_is_no_clock_time(cell: object, length: float | timedelta, longest: float) -> None:
    """Under a title such as overtime after, 16:00 is more likely a time of day than a length."""
    is_like_a_clock = isinstance(cell, time) or (
        isinstance(cell, str) and re.search(r":|\d ?[ap]\.?m", cell, re.I) is not None
    )
    if is_like_a_clock and isinstance(length, timedelta) and length.total_seconds() > 60 * longest:
        raise InputError(
            "this looks like a time of day, but it must be a length of time; "
            f"write {length / timedelta(hours=1):.4g} h if that is meant"
        )


def check_among_clock_times(
    edges: list[Edge], ranges: list[Range], place: Callable[[int, int], str]
) -> None:
    """Refuse a number that misses the depot's hours as minutes, and meets them as a clock time."""
    opening, closing = (_minutes(moment) for moment in ranges[0])
    if opening is None:
        clock_times = (_minutes(t) for ends in ranges for t in ends if isinstance(t, timedelta))
        first = min(filter(None, clock_times), default=0.0)
    start, end = opening or 0.0, math.inf if closing is None else closing

    def is_inside(minutes: float) -> bool:
        return start <= minutes <= end if start <= end else not end < minutes < start

    faults = []
    for edge in edges:
        # Without the depot's opening, the earliest clock time shows when the day begins.
        is_early = opening is None and edge.value <= 24 and first > 60
        clock = _as_clock_time(edge.value)
        is_clock = (
            clock is not None and is_inside(clock) and (is_early or not is_inside(edge.value))
        )
        # A spreadsheet's time cell that has lost its format is a fraction of the day.
        if is_clock or 0 < edge.value < 1:
            faults.append(
                f"{place(edge.node, edge.end)}: {edge.value:g} stands among clock times, and as "
                "minutes it is outside the working day; write it as a clock time, "
                f"or give {_ADVICE}"
            )
    if faults:
        raise InputError("\n".join(faults[:_MOST_LISTED]))


def _minutes(moment: object) -> float | None:
    """None also for a number that may be an hour, which is among those to be checked."""
    if isinstance(moment, timedelta):
        return moment.total_seconds() / 60
    return moment if isinstance(moment, float) and not 0 < moment <= 24 else None


def _as_clock_time(number: float) -> float | None:
    """14 and 1400 are both 14:00."""
    if 0 < number <= 24:
        return 60 * number
    hours, minutes = divmod(number, 100)
    is_clock = number.is_integer() and 100 <= number <= 2400 and minutes < 60
    return 60 * hours + minutes if is_clock else None


def _are_written_like_clocks(values: list[float]) -> bool:
    """Whether they are quarter hours as 815 and 1800, but not as minutes."""
    return all(v % 100 in (0, 15, 30, 45, 59) for v in values) and any(v % 15 for v in values)


def _means_never(due: float) -> bool:
    """A large number that stands for no limit, such as 99999, 100000 or the largest integer."""
    if due >= 1e15 or due == 2**31 - 1:
        return True
    return due % 900 != 0 and re.fullmatch(r"9{3,}|\d0{4,}", f"{due:.0f}") is not None
