"""The times in our JSON of a plan, by which it can be planned again."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime
from typing import TYPE_CHECKING, Any

from ..._model.display.timetable import timetable_rows
from ...errors import InputError
from ...instance import Instance, rules_of
from ...solution import Solution

if TYPE_CHECKING:
    from ..written_plans import Rows


def timetable_as_json(plan: Solution) -> dict[str, Any]:
    """Its columns, and the moment that its times count from if they are date-times."""
    from ..reports.labels import kind_names

    instance, names = plan.instance, kind_names(plan.instance)
    rows = timetable_rows(rules_of(instance), plan._legs, plan.schedule, plan.unserved)
    columns = {title: [row.get(title) for row in rows] for title in (rows[0] if rows else ())}
    if len(names) > 1 and rows:
        columns["kind"] = [None if kind is None else names[kind] for kind in columns["kind"]]
    else:
        columns.pop("kind", None)
    content: dict[str, Any] = {"timetable": columns}
    if isinstance(instance.clock, datetime):
        content["clock"] = instance.clock.isoformat()
    return content | ({"vehicle_numbers": plan.numbers} if rules_of(instance).progress else {})


def marks_in(content: dict[str, Any]) -> tuple[bool, list[str]]:
    """Whether the day was planned again, and its vehicles' numbers if so."""
    numbers = content.get("vehicle_numbers", [])
    routes = content.get("route_ids", content.get("routes"))
    if "vehicle_numbers" not in content:
        return False, []
    if not isinstance(numbers, list) or not isinstance(routes, list) or len(numbers) != len(routes):
        raise InputError('"vehicle_numbers" must be a list with a number for each route')
    return True, [str(number) for number, route in zip(numbers, routes, strict=True) if route]


def rows_in(content: dict[str, Any], instance: Instance) -> Rows | None:
    """Those of the timetable. A route that was edited since, or has none, has no times."""
    from ..old_plans import on_clock_of
    from ..written_plans import unserved_rows

    if "route_ids" not in content:
        return None
    columns, routes = content.get("timetable", {}), content["route_ids"]
    if not isinstance(columns, dict) or not all(isinstance(own, list) for own in columns.values()):
        raise InputError('"timetable" must be an object of lists')
    if len({len(own) for own in columns.values()}) > 1:
        raise InputError('the lists of "timetable" must be equally long')
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    clock = None
    with suppress(TypeError, ValueError):
        clock = datetime.fromisoformat(content.get("clock", ""))
    timed = on_clock_of(instance, clock, rows)
    # What was fixed stays so, whatever has been done to the routes, and the check holds them to it.
    if "vehicle_numbers" in content:
        return timed
    if _routes_in(timed) == [route for route in routes if route]:
        unserved = content.get("unserved_ids")
        return [*timed, *unserved_rows(unserved if isinstance(unserved, list) else ())]
    return [{"vehicle": n, "stop": name} for n, route in enumerate(routes, 1) for name in route]


def _routes_in(rows: Rows) -> list[list[Any]]:
    routes: dict[str, list[Any]] = {}
    for row in rows:
        if row.get("activity") in ("stop", "pickup", "delivery", "reload"):
            routes.setdefault(str(row.get("vehicle")), []).append(row.get("stop"))
    return list(routes.values())
