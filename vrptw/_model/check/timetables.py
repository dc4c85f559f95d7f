"""When a vehicle does what: the lines of its schedule."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

from ..fleets import ANYWHERE
from ..progress import FixedLine
from ..rules import Kind, Rules
from ..travel import RELATIVE_TOLERANCE
from .lateness import Lateness
from .loads import Loads
from .routes import Route
from .shortest_day import WorkingDay, shortest_day
from .steps import Steps, Timing, is_driven

# The step's position or None for a break, then the arrival, the start and the departure.
_Times = tuple[int | None, float, float, float]
# In minutes. A vehicle leaves up to this much earlier, so that each stop has this much to spare.
_SPARE = 15.0
# In minutes. A file has its clock times to the nearest second.
_ROUNDING = 0.5 / 60


class _Drive(NamedTuple):
    """A day that is driven from a given start."""

    times: list[_Times]
    is_on_time: bool
    waited: float  # in all: a start that is this much later does not delay the return
    slack: float  # how much later the start could be, with nobody late
    comfort: float  # the same, with time to spare at each stop that can have any

    @property
    def steps(self) -> list[_Times]:
        return [times for times in self.times if times[0] is not None]

    @property
    def delay(self) -> float:
        """Of the start, which gives the shortest day."""
        return min(self.slack, self.waited) if self.times[-1][3] < math.inf else 0.0

    @property
    def duration(self) -> float:
        first, *_, last = self.steps
        return last[2] - first[2]


class Timetables:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._loads = rules, Loads(rules)
        # Windows are chosen as the check does, but the times shown use none of the tolerance.
        self._tolerant, self._exact = Timing(rules, 1.0), Timing(rules, 0.0)
        self._lateness = Lateness(rules) if "max_late" in rules.in_use else None
        self._ids = (*rules.ids, "anywhere")
        self._roles = ["reload"] * rules.depots + ["stop"] * (len(rules.ids) - rules.depots)
        for pickup, delivery in rules.pairs:
            self._roles[pickup], self._roles[delivery] = "pickup", "delivery"
        # The steps' windows close early by the margin already.
        self._spare = max(0.0, _SPARE - rules.margin) if rules.has_real_times else 0.0

    def lines(self, route: Route, meets_late_breaks: bool = False) -> list[tuple[Any, ...]]:
        """The fields of each `Stop`.

        With `meets_late_breaks`, a day starts later if it would end long before one of its breaks.
        """
        steps, origin = self._exact.steps(route), self._rules.origin
        has_choices = bool(steps.several or steps.kind.breaks)
        tolerant = self._tolerant.steps(route) if has_choices or self._lateness else steps
        if self._lateness:
            steps, tolerant = self._lateness.closed(steps, tolerant)
        if has_choices:
            day = shortest_day(tolerant)
            day = _day_that_is_late(tolerant) if day is None else _breaks_in_waits(tolerant, day)
        else:
            day = WorkingDay(math.nan, [0] * len(steps.nodes), [0] * len(steps.nodes))
        drive = first = _drive(steps, day, 0.0, self._spare, meets_late_breaks)
        if first.delay > 0:
            drive = _drive(steps, day, first.delay)
            room = _longest_at_no_cost(steps.kind) - drive.duration
            if (earlier := min(first.delay - first.comfort, _SPARE, room)) > 0:
                drive = _drive(steps, day, first.delay - earlier)
        load, *loads = self._loads_of(route, steps.nodes[-1])
        roles = ["start", *(self._roles[node] for node in steps.nodes[1:-1]), "end"]
        lines = [self._fixed_line(line) for line in route.past.lines] if route.past else []
        times_to_come = drive.times
        if steps.kind.is_under_way:
            load, times_to_come = loads[0], drive.times[1:]
        for position, arrival, start, departure in times_to_come:
            if position is None:
                node, name, role = ANYWHERE, "break", "break"
            else:
                node, role, load = steps.nodes[position], roles[position], loads[position]
                name = self._ids[node]
            # A start that was delayed to absorb a wait may leave a rounding error of it.
            wait = start - arrival if start - arrival > RELATIVE_TOLERANCE * start else 0.0
            late = self._lateness.at(node, start) if self._lateness else 0.0
            times = arrival + origin, wait, start + origin, departure + origin
            lines.append((node, name, *times, load, role, late))
        return lines

    def _fixed_line(self, line: FixedLine) -> tuple[Any, ...]:
        rules, (node, role, arrival, start, departure, load, *_) = self._rules, line
        due = rules.stated_windows(node)[-1][1] if node >= rules.depots else math.inf
        late = start - due if start - due > _ROUNDING * bool(rules.clock) + 1e-6 else 0.0
        name = "break" if role == "break" else self._ids[node]
        times = arrival, start - arrival, start, departure
        return node, name, *times, load if rules.measures else load[0], role, late

    def _loads_of(self, route: Route, end: int) -> list[Any]:
        """Before the start, and after each step."""
        columns = []
        for measure in range(self._rules.demand.shape[1]):
            loads = self._loads.along(route, measure)
            noise = RELATIVE_TOLERANCE * max(loads)
            loads = [load if load > noise else 0.0 for load in loads]
            columns.append([0.0, *loads, loads[-1] if end == ANYWHERE else 0.0])
        return list(zip(*columns, strict=True)) if self._rules.measures else columns[0]


def _longest_at_no_cost(kind: Kind) -> float:
    """A day may grow to this length for the sake of time to spare."""
    if kind.duration_cost:
        return 0.0
    return min(kind.max_duration, kind.overtime_after if kind.overtime_cost else math.inf)


def _day_that_is_late(steps: Steps) -> WorkingDay:
    """One that starts at once and ends soonest, with its breaks on time if they can be."""
    several = {
        position: (*windows[:-1], (windows[-1][0], math.inf))
        for position, windows in steps.several.items()
    }
    kind, due = steps.kind._replace(latest=math.inf), [math.inf] * len(steps.nodes)
    steps = steps._replace(kind=kind, due=[steps.ready[0], *due[1:]], several=several)
    at_any_time = kind._replace(breaks=tuple((*pause[:2], math.inf) for pause in kind.breaks))
    day = shortest_day(steps) or shortest_day(steps._replace(kind=at_any_time))
    assert day is not None
    return day


def _breaks_in_waits(steps: Steps, day: WorkingDay) -> WorkingDay:
    """Move each break into the longest wait, where that makes nobody late and the day no longer.

    There it delays the fewest stops, and is a rest from work, which one after the return is not.
    """

    def merit(trial: WorkingDay) -> tuple[int, float, float] | None:
        first = _drive(steps, trial, 0.0)
        drive = _drive(steps, trial, first.delay)
        if not first.is_on_time or drive.duration > day.duration + 1e-13 * drive.steps[-1][2]:
            return None
        inside = trial.breaks_before[-1] - trial.breaks_before[0]
        longest_wait = max(start - arrival for _, arrival, start, _ in drive.steps)
        return -inside, round(longest_wait, 6), sum(start for _, _, start, _ in first.steps)

    waits = [
        position
        for position, _, start, _ in _drive(steps, day, 0.0).steps
        if position and is_driven(steps, position)
        if any(start == ready for ready, _ in steps.windows(position))
    ]
    best = merit(day)
    for index in range(len(steps.kind.breaks) if best else 0):
        for wait in waits:
            taken = [
                min(count, index) if position < wait else max(count, index + 1)
                for position, count in enumerate(day.breaks_before)
            ]
            found = merit(trial := day._replace(breaks_before=taken))
            if found and best and found < best:
                day, best = trial, found
    return day


def _drive(
    steps: Steps, day: WorkingDay, delay: float, spare: float = 0.0, meets_late_breaks: bool = False
) -> _Drive:
    """`spare` is the time that a customer's start should leave before its window closes."""
    times: list[_Times] = []
    breaks, taken, is_on_time = steps.kind.breaks, 0, True
    free, waited, slack, comfort = steps.kind.earliest, 0.0, math.inf, math.inf
    for position, (travel, ready, due, service) in enumerate(
        zip(steps.travel, steps.ready, steps.due, steps.service, strict=True)
    ):
        idle = 0.0  # driving on until a break may start is slack for that break alone
        while taken < day.breaks_before[position]:
            duration, earliest, latest = breaks[taken]
            start = max(free, earliest)
            gap = start - free if start > free else 0.0
            times.append((None, min(free + travel, start), start, start + duration))
            if position:
                slack = min(slack, waited + idle + gap + max(0.0, latest - start))
                waited, idle = waited + max(0.0, gap - travel), idle + min(gap, travel)
            is_on_time &= start <= latest
            free, travel, taken = start + duration, max(0.0, travel - gap), taken + 1
        if position in steps.several:
            ready, due = steps.several[position][day.windows[position]]
        arrival = free + travel if position else max(free, ready) + delay
        start = arrival if arrival > ready else ready
        waited += start - arrival
        slack = min(slack, waited + due - start if due > start else waited)
        if spare and 0 < position < len(steps.nodes) - 1:
            comfort = min(comfort, waited + max(0.0, due - spare - start))
        is_on_time &= start <= due
        times.append((position, arrival, start, free := start + service))
    for duration, earliest, latest in breaks[taken:]:
        start = max(free, earliest)
        if meets_late_breaks:
            waited += start - free if start > free else 0.0
            slack = min(slack, waited + max(0.0, min(latest, steps.kind.latest - duration) - start))
        is_on_time &= start <= latest and start + duration <= steps.kind.latest
        times.append((None, free, start, free := start + duration))
    return _Drive(times, is_on_time, waited, slack, comfort)
