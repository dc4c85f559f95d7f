"""When a vehicle does what: the lines of its schedule."""

from __future__ import annotations

import math
from typing import Any

from ..fleets import ANYWHERE
from ..rules import Rules
from ..travel import RELATIVE_TOLERANCE
from .loads import Loads
from .routes import Route
from .shortest_day import WorkingDay, shortest_day
from .steps import Steps, Timing

# The step's position or None for a break, then the arrival, the start and the departure.
_Times = tuple[int | None, float, float, float]


class Timetables:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._loads = rules, Loads(rules)
        # Windows are chosen as the check does, but the times shown use none of the tolerance.
        self._tolerant, self._exact = Timing(rules, 1.0), Timing(rules, 0.0)
        self._ids = (*rules.ids, "anywhere")
        self._roles = ["reload"] * rules.depots + ["stop"] * (len(rules.ids) - rules.depots)
        for pickup, delivery in rules.pairs:
            self._roles[pickup], self._roles[delivery] = "pickup", "delivery"

    def lines(self, route: Route) -> list[tuple[Any, ...]]:
        """The fields of each `Stop`."""
        steps, origin = self._exact.steps(route), self._rules.origin
        if steps.several or steps.kind.breaks:
            tolerant = self._tolerant.steps(route)
            day = shortest_day(tolerant) or _day_that_is_late(tolerant)
        else:
            day = WorkingDay(math.nan, [0] * len(steps.nodes), [0] * len(steps.nodes))
        times, delay = _drive(steps, day, 0.0)
        if delay > 0:
            times, _ = _drive(steps, day, delay)
        load, *loads = self._loads_of(route, steps.nodes[-1])
        roles = ["start", *(self._roles[node] for node in route.stops), "end"]
        lines = []
        for position, arrival, start, departure in times:
            if position is None:
                node, name, role = ANYWHERE, "break", "break"
            else:
                node, role, load = steps.nodes[position], roles[position], loads[position]
                name = self._ids[node]
            # A start that was delayed to absorb a wait may leave a rounding error of it.
            wait = start - arrival if start - arrival > RELATIVE_TOLERANCE * start else 0.0
            lines.append(
                (node, name, arrival + origin, wait, start + origin, departure + origin, load, role)
            )
        return lines

    def _loads_of(self, route: Route, end: int) -> list[Any]:
        """Before the start, and after each step."""
        columns = []
        for measure in range(self._rules.demand.shape[1]):
            loads = self._loads.along(route.stops, measure)
            noise = RELATIVE_TOLERANCE * max(loads)
            loads = [load if load > noise else 0.0 for load in loads]
            columns.append([0.0, *loads, loads[-1] if end == ANYWHERE else 0.0])
        return list(zip(*columns, strict=True)) if self._rules.measures else columns[0]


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


def _drive(steps: Steps, day: WorkingDay, delay: float) -> tuple[list[_Times], float]:
    """The day's times, and how much later it could start: waiting absorbs a delay."""
    times: list[_Times] = []
    breaks, taken = steps.kind.breaks, 0
    free, waited, slack = steps.kind.earliest, 0.0, math.inf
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
            free, travel, taken = start + duration, max(0.0, travel - gap), taken + 1
        if position in steps.several:
            ready, due = steps.several[position][day.windows[position]]
        arrival = free + travel if position else max(free, ready) + delay
        start = arrival if arrival > ready else ready
        waited += start - arrival
        slack = min(slack, waited + due - start if due > start else waited)
        times.append((position, arrival, start, free := start + service))
    for duration, earliest, _ in breaks[taken:]:
        start = max(free, earliest)
        times.append((None, free, start, free := start + duration))
    return times, min(slack, waited) if free < math.inf else 0.0
