"""The times of a fleet table: shifts, and the clock of its breaks."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ....errors import InputError
from ...questions import Log
from ..cells import Table
from ..columns.of_fleet import FLEET
from ..times.moments import Times
from ..times.ranges import Range, Ranges
from ..times.timeline import Timeline
from ..times.windows import FleetHours
from ..values import has_time_units, minutes_of
from .breaks import BREAK_ENDS, BREAK_LIMITS, BREAK_RANGES, BreakReader

_SHIFT_ENDS = ("shift_start", "shift_end")
# In minutes. Clock times that would make a longer one are taken to be the wrong way round.
_LONGEST_SHIFT = 20 * 60


class HoursReader:
    """Times are read at once, since they bear on the stops' clock, and become numbers later."""

    def __init__(self, table: Table, dates: Iterable[Any], has_unit: bool) -> None:
        self._table, dates, numerals = table, list(dates), table.numerals
        self._times = Times([*table.cells_of(*_SHIFT_ENDS, *BREAK_ENDS), *dates], numerals)
        self._ranges = Ranges(table.cells_of("shift", *BREAK_RANGES), numerals, has_unit, dates)
        self.shift_field = next(filter(table.has, _SHIFT_ENDS), "shift")
        self._shifts = self._read_shifts()
        self._breaks = BreakReader(table, self._times, self._ranges)
        self.break_field = self._breaks.field
        timed = ("shift", "break", *_SHIFT_ENDS, *BREAK_RANGES, *BREAK_ENDS, *BREAK_LIMITS)
        has_units = has_time_units(table, FLEET, *timed)
        self.hours = FleetHours(self._shifts, self._breaks.windows, has_units)

    def columns(self, timeline: Timeline, opening: float, log: Log) -> dict[str, list[Any]]:
        """By the arguments of `Vehicle`."""
        table = self._table

        def shift(ends: Range) -> tuple[float, float] | None:
            if ends == (None, None):
                return None
            return timeline.span(ends, minutes_of(table, self.shift_field), opening, _LONGEST_SHIFT)

        if len({minutes_of(table, field) for field in _SHIFT_ENDS if table.has(field)}) > 1:
            cause = "the titles of shift start and shift end must have the same unit"
            raise InputError(table.body.about(cause))
        shifts = table.read(self.shift_field, shift, self._shifts)
        starts = [max(opening, hours[0]) if hours else opening for hours in shifts]
        log.notes += map(table.body.about, self._ranges.notes)
        return {"shift": shifts, "breaks": self._breaks.timed(timeline, starts, log)}

    def _read_shifts(self) -> list[Range]:
        if self._table.has("shift"):
            return self._table.read("shift", self._ranges.read)
        starts, ends = (self._table.read_filled(field, self._times.read) for field in _SHIFT_ENDS)
        return list(zip(starts, ends, strict=True))
