"""The rows of a fleet table as vehicles, or as kinds of vehicle."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from ...._model.display.words import listed
from ...._model.fleets import NO_COUNT, checked_fleet
from ...._model.validation.checks import real_number
from ....errors import InputError
from ....vehicle import Vehicle
from ...decoding import located
from ...rows import shown
from ..cells import flag_in, is_blank, names_in
from ..details import read_details, text_of
from ..loads import LoadReader
from ..numerals import split_unit, without_currency
from ..options import FleetTable
from ..sources.sheets import IdLookup, folded, id_text
from ..stops.rows import distinct
from ..times.timeline import Timeline
from .cells import ANYWHERE, in_service, is_no_limit
from .hours import HoursReader
from .singles import why_single
from .speeds import read_speeds

# A speed factor from here on is a speed, or a percentage.
_LEAST_SPEED = 15
_RATES = ("driving_cost", "duration_cost", "overtime_cost")


class VehicleReader:
    def __init__(
        self, fleet: FleetTable, dates: Iterable[Any], has_unit: bool, notes: list[str]
    ) -> None:
        self._source, self._table, self._numerals = fleet.source, fleet.table, fleet.numerals
        self._fleet, self._notes = fleet, notes
        self._hours = HoursReader(fleet, dates, has_unit)
        self.hours = self._hours.hours

    def read(
        self,
        depot_ids: Sequence[str],
        depot_windows: list[list[float]],
        timeline: Timeline,
        loads: Sequence[LoadReader],
        speed: float | None,
    ) -> list[Vehicle]:
        notes: list[str] = []
        speeds = read_speeds(self._fleet)
        with located(self._source):
            columns = self._plain_columns(timeline, notes) | self._places(depot_ids, notes)
            columns |= self._hours.columns(
                timeline, min(opens for opens, _ in depot_windows), notes
            )
            columns["capacity"] = self._capacities(loads, notes)
            columns["details"] = self._details(notes)
            if self._table.has("overtime_after") and not self._table.has("overtime_cost"):
                notes.append("overtime costs nothing, because there is no column overtime cost")
            if speed and any(speeds):
                columns["speed_factor"] = [own and own / speed for own in speeds]
            vehicles = []
            for kind in range(len(self._table.rows)):
                given = {name: cells[kind] for name, cells in columns.items()}
                given = {name: value for name, value in given.items() if value is not None}
                vehicles.append(self._vehicle(kind, given, np.array(depot_windows), timeline))
            self._note_overtime_out_of_reach(vehicles, depot_windows, notes)
            vehicles = self._counted(vehicles, notes)
        self._notes += [f"{self._source}: {note}" for note in notes]
        return vehicles

    def _note_overtime_out_of_reach(
        self, vehicles: list[Vehicle], depot_windows: list[list[float]], notes: list[str]
    ) -> None:
        def longest_day(vehicle: Vehicle) -> float:
            start, end = vehicle.shift or (-math.inf, math.inf)
            start = max(start, min(opens for opens, _ in depot_windows))
            return min(end - start, vehicle.max_duration or math.inf)

        rows = [
            self._table.place(kind)
            for kind, vehicle in enumerate(vehicles)
            if vehicle.overtime_cost and (vehicle.overtime_after or 0) >= longest_day(vehicle)
        ]
        if rows:
            notes.append(f"no day can be longer than overtime after in {listed(rows)}")

    def _counted(self, vehicles: list[Vehicle], notes: list[str]) -> list[Vehicle]:
        table = self._table
        if table.has("count"):
            self._note_empty("count", notes)
        elif reason := why_single(table, vehicles):
            notes.append(f"each row is one vehicle, because {reason}; a count column changes that")
            vehicles = [replace(vehicle, count=1) for vehicle in vehicles]
        else:
            notes.append(NO_COUNT)
        columns = [self._flags(field, in_service) for field in table.taken("available")]
        columns += [
            [not is_out for is_out in self._flags(field)] for field in table.taken("unavailable")
        ]
        if out := [kind for kind, own in enumerate(zip(*columns, strict=True)) if not all(own)]:
            names = [vehicles[kind].name or table.place(kind) for kind in out]
            notes.append(f"not available, and so left out of the day: {listed(names)}")
            vehicles = [replace(v, count=0) if k in out else v for k, v in enumerate(vehicles)]
        if all(vehicle.count == 0 for vehicle in vehicles):
            cause = "none is available" if out else "every count is 0"
            raise InputError(f"the fleet has no vehicle: {cause}")
        return vehicles

    def _flags(self, field: str, meaning: Callable[[Any], bool | None] = flag_in) -> list[bool]:
        """An empty cell is no, unless the column marks only those that are no."""

        def read(cell: Any) -> bool:
            if (flag := meaning(cell)) is None:
                raise InputError(f"{shown(cell)} is neither yes nor no")
            return flag

        flags = self._fleet.column(field, read)
        is_default = field.startswith(("available", "returns")) and not any(flags)
        return [is_default if flag is None else flag for flag in flags]

    def _skills(self) -> list[list[str] | None]:
        columns = [self._fleet.column(field, names_in) for field in self._table.taken("skills")]
        for skill, field in self._fleet.flags.items():
            columns.append([[skill] * is_had for is_had in self._flags(field)])
        rows = range(len(self._table.rows))
        return _in_one_spelling(
            [[s for own in columns for s in own[k] or ()] or None for k in rows]
        )

    def _details(self, notes: list[str]) -> list[dict[str, str]]:
        table, header = self._table, self._table.header
        columns = read_details(table, notes)
        if columns:
            notes.append(f"these set no rule, and are copied to the plan: {', '.join(columns)}")
        if header.labels.get(header.index_of.get("name", -1)) == "driver":
            columns[header.title("name")] = list(map(text_of, table.cells("name")))
        rows = range(len(table.rows))
        return [{title: own[k] for title, own in columns.items() if own[k]} for k in rows]

    def _vehicle(
        self, kind: int, given: dict[str, Any], depot_windows: Any, timeline: Timeline
    ) -> Vehicle:
        # A depot's own faults are reported with its row.
        are_sound = (depot_windows[:, 0] <= depot_windows[:, 1]).all()

        def checked(vehicle: Vehicle) -> Vehicle:
            if are_sound:
                bare = replace(vehicle, name="", count=None, capacity=None)
                checked_fleet([bare], (), depot_windows, timeline.clock)
            return vehicle

        with suppress(InputError):
            return checked(Vehicle(**given))
        # Again, a rule at a time, so that a clash is laid at the column that brings it.
        late = {
            "end": "end",
            "shift": self._hours.shift_field,
            "reloads": "reloads",
            "breaks": self._hours.break_field,
            "overtime_cost": "overtime_cost",
        }
        vehicle = Vehicle(**{name: value for name, value in given.items() if name not in late})
        for name in filter(given.__contains__, late):
            try:
                vehicle = checked(replace(vehicle, **{name: given[name]}))
            except InputError as error:
                cause = str(error).removeprefix("vehicle fleet[0]: ")
                raise InputError(f"{self._table.place(kind, late[name])}: {cause}") from None
        return vehicle

    def _plain_columns(self, timeline: Timeline, notes: list[str]) -> dict[str, list[Any]]:
        readers: dict[str, Callable[[Any], Any]] = {
            "count": self._whole,
            "max_stops": self._whole,
            "reloads": lambda cell: 0 if str(cell).casefold() == "no" else self._whole(cell),
            "max_distance": self._distance,
            "speed_factor": self._factor,
            "profile": lambda cell: folded(id_text(cell)),
            "fixed_cost": self._money,
            "distance_cost": self._money,
        }
        columns = {name: self._fleet.checked(name, read) for name, read in readers.items()}
        columns |= {name: self._rates(name, timeline, notes) for name in _RATES}
        if self._table.has("trips"):
            columns["reloads"] = self._fleet.column("trips", self._reloads_for)
        columns["skills"] = self._skills()
        columns["name"] = self._fleet.column("name", id_text)
        if any(columns["name"]):
            rows = zip(columns["name"], self._table.rows, strict=True)
            names = [name or f"row {row.number}" for name, row in rows]
            columns["name"] = distinct(self._table, names, "name are separate kinds", notes)
        return columns

    def _rates(self, field: str, timeline: Timeline, notes: list[str]) -> list[float | None]:
        """Prices of time, for a unit of the instance's own."""
        per_time = timeline.minutes_a_unit(self._fleet.unit(field))
        rates = self._fleet.column(
            field, lambda cell: real_number(field, self._money(cell), zero_allowed=True) / per_time
        )
        if any(rates) and not self._fleet.unit(field):
            if any(self._fleet.unit(other) not in (None, per_time) for other in _RATES):
                raise InputError(
                    f"{self._fleet.title_place(field)}: another price of time has a unit, so give "
                    f"this one its own, as in {field.replace('_', ' ')} (per hour)"
                )
            notes += timeline.notes_on_a_bare_rate(field.replace("_", " "))
        return rates

    def _places(self, depot_ids: Sequence[str], notes: list[str]) -> dict[str, list[Any]]:
        lookup = IdLookup(depot_ids)

        def node(name: str | None) -> int | str | None:
            return name if name is None or name == ANYWHERE else lookup.find(name)

        columns = {field: list(map(node, names)) for field, names in self._fleet.ends.items()}
        if self._table.has("returns"):
            ends = zip(columns["end"], self._flags("returns"), strict=True)
            columns["end"] = [
                end if end is not None or returns else ANYWHERE for end, returns in ends
            ]
        if len(depot_ids) > 1:
            if None in columns["start"]:
                notes.append(f"a vehicle that names no start starts at {depot_ids[0]}")
            used = {start or 0 for start in columns["start"]} | set(columns["end"])
            if idle := [name for node, name in enumerate(depot_ids) if node not in used]:
                notes.append(f"no vehicle uses these depots: {listed(idle)}")
        return columns

    def _capacities(self, loads: Sequence[LoadReader], notes: list[str]) -> list[Any]:
        def column(field: str, reader: LoadReader) -> list[float]:
            def read(cell: Any) -> float:
                load = math.inf if is_no_limit(cell) else reader.read(cell, self._numerals)
                return real_number("capacity", load, zero_allowed=True)

            self._note_empty(field, notes)
            unit, capacities = reader.unit, self._fleet.column(field, read)
            if reader.unit != unit:
                notes.append(f"the capacity is in {reader.unit}, so the loads are taken to be too")
            return [math.inf if load is None else load for load in capacities]

        header = self._table.header
        columns = list(map(column, header.per_measure("capacity"), loads))
        if not columns:
            return [None] * len(self._table.rows)
        return list(zip(*columns, strict=True)) if any(header.measures) else columns[0]

    def _whole(self, cell: Any) -> float:
        number = math.inf if is_no_limit(cell) else self._numerals.read(cell)
        return int(number) if number.is_integer() else number

    def _reloads_for(self, cell: Any) -> float:
        trips = self._whole(cell)
        if trips < 1 or (trips < math.inf and trips % 1):
            raise InputError(f"the number of trips must be a whole number from 1, not {trips:g}")
        return trips - 1

    def _factor(self, cell: Any) -> float:
        if isinstance(cell, str) and cell.endswith("%"):
            return self._numerals.read(cell[:-1].strip()) / 100
        if _LEAST_SPEED <= (factor := self._numerals.read(cell)) < math.inf:
            raise InputError(
                f"{factor:g} times as fast cannot be meant; a factor is such as 0.8 or 80%, "
                "and km/h go in speed (--speed)"
            )
        return factor

    def _money(self, cell: Any) -> float:
        return self._numerals.read(without_currency(cell))

    def _distance(self, cell: Any) -> float:
        number, unit = split_unit(cell)
        if is_no_limit(cell):
            return math.inf
        return self._numerals.read(number if unit == "km" else cell)

    def _note_empty(self, field: str, notes: list[str]) -> None:
        cells = enumerate(self._table.cells(field))
        if empty := [self._table.place(kind) for kind, cell in cells if is_blank(cell)]:
            title = shown(self._table.header.title(field))
            notes.append(f"{title} is empty, and so sets no limit, in {listed(empty)}")


def _in_one_spelling(skills: list[list[str] | None]) -> list[list[str] | None]:
    """Fridge and fridge are one skill."""
    first: dict[str, str] = {}
    return [names and [first.setdefault(folded(n), n) for n in names] for names in skills]
