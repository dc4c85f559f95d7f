"""The old plan of `replan`, with its times and marks, from the rows of any kind of plan."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, get_args

from .._model.display.columns import per_measure
from .._model.display.statuses import Status
from .._model.display.timetable import timetable_rows
from .._model.fleets import ANYWHERE
from .._replan.fixing import Fixing
from .._replan.moments import moment_of
from .._replan.old_plan import AT_STOPS, OldLine, OldPlan, OldVehicle, Times
from ..errors import InputError
from ..instance import Instance
from ..solution import Solution
from .decoding import located
from .reports.labels import Finder, kind_names
from .reports.row_numbers import ids_by_old_name
from .rows import shown
from .tables.sources.sheets import id_text

#: By a schedule's titles. "row" says where it stands, for a message.
Rows = Sequence[Mapping[str, Any]]
_ACTIVITIES = (*AT_STOPS, "start", "end", "reload", "break")


def rows_of(plan: Solution, instance: Instance) -> Rows:
    """With the names of its kinds, and its times on the clock of the other instance."""
    own, names = plan.instance, kind_names(plan.instance)
    rows = timetable_rows(own._rules, plan._legs, plan.schedule, plan.unserved)
    return on_clock_of(
        instance, own.clock, [row | {"kind": names[row.get("kind", 0)]} for row in rows]
    )


def on_clock_of(instance: Instance, clock: object, rows: Rows) -> Rows:
    """Date-times count from a moment of their table's, which changes with the table."""
    if not (isinstance(clock, datetime) and isinstance(instance.clock, datetime)):
        return rows
    shift, titles = moment_of(instance.clock, clock) or 0.0, (*Times._fields, "as of")
    return [
        {**row, **{t: row[t] + shift for t in titles if isinstance(row.get(t), int | float)}}
        for row in rows
    ]


def old_plan_of(rows: Rows, fitted: Solution) -> OldPlan:
    """`fitted` is what is left of it on today's instance. It has the kinds that no row names."""
    instance = fitted.instance
    guesses = {n: k for route, k in zip(fitted.routes, fitted.kinds, strict=True) for n in route}
    reader, days, unserved = _LineReader(instance, rows), dict[str, list[Mapping[str, Any]]](), []
    for row in rows:
        label = _text(row, "vehicle")
        if label.casefold() in ("", "unserved"):
            unserved.append(reader.line(row, "stop"))
        else:
            days.setdefault(label, []).append(row)
    are_numbers = all(label.isdecimal() and label[0] != "0" and len(label) < 10 for label in days)
    vehicles = []
    for count, (label, own) in enumerate(days.items(), 1):
        vehicle = OldVehicle(int(label) if are_numbers else count, 0, reader.day(own))
        guess = next((guesses[line.node] for line in vehicle.stops if line.node in guesses), 0)
        vehicles.append(vehicle._replace(kind=reader.kind(label, own, guess)))
    moments = [reader.moment(row, "as of") for row in rows]
    is_rounded = any("row" in row for row in rows)  # as a schedule's times are
    return OldPlan(
        vehicles,
        unserved,
        is_replanned=any("fixed to" in row for row in rows),
        now=max((moment for moment in moments if moment is not None), default=None),
        rounding=is_rounded * (5e-7 if instance.clock is None else 0.5 / 60),
    )


def as_replanned(plan: Solution, labels: Sequence[str], rows: Rows) -> Solution:
    """With its vehicles' numbers, on an instance that holds what the rows say was fixed."""
    instance = plan.instance
    if not all(label.isdecimal() and int(label) for label in labels):
        raise InputError("in a day that was planned again, each vehicle must keep its number")
    if instance._progress is None:
        old = old_plan_of(rows, plan)
        now = -math.inf if old.now is None else old.now
        instance = instance._with(_progress=Fixing(instance, old, now).as_written())
    return Solution(instance, plan.routes, plan.kinds, [int(label) for label in labels])


class _LineReader:
    def __init__(self, instance: Instance, rows: Rows) -> None:
        self._instance, self._rules = instance, instance._rules
        self._stops, self._kinds = Finder(instance.ids), Finder(kind_names(instance))
        self._renamed = ids_by_old_name(instance, [_text(row, "stop") for row in rows])

    def kind(self, label: str, rows: Rows, guess: int) -> int:
        ends = [row for row in rows if _text(row, "activity") in ("start", "end")]
        name = next(filter(None, (_text(row, "kind") for row in (*ends, *rows))), "")
        if not name or len(self._rules.fleet) == 1:
            return guess
        if (kind := self._kinds.find(name)) is None:
            raise InputError(
                f"vehicle {label} is of the kind {shown(name)}, which the fleet does not have; "
                "keep it in the fleet, and take it out of the day with withdraw (--withdraw)"
            )
        return kind

    def day(self, rows: Rows) -> list[OldLine]:
        """Its start comes before its stops, even if a planner has put a row above it."""
        places = [row for row in rows if _text(row, "stop").casefold() != "break"]
        ends = {id(places[-1]): "end", id(places[0]): "start"} if places else {}
        lines = [self.line(row, ends.get(id(row), "reload")) for row in rows]
        first = next((i for i, line in enumerate(lines) if line.activity != "break"), 0)
        start = next((i for i, line in enumerate(lines) if line.activity == "start"), first)
        lines.insert(first, lines.pop(start))
        return lines

    def line(self, row: Mapping[str, Any], at_a_depot: str) -> OldLine:
        """`at_a_depot` is its activity there, if the row does not say."""
        name, activity = _text(row, "stop"), _text(row, "activity").casefold()
        name = self._renamed.get(name, name)
        node = self._stops.find(name)
        if name.casefold() == "break" and (node is None or activity == "break"):
            node, activity = ANYWHERE, "break"
        elif name.casefold() == "anywhere" and (node is None or activity in ("start", "end")):
            node, activity = ANYWHERE, activity if activity in _ACTIVITIES else at_a_depot
        elif node is not None and node < self._rules.depots:
            activity = activity if activity in ("start", "end", "reload") else at_a_depot
        elif node is not None:
            is_paired, is_pickup = self._rules.partner[node] >= 0, self._rules.is_pickup[node]
            activity = "pickup" if is_pickup else "delivery" if is_paired else "stop"
        elif activity not in _ACTIVITIES:
            activity = "stop"
        with located(row.get("row", "the plan")):
            if node is None and activity not in AT_STOPS:
                raise InputError(f"the instance has no depot {shown(name)}")
            arrival, start, departure = (self.moment(row, title) for title in Times._fields)
            status, owner = _text(row, "status").casefold(), _text(row, "fixed to")
            if "fixed to" in row and (
                status not in get_args(Status) or not (owner or "1").isdecimal()
            ):
                raise InputError("the columns status and fixed to must stay as they were written")
        has_times = not (arrival is None or start is None or departure is None)
        return OldLine(
            name if node is None or node < 0 else self._instance.ids[node],
            node,
            activity,
            Times(arrival, start, departure) if has_times else None,  # type: ignore[arg-type]
            self._amounts(row, "load"),
            self._amounts(row, "dropped"),
            status if "fixed to" in row else "",  # type: ignore[arg-type]
            int(owner) if owner else None,
        )

    def moment(self, row: Mapping[str, Any], title: str) -> float | None:
        if (
            (cell := row.get(title)) in (None, "", "never", "inf")
            or cell != cell
            or cell == math.inf
        ):
            return None
        if (moment := moment_of(self._instance.clock, cell)) is None:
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


def _text(row: Mapping[str, Any], title: str) -> str:
    return "" if (cell := row.get(title)) is None else id_text(cell)
