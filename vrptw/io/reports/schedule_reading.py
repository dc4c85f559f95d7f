"""The plan that a schedule holds, also after a planner has moved its rows."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..._matching import nodes_of, with_vehicles
from ..._model.fleets import ANYWHERE, ends_of
from ...errors import InputError
from ...instance import Instance
from ...solution import Solution
from ..decoding import located
from ..rows import shown
from ..tables.sources.sheets import HEADER_WITHIN, Row, Sheet, id_text
from .labels import Finder, kind_names
from .row_numbers import ids_by_old_name

_ENDS = ("start", "end")


class _Line(NamedTuple):
    row: int
    name: str
    node: int | None  # None for a stop that the instance no longer has
    activity: str
    kind: str


def schedule_header(rows: list[Row]) -> tuple[int, int, int] | None:
    """The header's place among the rows, and the columns of the vehicle and the stop."""
    for position, row in enumerate(rows[:HEADER_WITHIN]):
        titles = [str(cell).casefold() for cell in row.cells]
        for stop in ("stop", "id"):
            if "vehicle" in titles and stop in titles:
                return position, titles.index("vehicle"), titles.index(stop)
    return None


def solution_from_schedule(
    sheet: Sheet, instance: Instance, notes: list[str] | None = None
) -> tuple[Solution, list[str]]:
    """Each vehicle's stops in the order of the rows, and what the sheet calls each vehicle.

    With `notes` it is only a plan to start from, which may name stops and kinds that are gone.
    """
    routes: dict[str, list[str]] = {}
    kinds: list[int | None] = []
    fleet = _Fleet(instance)
    for vehicle, lines in _lines_by_vehicle(sheet, instance, notes is None).items():
        ends, stops = _split(vehicle, lines, instance.depots)
        if notes is None:
            fleet.check_reloads(vehicle, stops)
        if stops:
            routes[vehicle] = [line.name for line in stops]
            kinds.append(fleet.kind_of(vehicle, ends, stops, notes is None))
    if notes is not None:
        nodes = nodes_of(instance, list(routes.values()), notes)
    else:
        node_of = {name: node for node, name in enumerate(instance.ids)}
        nodes = [[node_of[name] for name in route] for route in routes.values()]
    labels = [vehicle for vehicle, route in zip(routes, nodes, strict=True) if route]
    return with_vehicles(instance, nodes, kinds), labels


def _lines_by_vehicle(sheet: Sheet, instance: Instance, is_strict: bool) -> dict[str, list[_Line]]:
    """Without the breaks and the unserved."""
    if (header := schedule_header(sheet.rows)) is None:
        raise InputError("a schedule needs the columns vehicle and stop")
    titles = [str(cell).casefold() for cell in sheet.rows[header[0]].cells]
    if (
        instance._rules.is_plain and "leg distance" not in titles
    ):  # such titles are then another program's
        titles = []
    status = titles.index("status") if "status" in titles and "fixed to" in titles else None
    others = [titles.index(title) if title in titles else None for title in ("activity", "kind")]
    stops = Finder(instance.ids)
    rows = sheet.rows[header[0] + 1 :]
    numbered = ids_by_old_name(instance, [_stop_in(row, header[2]) for row in rows])
    vehicles: dict[str, list[_Line]] = {}
    for row in rows:
        with located(f"row {row.number}"):
            vehicle, name, activity, kind = (_text(row, i) for i in (*header[1:], *others))
            vehicle = vehicle or "unserved" * (activity.casefold() == "unserved")
            if not (vehicle and name):
                raise InputError("the vehicle or the stop is empty")
            name = numbered.get(name, name)
            node, activity = stops.find(name), activity.casefold()
            # A stop may have one of these words for its id, and then the activity decides.
            if name.casefold() == "break" and (node is None or activity == "break"):
                continue
            is_customer = node is not None and node >= instance.depots
            if name.casefold() == "anywhere" and (
                node is None or (is_customer and activity in _ENDS)
            ):
                node, name = ANYWHERE, "anywhere"
            elif node is not None:
                name = instance.ids[node]
            elif is_strict:
                raise InputError(f"the instance has no stop {shown(name)}")
            # The day of a withdrawn vehicle ends wherever it stands.
            if vehicle.casefold() != "unserved" and _text(row, status) != "withdrawn":
                line = _Line(row.number, name, node, activity, kind)
                vehicles.setdefault(vehicle, []).append(line)
    return dict(sorted(vehicles.items(), key=lambda entry: _row_of_start(entry[1])))


def _row_of_start(lines: list[_Line]) -> float:
    """A vehicle keeps its place when a stop further up is given to it, and a new one comes last."""
    return next((line.row for line in lines if line.activity == "start"), math.inf)


def _stop_in(row: Row, column: int) -> str:
    with located(f"row {row.number}"):
        return _text(row, column)


def _text(row: Row, column: int | None) -> str:
    cell = None if column is None or column >= len(row.cells) else row.cells[column]
    return "" if cell is None else id_text(cell)


def _split(vehicle: str, lines: list[_Line], depots: int) -> tuple[dict[str, _Line], list[_Line]]:
    """The start and the end, which their activity tells or else their place, and the rest."""
    ends: dict[str, _Line] = {}
    stops = []
    for position, line in enumerate(lines):
        role = line.activity
        if line.node is None or line.node >= depots:
            role = "stop"
        elif role not in (*_ENDS, "reload"):
            role = "start" if position == 0 else "end" if position == len(lines) - 1 else "reload"
        if role not in _ENDS:
            if line.node == ANYWHERE:
                raise InputError(f"row {line.row}: only a start or an end can be anywhere")
            stops.append(line)
        elif (first := ends.setdefault(role, line)) != line:
            raise InputError(
                f"row {line.row}: vehicle {vehicle} has its {role} in row {first.row} already"
            )
    return ends, stops


class _Fleet:
    def __init__(self, instance: Instance) -> None:
        self._names, self._depots = kind_names(instance), instance.depots
        self._finder, self._places = Finder(self._names), (*instance.ids, "anywhere")
        vehicles = instance._rules.fleet
        self._ends = [dict(zip(_ENDS, ends_of(vehicle), strict=True)) for vehicle in vehicles]
        self._can_reload = any(vehicle.reloads != 0 for vehicle in vehicles)

    def check_reloads(self, vehicle: str, stops: list[_Line]) -> None:
        for line in () if self._can_reload else stops:
            if line.node is not None and line.node < self._depots:
                raise InputError(
                    f"row {line.row}: vehicle {vehicle} passes the depot, but no vehicle may reload"
                )

    def kind_of(
        self, vehicle: str, ends: dict[str, _Line], stops: list[_Line], is_strict: bool
    ) -> int | None:
        try:
            kind = self._named(vehicle, list(ends.values()), stops) if len(self._names) > 1 else 0
            if kind is None:
                return self._from_ends(vehicle, ends, stops[0].row)
        except InputError:
            if is_strict:
                raise
            return None
        for role, line in ends.items() if is_strict else ():
            if line.name != (own := self._places[self._ends[kind][role]]):
                raise InputError(
                    f"row {line.row}: vehicle {vehicle} has its {role} at {shown(line.name)}, "
                    f"but its kind has it at {shown(own)}"
                )
        return kind

    def _named(self, vehicle: str, ends: list[_Line], stops: list[_Line]) -> int | None:
        """The ends decide, since a stop that was moved brings its old vehicle's kind along."""
        lines = [line for line in ends if line.kind] or [line for line in stops if line.kind]
        for line in lines:
            if (kind := self._finder.find(line.kind)) is None:
                raise InputError(f"row {line.row}: the fleet has no kind {shown(line.kind)}")
            if kind != self._finder.find(lines[0].kind):
                raise InputError(
                    f"row {line.row}: vehicle {vehicle} is of the kind {shown(line.kind)}, "
                    f"but in row {lines[0].row} of {shown(lines[0].kind)}"
                )
        return kind if lines else None

    def _from_ends(self, vehicle: str, ends: dict[str, _Line], row: int) -> int:
        fitting = [
            kind
            for kind, own in enumerate(self._ends)
            if all(line.node == own[role] for role, line in ends.items())
        ]
        if len(fitting) != 1:
            raise InputError(f"row {row}: vehicle {vehicle} needs its kind, in a column 'kind'")
        return fitting[0]
