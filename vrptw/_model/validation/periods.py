"""Checks of the periods of `traffic`."""

from __future__ import annotations

from itertools import pairwise
from numbers import Real
from typing import Any

from ...errors import InputError
from ..display.words import Clock, number_text, time_text
from ..traffic import Period
from .checks import is_list, time_window
from .spans import plain_rows

MOST_PERIODS = 300
LEAST_SHARE, MOST_SHARE = 0.01, 10.0


def checked_traffic(periods: Any, clock: Clock) -> tuple[Period, ...]:
    """In order of time."""
    periods = () if periods is None else plain_rows(periods)
    if not is_list(periods):
        raise InputError(
            f"traffic must be a list of (start, end, share), not {periods!r:.60}; "
            "read(stops, traffic=text) takes clock times"
        )
    if len(periods := list(periods)) > MOST_PERIODS:
        raise InputError(f"traffic has {len(periods):,} periods, above the limit of {MOST_PERIODS}")
    checked = sorted(_checked_period(period, clock) for period in periods)
    for first, second in pairwise(checked):
        if second[0] < first[1]:
            names = f"{_name(first, clock)} and {_name(second, clock)}"
            raise InputError(f"the periods of traffic {names} overlap")
    return tuple(checked)


def _checked_period(period: Any, clock: Clock) -> Period:
    values = tuple(period) if is_list(period) else ()
    if len(values) != 3 or isinstance(values[2], bool) or not isinstance(values[2], Real):
        raise InputError(f"a period of traffic must be (start, end, share), not {period!r:.60}")
    (start, end), share = time_window("a period of traffic", values[:2], clock), float(values[2])
    subject = f"the period of traffic {_name((start, end, share), clock)}"
    if start == end:
        raise InputError(f"{subject} has no length")
    if not LEAST_SHARE <= share <= MOST_SHARE:
        advice = f"; {share:g}% is {share / 100:g}" if MOST_SHARE < share <= 100 else ""
        raise InputError(
            f"{subject} has the share {number_text(share)} of the usual speed, but a share must "
            f"be from {LEAST_SHARE:g} to {MOST_SHARE:g}{advice}"
        )
    return start, end, share


def _name(period: Period, clock: Clock) -> str:
    return f"from {time_text(clock, period[0])} to {time_text(clock, period[1])}"
