"""The rows of a fleet table as kinds of vehicle."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any, TypeVar

import numpy as np

from ...._model.display.words import counted, listed
from ...._model.fleets import checked_fleet
from ...._model.validation.checks import real_number
from ....errors import InputError
from ....vehicle import Break, Vehicle
from ...decoding import located
from ...rows import shown
from ..cells import is_blank, items_in, names_in
from ..header.measures import spelling
from ..header.vocabulary import TIME_UNITS
from ..loads import LoadReader
from ..numerals import split_unit
from ..options import FleetTable
from ..sources.sheets import IdLookup, folded, id_text
from ..stops.rows import distinct
from ..times.moments import Times
from ..times.ranges import Range, Ranges
from ..times.timeline import USUAL_BREAK, USUAL_DAY, Timeline
from ..times.windows import FleetHours
from .opening import ANYWHERE, place_name, without_currency

_Value = TypeVar("_Value")
# As written: its length, and the window for its start.
_Break = tuple[float | timedelta, Range]
_NO_LIMIT = ("unlimited", "nolimit", "any", "inf", "infinity")
_LENGTHS = ("max_duration", "max_driving")
_SHIFT_ENDS = ("shift_start", "shift_end")
# A speed factor from here on is a speed, or a percentage.
_LEAST_SPEED = 15
# In minutes. Clock times that would make a longer one are taken to be the wrong way round.
_LONGEST_SHIFT, _LONGEST_BREAK_WINDOW = 20 * 60, 12 * 60


class VehicleReader:
    """Times are read at once, since they bear on the stops' clock, and become numbers later."""

    def __init__(
        self, fleet: FleetTable, dates: Iterable[Any], has_unit: bool, notes: list[str]
    ) -> None:
        self._source, self._table, self._numerals = fleet.source, fleet.table, fleet.numerals
        self._notes = notes
        table, dates = self._table, list(dates)
        self._times = Times([*table.cells(*_SHIFT_ENDS), *dates], self._numerals)
        self._ranges = Ranges(table.cells("shift", "break_window"), self._numerals, has_unit, dates)
        self._shift_field = next(filter(table.has, _SHIFT_ENDS), "shift")
        self._break_field = "break_window" if table.has("break_window") else "break"
        with located(self._source):
            self._shifts = self._read_shifts()
            self._lengths = {field: self._column(field, self._length) for field in _LENGTHS}
            self._breaks = self._read_breaks()

    @property
    def hours(self) -> FleetHours:
        lengths = [length for column in self._lengths.values() for length in column]
        lengths += [length for breaks in self._breaks for length, _ in breaks]
        has_units = any(isinstance(length, timedelta) for length in lengths)
        has_units |= any(map(self._unit, self._table.header.index_of))
        windows = [window for breaks in self._breaks for _, window in breaks]
        return FleetHours(self._shifts, windows, has_units)

    def read(
        self,
        depot_ids: Sequence[str],
        depot_windows: list[list[float]],
        timeline: Timeline,
        loads: Sequence[LoadReader],
    ) -> list[Vehicle]:
        notes: list[str] = []
        with located(self._source):
            columns = self._plain_columns(timeline, notes) | self._places(depot_ids, notes)
            columns |= self._time_columns(timeline, min(opens for opens, _ in depot_windows))
            columns["capacity"] = self._capacities(loads, notes)
            vehicles = []
            for kind in range(len(self._table.rows)):
                given = {name: cells[kind] for name, cells in columns.items()}
                given = {name: value for name, value in given.items() if value is not None}
                vehicles.append(self._vehicle(kind, given, np.array(depot_windows), timeline))
            if all(vehicle.count == 0 for vehicle in vehicles):
                raise InputError("the fleet has no vehicle: every count is 0")
        if self._ranges.shared_pm:
            cells = [shown(cell) for cell in dict.fromkeys(self._ranges.shared_pm)]
            notes.append(f"PM is taken to hold for both times of {listed(cells)}")
        self._notes += [f"{self._source}: {note}" for note in notes]
        return vehicles

    def _vehicle(
        self, kind: int, given: dict[str, Any], depot_windows: Any, timeline: Timeline
    ) -> Vehicle:
        """Built a rule at a time, so that a clash is laid at the column that brings it."""
        late = {
            "end": "end",
            "shift": self._shift_field,
            "reloads": "reloads",
            "breaks": self._break_field,
        }
        vehicle = Vehicle(**{name: value for name, value in given.items() if name not in late})
        # A depot's own faults are reported with its row.
        are_sound = (depot_windows[:, 0] <= depot_windows[:, 1]).all()
        for name in filter(given.__contains__, late):
            try:
                vehicle = replace(vehicle, **{name: given[name]})
                if are_sound:
                    bare = replace(vehicle, name="", count=None, capacity=None)
                    checked_fleet([bare], (), depot_windows, timeline.clock)
            except InputError as error:
                cause = str(error).removeprefix("vehicle fleet[0]: ")
                raise InputError(f"{self._table.place(kind, late[name])}: {cause}") from None
        return vehicle

    def _plain_columns(self, timeline: Timeline, notes: list[str]) -> dict[str, list[Any]]:
        per_time = timeline.minutes_a_unit(self._unit("driving_cost"))
        readers: dict[str, Callable[[Any], Any]] = {
            "count": self._whole,
            "max_stops": self._whole,
            "reloads": lambda cell: 0 if str(cell).casefold() == "no" else self._whole(cell),
            "max_distance": self._distance,
            "speed_factor": self._factor,
            "fixed_cost": self._money,
            "distance_cost": self._money,
            "driving_cost": lambda cell: self._money(cell) / per_time,
            "skills": names_in,
        }
        columns = {name: self._checked(name, read) for name, read in readers.items()}
        columns["skills"] = _in_one_spelling(columns["skills"])
        columns["name"] = self._column("name", id_text)
        if any(columns["name"]):
            rows = zip(columns["name"], self._table.rows, strict=True)
            names = [name or f"row {row.number}" for name, row in rows]
            columns["name"] = distinct(self._table, names, "name are separate kinds", notes)
        if not self._table.has("count"):
            notes.append("there is no count column, so there may be any number of each vehicle")
        else:
            self._note_empty("count", notes)
        if any(columns["driving_cost"]) and timeline.in_minutes and not self._unit("driving_cost"):
            unit = "a minute" if per_time == 1 else "an hour" if per_time > 1 else "a second"
            notes.append(
                f"the driving cost is that of {unit}; a title such as "
                "'driving cost (per hour)' sets another unit"
            )
        return columns

    def _places(self, depot_ids: Sequence[str], notes: list[str]) -> dict[str, list[Any]]:
        lookup = IdLookup(depot_ids)

        def read(cell: Any) -> int | str | None:
            name = place_name(cell)
            return name if name is None or name == ANYWHERE else lookup.find(name)

        columns = {field: self._column(field, read) for field in ("start", "end")}
        if len(depot_ids) > 1:
            if None in columns["start"]:
                notes.append(f"a vehicle that names no start starts at {depot_ids[0]}")
            used = {start or 0 for start in columns["start"]} | set(columns["end"])
            if idle := [name for node, name in enumerate(depot_ids) if node not in used]:
                notes.append(f"no vehicle uses these depots: {listed(idle)}")
        return columns

    def _time_columns(self, timeline: Timeline, opening: float) -> dict[str, list[Any]]:
        def shift(ends: Range) -> tuple[float, float] | None:
            if ends == (None, None):
                return None
            return timeline.span(ends, self._unit(self._shift_field), opening, _LONGEST_SHIFT)

        def lengths(field: str) -> list[Any]:
            unit, cells = self._unit(field), self._lengths[field]
            return self._checked(field, lambda cell: timeline.length(cell, unit, USUAL_DAY), cells)

        if len({self._unit(field) for field in _SHIFT_ENDS if self._table.has(field)}) > 1:
            raise InputError("the titles of shift start and shift end must have the same unit")
        columns = {field: lengths(field) for field in _LENGTHS}
        columns["shift"] = self._table.column(self._shift_field, shift, self._shifts)
        starts = [max(opening, hours[0]) if hours else opening for hours in columns["shift"]]
        columns["breaks"] = self._timed_breaks(timeline, starts)
        return columns

    def _timed_breaks(self, timeline: Timeline, starts: list[float]) -> list[list[Break]]:
        def untimed(breaks: list[_Break]) -> list[Break]:
            unit = self._unit("break")
            return [Break(timeline.length(length, unit, USUAL_BREAK)) for length, _ in breaks]

        def timed(row: tuple[list[Break], list[_Break], float]) -> list[Break]:
            rests, written, start = row
            unit = self._unit("break_window")
            return [
                Break(rest.duration, *timeline.span(ends, unit, start, _LONGEST_BREAK_WINDOW))
                for rest, (_, ends) in zip(rests, written, strict=True)
            ]

        rests = self._table.column("break", untimed, self._breaks)
        rows = list(zip(rests, self._breaks, starts, strict=True))
        return self._table.column("break_window", timed, rows)

    def _capacities(self, loads: Sequence[LoadReader], notes: list[str]) -> list[Any]:
        def column(field: str, reader: LoadReader) -> list[float]:
            def read(cell: Any) -> float:
                load = math.inf if _is_no_limit(cell) else reader.read(cell, self._numerals)
                return real_number("capacity", load, zero_allowed=True)

            self._note_empty(field, notes)
            unit, capacities = reader.unit, self._column(field, read)
            if reader.unit != unit:
                notes.append(f"the capacity is in {reader.unit}, so the loads are taken to be too")
            return [math.inf if load is None else load for load in capacities]

        header = self._table.header
        columns = list(map(column, header.per_measure("capacity"), loads))
        if not columns:
            return [None] * len(self._table.rows)
        return list(zip(*columns, strict=True)) if any(header.measures) else columns[0]

    def _read_breaks(self) -> list[list[_Break]]:
        def paired(row: tuple[list[Any] | None, list[Range] | None]) -> list[_Break]:
            lengths, windows = row[0] or [], row[1]
            if windows is None:
                return [(length, (None, None)) for length in lengths if length]
            if len(windows) != len(lengths):
                raise InputError(
                    f"the row has {counted(len(lengths), 'break')} and "
                    f"{counted(len(windows), 'window')}; each break needs a window for its start, "
                    "with semicolons between them"
                )
            # A break of no length is none, and must not tie the driver to its window.
            return [pair for pair in zip(lengths, windows, strict=True) if pair[0]]

        lengths = self._column("break", lambda c: list(map(self._times.read_length, items_in(c))))
        windows = self._column("break_window", self._ranges.read_all)
        return self._table.column("break_window", paired, list(zip(lengths, windows, strict=True)))

    def _read_shifts(self) -> list[Range]:
        if self._table.has("shift"):
            return self._table.column("shift", self._ranges.read)
        starts, ends = (self._column(field, self._times.read) for field in _SHIFT_ENDS)
        return list(zip(starts, ends, strict=True))

    def _column(
        self, field: str, read: Callable[[Any], _Value], cells: list[Any] | None = None
    ) -> list[_Value | None]:
        """None for an empty cell, and for each row if there is no such column."""
        if not self._table.has(field):
            return [None] * len(self._table.rows)
        return self._table.column(field, lambda c: None if is_blank(c) else read(c), cells)

    def _checked(
        self, field: str, read: Callable[[Any], Any], cells: list[Any] | None = None
    ) -> list[Any]:
        """A column whose values `Vehicle` accepts for the argument of that name."""

        def checked(cell: Any) -> Any:
            Vehicle(**{field: (value := read(cell))})
            return value

        return self._column(field, checked, cells)

    def _whole(self, cell: Any) -> float:
        number = math.inf if _is_no_limit(cell) else self._numerals.read(cell)
        return int(number) if number.is_integer() else number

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

    def _length(self, cell: Any) -> float | timedelta:
        return math.inf if _is_no_limit(cell) else self._times.read_length(cell)

    def _distance(self, cell: Any) -> float:
        number, unit = split_unit(cell)
        if _is_no_limit(cell):
            return math.inf
        return self._numerals.read(number if unit == "km" else cell)

    def _unit(self, field: str) -> float | None:
        """In minutes, from the title."""
        header = self._table.header
        return TIME_UNITS.get(header.units.get(header.index_of.get(field, -1), ""))

    def _note_empty(self, field: str, notes: list[str]) -> None:
        cells = enumerate(self._table.cells(field))
        if empty := [self._table.place(kind) for kind, cell in cells if is_blank(cell)]:
            title = shown(self._table.header.title(field))
            notes.append(f"{title} is empty, and so sets no limit, in {listed(empty)}")


def _is_no_limit(cell: Any) -> bool:
    return isinstance(cell, str) and cell[0].isalpha() and spelling(cell) in _NO_LIMIT


def _in_one_spelling(skills: list[list[str] | None]) -> list[list[str] | None]:
    """Fridge and fridge are one skill."""
    first: dict[str, str] = {}
    return [names and [first.setdefault(folded(n), n) for n in names] for names in skills]
