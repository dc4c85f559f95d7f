"""The rows of a fleet table as kinds of vehicle."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any, TypeVar

import numpy as np

from ...._model.display.words import counted, listed
from ...._model.fleets import NO_COUNT, checked_fleet
from ...._model.validation.checks import real_number
from ....errors import InputError
from ....vehicle import Break, Vehicle
from ...decoding import located
from ...rows import shown
from ..cells import flag_in, is_blank, items_in, names_in
from ..details import read_details, text_of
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
from .cells import ANYWHERE, in_service, is_no_limit, without_currency
from .singles import why_single
from .speeds import read_speeds

_Value = TypeVar("_Value")
# As written: its length, unless it fills its window, and that window.
_Break = tuple[float | timedelta | None, Range]
_LENGTHS = ("max_duration", "max_driving")
_SHIFT_ENDS = ("shift_start", "shift_end")
_BREAK_RANGES = ("break_window", "break_hours")
_BREAK_ENDS = ("break_earliest", "break_latest", "break_from", "break_to")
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
        self._fleet, self._notes = fleet, notes
        table, dates = self._table, list(dates)
        self._times = Times([*table.cells(*_SHIFT_ENDS, *_BREAK_ENDS), *dates], self._numerals)
        self._ranges = Ranges(table.cells("shift", *_BREAK_RANGES), self._numerals, has_unit, dates)
        self._shift_field = next(filter(table.has, _SHIFT_ENDS), "shift")
        self._break_field = next(filter(table.has, (*_BREAK_RANGES, *_BREAK_ENDS)), "break")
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
        speed: float | None,
    ) -> list[Vehicle]:
        notes: list[str] = []
        speeds = read_speeds(self._fleet)
        with located(self._source):
            columns = self._plain_columns(timeline, notes) | self._places(depot_ids, notes)
            columns |= self._time_columns(timeline, min(opens for opens, _ in depot_windows))
            columns["capacity"] = self._capacities(loads, notes)
            columns["details"] = self._details(notes)
            if speed and any(speeds):
                columns["speed_factor"] = [own and own / speed for own in speeds]
            vehicles = []
            for kind in range(len(self._table.rows)):
                given = {name: cells[kind] for name, cells in columns.items()}
                given = {name: value for name, value in given.items() if value is not None}
                vehicles.append(self._vehicle(kind, given, np.array(depot_windows), timeline))
            vehicles = self._counted(vehicles, notes)
        if self._ranges.shared_pm:
            cells = [shown(cell) for cell in dict.fromkeys(self._ranges.shared_pm)]
            notes.append(f"PM is taken to hold for both times of {listed(cells)}")
        self._notes += [f"{self._source}: {note}" for note in notes]
        return vehicles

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

        flags = self._column(field, read)
        is_default = field.startswith(("available", "returns")) and not any(flags)
        return [is_default if flag is None else flag for flag in flags]

    def _skills(self) -> list[list[str] | None]:
        columns = [self._column(field, names_in) for field in self._table.taken("skills")]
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
            "profile": lambda cell: folded(id_text(cell)),
            "fixed_cost": self._money,
            "distance_cost": self._money,
            "driving_cost": lambda cell: self._money(cell) / per_time,
        }
        columns = {name: self._checked(name, read) for name, read in readers.items()}
        if self._table.has("trips"):
            columns["reloads"] = self._column("trips", self._reloads_for)
        columns["skills"] = self._skills()
        columns["name"] = self._column("name", id_text)
        if any(columns["name"]):
            rows = zip(columns["name"], self._table.rows, strict=True)
            names = [name or f"row {row.number}" for name, row in rows]
            columns["name"] = distinct(self._table, names, "name are separate kinds", notes)
        if any(columns["driving_cost"]) and timeline.in_minutes and not self._unit("driving_cost"):
            unit = "a minute" if per_time == 1 else "an hour" if per_time > 1 else "a second"
            notes.append(
                f"the driving cost is that of {unit}; a title such as "
                "'driving cost (per hour)' sets another unit"
            )
        return columns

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
        table = self._table
        # A window holds for the start of a break, but from and to hold for all of it.
        is_whole = table.has("break_hours") or table.has("break_to")

        def untimed(breaks: list[_Break]) -> list[float | None]:
            lengths = (length for length, _ in breaks)
            unit = self._unit("break")
            return [
                None if t is None else Break(timeline.length(t, unit, USUAL_BREAK)).duration
                for t in lengths
            ]

        def timed(length: float | None, ends: Range, start: float) -> Break:
            unit = self._unit(self._break_field) if self._break_field != "break" else None
            first, last = timeline.span(ends, unit, start, _LONGEST_BREAK_WINDOW)
            if length is None:
                return Break(last - first, first, first)
            if is_whole and last - length < first <= last:
                raise InputError("the break is longer than the time between its two ends")
            return Break(length, first, last - length * is_whole)

        def all_timed(row: tuple[list[float | None], list[_Break], float]) -> list[Break]:
            lengths, written, start = row
            return [timed(t, ends, start) for t, (_, ends) in zip(lengths, written, strict=True)]

        lengths = table.column("break", untimed, self._breaks)
        rows = list(zip(lengths, self._breaks, starts, strict=True))
        return table.column(self._break_field, all_timed, rows)

    def _capacities(self, loads: Sequence[LoadReader], notes: list[str]) -> list[Any]:
        def column(field: str, reader: LoadReader) -> list[float]:
            def read(cell: Any) -> float:
                load = math.inf if is_no_limit(cell) else reader.read(cell, self._numerals)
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
        table, field = self._table, self._break_field

        def paired(row: tuple[list[Any] | None, list[Range] | None]) -> list[_Break]:
            lengths, windows = row[0] or [], row[1]
            if windows is None:
                return [(length, (None, None)) for length in lengths if length]
            if not table.has("break") and (table.has("break_hours") or table.has("break_to")):
                if any(None in ends for ends in windows):
                    raise InputError("a break needs a length, or both its ends")
                return [(None, ends) for ends in windows]
            if not table.has("break"):
                raise InputError("a break needs a length too, under a title such as break (min)")
            if len(windows) != len(lengths):
                raise InputError(
                    f"the row has {counted(len(lengths), 'break')} and "
                    f"{counted(len(windows), 'window')}; each break needs a window for its start, "
                    "with semicolons between them"
                )
            # A break of no length is none, and must not tie the driver to its window.
            return [pair for pair in zip(lengths, windows, strict=True) if pair[0]]

        lengths = self._column("break", lambda c: list(map(self._times.read_length, items_in(c))))
        windows = (
            self._column(field, self._ranges.read_all)
            if field in _BREAK_RANGES
            else self._break_ends()
        )
        return table.column(field, paired, list(zip(lengths, windows, strict=True)))

    def _break_ends(self) -> list[list[Range] | None]:
        """One time alone, as under Lunch start, is when the break begins."""
        earliest, latest, starts, ends = (self._column(f, self._times.read) for f in _BREAK_ENDS)
        table = self._table
        opens = starts if table.has("break_from") else earliest
        closes = ends if table.has("break_to") else latest if table.has("break_latest") else starts
        pairs = zip(opens, closes, strict=True)
        return [None if pair == (None, None) else [pair] for pair in pairs]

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

    def _length(self, cell: Any) -> float | timedelta:
        return math.inf if is_no_limit(cell) else self._times.read_length(cell)

    def _distance(self, cell: Any) -> float:
        number, unit = split_unit(cell)
        if is_no_limit(cell):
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


def _in_one_spelling(skills: list[list[str] | None]) -> list[list[str] | None]:
    """Fridge and fridge are one skill."""
    first: dict[str, str] = {}
    return [names and [first.setdefault(folded(n), n) for n in names] for names in skills]
