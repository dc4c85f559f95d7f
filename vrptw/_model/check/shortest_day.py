"""The shortest working day of a route, over every start, window and place for a break.

Once the windows and places are chosen, a day that starts at s has reached
``max(s + busy, earliest)`` after any step, for each s up to some last start. So a partial day
is three numbers, and only those that no other beats in all three are carried along.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from .steps import Steps, is_driven


class WorkingDay(NamedTuple):
    duration: float
    windows: list[int]  # for each step, which of its windows is used
    breaks_before: list[int]  # for each step, how many breaks are over when it begins


class Partial(NamedTuple):
    earliest: float
    busy: float
    last_start: float
    window: int
    breaks_taken: int
    before: Partial | None


def shortest_day(steps: Steps) -> WorkingDay | None:
    """Of equally short days the one that ends first, or None if no day is on time."""
    partials = list(starts_of(steps))
    for position in range(1, len(steps.nodes)):
        partials = _unbeaten([new for old in partials for new in extended(old, steps, position)])
    days = [partial for partial in partials if fits_other_breaks(partial, steps)]
    if not days:
        return None
    least = min(map(duration_of, days))
    ties = (day for day in days if duration_of(day) <= least + 1e-11 * day.earliest)
    chain = [min(ties, key=lambda day: day.earliest)]
    while (before := chain[-1].before) is not None:
        chain.append(before)
    chain.reverse()
    return WorkingDay(least, [step.window for step in chain], [step.breaks_taken for step in chain])


def duration_of(day: Partial) -> float:
    return max(day.busy, day.earliest - day.last_start)


def starts_of(steps: Steps) -> Iterator[Partial]:
    """With no break before the start, with one, and so on."""
    free, breaks, loading = steps.kind.earliest, steps.kind.breaks, steps.service[0]
    for taken in range(len(breaks) + 1):
        if (start := max(free, steps.ready[0])) <= steps.due[0]:
            yield Partial(start + loading, loading, steps.due[0], 0, taken, None)
        if taken == len(breaks) or free > breaks[taken][2]:
            return
        free = max(free, breaks[taken][1]) + breaks[taken][0]


def extended(old: Partial, steps: Steps, position: int) -> Iterator[Partial]:
    """With no break on the way to this step, with one, and so on."""
    breaks, travel, service = steps.kind.breaks, steps.travel[position], steps.service[position]
    free, paused, last_start = old.earliest, 0.0, old.last_start
    for taken in range(old.breaks_taken, len(breaks) + 1):
        arrival, busy = max(old.earliest + travel + paused, free), old.busy + travel + paused
        for index, (ready, due) in enumerate(steps.windows(position)):
            if (start := max(arrival, ready)) <= due:
                last = min(last_start, due - busy) if due < math.inf else last_start
                yield Partial(start + service, busy + service, last, index, taken, old)
        if taken == len(breaks) or not is_driven(steps, position):
            return
        duration, earliest, latest = breaks[taken]
        if free > latest:
            return
        if latest < math.inf:
            last_start = min(last_start, latest - old.busy - paused)
        free, paused = max(free, earliest) + duration, paused + duration


def _unbeaten(partials: list[Partial]) -> list[Partial]:
    kept: list[Partial] = []
    for new in sorted(partials, key=lambda p: (p.earliest, -p.last_start, p.busy)):
        if not any(
            old.breaks_taken == new.breaks_taken
            and old.last_start >= new.last_start
            and old.busy <= new.busy
            for old in reversed(kept)
        ):
            kept.append(new)
    return kept


def fits_other_breaks(day: Partial, steps: Steps) -> bool:
    """After the return. The best start never delays that, so they do not limit it."""
    free = day.earliest
    for duration, earliest, latest in steps.kind.breaks[day.breaks_taken :]:
        if free > latest:
            return False
        free = max(free, earliest) + duration
    return free <= steps.kind.latest
