"""What a VRPLIB file says of its vehicles, in a specification for all or a section for each."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import groupby
from typing import Any, TypeVar

from ...._model.validation.checks import MAX_CUSTOMERS
from ....errors import InputError
from ....vehicle import Vehicle
from ...decoding import located
from ...rows import to_number, to_whole_number
from .nodes import Nodes
from .syntax import VEHICLE_KEYWORDS, VrplibFile

_Value = TypeVar("_Value")
#: The keywords that hold one number, and that field of a `Vehicle`.
NUMBER_FIELDS = {
    "VEHICLES_MAX_DISTANCE": "max_distance",
    "VEHICLES_MAX_DURATION": "max_duration",
    "VEHICLES_FIXED_COST": "fixed_cost",
    "VEHICLES_UNIT_DISTANCE_COST": "distance_cost",
}


def describes_vehicles(file: VrplibFile) -> bool:
    """Only then does VEHICLES bind."""
    return any(key.startswith(("VEHICLES_", "CAPACITY_SECTION")) for key in file.line_of)


def count_measures(file: VrplibFile) -> int:
    if lines := file.sections.get("CAPACITY_SECTION"):
        return max(1, len(lines[0].words) - 1)
    return max(1, len(file.word("CAPACITY").split()))


def fleet_arguments(
    file: VrplibFile, nodes: Nodes, capacity: float | None, notes: list[str]
) -> dict[str, Any]:
    """For `Instance`. Consecutive equal vehicles are one kind, named by their numbers."""
    binds, stated = describes_vehicles(file), file.whole_number("VEHICLES")
    rows = _Rows(file, nodes, stated)
    fields = rows.fields(capacity, notes)
    needs = None
    if allowed := rows.allowed_customers():
        needs, fields["skills"] = _skills(allowed, nodes)
    fleet: list[Vehicle] = []
    first = 1
    for values, equals in groupby(zip(*fields.values(), strict=True)):
        last = first + sum(1 for _ in equals) - 1
        with located(f"vehicle {first}" if rows.are_listed else "the vehicles"):
            vehicle = Vehicle(**dict(zip(fields, values, strict=True)))
        name = f"#{first}" if first == last else f"#{first}-{last}"
        fleet.append(replace(vehicle, name=name, count=last - first + 1))
        first = last + 1
    if len(fleet) == 1:
        count = rows.count if rows.are_listed else stated if binds else None
        fleet = [replace(fleet[0], name="", count=count)]
    arguments = {"needs": needs, "vehicles": None if binds else stated}
    if fleet == [Vehicle(capacity=fleet[0].capacity)]:
        return arguments | {"capacity": fleet[0].capacity}
    return arguments | {"fleet": fleet}


class _Rows:
    """A value for each vehicle. Where no section lists them, one stands for all."""

    def __init__(self, file: VrplibFile, nodes: Nodes, stated: int | None) -> None:
        self._file, self._nodes = file, nodes
        sections = [name for key in VEHICLE_KEYWORDS if (name := f"{key}_SECTION") in file.sections]
        self.are_listed, self.count = bool(sections), 1
        if stated is not None and stated < 1 and describes_vehicles(file):
            raise InputError(f"{file.place('VEHICLES')}: must be at least 1")
        if sections:
            self.count = stated or len(file.sections[sections[0]])
            for section in sections:
                if not 0 < len(file.sections[section]) <= MAX_CUSTOMERS:
                    raise InputError(f"{file.place(section)}: needs 1 to {MAX_CUSTOMERS:,} rows")
                file.require_rows(section, self.count, "VEHICLES" if stated else "the fleet")

    def fields(self, capacity: float | None, notes: list[str]) -> dict[str, list[Any]]:
        """Of each `Vehicle`."""
        file, nodes = self._file, self._nodes
        fields: dict[str, list[Any]] = {
            field: values
            for keyword, field in NUMBER_FIELDS.items()
            if (values := self._values(keyword, _number))
        }
        capacities = self._values("CAPACITY", self._capacity) if capacity is None else None
        fields["capacity"] = capacities or [capacity] * self.count
        starts = self._values("VEHICLES_DEPOT", self._depot)
        if starts is None and nodes.depots > 1:
            first = nodes.ids[nodes.first_depot]
            notes.append(f"there is no VEHICLES_DEPOT_SECTION, so all start at depot {first}")
        fields["start"] = starts or [nodes.first_depot] * self.count
        fields |= self._reloads(fields["start"], notes)
        if file.has_open_routes:
            fields["end"] = ["anywhere"] * self.count
        if (longest := file.number("DISTANCE")) == 0:
            notes.append("DISTANCE is 0, which is read as no limit")
        elif longest is not None:
            if not longest > 0:
                raise InputError(f"{file.place('DISTANCE')}: must be at least 0")
            own = fields.get("max_duration") or [math.inf] * self.count
            fields["max_duration"] = [min(limit, longest) for limit in own]
        return fields

    def allowed_customers(self) -> list[set[int]] | None:
        return self._values("VEHICLES_ALLOWED_CLIENTS", self._node_set)

    def _values(
        self, keyword: str, parse: Callable[[list[str], str], _Value]
    ) -> list[_Value] | None:
        file, section = self._file, f"{keyword}_SECTION"
        file.refuse_both(keyword, section)
        if keyword in file.specifications:
            return [parse(file.specifications[keyword].split(), file.place(keyword))] * self.count
        values: dict[int, _Value] = {}
        for line in file.sections.get(section, ()):
            place = f"line {line.number}, {section}"
            number = to_whole_number(line.words[0], place)
            if not 1 <= number <= self.count:
                raise InputError(f"{place}: vehicle {number} is not in 1 to {self.count}")
            if number in values:
                raise InputError(f"{place}: vehicle {number} has a row already")
            values[number] = parse(line.words[1:], place)
        return [values[number] for number in sorted(values)] or None

    def _capacity(self, words: list[str], place: str) -> float | tuple[float, ...]:
        if (measures := count_measures(self._file)) == 1:
            return _number(words, place)
        if len(words) != measures:
            raise InputError(f"{place}: expected {measures} capacities, but found {len(words)}")
        return tuple(_number([word], place) for word in words)

    def _depot(self, words: list[str], place: str) -> int:
        word = _only(words, place)
        if (node := self._nodes.node(word, place)) >= self._nodes.depots:
            raise InputError(f"{place}: node {word} is not a depot")
        return node

    def _node_set(self, words: list[str], place: str) -> set[int]:
        return {self._nodes.node(word, place) for word in words}

    def _reloads(self, starts: list[int], notes: list[str]) -> dict[str, list[Any]]:
        def depots_of(words: list[str], place: str) -> set[int]:
            return {self._depot([word], place) for word in words}

        limits = self._values("VEHICLES_MAX_RELOADS", _reload_limit)
        if (places := self._values("VEHICLES_RELOAD_DEPOT", depots_of)) is None:
            if any(limit != 0 for limit in limits or ()):
                notes.append("there is no VEHICLES_RELOAD_DEPOT_SECTION, so no vehicle reloads")
            return {}
        fields: dict[str, list[Any]] = {"reloads": [], "reload_at": []}
        for vehicle, depots in enumerate(places):
            limit = limits[vehicle] if limits else None
            is_elsewhere = depots - {starts[vehicle]} and limit != 0
            fields["reloads"].append(limit if depots else 0)
            fields["reload_at"].append(sorted(depots) if is_elsewhere else ())
        return fields


def _only(words: list[str], place: str) -> str:
    if len(words) != 1:
        raise InputError(f"{place}: expected one value, but found {len(words)}")
    return words[0]


def _number(words: list[str], place: str) -> float:
    if not (value := to_number(_only(words, place), place)) >= 0:
        raise InputError(f"{place}: must be at least 0, not {value:g}")
    return value


def _reload_limit(words: list[str], place: str) -> int | None:
    return None if _number(words, place) == math.inf else to_whole_number(words[0], place)


def _skills(allowed: list[set[int]], nodes: Nodes) -> tuple[dict[int, set[str]], list[set[str]]]:
    """Needs and skills. Customers that the same vehicles may serve need the same skill."""
    if all(some is allowed[0] for some in allowed):  # from one line, however many the vehicles
        barred = set(range(nodes.depots, len(nodes.ids))) - allowed[0]
        return {node: {"site access"} for node in barred}, [set()] * len(allowed)
    vehicles_of = defaultdict(list)
    for vehicle, customers in enumerate(allowed):
        for node in customers:
            vehicles_of[node].append(vehicle)
    names: dict[tuple[int, ...], str] = {}
    needs = {
        node: {names.setdefault(tuple(vehicles_of[node]), f"site access {len(names) + 1}")}
        for node in range(nodes.depots, len(nodes.ids))
        if len(vehicles_of[node]) < len(allowed)
    }
    skills: list[set[str]] = [set() for _ in allowed]
    for vehicles, name in names.items():
        for vehicle in vehicles:
            skills[vehicle].add(name)
    return needs, skills
