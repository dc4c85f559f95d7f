"""The times of a fleet table: shifts and breaks."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from ...._model.display.words import counted
from ....errors import InputError
from ....vehicle import Break
from ..cells import Table, items_in
from ..columns.of_fleet import FLEET
from ..columns.vocabulary import TIME_UNITS
from ..times.moments import Times
from ..times.ranges import Range, Ranges
from ..times.timeline import USUAL_BREAK, Timeline
from ..times.windows import FleetHours
from ..values import has_time_units

# As written: its length, unless it fills its window, and that window.
_Break = tuple[float | timedelta | None, Range]
_SHIFT_ENDS = ("shift_start", "shift_end")
_BREAK_RANGES = ("break_window", "break_hours")
_BREAK_ENDS = ("break_earliest", "break_latest", "break_from", "break_to")
# In minutes. Clock times that would make a longer one are taken to be the wrong way round.
_LONGEST_SHIFT, _LONGEST_BREAK_WINDOW = 20 * 60, 12 * 60


class HoursReader:
    """Times are read at once, since they bear on the stops' clock, and become numbers later."""

    def __init__(self, table: Table, dates: Iterable[Any], has_unit: bool) -> None:
        self._table, dates, numerals = table, list(dates), table.numerals
        self._times = Times([*table.cells_of(*_SHIFT_ENDS, *_BREAK_ENDS), *dates], numerals)
        self._ranges = Ranges(table.cells_of("shift", *_BREAK_RANGES), numerals, has_unit, dates)
        self.shift_field = next(filter(table.has, _SHIFT_ENDS), "shift")
        self.break_field = next(filter(table.has, (*_BREAK_RANGES, *_BREAK_ENDS)), "break")
        self._shifts, self._breaks = self._read_shifts(), self._read_breaks()
        timed = ("shift", "break", *_SHIFT_ENDS, *_BREAK_RANGES, *_BREAK_ENDS)
        windows = [window for breaks in self._breaks for _, window in breaks]
        self.hours = FleetHours(self._shifts, windows, has_time_units(table, FLEET, *timed))

    def columns(self, timeline: Timeline, opening: float, notes: list[str]) -> dict[str, list[Any]]:
        """By the arguments of `Vehicle`."""

        def shift(ends: Range) -> tuple[float, float] | None:
            if ends == (None, None):
                return None
            return timeline.span(ends, self._unit(self.shift_field), opening, _LONGEST_SHIFT)

        table = self._table
        if len({self._unit(field) for field in _SHIFT_ENDS if table.has(field)}) > 1:
            cause = "the titles of shift start and shift end must have the same unit"
            raise InputError(table.body.about(cause))
        shifts = table.read(self.shift_field, shift, self._shifts)
        starts = [max(opening, hours[0]) if hours else opening for hours in shifts]
        notes += map(table.body.about, self._ranges.notes)
        return {"shift": shifts, "breaks": self._timed_breaks(timeline, starts)}

    def _unit(self, field: str) -> float | None:
        """In minutes."""
        return TIME_UNITS.get(column.unit) if (column := self._table.column(field)) else None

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
            unit = self._unit(self.break_field) if self.break_field != "break" else None
            first, last = timeline.span(ends, unit, start, _LONGEST_BREAK_WINDOW)
            if length is None:
                return Break(last - first, first, first)
            if is_whole and last - length < first <= last:
                raise InputError("the break is longer than the time between its two ends")
            return Break(length, first, last - length * is_whole)

        def all_timed(row: tuple[list[float | None], list[_Break], float]) -> list[Break]:
            lengths, written, start = row
            return [timed(t, ends, start) for t, (_, ends) in zip(lengths, written, strict=True)]

        lengths = table.read("break", untimed, self._breaks)
        rows = list(zip(lengths, self._breaks, starts, strict=True))
        return table.read(self.break_field, all_timed, rows)

    def _read_breaks(self) -> list[list[_Break]]:
        table, field = self._table, self.break_field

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

        lengths = self._table.read_filled(
            "break", lambda c: list(map(self._times.read_length, items_in(c)))
        )
        windows = (
            self._table.read_filled(field, self._ranges.read_all)
            if field in _BREAK_RANGES
            else self._break_ends()
        )
        return table.read(field, paired, list(zip(lengths, windows, strict=True)))

    def _break_ends(self) -> list[list[Range] | None]:
        """One time alone, as under Lunch start, is when the break begins."""
        earliest, latest, starts, ends = (
            self._table.read_filled(f, self._times.read) for f in _BREAK_ENDS
        )
        table = self._table
        opens = starts if table.has("break_from") else earliest
        closes = ends if table.has("break_to") else latest if table.has("break_latest") else starts
        pairs = zip(opens, closes, strict=True)
        return [None if pair == (None, None) else [pair] for pair in pairs]

    def _read_shifts(self) -> list[Range]:
        if self._table.has("shift"):
            return self._table.read("shift", self._ranges.read)
        starts, ends = (self._table.read_filled(field, self._times.read) for field in _SHIFT_ENDS)
        return list(zip(starts, ends, strict=True))
