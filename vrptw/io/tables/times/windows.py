"""The windows and service times of a table's stops, as numbers on one clock."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import chain
from typing import Any, NamedTuple

from ...._model.display.words import MINUTES_A_DAY, Clock, listed
from ....errors import InputError
from ...decoding import located
from ...rows import shown
from ..cells import Table, is_blank
from ..numerals import Numerals
from .moments import Moment, Times, as_number, clock_of
from .numbered_windows import further_windows
from .plausibility import Edge, check_among_clock_times, doubt_about_minutes, doubt_about_service
from .ranges import Range, Ranges, ends_in, is_afternoon_unmarked
from .timeline import Timeline, first_day, on_day, past_midnight

_SHIFT = "shift (--shift)"
_LONG_SERVICE = 300
_MORNING = 7 * 60
_NIGHT_HINT = "a window can cross midnight only if the depot's does, as in 22:00 to 06:00"


class FleetHours(NamedTuple):
    """What the vehicles' times say about the clock of the stops."""

    shifts: Sequence[Range] = ()
    breaks: Sequence[Range] = ()
    has_units: bool = False


class Timing(NamedTuple):
    windows: list[list[float]]
    other_windows: dict[int, list[tuple[float, float]]]
    release: list[float] | None
    service: list[float]
    setup: list[float] | None
    timeline: Timeline
    hint: str | None  # for an error that the instance will raise
    doubt: str | None  # why the numbers cannot be minutes, should driving times be real ones


class TimingReader:
    def __init__(
        self, table: Table, numerals: Numerals, minutes_a_unit: float | None, notes: list[str]
    ) -> None:
        self._table, self._numerals, self._notes = table, numerals, notes
        self._given_unit = minutes_a_unit
        # The column of each end of a window.
        self._ends = ("window", "window") if table.has("window") else ("ready", "due")
        self._further_ends = further_windows(table.header)
        self._units = {
            field: table.header.minutes_a_unit(field)
            for field in chain(self._ends, *self._further_ends, ("service", "setup", "release"))
        }
        self._times = Times(table.cells(*_fields_of(table, "ready", "due")), numerals)
        self._replaced = 0  # how many rows have the given shift as their window
        # The node and the fields of each range that follows the first windows.
        self._further_cells: list[tuple[int, tuple[str, str]]] = []
        # By node, the fields of a first window that stands in a later column.
        self._first_cells: dict[int, tuple[str, str]] = {}

    def read(self, shift: Any, fleet: FleetHours, in_minutes: bool, is_real: bool) -> Timing:
        """`in_minutes`: something else makes the times minutes. `is_real`: driving times are."""
        ranges = self._ranges(shift)
        windows_end = len(ranges)
        ranges += self._releases()
        service, setup = self._service(), self._lengths("setup")
        others = [*fleet.shifts, *fleet.breaks]
        day = first_day(ranges[:windows_end]) or first_day([*ranges, *others])
        own_clock, clock = _clocks(ranges[:windows_end], [*ranges[windows_end:], *others], day)
        named = set(self._units.values()) - {None}
        in_minutes |= clock is not None or self._given_unit is not None or len(named) > 1
        in_minutes |= fleet.has_units or any(
            isinstance(length, timedelta) for length in service + setup
        )
        # A unit in a title counts where it differs from that of the other times.
        scales = {
            field: (unit or self._given_unit or 1.0) if in_minutes else 1.0
            for field, unit in self._units.items()
        }
        in_minutes |= named == {1.0}
        windows = [
            [
                self._number(index, end, moment, scales[self._field(index, end)], clock)
                for end, moment in enumerate(ends)
            ]
            for index, ends in enumerate(ranges)
        ]
        unitless = self._unitless(ranges)
        if unitless and clock == "time":
            check_among_clock_times(unitless, [*ranges, *others], self._place)
            self._notes.append("plain numbers among the clock times are minutes after midnight")
        elif unitless and clock is None and in_minutes:
            self._notes.append(
                "the windows are plain numbers, and so minutes; 8:30 is a clock time"
            )
        doubt = doubt_about_minutes(unitless, own_clock is not None)
        if self._given_unit is None and self._units["service"] is None:
            doubt = doubt or doubt_about_service(service, lambda n: self._table.place(n, "service"))
        if self._given_unit is None and self._units["setup"] is None:
            doubt = doubt or doubt_about_service(setup, lambda n: self._table.place(n, "setup"))
        if clock is None and self._given_unit not in (None, 1.0) and _fit_a_week(windows):
            clock = "time"  # since the user would not know their times again as minutes
        night, hint = None, None
        if clock == "time":
            night = past_midnight(windows, ranges, self._table.depots, fleet.shifts)
            if night is None and any(closes < opens for opens, closes in windows):
                hint = _NIGHT_HINT
        lengths, setups = (
            [scales[field] * t if isinstance(t, float) else as_number(t, None) for t in own]
            for field, own in (("service", service), ("setup", setup))
        )
        if in_minutes:
            self._note_what_is_odd(ranges[:windows_end], lengths, fleet)
        earliest = _earliest(windows[:windows_end], fleet, clock)
        windows = [[max(opens, earliest), closes] for opens, closes in windows]
        other_windows, release = self._further(windows, earliest)
        if clock == "time":
            self._note_night_windows(windows, other_windows)
        is_real |= clock is not None
        timeline = Timeline(
            clock, in_minutes, self._given_unit, is_real, night, day, [*ranges, *others]
        )
        return Timing(
            windows[: len(service)],
            other_windows,
            release,
            lengths,
            setups if any(setups) else None,
            timeline,
            hint,
            doubt,
        )

    def _ranges(self, shift: Any) -> list[Range]:
        """The first window of each stop, and then all the others."""
        self._replaced = 0 if shift is None else self._table.depots
        table = Table(self._table.header, self._table.rows[self._replaced :])
        texts = [*table.cells(*_fields_of(table, "window")), shift]
        reader = Ranges(texts, self._numerals, bool(self._given_unit))
        if table.has("window"):
            cells = table.column("window", reader.read_all)
            ranges = [windows[0] for windows in cells]
            for node, windows in enumerate(cells, self._replaced):
                ranges += windows[1:]
                self._further_cells += [(node, self._ends)] * (len(windows) - 1)
        else:
            ranges = list(zip(*(self._end(table, field) for field in self._ends), strict=True))
            self._note_unmarked_afternoons(table)
        for fields in self._further_ends:
            self._add_windows(table, fields, reader, ranges)
        if self._replaced:
            with located(_SHIFT):
                hours, day = reader.read(shift), first_day(ranges)
                ranges[:0] = [hours if day is None else on_day(day, hours)] * self._replaced
        if reader.shared_pm:
            texts = [shown(cell) for cell in dict.fromkeys(reader.shared_pm)]
            self._notes.append(f"PM is taken to hold for both times of {listed(texts)}")
        return ranges

    def _add_windows(
        self, table: Table, fields: tuple[str, str], reader: Ranges, ranges: list[Range]
    ) -> None:
        """An empty cell adds none, and an empty first window gives way to a later one."""
        if fields[0] == fields[1]:
            cells = table.column(fields[0], reader.read_all)
        else:
            cells = [[ends] for ends in zip(*(self._end(table, f) for f in fields), strict=True)]
        for row, windows in enumerate(cells):
            for ends in (ends for ends in windows if ends != (None, None)):
                if ranges[row] == (None, None):
                    ranges[row], self._first_cells[row + self._replaced] = ends, fields
                else:
                    ranges.append(ends)
                    self._further_cells.append((row + self._replaced, fields))

    def _releases(self) -> list[Range]:
        """Each as a window that never closes, so that it gets its unit and its day as those do."""
        table = self._table
        if not table.has("release"):
            return []
        times = Times([*dates_in(table), *table.cells("release")], self._numerals)
        moments = table.column("release", lambda cell: None if is_blank(cell) else times.read(cell))
        nodes = [node for node, moment in enumerate(moments) if moment is not None]
        self._further_cells += [(node, ("release", "release")) for node in nodes]
        return [(moments[node], None) for node in nodes]

    def _further(
        self, windows: list[list[float]], earliest: float
    ) -> tuple[dict[int, list[tuple[float, float]]], list[float] | None]:
        """The other windows and the release times, which follow the first window of each stop."""
        size, others = len(self._table.rows), dict[int, list[tuple[float, float]]]()
        release = [earliest] * size
        for (node, ends), (opens, closes) in zip(self._further_cells, windows[size:], strict=True):
            if "release" in ends:
                release[node] = opens
            else:
                others.setdefault(node, []).append((opens, closes))
        return others, release if self._table.has("release") else None

    def _end(self, table: Table, field: str) -> list[Moment | None]:
        if not table.has(field):
            self._note_absent(field, "that end of each window is open")
            return [None] * len(table.rows)
        return table.column(field, lambda cell: None if is_blank(cell) else self._times.read(cell))

    def _lengths(self, field: str) -> list[float | timedelta]:
        cells = [self._table.cell(row, field) for row in self._table.rows]
        return self._table.column(
            field, lambda c: 0.0 if c is None else self._times.read_length(c), cells
        )

    def _service(self) -> list[float | timedelta]:
        table = self._table
        if not table.has("service"):
            self._note_absent("service", "service takes no time")
        lengths = self._lengths("service")
        is_scaled = self._given_unit not in (None, 1.0) and not self._units["service"]
        if is_scaled and any(isinstance(length, float) and length for length in lengths):
            self._notes.append(
                "time_unit (--time-unit) also holds for the service times; "
                "a title such as 'service (min)' gives them their own"
            )
        return lengths

    def _number(
        self, index: int, end: int, moment: Moment | None, scale: float, clock: object
    ) -> float:
        if moment is None:
            return math.inf if end else -math.inf
        try:
            return (scale if isinstance(moment, float) else 1) * as_number(moment, clock)
        except InputError as error:
            raise InputError(f"{self._place(index, end)}: {error}") from None

    def _unitless(self, ranges: list[Range]) -> list[Edge]:
        """The numbers that are minutes only for want of a unit."""
        return [
            Edge(index, end, moment)
            for index, ends in enumerate(ranges if self._given_unit is None else [])
            for end, moment in enumerate(ends)
            if isinstance(moment, float) and moment not in (0, math.inf)
            if self._units[self._field(index, end)] is None
        ]

    def _field(self, index: int, end: int) -> str:
        further = index - len(self._table.rows)
        if further < 0:
            return self._first_cells.get(index, self._ends)[end]
        return self._further_cells[further][1][end]

    def _place(self, index: int, end: int) -> str:
        further = index - len(self._table.rows)
        node = index if further < 0 else self._further_cells[further][0]
        return (
            _SHIFT if index < self._replaced else self._table.place(node, self._field(index, end))
        )

    def _note_absent(self, field: str, meaning: str) -> None:
        self._notes.append(
            f"there is no {field} column, so {meaning}; --columns {field}=TITLE names one"
        )

    def _note_unmarked_afternoons(self, table: Table) -> None:
        """The hours from 7 on are common in the morning, so only earlier ones are odd."""
        odd = [
            f"{table.place(node)} ({ready} to {due})"
            for node, (ready, due) in enumerate(
                zip(table.cells("ready"), table.cells("due"), strict=False)
            )
            if is_afternoon_unmarked(ready, due) and ":" in ready and int(ready.split(":")[0]) < 7
        ]
        if odd:
            self._notes.append(f"a time without PM is read as before noon: {listed(odd)}")

    def _note_night_windows(
        self, windows: list[list[float]], others: dict[int, list[tuple[float, float]]]
    ) -> None:
        """As in "8:00-12:00; 2:00-4:00"."""
        odd = [
            self._table.place(node)
            for node, later in others.items()
            if any(opens < min(windows[node][0], _MORNING) for opens, _ in later)
        ]
        if odd:
            self._notes.append(f"a further window without PM is read as before noon: {listed(odd)}")

    def _note_what_is_odd(
        self, ranges: list[Range], service: list[float], fleet: FleetHours
    ) -> None:
        long = [
            f"{self._table.place(node)} ({length / 60:.3g} hours)"
            for node, length in enumerate(service)
            if length >= _LONG_SERVICE
        ]
        if long:
            self._notes.append(
                f"service takes very long in {listed(long)}; "
                "a title such as 'service (s)' sets its unit"
            )
        depots, always = self._table.depots, (None, None)
        has_shifts = bool(fleet.shifts) and always not in fleet.shifts
        if always in ranges[:depots] and not has_shifts and any(ends != always for ends in ranges):
            which = (
                "the depot"
                if depots == 1
                else f"the depot in {self._table.place(ranges.index(always))}"
            )
            self._notes.append(
                f"{which} has no hours, so vehicles may leave from midnight on and return at any "
                f"time; {_SHIFT} sets them"
            )


def dates_in(table: Table) -> list[Any]:
    """The cells and ends of the windows, which may show the order of day and month."""
    ends, ranges = _fields_of(table, "ready", "due"), _fields_of(table, "window")
    return [*table.cells(*ends), *ends_in(table.cells(*ranges))]


def _fields_of(table: Table, *kinds: str) -> list[str]:
    """Of all windows, whatever their number."""
    return [field for field in table.header.index_of if field.partition(" ")[0] in kinds]


def _clocks(windows: list[Range], others: list[Range], day: datetime | None) -> tuple[Clock, Clock]:
    """That of the windows alone, and that of all times."""
    ready, due = zip(*windows, strict=True)
    own = clock_of([*ready, *due])
    if isinstance(own, datetime):
        return own, own
    return own, clock_of([day, *(moment for ends in others for moment in ends)]) or own


def _earliest(windows: list[list[float]], fleet: FleetHours, clock: Clock) -> float:
    """When a window without an opening opens."""
    edges = [0.0, *(edge for window in windows for edge in window if edge > -math.inf)]
    if (start := first_day(fleet.shifts)) is not None:
        with suppress(InputError):  # which the shift's own cell will raise
            edges.append(as_number(start, clock))
    return min(edges)


def _fit_a_week(windows: list[list[float]]) -> bool:
    edges = [edge for window in windows for edge in window if math.isfinite(edge)]
    return bool(edges) and min(edges) >= 0 and max(edges) <= 7 * MINUTES_A_DAY
