"""Walks along a route, which keep each way that no other beats."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from .steps import Steps
from .ways import Mark, Way, begin, drive, serve

# Sums of lateness that are this close, as a share of the time of day, differ only by rounding.
_NOISE = 1e-10
# The same for two sums of the same legs. It is far inside the tolerance.
_SAME_LENGTH = 1e-14


def walk(
    steps: Steps,
    start: float,
    taken: Sequence[int] | None = None,
    holds: Mapping[int, float] | None = None,
    spares_breaks: bool = False,
) -> list[Way]:
    """The whole days that are on time, and begin no earlier than `start`.

    By position, `taken` says how many breaks are over, and `holds` what may not begin earlier.
    With `spares_breaks`, a pinned walk also keeps the ways whose only merit is fewer rests.
    """
    breaks, count, several = steps.kind.breaks, len(steps.kind.breaks), steps.several
    ways = [way for way in begin(steps, start) if taken is None or way.taken == taken[0]]
    for position in range(1, len(steps.nodes)):
        windows = several.get(position) or ((steps.ready[position], steps.due[position]),)
        if holds and position in holds:
            windows = tuple((max(ready, holds[position]), due) for ready, due in windows)
        found: list[Way] = []
        for way in ways:
            if way.taken < count and steps.tolerance.is_past(way.time, breaks[way.taken][2]):
                continue  # its next break is overdue
            least = most = way.taken if taken is None else taken[position]
            if taken is None and most < count and steps.is_driven(position):
                most = count
            for number in range(least, most + 1):
                for arrived in drive(way, steps, position, number):
                    for choice, window in enumerate(windows):
                        found += serve(arrived, steps, position, choice, window)
        ways = found if len(found) < 2 else _unbeaten(found, steps, spares_breaks)
    return [way for way in ways if way.taken == count or _fits_other_breaks(way, steps)]


def soonest_steps(steps: Steps, start: float = 0.0) -> list[Mark]:
    """With no break, however late that is."""
    steps = steps.without_breaks().with_dues(dict.fromkeys(range(len(steps.due)), math.inf))
    return walk(steps._replace(promises={}, is_pinned=True), max(start, steps.ready[0]))[0].steps


def misses(steps: Steps) -> list[tuple[int, float]]:
    """The position and start of each step that is late at best, with no break taken.

    A missing road is the last of them, with an infinite start.
    """
    found: list[tuple[int, float]] = []
    for mark, due in zip(soonest_steps(steps), steps.due, strict=True):
        if mark.start == math.inf:
            return [*found, (mark.position, mark.start)]
        if steps.tolerance.is_past(mark.start, due):
            found.append((mark.position, mark.start))
    return found


def lateness_order(one: Way, other: Way) -> float:
    """Below 0 if the first is less late, and 0 if they are equally late."""
    if one.late == other.late:
        return 0.0
    gaps = (mine - theirs for mine, theirs in zip(one.late, other.late, strict=True))
    return next((gap for gap in gaps if abs(gap) > _NOISE * one.time), 0.0)


def _unbeaten(ways: list[Way], steps: Steps, spares_breaks: bool) -> list[Way]:
    kept: list[Way] = []
    for new in sorted(ways, key=lambda way: (way.time, way.late, -way.last_start, way.busy)):
        if steps.is_pinned:
            if not any(_beats_pinned(old, new, steps, spares_breaks) for old in kept):
                kept = [old for old in kept if not _beats_pinned(new, old, steps, spares_breaks)]
                kept.append(new)
        elif not any(
            old.taken == new.taken
            and old.last_start >= new.last_start
            and old.busy <= new.busy + (_SAME_LENGTH * new.time if new.stints else 0.0)
            and lateness_order(old, new) <= 0
            and (not new.stints or _is_fresher(old, new, steps))
            for old in reversed(kept)
        ):
            kept.append(new)
    return kept


def _beats_pinned(one: Way, other: Way, steps: Steps, spares_breaks: bool) -> bool:
    """Under traffic the beaten way might still have ended better, so the core must judge alike."""
    noise, kind = _SAME_LENGTH * other.time, steps.kind
    return (
        one.taken == other.taken
        and (one.time <= other.time or one.time <= other.time + noise)
        and (not kind.is_timed or one.last_start >= other.last_start)
        and (not kind.minds_the_rush or not one.driving > other.driving + noise)
        and (not spares_breaks or one.busy <= other.busy + noise)
        and lateness_order(one, other) <= 0
        and _is_fresher(one, other, steps)
    )


def _is_fresher(one: Way, other: Way, steps: Steps) -> bool:
    noise = _SAME_LENGTH * other.time
    return all(
        (rest.driving == math.inf or mine.driven <= theirs.driven + noise)
        and (
            rest.work == math.inf
            or (mine.worked <= theirs.worked + noise and mine.began >= theirs.began - noise)
        )
        for rest, mine, theirs in zip(steps.kind.rests, one.stints, other.stints, strict=False)
    )


def _fits_other_breaks(way: Way, steps: Steps) -> bool:
    """Those that the day ends before. The best start never delays that, so they do not limit it."""
    free = way.time
    for duration, earliest, latest in steps.kind.breaks[way.taken :]:
        if steps.tolerance.is_past(free, latest):
            return False
        free = max(free, earliest) + duration
    return not steps.tolerance.is_past(free, steps.kind.latest)
