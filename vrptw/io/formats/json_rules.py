"""The fleet and the stops' rules in our JSON of an instance."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import asdict, fields
from typing import Any

from ..._model.stop_rules import RULES_BY_NODE, STOP_RULES
from ...errors import InputError
from ...instance import Instance
from ...vehicle import Break, Vehicle
from ..decoding import located
from ..rows import shown

RULE_KEYS = {
    "depots": int,
    "measures": list,
    "objective": str,
    "fleet": list,
    "profiles": dict,
    "traffic": list,
    **{rule.name: dict if rule.shape == "by node" else list for rule in STOP_RULES},
}


def rules_as_json(instance: Instance) -> dict[str, Any]:
    """Only those that the instance uses, and no arrays by stop."""
    content = {
        "depots": instance.depots if instance.depots > 1 else None,
        "measures": instance.measures,
        "fleet": [_vehicle_as_json(vehicle) for vehicle in instance.fleet or ()],
        **{name: _by_node_as_json(getattr(instance, name)) for name in RULES_BY_NODE},
        "pairs": instance.pairs,
        "traffic": instance.traffic,
        "profiles": {
            name: {key: v if key == "traffic" else v.tolist() for key, v in own.items()}
            for name, own in instance.profiles.items()
        },
    }
    if instance.fleet or instance.objective != "fleet":
        content["objective"] = instance._arguments()["objective"]
    return {key: value for key, value in content.items() if value}


def _by_node_as_json(values: Mapping[int, Any]) -> dict[str, Any]:
    return {str(node): sorted(v) if isinstance(v, frozenset) else v for node, v in values.items()}


def _vehicle_as_json(vehicle: Vehicle) -> dict[str, Any]:
    content = vehicle._given()
    if vehicle.details:
        content["details"] = dict(vehicle.details)
    if vehicle.breaks:
        content["breaks"] = [_break_as_json(pause) for pause in vehicle.breaks]
    return content


def _break_as_json(pause: Break) -> dict[str, Any]:
    """With its window, or else its limits."""
    given = {key: value for key, value in asdict(pause).items() if value is not None}
    return {key: v for key, v in given.items() if not (pause._recurs and math.isinf(v))}


def rules_from_json(given: dict[str, Any]) -> dict[str, Any]:
    """Arguments of `Instance`, which checks the values."""
    arguments = {key: given[key] for key in RULE_KEYS if key in given}
    if "fleet" in given:
        arguments["fleet"] = [_vehicle(index, entry) for index, entry in enumerate(given["fleet"])]
    arguments |= {name: _by_node(name, given[name]) for name in RULES_BY_NODE if name in given}
    for node, windows in arguments.get("other_windows", {}).items():
        if isinstance(windows, list):
            arguments["other_windows"][node] = [_window(window) for window in windows]
    return arguments


def _vehicle(index: int, entry: object) -> Vehicle:
    with located(f'"fleet", entry {index}'):
        arguments = _fields(Vehicle, entry)
        arguments["shift"] = _window(arguments.get("shift"))
        if isinstance(breaks := arguments.get("breaks"), list):
            arguments["breaks"] = [_break(_fields(Break, pause)) for pause in breaks]
        return Vehicle(**arguments)


def _break(given: dict[str, Any]) -> Break:
    if "duration" not in given:
        raise InputError('a break needs a "duration"')
    return Break(**given)


def _fields(record: type, entry: object) -> dict[str, Any]:
    """Null is the default, but for reloads it is no limit."""
    if not isinstance(entry, dict):
        raise InputError(f"a {record.__name__.lower()} must be an object, not {shown(entry)}")
    if unknown := sorted(entry.keys() - {field.name for field in fields(record)}):
        raise InputError(f"the key {shown(unknown[0])} is not modelled")
    return {key: value for key, value in entry.items() if value is not None or key == "reloads"}


def _window(ends: Any) -> Any:
    if not isinstance(ends, list) or len(ends) != 2:
        return ends
    return -math.inf if ends[0] is None else ends[0], math.inf if ends[1] is None else ends[1]


def _by_node(name: str, entries: dict[str, Any]) -> dict[int, Any]:
    for key in entries:
        if not (key.isdecimal() and len(key) < 19 and key == str(int(key))):
            raise InputError(f'"{name}": {shown(key)} is not a node number')
    return {int(key): value for key, value in entries.items()}
