"""As much of a schedule as planning again needs, which is much quicker to make than all of it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..check.routes import Legs
from ..rules import Rules
from .lines import Schedule
from .statuses import TITLES, Statuses


def timetable_rows(
    rules: Rules, legs: Legs, schedule: Schedule, unserved: Iterable[int]
) -> list[dict[str, Any]]:
    """The titles are a schedule's, but each amount is a list, and `kind` an index in the fleet."""
    rows, demand = list[dict[str, Any]](), rules.demand.tolist()
    statuses = Statuses(rules) if rules.progress else None
    for route, lines in zip(legs, schedule, strict=True):
        marks = statuses.of_day(route, lines) if statuses else ({} for _ in lines)
        for line, cells in zip(lines, marks, strict=True):
            row = {
                "vehicle": route.number,
                "kind": route.kind,
                "stop": line.id,
                "activity": line.kind,
            }
            times = {"arrival": line.arrival, "start": line.start, "departure": line.departure}
            load = list(line.load) if isinstance(line.load, tuple) else [line.load]
            dropped = demand[line.node] if line.kind == "stop" else None
            rows.append(row | times | {"load": load, "dropped": dropped} | cells)
    if statuses is None:
        return rows
    rows += [row | {"kind": kind} for kind, row in statuses.without_routes(legs.numbers)]
    left_out = (
        {"stop": rules.ids[node], "activity": "unserved"} | statuses.of_stop(node, None)
        for node in unserved
    )
    return [dict.fromkeys(TITLES) | row for row in (*rows, *left_out)]
