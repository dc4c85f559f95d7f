"""Why a route has no timetable, in words."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal

from ..display.words import number_text
from ..fleets import ANYWHERE
from ..rules import Rules
from .days import best_day, is_best_at_once, is_over_a_limit, is_too_long
from .rides import length_of, waiting_in
from .routes import Route
from .steps import Steps
from .walks import misses

# The rule, the node, and a sentence that lacks its subject.
_Fault = tuple[
    Literal["late", "no_road", "too_long", "too_much_driving", "no_break", "long_ride"],
    int | None,
    str,
]


def wrong_times(rules: Rules, route: Route, steps: Steps) -> Iterator[_Fault]:
    if missed := misses(steps):
        yield from (_miss(rules, steps, position, start) for position, start in missed)
    elif is_best_at_once(steps):
        return
    elif (day := best_day(steps, any_will_do=True)) is None:
        has_day = steps.rides and best_day(steps._replace(rides=()), True)
        yield from _long_rides(rules, steps) if has_day else [_missed_break(rules, route, steps)]
    elif is_too_long(day, steps):
        limit = number_text(steps.kind.max_duration)
        length = "at least " * (not steps.is_pinned) + number_text(day.duration)
        text = f"works for {length}, above the limit of {limit}"
        yield "too_long", None, text
    elif is_over_a_limit(day, steps):
        driving, limit = map(number_text, (steps.kind.driven + day.driving, steps.kind.max_driving))
        yield (
            "too_much_driving",
            None,
            f"drives for {driving} in traffic, above the limit of {limit}",
        )


def _miss(rules: Rules, steps: Steps, position: int, start: float) -> _Fault:
    node = steps.nodes[position]
    if start == math.inf:
        ends = map(rules.stop_name, steps.nodes[position - 1 : position + 1])
        return "no_road", node, f"has no road from {' to '.join(ends)}"
    time, due = rules.time_text(start), math.inf if node == ANYWHERE else rules.due_time(node)
    if position == len(steps.nodes) - 1 and (end := steps.kind.latest) < due:
        text = f"is late: its day ends at {time}, and must end by {rules.time_text(end)}"
        return "late", None if node == ANYWHERE else node, text
    is_loading = node < rules.depots and position < len(steps.nodes) - 1
    if is_loading and start == steps.ready[position]:
        event = f"it cannot begin loading before {time}"
    else:
        event = f"it arrives at {time}"
    text = f"is late at {rules.stop_name(node)}: {event}, and the due time is"
    return "late", node, f"{text} {rules.due_text(node)}"


def _missed_break(rules: Rules, route: Route, steps: Steps) -> _Fault:
    """The first that does not fit beside those before it."""
    kind, steps = steps.kind, steps._replace(rides=())
    for count in range(1, len(kind.breaks) + 1):
        fewer = kind._replace(breaks=kind.breaks[:count], rests=(), since_rest=())
        if not best_day(steps._replace(kind=fewer), True):
            whole = rules.kinds(0.0)[route.kind].breaks
            duration, earliest, latest = whole[len(whole) - len(kind.breaks) + count - 1]
            first, last = map(rules.time_text, (max(earliest, kind.earliest), latest))
            window = f"between {first} and {last}" if latest < math.inf else f"at {first} or later"
            text = f"cannot start its break of {number_text(duration)} {window} and stay on time"
            return "no_break", None, text
    rests = " and ".join(
        f"{number_text(rest.duration)} after "
        + " or ".join(
            f"{number_text(limit)} of {what}"
            for limit, what in ((rest.driving, "driving"), (rest.work, "work"))
            if limit < math.inf
        )
        for rest in kind.rests
    )
    return "no_break", None, f"cannot rest for {rests} and stay on time"


def _long_rides(rules: Rules, steps: Steps) -> Iterator[_Fault]:
    """Those that are too long even without a wait, or else the worst in a day that ignores them."""
    day = best_day(steps._replace(rides=()))
    assert day is not None
    marks, found = day.steps, []
    for ride in steps.rides:
        length, noise = length_of(ride, marks), steps.tolerance.of_lengths(marks[ride.last].start)
        is_hopeless = length - waiting_in(ride, marks) > ride.limit + noise
        found.append((is_hopeless, length - ride.limit, length, ride))
    for *_, length, ride in [one for one in found if one[0]] or [max(found)]:
        load = f"the load {'from' if ride.ends_on_arrival else 'for'} {rules.stop_name(ride.node)}"
        shown = number_text(round(length, 2) if length - ride.limit > 0.01 else length)
        text = f"has {load} on board for {shown}, above its max_ride of "
        yield "long_ride", ride.node, text + number_text(ride.limit)
