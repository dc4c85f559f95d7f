"""Of the days that are as good as the best, the one that a schedule shows."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..kinds import Kind
from .days import (
    at_least_lateness,
    best_day,
    day_from,
    earliest_start,
    is_over_a_limit,
    shortest_day,
)
from .rides import held
from .steps import Ride, Steps
from .walks import lateness_order, walk
from .ways import Mark, Way

#: In minutes. A vehicle leaves up to this much earlier, so that each stop has this much to spare.
MOST_SPARE = 15.0


def shown_day(steps: Steps, spare: float, has_all_breaks: bool) -> list[Mark]:
    """`spare` is the time that a customer's start should leave before its window closes."""
    if steps.is_pinned:
        day = best_day(steps)
        day = _eased(steps, day, spare) if day else _day_with_long_rides(steps)
        return _joined(day.marks) + _after_the_end(steps, day) * has_all_breaks
    if steps.promises:
        steps = at_least_lateness(steps)
    taken = [0] * len(steps.nodes)
    if steps.several or steps.kind.breaks or steps.kind.rests:
        if (day := shortest_day(steps)) is None:
            return (
                _joined((day := _day_that_is_late(steps)).marks)
                + _after_the_end(steps, day) * has_all_breaks
            )
        if steps.kind.rests:
            return _joined(_with_rests(steps, day.marks, spare))
        steps = _in_its_windows(steps, day)
        taken = _breaks_in_waits(steps, day)
    day = _from_its_best_start(steps, taken, spare, has_all_breaks)
    return day.marks + _after_the_end(steps, day) * has_all_breaks


def _from_its_best_start(
    steps: Steps, taken: Sequence[int], spare: float, meets_late_breaks: bool = False
) -> Way:
    """As late as it can be without delaying the return, and then earlier for time to spare."""
    if not (found := walk(steps, steps.ready[0], taken)):  # no later than it must be, then
        soonest = _day_that_is_late(steps)
        steps = steps.with_dues(
            {m.position: max(m.start, steps.due[m.position]) for m in soonest.steps}
        )
        found = [soonest] if soonest.time == math.inf else walk(steps, steps.ready[0], taken)
    (day,), end, latest = found, found[0].time, found[0].last_start
    if day.time == math.inf:
        return day
    marks, paused = day.steps, 0.0
    for mark in _after_the_end(steps, day) * meets_late_breaks:
        duration, _, last = steps.kind.breaks[mark.choice]
        latest = min(latest, min(last, steps.kind.latest - duration) - paused - day.busy)
        end, paused = mark.start - paused, paused + duration
    first, start = marks[0].start, max(marks[0].start, min(latest, end - day.busy))
    if spare and start > first:
        # A day may start later by the waits so far before a stop begins any later.
        comfort = min(
            (
                m.idle + max(0.0, steps.due[m.position] - spare - m.start)
                for m in marks[1:-1]
                if steps.nodes[m.position] >= 0
            ),
            default=math.inf,
        )
        room = _longest_at_no_cost(steps.kind) - max(day.busy, day.time - start)
        start -= max(0.0, min(start - comfort, MOST_SPARE, room))
    if start <= first and not steps.rides:
        return day
    return held(steps, start, taken) or day


def _eased(steps: Steps, day: Way, spare: float) -> Way:
    """A pinned day with time to spare, and without the rests that it can do without."""
    marks, kind = day.steps, steps.kind
    start, short = marks[0].start, 0.0
    for mark in marks[1:-1] if spare else ():
        due = steps.windows(mark.position)[mark.choice][1]
        due = (
            min(due, steps.promises[mark.position].time) if mark.position in steps.promises else due
        )
        short = max(
            short,
            min(
                mark.start - due + spare, mark.start - steps.windows(mark.position)[mark.choice][0]
            ),
        )
    earlier = min(short, MOST_SPARE, _longest_at_no_cost(kind) - day.duration)
    trials = [max(earliest_start(steps), start - earlier)] * (earlier > 0) + [start] * bool(
        kind.rests
    )
    noise = steps.tolerance.of_lengths(day.time)
    for other in (day_from(steps, time, spares_breaks=True) for time in trials):
        if (
            other
            and other.time <= day.time + noise
            and other.duration <= max(day.duration, _longest_at_no_cost(kind)) + noise
            and not (kind.driving_cost and abs(other.driving - day.driving) > noise)
            and max(other.duration, _longest_at_no_cost(kind)) >= day.duration - noise
            and lateness_order(other, day) == 0
            and not is_over_a_limit(other, steps)
        ):
            return other
    return day


def _longest_at_no_cost(kind: Kind) -> float:
    """A day may grow to this length for the sake of time to spare."""
    if kind.duration_cost:
        return 0.0
    return min(kind.max_duration, kind.overtime_after if kind.overtime_cost else math.inf)


def _day_with_long_rides(steps: Steps) -> Way:
    """The one that the violations speak of."""
    day = best_day(steps._replace(rides=())) if steps.rides else None
    return day or _day_that_is_late(steps)


def _day_that_is_late(steps: Steps) -> Way:
    """One that starts at once and ends soonest, with its breaks on time if they can be."""
    steps = steps.with_dues(dict.fromkeys(range(1, len(steps.nodes)), math.inf))
    kind = steps.kind._replace(latest=math.inf)
    steps = steps._replace(due=[steps.ready[0], *steps.due[1:]], promises={})
    at_any_time = kind._replace(breaks=tuple((*pause[:2], math.inf) for pause in kind.breaks))
    for own in (kind, at_any_time, at_any_time._replace(rests=(), since_rest=())):
        # Only a pinned walk gives the very times of its rests.
        eased = steps._replace(kind=own, is_pinned=steps.is_pinned or bool(own.rests))
        if day := shortest_day(eased):
            return day
    raise AssertionError("a day without due times is never late")


def _in_its_windows(steps: Steps, day: Way) -> Steps:
    ready, due = zip(*(steps.windows(m.position)[m.choice] for m in day.steps), strict=True)
    return steps._replace(ready=list(ready), due=list(due), several={})


def _breaks_in_waits(steps: Steps, day: Way) -> list[int]:
    """Move each break into the longest wait, where that makes nobody late and the day no longer.

    There it delays the fewest stops, and is a rest from work, which one after the return is not.
    Returns how many breaks are over when each step begins.
    """

    def merit(trial: list[int]) -> tuple[int, float, float] | None:
        found = walk(steps, steps.ready[0], trial)
        if not found or found[0].duration > day.duration + 1e-13 * found[0].time:
            return None
        marks = _from_its_best_start(steps, trial, 0.0).steps
        longest_wait = max(mark.start - mark.arrival for mark in marks)
        return trial[0] - trial[-1], round(longest_wait, 6), sum(m.start for m in found[0].steps)

    places = [mark.position for mark in day.marks if mark.what == "single"]
    taken = [sum(place <= position for place in places) for position in range(len(steps.nodes))]
    waits = [
        (before.departure, mark.position)
        for before, mark in pairwise(day.steps)
        if mark.start == steps.ready[mark.position] and steps.is_driven(mark.position)
    ]
    if not (steps.kind.breaks and waits):
        return taken
    best, all_breaks = merit(taken), sum(pause[0] for pause in steps.kind.breaks)
    for index, (duration, earliest, latest) in enumerate(steps.kind.breaks if best else ()):
        for left, wait in waits:
            if left > latest + all_breaks or steps.tolerance.is_past(
                earliest + duration, steps.due[wait]
            ):
                continue
            trial = [
                min(count, index) if position < wait else max(count, index + 1)
                for position, count in enumerate(taken)
            ]
            if trial != taken and (found := merit(trial)) and best and found < best:
                taken, best = trial, found
    return taken


def _with_rests(steps: Steps, marks: list[Mark], spare: float) -> list[Mark]:
    """Each mark becomes a step, and the work between two rests a ride, which waits stretch."""
    windows = [
        steps.windows(m.position)[m.choice] if m.what == "step" else (0.0, math.inf) for m in marks
    ]
    ready, due = map(list, zip(*windows, strict=True))
    chain = steps.without_breaks()._replace(
        nodes=tuple(steps.nodes[m.position] if m.what == "step" else -1 for m in marks),
        travel=[0.0, *(max(0.0, mark.arrival - old.departure) for old, mark in pairwise(marks))],
        ready=ready,
        due=due,
        service=[mark.departure - mark.start for mark in marks],
        several={},
        rides=tuple(_stints(steps, marks)),
    )
    times = _from_its_best_start(chain, [0] * len(marks), spare).steps
    return [
        mark._replace(arrival=own.arrival, start=own.start, departure=own.departure)
        for mark, own in zip(marks, times, strict=True)
    ]


def _stints(steps: Steps, marks: list[Mark]) -> Iterator[Ride]:
    kind = steps.kind
    for rest in kind.rests:
        ends = [
            at
            for at, mark in enumerate(marks)
            if mark.what == "rest" and kind.rests[mark.choice].duration >= rest.duration
        ]
        loading = marks[0].departure - marks[0].start
        for first, last in pairwise((0, *ends, len(marks) - 1)) if rest.work < math.inf else ():
            if first or not kind.is_under_way:  # a day under way cannot begin later
                yield Ride(first, last, rest.work, last in ends, before=0.0 if first else loading)


def _joined(marks: list[Mark]) -> list[Mark]:
    """A service with breaks inside lasts until it is done."""
    ends = {mark.position: mark.departure for mark in marks if mark.what == "done"}
    return [
        mark._replace(departure=ends[mark.position])
        if ends and mark.what == "step" and mark.position in ends
        else mark
        for mark in marks
        if mark.what != "done"
    ]


def _after_the_end(steps: Steps, day: Way) -> list[Mark]:
    """The breaks that the day ends before."""
    marks, free = [], day.time
    for index, (duration, earliest, _) in enumerate(steps.kind.breaks[day.taken :], day.taken):
        start = max(free, earliest)
        marks.append(
            Mark(
                "single",
                len(steps.nodes),
                index,
                free,
                start,
                start + duration,
                day.driving,
                0.0,
                None,
            )
        )
        free = start + duration
    return marks
