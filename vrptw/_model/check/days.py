"""The best day of a route, or where that is out of reach, the day that a fixed rule picks."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from .rides import held, placements
from .starts import Starts, best_of, excess_of
from .steps import Steps
from .walks import lateness_order, misses, walk
from .ways import Way

# Shares of the way from the best start without breaks to the earliest.
_STEPS_BACK = (0, 1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2)
# A day that breaks a limit is tried from so many later starts.
_STARTS_SWEPT = 64


def best_day(steps: Steps, any_will_do: bool = False) -> Way | None:
    """None if no day is on time. The best may still be over a limit: see `is_too_long`."""
    return _pinned_day(steps, any_will_do) if steps.is_pinned else shortest_day(steps)


def holds(steps: Steps) -> bool:
    """Whether the route has a timetable that breaks no rule."""
    if misses(steps):
        return False
    if is_best_at_once(steps):
        return True
    day = best_day(steps, True)
    return day is not None and not is_over_a_limit(day, steps)


def is_best_at_once(steps: Steps) -> bool:
    """Whether no rule can be met by starting later, or broken by pausing."""
    kind = steps.kind
    is_limited = kind.max_duration < math.inf or (kind.traffic and kind.max_driving < math.inf)
    return not (kind.breaks or kind.rests or steps.rides or is_limited)


def is_too_long(day: Way, steps: Steps) -> bool:
    return day.duration > steps.kind.max_duration + 2 * steps.tolerance.of_lengths(day.time)


def is_over_a_limit(day: Way, steps: Steps) -> bool:
    return bool(excess_of(steps, *_figures([day]))[0])


def shortest_day(steps: Steps) -> Way | None:
    """However late. Of equally short days the one that ends first, with the fewest rests."""
    if not (days := walk(steps._replace(promises={}), steps.ready[0])):
        return None
    least = min(day.duration for day in days)
    ties = [day for day in days if day.duration <= least + 1e-11 * day.time]
    first = min(ties, key=lambda day: day.time)
    if not steps.kind.rests:
        return first
    return min((day for day in ties if day.time <= first.time * (1 + 1e-11)), key=lambda d: d.busy)


def at_least_lateness(steps: Steps) -> Steps:
    """With hard windows: each that may be missed closes when its stop is served at best.

    That is the least lateness without a price, then the least price, then the least that is free.
    """
    unlimited = steps._replace(kind=steps.kind._replace(max_duration=math.inf))
    best = _least_late(steps) or _least_late(unlimited)
    starts = [mark.start for mark in best.steps] if best else [0.0] * len(steps.nodes)
    dues = {
        at: min(steps.due[at], max(promise.time, starts[at]))
        for at, promise in steps.promises.items()
    }
    return steps.with_dues(dues)._replace(promises={})


def day_from(steps: Steps, start: float, spares_breaks: bool = False) -> Way | None:
    """The best of pinned steps that begins then, or as much later as a break or a ride needs."""
    if steps.rides:
        days = [day for taken in placements(steps, start) if (day := held(steps, start, taken))]
    else:
        days = walk(steps, start, spares_breaks=spares_breaks)
    return _best(steps, sorted(days, key=lambda day: day.busy))


def earliest_start(steps: Steps) -> float:
    """A day that starts anywhere begins with its first service, unless it has begun already."""
    is_open = steps.nodes[0] < 0 and not steps.kind.is_under_way
    return max(steps.ready[:2]) if is_open else steps.ready[0]


def _least_late(steps: Steps) -> Way | None:
    """A day that is too long must start later, which may make it later too."""
    best, limit, start = None, steps.kind.max_duration, steps.ready[0]
    while start < math.inf:
        later = []
        for day in walk(steps, start):
            if not is_too_long(day, steps):
                if best is None or (lateness_order(day, best) or day.duration - best.duration) < 0:
                    best = day
            elif not is_too_long(day._replace(last_start=math.inf), steps):
                later.append(day.time - limit)
        start = min((time for time in later if time > start), default=math.inf)
    return best


def _pinned_day(steps: Steps, any_will_do: bool) -> Way | None:
    if misses(steps):
        return None
    kind, earliest = steps.kind, earliest_start(steps)
    first = day_from(steps, earliest)
    if first is None and not (
        (steps.rides and kind.traffic) or any(rest.work < math.inf for rest in kind.rests)
    ):
        return None
    if first and any_will_do and not is_over_a_limit(first, steps):
        return first
    starts, best = Starts(steps), None
    aim = starts.best()
    for share in _STEPS_BACK if aim > earliest else ():
        day = day_from(steps, aim - share * (aim - earliest))
        if day and (first is None or lateness_order(day, first) <= 0):
            if best and _best(steps, [best, day]) is best:
                break
            best = day
            if not (kind.breaks or kind.rests or steps.rides):
                break
    best = _best(steps, [day for day in (best, first) if day])
    if best and not is_over_a_limit(best, steps):
        return best
    return _within_limits(steps, first, earliest) or best


def _within_limits(steps: Steps, day: Way | None, start: float) -> Way | None:
    """The first later day that keeps every limit. `day` is the start's."""
    kind = steps.kind
    openings = [steps.windows(at)[-1][0] for at in range(len(steps.nodes))]
    openings += [earliest + duration for duration, earliest, _ in kind.breaks]
    last = max(*openings, kind.traffic.edges[-1] if kind.traffic else 0.0)
    last = min(last, Starts(steps._replace(promises={})).last())
    step, crept = (last - start) / _STARTS_SWEPT, False
    while step > steps.tolerance.of_lengths(last) and start < last - 1e-6 * step:
        # No day that starts before its end less its limit can be short enough.
        is_prompt = day is not None and day.time - day.duration <= start + 1e-6 * step
        jump = day.duration - kind.max_duration if day and is_prompt else 0.0
        crept = not crept and 1e-6 * step < jump < step
        start = min(last, start + (jump if crept else max(jump, step)))
        if (day := day_from(steps, start)) and not is_over_a_limit(day, steps):
            return day
    return None


def _best(steps: Steps, days: Sequence[Way]) -> Way | None:
    """Within the limits if it can be, and then the least late."""
    if len(days) < 2:
        return days[0] if days else None
    days = [day for day in days if not is_over_a_limit(day, steps)] or days
    least = days[0]
    for day in days:
        least = day if lateness_order(day, least) < 0 else least
    days = [day for day in days if lateness_order(day, least) <= 0]
    return days[best_of(steps, *_figures(days))]


def _figures(days: Sequence[Way]) -> np.ndarray:
    """The starts, the ends and the driving."""
    return np.array([(day.time - day.duration, day.time, day.driving) for day in days]).T
