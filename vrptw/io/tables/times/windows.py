"""The windows and service times of a table's stops, as numbers on one clock."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from ...._model.display.words import MINUTES_A_DAY, Clock, listed, time_text
from ....errors import InputError
from ...decoding import located
from ...questions import Answer, Log
from ..cells import Table, text_of
from ..columns.account import WINDOW_FIELDS, Column
from ..columns.contents import Contents
from ..columns.vocabulary import TIME_UNITS
from .moments import Times, as_number, clock_of
from .plausibility import Edge, check_among_clock_times, doubt_about_minutes, doubt_about_service
from .ranges import Range, Ranges, ends_in
from .timeline import Timeline, first_day, on_day, past_midnight

_SHIFT = "shift (--shift)"
_LONG_SERVICE = 300
_DAWN, _MORNING = 5 * 60, 7 * 60
_OPEN = (None, None)
_NIGHT_HINT = "a window can cross midnight only if the depot's does, as in 22:00 to 06:00"


class FleetHours(NamedTuple):
    """What the vehicles' times say about the clock of the stops."""

    shifts: Sequence[Range] = ()
    breaks: Sequence[Range] = ()
    has_units: bool = False


class Timing(NamedTuple):
    arguments: dict[str, Any]  # of `Instance`
    timeline: Timeline
    hint: str | None  # for an error that the instance will raise
    doubt: str | None  # why the numbers cannot be minutes, should driving times be real ones


class _Written(NamedTuple):
    """A window. A release and an appointment pass for one, to get their unit and their day."""

    node: int
    ends: Range
    columns: tuple[Column | None, Column | None]
    role: str = "window"


class TimingReader:
    def __init__(self, table: Table, minutes_a_unit: float | None, shift: Any, log: Log) -> None:
        self._table, self._given_unit, self._log = table, minutes_a_unit, log
        self._replaced = 0 if shift is None else table.depots  # so many have the given shift
        self._times = Times([*dates_in(table), *table.cells_of("release")], table.numerals)
        # The first window of each stop, and then all the others.
        self._written = self._windows(shift)
        self._windows_end = len(self._written)
        for column in table.account.every("release", "appointment"):
            for node, moment in enumerate(table.read_filled(column, self._times.read)):
                if moment is not None:
                    ends = (moment, None if column.field == "release" else moment)
                    self._written.append(_Written(node, ends, (column, column), column.field))

    def read(self, fleet: FleetHours, in_minutes: bool, is_real: bool) -> Timing:
        """`in_minutes`: something else makes the times minutes. `is_real`: driving times are."""
        table, notes, count = self._table, self._log.notes, self._windows_end
        ranges, others = [own.ends for own in self._written], [*fleet.shifts, *fleet.breaks]
        lengths = {field: self._lengths(field) for field in ("service", "setup")}
        day = first_day(ranges[:count]) or first_day([*ranges, *others])
        own_clock, clock = _clocks(ranges[:count], [*ranges[count:], *others], day)
        timed = table.account.every("ready", "due", "window", "release", "appointment", *lengths)
        named = {TIME_UNITS[column.unit] for column in timed if column.unit}
        in_minutes |= clock is not None or self._given_unit is not None or len(named) > 1
        in_minutes |= any(isinstance(t, timedelta) for own in lengths.values() for t in own)
        # A unit in a title counts where it differs from that of the other times.
        is_scaled = in_minutes = in_minutes or fleet.has_units
        in_minutes |= named == {1.0}

        def scale(column: Column | None) -> float:
            unit = TIME_UNITS.get(column.unit) if column else None
            return (unit or self._given_unit or 1.0) if is_scaled else 1.0

        windows = [self._numbers(index, scale, clock) for index in range(len(ranges))]
        unitless = self._unitless()
        if unitless and clock == "time":
            check_among_clock_times(unitless, [*ranges, *others], self._place)
            notes.append("plain numbers among the clock times are minutes after midnight")
        elif unitless and clock is None and in_minutes:
            notes.append("the windows are plain numbers, and so minutes; 8:30 is a clock time")
        doubt, minutes = doubt_about_minutes(unitless, own_clock is not None), {}
        for field, own in lengths.items():
            factor = scale(column := table.column(field))
            minutes[field] = [
                factor * t if isinstance(t, float) else as_number(t, None) for t in own
            ]
            if column and not column.unit and self._given_unit is None:
                doubt = doubt or doubt_about_service(own, lambda node: table.place(node, column))
        if clock is None and self._given_unit not in (None, 1.0) and _fit_a_week(windows):
            clock = "time"  # since the user would not know their times again as minutes
        night, hint = None, None
        if clock == "time":
            night = past_midnight(windows, ranges, table.depots, fleet.shifts)
            if night is None:
                hint = _NIGHT_HINT if any(closes < opens for opens, closes in windows) else None
                self._ask_about_afternoons(windows, fleet.shifts)
        if in_minutes:
            self._note_what_is_odd(minutes["service"], fleet)
        arguments = self._arguments(windows, _earliest(windows[:count], fleet, clock), clock)
        arguments["service_time"] = minutes["service"]
        arguments["setup_time"] = minutes["setup"] if any(minutes["setup"]) else None
        is_real |= clock is not None
        written = [*ranges, *others]
        timeline = Timeline(clock, in_minutes, self._given_unit, is_real, night, day, written)
        return Timing(arguments, timeline, hint, doubt)

    def _windows(self, shift: Any) -> list[_Written]:
        """An empty cell adds none, and an empty first window gives way to a later one."""
        table, get, first = self._table, self._table.account.get, self._replaced
        reader = Ranges([*table.cells_of("window"), shift], table.numerals, bool(self._given_unit))
        firsts = [_Written(node, _OPEN, (None, None)) for node in range(len(table.rows))]
        further = []
        for part in sorted({own.part for own in table.account.every("ready", "due", "window")}):
            if column := get("window", part):
                columns, cells = (column, column), table.read_filled(column, reader.read_all, first)
            else:
                columns = get("ready", part), get("due", part)  # type: ignore[assignment]
                ends = (
                    table.read_filled(own or "none", self._times.read, first) for own in columns
                )
                cells = [[pair] for pair in zip(*ends, strict=True)]
            for node, ranges in enumerate(cells):
                for pair in (pair for pair in ranges or () if pair != _OPEN):
                    if firsts[node].ends == _OPEN:
                        firsts[node] = _Written(node, pair, columns)
                    else:
                        further.append(_Written(node, pair, columns))
        if first:
            with located(_SHIFT):
                hours, day = reader.read(shift), first_day(own.ends for own in (*firsts, *further))
                hours = hours if day is None else on_day(day, hours)
            firsts[:first] = [_Written(node, hours, (None, None)) for node in range(first)]
        self._log.notes.extend(reader.notes)
        return firsts + further

    def _lengths(self, field: str) -> list[float | timedelta]:
        table, column = self._table, self._table.column(field)
        lengths = [own or 0.0 for own in table.read_filled(field, self._times.read_length)]
        if field == "service" and column is None:
            self._log.notes.append("there is no column of service times, so service takes no time")
        elif column and not column.unit and self._given_unit not in (None, 1.0) and any(lengths):
            self._log.notes.append(
                f"time_unit (--time-unit) also holds for the {field} times; "
                f"a title such as '{field} (min)' gives them their own"
            )
        return lengths

    def _numbers(self, index: int, scale: Any, clock: Clock) -> list[float]:
        _, ends, columns, _ = self._written[index]
        window = [-math.inf, math.inf]
        for end, moment in enumerate(ends):
            try:
                if moment is not None:
                    factor = scale(columns[end]) if isinstance(moment, float) else 1
                    window[end] = factor * as_number(moment, clock)
            except InputError as error:
                raise InputError(f"{self._place(index, end)}: {error}") from None
        return window

    def _arguments(
        self, windows: list[list[float]], earliest: float, clock: Clock
    ) -> dict[str, Any]:
        size, others = len(self._table.rows), dict[int, list[list[float]]]()
        windows = [[max(opens, earliest), closes] for opens, closes in windows]
        release = [earliest] * size
        for index, (node, _, _, role) in enumerate(self._written[size:], size):
            moment = windows[index][0]
            if role == "release":
                release[node] = moment
            elif role == "window":
                others.setdefault(node, []).append(windows[index])
            elif any(
                first <= moment <= last for first, last in (windows[node], *others.pop(node, ()))
            ):
                windows[node] = windows[index]
            else:
                cause = f"{time_text(clock, moment)} is outside the stop's window"
                raise InputError(f"{self._place(index, 0)}: {cause}")
        has_release = any(own.role == "release" for own in self._written[size:])
        return {
            "time_windows": windows[:size],
            "other_windows": others,
            "release": release if has_release else None,
        }

    def _unitless(self) -> list[Edge]:
        """The numbers that are minutes only for want of a unit."""
        return [
            Edge(index, end, moment)
            for index, own in enumerate(self._written if self._given_unit is None else [])
            for end, moment in enumerate(own.ends)
            if isinstance(moment, float) and moment not in (0, math.inf)
            if not ((column := own.columns[end]) and column.unit)
        ]

    def _place(self, index: int, end: int) -> str:
        node, _, columns, _ = self._written[index]
        return _SHIFT if index < self._replaced else self._table.place(node, columns[end])

    def _ask_about_afternoons(self, windows: list[list[float]], shifts: Sequence[Range]) -> None:
        """Among daytime windows, 2:00 is likely 14:00, unless vehicles are said to work then."""
        table, depots = self._table, self._table.depots
        starts = [as_number(start, None) for start, _ in shifts if isinstance(start, timedelta)]
        starts += [opens for opens, _ in windows[:depots] if opens > -math.inf]
        closed = [closes for _, closes in windows[depots:] if closes < math.inf]
        is_daytime = 3 * sum(closes > _MORNING for closes in closed) >= len(closed)
        odd = []
        for index, (opens, closes) in enumerate(windows[depots:] if is_daytime else (), depots):
            end = int(opens == -math.inf)
            moment, (node, ends, columns, role) = windows[index][end], self._written[index]
            if not 60 <= moment < (_MORNING if closes <= _MORNING else _DAWN) or role == "release":
                continue
            is_worked = min(starts, default=math.inf) <= moment
            text = text_of(table.with_rows([table.rows[node]]).cells(columns[end] or "none")[0])
            is_marked = re.search(r"\d\s*a\.?m" + r"|^0[56]" * (moment >= _DAWN), text, re.I)
            # As in 0:00 to 18:00, an early opening may only say that the stop is always open.
            is_long = closes < math.inf and closes - opens >= MINUTES_A_DAY / 2 and text[:1] == "0"
            if isinstance(ends[end], timedelta) and not (is_worked or is_marked or is_long):
                odd.append((index, end, text))
        if odd:
            index, end, text = odd[0]
            self._log.ask(
                f"{self._place(index, end)}: {text!r:.60} would be at night, among daytime windows"
                + f", and so would {len(odd) - 1:,} more" * (len(odd) > 1),
                Answer("it is in the afternoon: write it as 14:00, or with PM"),
                Answer("vehicles do work that early", "shift", "FROM-TO", "FROM-TO"),
            )

    def _note_what_is_odd(self, service: list[float], fleet: FleetHours) -> None:
        table, notes = self._table, self._log.notes
        long = [node for node, length in enumerate(service) if length >= _LONG_SERVICE]
        if places := [f"{table.place(node)} ({service[node] / 60:.3g} hours)" for node in long]:
            notes.append(
                f"service takes very long in {listed(places)}; "
                "a title such as 'service (s)' sets its unit"
            )
        ranges = [own.ends for own in self._written[: self._windows_end]]
        has_shifts = bool(fleet.shifts) and _OPEN not in fleet.shifts
        if _OPEN in ranges[: table.depots] and not has_shifts and any(r != _OPEN for r in ranges):
            which = f" in {table.place(ranges.index(_OPEN))}" * (table.depots > 1)
            notes.append(
                f"the depot{which} has no hours, so vehicles may leave from midnight on and return "
                f"at any time; {_SHIFT} sets them"
            )


def dates_in(table: Table) -> list[Any]:
    """The cells and ends of the windows, which may show the order of day and month."""
    texts = {
        cell for cell in table.cells_of("ready", "due", "appointment") if isinstance(cell, str)
    }
    return [*texts, *ends_in(table.cells_of("window"))]


def day_of_windows(table: Table) -> datetime | None:
    """The first date among the first rows, if they have dates."""
    columns = [Contents(table.rows, column) for column in table.account.every(*WINDOW_FIELDS)]
    ranges = [ends for column in columns for ends in column.ranges.values()]
    return first_day([*ranges, *((time, None) for c in columns for time in c.times.values())])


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
