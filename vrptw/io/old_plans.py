"""The old plan of `replan`, with its times and marks, from the lines of any kind of plan."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import partial
from typing import Any, get_args

from .._model.display.columns import per_measure
from .._model.display.statuses import Status
from .._model.display.timetable import timetable_rows
from .._replan.fixing import Fixing
from .._replan.moments import moment_of
from .._replan.old_plan import AT_STOPS, OldLine, OldPlan, OldVehicle, Times
from ..errors import InputError
from ..instance import Instance, rules_of
from ..solution import Solution
from .decoding import located
from .reports.addressees import Addressees
from .reports.labels import Finder, kind_names
from .rows import shown
from .written_plans import ENDS, Rows, WrittenLine, WrittenPlan, unserved_rows, written_plan


def lines_of(plan: Solution, instance: Instance) -> WrittenPlan:
    """With the names of its kinds, and its times on the clock of the other instance."""
    own, names = plan.instance, kind_names(plan.instance)
    rows = timetable_rows(rules_of(own), plan._legs, plan.schedule, plan.unserved)
    named = [row | {"kind": names[row.get("kind", 0)]} for row in rows]
    named += unserved_rows(own.ids[node] for node in plan.unserved if not rules_of(own).progress)
    return written_plan(on_clock_of(instance, own.clock, named), instance)


def on_clock_of(instance: Instance, clock: object, rows: Rows) -> Rows:
    """Date-times count from a moment of their table's, which changes with the table."""
    if not (isinstance(clock, datetime) and isinstance(instance.clock, datetime)):
        return rows
    shift, titles = moment_of(instance.clock, clock) or 0.0, (*Times._fields, "as of")
    return [
        {**row, **{t: row[t] + shift for t in titles if isinstance(row.get(t), int | float)}}
        for row in rows
    ]


def old_plan_of(written: WrittenPlan, fitted: Solution) -> OldPlan:
    """`fitted` is what is left of it on today's instance. It has the kinds that no line names."""
    instance, days, reader = fitted.instance, written.days, _LineReader(fitted.instance)
    guesses = {n: k for route, k in zip(fitted.routes, fitted.kinds, strict=True) for n in route}
    are_numbers = all(label.isdecimal() and label[0] != "0" and len(label) < 10 for label in days)
    vehicles = []
    for count, (label, own) in enumerate(days.items(), 1):
        vehicle = OldVehicle(int(label) if are_numbers else count, 0, reader.day(own))
        guess = next((guesses[line.node] for line in vehicle.stops if line.node in guesses), 0)
        vehicles.append(vehicle._replace(kind=reader.kind(label, own, guess)))
    moments = [reader.moment(line, "as of") for line in written.lines]
    return OldPlan(
        vehicles,
        list(map(reader.unserved_line, written.unserved)),
        is_replanned=written.is_replanned,
        now=max((moment for moment in moments if moment is not None), default=None),
        rounding=written.is_from_sheet * (5e-7 if instance.clock is None else 0.5 / 60),
    )


def as_replanned(plan: Solution, labels: Sequence[str], written: WrittenPlan) -> Solution:
    """With its vehicles' numbers, on an instance that holds what the lines say was fixed."""
    instance = plan.instance
    if not all(label.isdecimal() and int(label) for label in labels):
        raise InputError("in a day that was planned again, each vehicle must keep its number")
    if rules_of(instance).progress is None:
        old = old_plan_of(written, plan)
        now = -math.inf if old.now is None else old.now
        instance = instance._with(_progress=Fixing(instance, old, now).as_written())
    return Solution(instance, plan.routes, plan.kinds, [int(label) for label in labels])


class _LineReader:
    def __init__(self, instance: Instance) -> None:
        self._clock, self._rules = instance.clock, rules_of(instance)
        self._kinds, whom = Finder(kind_names(instance)), Addressees(instance)
        titles = (*whom.name_titles, *whom.address_titles, *whom.phone_titles)
        self._told = {title.casefold(): instance.details[title] for title in titles}

    def kind(self, label: str, lines: list[WrittenLine], guess: int) -> int:
        ends = [line for line in lines if line.activity in ENDS]
        name = next(filter(None, (line.kind for line in (*ends, *lines))), "")
        if not name or len(self._rules.fleet) == 1:
            return guess
        if (kind := self._kinds.find(name)) is None:
            raise InputError(
                f"vehicle {label} is of the kind {shown(name)}, which the fleet does not have; "
                "keep it in the fleet, and take it out of the day with withdraw (--withdraw)"
            )
        return kind

    def day(self, written: list[WrittenLine]) -> list[OldLine]:
        """Its start comes before its stops, even if a planner has put a row above it."""
        lines = list(map(self.line, written))
        first = next((i for i, line in enumerate(lines) if line.activity != "break"), 0)
        start = next((i for i, line in enumerate(lines) if line.activity == "start"), first)
        lines.insert(first, lines.pop(start))
        return lines

    def line(self, line: WrittenLine) -> OldLine:
        with located(line.place):
            if line.node is None and line.activity not in AT_STOPS:
                raise InputError(f"the instance has no depot {shown(line.name)}")
            arrival, start, departure = (self.moment(line, title) for title in Times._fields)
            owner = line.text("fixed to")
            status = line.text("status").casefold() if "fixed to" in line.cells else ""
            if status not in get_args(Status) or not (owner or "1").isdecimal():
                raise InputError("the columns status and fixed to must stay as they were written")
        if line.activity == "end" and arrival is None and "fixed to" in line.cells:
            arrival = start = departure = math.inf  # it has no road home from where it stands
        has_times = not (arrival is None or start is None or departure is None)
        return OldLine(
            line.name,
            line.node,
            line.activity,
            Times(arrival, start, departure) if has_times else None,  # type: ignore[arg-type]
            self._amounts(line.cells, "load"),
            self._amounts(line.cells, "dropped"),
            status,  # type: ignore[arg-type]
            int(owner) if owner else None,
            is_edited=self._is_edited(line),
        )

    def _is_edited(self, line: WrittenLine) -> bool:
        if (node := line.node) is None or line.activity not in AT_STOPS:
            return False
        rules, carried = self._rules, self._rules.carried[node]
        loads = {
            "dropped": rules.demand[node] - carried.clip(max=0),
            "picked up": rules.collect[node] + carried.clip(min=0),
        }
        return any(
            (old := self._amounts(line.cells, title))
            and not all(map(partial(math.isclose, abs_tol=1e-6), old, new.tolist()))
            for title, new in loads.items()
        ) or any(
            _letters(line.text(title)) != _letters(texts[node])
            for title, texts in self._told.items()
            if title in line.cells
        )

    def unserved_line(self, line: WrittenLine) -> OldLine:
        with located(line.place):
            window = self.moment(line, "ready"), self.moment(line, "due")
        return self.line(line)._replace(window=window if "due" in line.cells else None)

    def moment(self, line: WrittenLine, title: str) -> float | None:
        cell = line.cells.get(title)
        if cell in (None, "", "never", "inf", math.inf) or cell != cell:
            return None
        if (moment := moment_of(self._clock, cell)) is None:
            raise InputError(f"{title} is {shown(str(cell))}, which is not like the day's times")
        return moment

    def _amounts(self, row: Mapping[str, Any], title: str) -> tuple[float, ...] | None:
        """None unless the row has a number for each of today's measures."""
        cells = row.get(title)
        if not isinstance(cells, list):
            cells = [row.get(own.casefold()) for own in per_measure(self._rules, title)]
        try:
            amounts = tuple(float(str(cell).replace(",", ".")) for cell in cells)
        except ValueError:
            return None
        is_whole = len(amounts) == self._rules.demand.shape[1]
        return amounts if is_whole and all(0 <= amount < math.inf for amount in amounts) else None


def _letters(text: str) -> str:
    """What outlasts a spreadsheet."""
    return "".join(filter(str.isalnum, text)).lstrip("0")
