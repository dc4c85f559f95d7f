"""Our versioned JSON, for instances and for plans. Infinity is written as null."""

from __future__ import annotations

import json
import math
import re
from contextlib import suppress
from dataclasses import asdict
from datetime import datetime
from typing import Any

import numpy as np

from ..._matching import nodes_of, with_vehicles
from ..._model.display.figures import late_stops
from ..._model.provenance import Provenance
from ..._model.stop_rules import PLAIN_ARRAYS, RULE_ARRAYS
from ..._model.validation.checks import whole_number
from ...errors import InputError
from ...instance import Instance, rules_of
from ...result import Result
from ...solution import Solution
from ..decoding import located
from ..rows import missing_name, shown
from .json_provenance import provenance_as_json, provenance_from_json
from .json_rules import RULE_KEYS, rules_as_json, rules_from_json
from .json_timetable import timetable_as_json

_VERSION = 4
_INSTANCE, _SOLUTION = "vrptw-instance", "vrptw-solution"
_DEEPEST = 20
# Up to version 3, the last note may name the clock's zone.
_ZONE_NOTE = "time zone: "
_SCALARS = {
    "name": str,
    "capacity": int | float | list,
    "speed": int | float,
    "rounding": str,
    "vehicles": int,
}
_TYPES: dict[str, Any] = {
    **dict.fromkeys(("format", "version", "clock", *PLAIN_ARRAYS), object),
    **dict.fromkeys(("ids", "notes"), list),
    **dict.fromkeys(("details", "provenance"), dict),
    "time_zone": str,
    **_SCALARS,
    **RULE_KEYS,
}


def parse_json(text: str) -> dict[str, Any]:
    """An object, whose depth is measured first: the parser recurses."""
    brackets = re.sub(r'"(?:[^"\\]++|\\.?)*+"?|[^\[\]{}"]++', "", text, flags=re.S).encode()
    steps = np.where(np.isin(np.frombuffer(brackets, np.uint8), tuple(b"[{")), 1, -1)
    if steps.cumsum().max(initial=0) > _DEEPEST:
        raise InputError(f"the JSON is nested more than {_DEEPEST} levels deep")
    try:
        content = json.loads(text, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except ValueError as error:
        at_fault = text[getattr(error, "pos", len(text)) :]
        advice = "; JSON cannot hold comments" * at_fault.startswith(("//", "/*", "#"))
        raise InputError(f"the JSON is not valid: {error}{advice}") from None
    if not isinstance(content, dict):
        raise InputError("the JSON must be an object")
    return content


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if key in content:
            raise InputError(f"the key {shown(key)} appears twice")
        content[key] = value
    return content


def _check_kind(content: dict[str, Any], kind: str) -> None:
    if content.get("format") != kind:
        raise InputError(f'"format" must be "{kind}", not {shown(content.get("format"))}')
    if content.get("version") not in range(1, _VERSION + 1):
        raise InputError(
            f"this release reads versions 1 to {_VERSION} of the format, not "
            f"{content.get('version')!r:.20}; a later release may read it"
        )


def numbers_from(name: str, values: object, null: float = math.inf) -> list[Any]:
    """A list, or a list of lists, of numbers and nulls."""
    if not isinstance(values, list):
        raise InputError(f'"{name}" must be a list')
    for index, row in enumerate(values):
        for value in row if isinstance(row, list) else [row]:
            if value is not None and type(value) not in (int, float):
                raise InputError(f'"{name}", row {index}: {shown(value)} is not a number')
    return [
        [null if value is None else value for value in row] if isinstance(row, list) else row
        for row in values
    ]


def instance_from_json(content: dict[str, Any]) -> Instance:
    _check_kind(content, _INSTANCE)
    given = {key: value for key, value in content.items() if value is not None}
    for key, value in given.items():
        if key not in _TYPES:
            raise InputError(f"the key {shown(key)} is not modelled")
        if not isinstance(value, _TYPES[key]):
            raise InputError(f'"{key}" cannot be {shown(value)}')
    if content.get("capacity", 0) is None and "fleet" not in given:
        given["capacity"] = [None] * len(given.get("measures", ())) or math.inf
    for key in ("demand", "capacity") if content["version"] == 1 else ():
        if key not in given:
            raise InputError(f'"{key}" is missing')
    arguments = {key: given[key] for key in (*_SCALARS, "ids", "details") if key in given}
    arguments |= {key: numbers_from(key, given[key]) for key in PLAIN_ARRAYS if key in given}
    arguments |= rules_from_json(given)
    for key, _, default in RULE_ARRAYS:
        if key in given:
            values = numbers_from(key, given[key])
            arguments[key] = [default if v is None and math.isinf(default) else v for v in values]
    for name, own in given.get("profiles", {}).items():
        if isinstance(own, dict):
            with located(f"the profile {shown(name)}"):
                arguments["profiles"][name] = {
                    key: _periods_from(values) if key == "traffic" else numbers_from(key, values)
                    for key, values in own.items()
                    if values is not None
                }
    if "traffic" in given:
        arguments["traffic"] = _periods_from(given["traffic"])
    for window in arguments.get("time_windows", ()):
        if isinstance(window, list) and window[:1] == [math.inf]:
            window[0] = -math.inf
    clock, zone = _clock_from(given.get("clock")), given.get("time_zone")
    notes, is_old = given.get("notes", []), content["version"] < 4
    has_offset = getattr(clock, "tzinfo", None) is not None
    if has_offset and is_old and notes and str(notes[-1]).startswith(_ZONE_NOTE):
        zone, notes = notes[-1].removeprefix(_ZONE_NOTE), notes[:-1]
    if has_offset and zone is not None:
        from zoneinfo import ZoneInfo  # slow to load, and seldom needed

        try:
            clock = clock.astimezone(ZoneInfo(zone))
        except (KeyError, ValueError, OSError, OverflowError):
            notes = [*notes, _ZONE_NOTE + zone]  # unknown here, so the offset must do
    instance = Instance(**arguments, clock=clock, notes=notes)
    if is_old:
        return instance
    return instance._with(_provenance=provenance_from_json(given.get("provenance", {})))


def _periods_from(periods: Any) -> list[Any]:
    numbers_from("traffic", periods)
    for index, row in enumerate(periods):
        if not isinstance(row, list) or len(row) != 3 or row[2] is None:
            raise InputError(f'"traffic", row {index}: {shown(row)} is not [start, end, share]')
    return [
        (-math.inf if start is None else start, math.inf if end is None else end, share)
        for start, end, share in periods
    ]


def _clock_from(text: Any) -> Any:
    try:
        return text if text in (None, "time") else datetime.fromisoformat(text)
    except (TypeError, ValueError):
        raise InputError(
            f'"clock" must be null, "time" or a date-time, not {shown(text)}'
        ) from None


def _zone_of(clock: object) -> str | None:
    """A date-time in text holds only its offset."""
    zone = getattr(clock, "tzinfo", None)
    return getattr(zone, "key", None) or getattr(zone, "zone", None)  # zoneinfo's, or pytz's


def solution_from_json(
    content: dict[str, Any], instance: Instance, notes: list[str] | None = None
) -> Solution:
    """Ids win over node numbers, so a plan survives a table whose rows were sorted.

    With `notes` it is only a plan to start from, which may name stops and kinds that are gone.
    """
    _check_kind(content, _SOLUTION)
    key = "route_ids" if "route_ids" in content else "routes"
    routes = content.get(key)
    if not isinstance(routes, list) or not all(isinstance(route, list) for route in routes):
        raise InputError(f'"{key}" must be a list of lists')
    if key == "route_ids":
        routes = _with_ids(routes, content.get("unserved_ids"), instance, content["version"])
    if notes is not None and key == "route_ids":
        _check_agreement(content.get("routes"), routes)
        kept = nodes_of(instance, [[str(name) for name in route] for route in routes], notes)
        return with_vehicles(instance, kept, _kinds_to_start_with(content, instance, routes))
    kinds = _kinds_from(content, instance)
    if key == "routes":
        return Solution(instance, [map(_whole, route) for route in routes], kinds)
    nodes = {name: node for node, name in enumerate(instance.ids)}
    try:
        by_node = [[nodes[str(name)] for name in route] for route in routes]
    except KeyError as error:
        raise InputError(f"the instance has no customer {missing_name(error.args[0])}") from None
    _check_agreement(content.get("routes"), routes)
    return Solution(instance, by_node, kinds)


def _with_ids(routes: list[Any], unserved: Any, instance: Instance, version: int) -> list[Any]:
    from ..reports.row_numbers import ids_by_old_name  # it loads the readers of tables

    lists = [*routes, unserved if isinstance(unserved, list) else []]
    numbered = ids_by_old_name(
        instance, [str(name) for names in lists for name in names], version == 1
    )
    return [[numbered.get(str(name), name) for name in route] for route in routes]


def _kinds_from(content: dict[str, Any], instance: Instance) -> Any:
    """The names guard against a fleet whose rows were sorted since."""
    kinds, names = content.get("kinds"), content.get("kind_names")
    known = [vehicle.name for vehicle in rules_of(instance).fleet]
    if len(known) == 1:
        return None
    timetable = content.get("timetable")
    if content["version"] == 1 or (isinstance(timetable, dict) and "kind" not in timetable):
        return None  # written for one kind, so its "kinds" say nothing of this fleet
    if kinds is not None:
        if not isinstance(kinds, list):
            raise InputError('"kinds" must be a list')
        kinds = [whole_number('each of "kinds"', _whole(kind), 0) for kind in kinds]
    if names is None:
        return kinds
    if not isinstance(names, list):
        raise InputError('"kind_names" must be a list')
    if kinds is None:
        for name in names:
            if known.count(name) != 1:
                raise InputError(f"the fleet has no single kind called {shown(name)}")
        return [known.index(name) for name in names]
    with suppress(IndexError):
        if [known[kind] for kind in kinds] == names:
            return kinds
    raise InputError(
        '"kinds" and "kind_names" disagree for this fleet; delete the one that is out of date'
    )


def _whole(value: Any) -> Any:
    """JSON has one type of number, and some programs write 1 as 1.0."""
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _kinds_to_start_with(
    content: dict[str, Any], instance: Instance, routes: list[Any]
) -> list[int | None]:
    """None for a route whose kind this fleet does not have."""
    known = [vehicle.name for vehicle in rules_of(instance).fleet]
    with suppress(InputError):
        if isinstance(kinds := _kinds_from(content, instance), list) and len(kinds) == len(routes):
            return [whole_number("a kind", kind, 0, len(known) - 1) for kind in kinds]
    if not isinstance(names := content.get("kind_names"), list) or len(names) != len(routes):
        return [None] * len(routes)
    return [known.index(name) if name and known.count(name) == 1 else None for name in names]


def _check_agreement(routes: Any, route_ids: list[list[Any]]) -> None:
    """An edit to only one of the two lists must not pass unseen."""
    if routes is None:
        return
    try:
        pairs = {
            (str(node), str(name))
            for route, names in zip(routes, route_ids, strict=True)
            for node, name in zip(route, names, strict=True)
        }
    except (TypeError, ValueError):
        pairs = None
    if pairs is None or not len(pairs) == len(dict(pairs)) == len({name for _, name in pairs}):
        raise InputError('"routes" and "route_ids" disagree; delete the one that is out of date')


def instance_as_json(instance: Instance) -> dict[str, Any]:
    clock = instance.clock
    arrays = {key: getattr(instance, key) for key in PLAIN_ARRAYS}
    scalars, rules = {key: getattr(instance, key) for key in _SCALARS}, rules_as_json(instance)
    for key, *_ in RULE_ARRAYS:
        if (array := getattr(instance, key)) is not None:
            rules[key] = array.tolist()
    seldom = {"time_zone": _zone_of(clock), "details": dict(instance.details)}
    if instance._provenance != Provenance():
        seldom["provenance"] = provenance_as_json(instance._provenance)
    if instance.capacity is None:
        del scalars["capacity"]  # null would be an infinite one
    return {
        "format": _INSTANCE,
        "version": _VERSION,
        **scalars,
        "clock": clock.isoformat() if isinstance(clock, datetime) else clock,
        "notes": instance.notes,
        "ids": instance.ids,
        **{key: None if array is None else array.tolist() for key, array in arrays.items()},
        **rules,
        **{key: value for key, value in seldom.items() if value},
    }


def _prices_as_json(solution: Solution) -> dict[str, Any]:
    rules, content = rules_of(solution.instance), dict[str, Any]()
    if rules.has_costs:
        content["costs"] = solution.costs
    if rules.may_be_late:
        content["late"] = {line.id: line.late for line in late_stops(solution.schedule)}
    if "prize" in rules.in_use:
        left_out = (node for node in solution.unserved if rules.is_optional[node])
        content["lost_prizes"] = {rules.ids[node]: float(rules.prize[node]) for node in left_out}
    return content


def plan_as_json(plan: Solution | Result) -> dict[str, Any]:
    solution = plan.solution if isinstance(plan, Result) else plan
    ids, fleet = solution.instance.ids, solution.instance.fleet
    details = [dict(fleet[kind].details) for kind in solution.kinds] if fleet else []
    content: dict[str, Any] = {
        "format": _SOLUTION,
        "version": _VERSION,
        "instance": solution.instance.name,
        "vehicles": solution.num_routes,
        "distance": solution.distance,
        "cost": solution.cost,
        "kinds": solution.kinds,
        **({"kind_names": [fleet[kind].name for kind in solution.kinds]} if fleet else {}),
        **({"vehicle_details": details} if any(details) else {}),
        "routes": solution.routes,
        "route_ids": solution.route_ids,
        "unserved": solution.unserved,
        "unserved_ids": [ids[node] for node in solution.unserved],
    }
    content |= _prices_as_json(solution) | timetable_as_json(solution)
    if not isinstance(plan, Result):  # whose plan has passed the check
        faults = [asdict(fault) for fault in solution.violations if fault.kind != "unserved"]
        content |= {"violations": faults} if faults else {}
    else:
        fields = (
            "lower_bound",
            "bound_reason",
            "fleet_is_optimal",
            "stop_reason",
            "seconds",
            "work",
        )
        content |= {key: getattr(plan, key) for key in fields}
        if plan.bound_weights is not None:
            content["bound_weights"] = dict(plan.bound_weights)
        content["notes"] = [*solution.instance.notes, *plan.notes]
        content["unservable"] = [asdict(customer) for customer in plan.unservable]
        if rules_of(solution.instance).progress is not None:
            content["changes"] = [asdict(change) for change in plan.changes]
        content["history"] = [asdict(event) for event in plan.history]
    return content


def format_json(content: dict[str, Any]) -> str:
    """One key a line."""
    lines = (
        f"  {json.dumps(key)}: {json.dumps(_finite(value), allow_nan=False)}"
        for key, value in content.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _finite(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    return None if isinstance(value, float) and not math.isfinite(value) else value
