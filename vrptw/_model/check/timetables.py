"""When a vehicle does what: the lines of its schedule."""

from __future__ import annotations

import math
from typing import Any

from ..day_so_far import drives_of
from ..fleets import ANYWHERE
from ..progress import FixedLine
from ..rules import Rules
from ..travel import RELATIVE_TOLERANCE
from .kept_times import as_planned
from .loads import Loads
from .rides import length_of
from .routes import Route
from .shown_day import MOST_SPARE, shown_day
from .steps import Steps, Timing
from .ways import Mark

# In minutes. A file has its clock times to the nearest second.
_ROUNDING = 0.5 / 60


class Timetables:
    def __init__(self, rules: Rules) -> None:
        self._rules, self._loads, self._timing = rules, Loads(rules), Timing(rules, 1.0)
        self._ids = (*rules.ids, "anywhere")
        self._roles = ["reload"] * rules.depots + ["stop"] * (len(rules.ids) - rules.depots)
        for pickup, delivery in rules.pairs:
            self._roles[pickup], self._roles[delivery] = "pickup", "delivery"
        # The steps' windows close early by the margin already.
        self._spare = max(0.0, MOST_SPARE - rules.margin) if rules.has_real_times else 0.0

    def lines(self, route: Route, has_all_breaks: bool = False) -> list[tuple[Any, ...]]:
        """The fields of each `Stop`.

        With `has_all_breaks`, those that the day ends before follow it, and it starts later if it
        would end long before them.
        """
        steps, origin = self._timing.steps(route), self._rules.origin
        marks = shown_day(steps, self._spare, has_all_breaks)
        if route.past and route.past.planned and self._rules.progress:
            marks = as_planned(steps, marks, route.past, self._rules.progress, has_all_breaks)
        rides = _rides_by_node(steps, marks)
        load, *loads = self._loads_of(route, steps.nodes[-1])
        roles = ["start", *(self._roles[node] for node in steps.nodes[1:-1]), "end"]
        lines, driven = self._fixed_lines(route)
        singles = [*self._rules.single_breaks(route.kind)][-len(steps.kind.breaks) :]
        if steps.kind.is_under_way:
            load, marks = loads[0], marks[1:]
        for what, position, choice, arrival, start, departure, driving, *_ in marks:
            late, pause = 0.0, -1
            if what == "step":
                node, role, load = steps.nodes[position], roles[position], loads[position]
                name, promise = self._ids[node], steps.promises.get(position)
                if promise and steps.tolerance.is_past(start, promise.time):
                    late = start - promise.time
            else:
                node, name, role = ANYWHERE, "break", "break"
                pause = singles[choice] if what == "single" else steps.kind.rests[choice].index
            # A start that was delayed to absorb a wait may leave a rounding error of it.
            wait = start - arrival if start - arrival > RELATIVE_TOLERANCE * start else 0.0
            times = arrival + origin, wait, start + origin, departure + origin
            leg, driven = driving - driven if driving > driven else 0.0, max(driving, driven)
            if lines and route.past and route.past.is_homeward:  # its breaks there are real ones
                gap = max(0.0, times[0] - lines[-1][5])
                leg = gap if lines[-1][7] == "break" else min(leg, gap)
            lines.append((node, name, *times, load, role, late, leg, rides.get(node), pause))
        return lines

    def _fixed_lines(self, route: Route) -> tuple[list[tuple[Any, ...]], float]:
        """With the part of its way home that they hold: up to each break that it has had there."""
        if (past := route.past) is None:
            return [], 0.0
        drives, homeward = drives_of(self._rules, past), 0.0
        for at in range(len(drives) - 1, 0, -1) if past.is_homeward else ():
            if past.lines[at].activity != "break":
                break
            left = max(past.lines[at - 1].departure, past.places[-1].departure)
            drives[at] = max(0.0, past.lines[at].arrival - left)
            homeward += drives[at]
        return [*map(self._fixed_line, past.lines, drives)], homeward

    def _fixed_line(self, line: FixedLine, driving: float) -> tuple[Any, ...]:
        rules, (node, role, arrival, start, departure, load, *_) = self._rules, line
        due = rules.stated_windows(node)[-1][1] if node >= rules.depots else math.inf
        late = start - due if start - due > _ROUNDING * bool(rules.clock) + 1e-6 else 0.0
        name = "break" if role == "break" else self._ids[node]
        times = arrival, start - arrival, start, departure
        own = load if rules.measures else load[0]
        return node, name, *times, own, role, late, driving, None, line.pause

    def _loads_of(self, route: Route, end: int) -> list[Any]:
        """Before the start, and after each step."""
        columns = []
        for measure in range(self._rules.demand.shape[1]):
            loads = self._loads.along(route, measure)
            noise = RELATIVE_TOLERANCE * max(loads)
            loads = [load if load > noise else 0.0 for load in loads]
            columns.append([0.0, *loads, loads[-1] if end == ANYWHERE else 0.0])
        return list(zip(*columns, strict=True)) if self._rules.measures else columns[0]


def _rides_by_node(steps: Steps, marks: list[Mark]) -> dict[int, float]:
    """The longer one, for a stop that both gets a load and sends one back."""
    served, rides = [mark for mark in marks if mark.what == "step"], dict[int, float]()
    for ride in steps.rides:
        rides[ride.node] = max(rides.get(ride.node, 0.0), length_of(ride, served))
    return rides
