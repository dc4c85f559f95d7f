"""The day that a clock time belongs to, and a fleet's times on the clock of its stops."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from ...._model.display.words import MINUTES_A_DAY, Clock, time_text
from ...._model.validation.checks import time_window
from ....errors import InputError
from .moments import as_number
from .plausibility import Edge, check_among_clock_times, doubt_about_length, doubt_about_minutes
from .ranges import Range, on_day_of

_MIDNIGHT = timedelta()
# In minutes. Beyond these, a limit on a day, a break, a ride or lateness may be in another unit.
USUAL_DAY = (24.0, 7.0 * MINUTES_A_DAY)
USUAL_BREAK = (2.0, 12.0 * 60)
USUAL_RIDE = (2.0, 1.0 * MINUTES_A_DAY)
USUAL_LATENESS = (0.99, 8.0 * 60)


class Night(NamedTuple):
    """Work that goes on past midnight: when the first of it begins, and when the last ends."""

    opening: float
    closing: float

    def place(self, window: Sequence[float]) -> list[float]:
        """Times before the opening belong to the next day."""
        ready, due = (t + MINUTES_A_DAY if t < self.opening else t for t in window)
        # Unless the window is already open when the shift begins.
        is_open = ready > due or (due == math.inf and window[0] > self.closing)
        ready = window[0] if is_open and window[0] <= self.opening else ready
        # A day shift may begin before a night shift ends.
        return [ready, due + MINUTES_A_DAY if due < ready and due <= self.closing else due]


class Timeline(NamedTuple):
    """How the stops' times were read, so that others can be read by the same rules."""

    clock: Clock
    in_minutes: bool
    given_unit: float | None
    is_real: bool  # whether driving takes real minutes, so that a number can be implausible
    night: Night | None
    day: datetime | None  # the first, among date-times
    ranges: list[Range]  # as written, with a depot's first

    def minutes_a_unit(self, titled: float | None) -> float:
        return (titled or self.given_unit or 1.0) if self.in_minutes else 1.0

    def notes_on_a_bare_rate(self, title: str) -> list[str]:
        """For a price of time whose title has no unit."""
        per_time = self.minutes_a_unit(None)
        unit = "a minute" if per_time == 1 else "an hour" if per_time > 1 else "a second"
        note = (
            f"the {title} is that of {unit}; a title such as '{title} (per hour)' sets another unit"
        )
        return [note] * self.in_minutes

    def length(
        self, length: float | timedelta, titled: float | None, usual: tuple[float, float]
    ) -> float:
        if isinstance(length, timedelta):
            return as_number(length, None)
        is_bare = titled is None and self.given_unit is None
        if self.is_real and is_bare and (doubt := doubt_about_length(length, usual)):
            raise InputError(doubt)
        return length * self.minutes_a_unit(titled)

    def span(
        self, ends: Range, titled: float | None, not_before: float, longest: float
    ) -> tuple[float, float]:
        """Clock times that are over by `not_before` are those of the next day.

        Two that run backwards cross midnight, if that takes no more than `longest`.
        """
        if titled is None and self.given_unit is None:
            self._check_bare_numbers(ends)
        start, end = ends
        written = window = self._numbers(
            ends if self.day is None else on_day(self.day, ends), titled
        )
        if self.night is not None:
            window = self.night.place(written)
            if window[1] < not_before:
                window = [moment + MINUTES_A_DAY for moment in window]
        elif self.day is not None and window[1] < not_before:
            window = self._numbers(on_day(on_day_of(self.day, timedelta(days=1)), ends), titled)
        elif self.day is None and end == _MIDNIGHT:
            window = [written[0], MINUTES_A_DAY]
        is_possible = 0 <= window[1] - window[0] <= longest
        if (
            isinstance(start, timedelta)
            and isinstance(end, timedelta)
            and end < start
            and not is_possible
        ):
            opens, closes = (time_text("time", as_number(t, None)) for t in (start, end))
            hint = "; it can cross midnight only if the depot's hours do, or if it has none"
            raise InputError(
                f"it closes at {closes}, before it opens at {opens}"
                + hint * (self.night is None and self.day is None)
            )
        return time_window("it", window, self.clock)

    def _numbers(self, ends: Range, titled: float | None) -> list[float]:
        scale = self.minutes_a_unit(titled)
        return [
            open_end
            if moment is None
            else as_number(moment, self.clock) * (scale if isinstance(moment, float) else 1)
            for moment, open_end in zip(ends, (-math.inf, math.inf), strict=True)
        ]

    def _check_bare_numbers(self, ends: Range) -> None:
        edges = [
            Edge(0, end, moment)
            for end, moment in enumerate(ends)
            if isinstance(moment, float) and moment not in (0, math.inf)
        ]
        if edges and self.clock == "time":
            check_among_clock_times(
                edges, self.ranges, lambda _, end: ("its start", "its end")[end]
            )
        if self.is_real and (doubt := doubt_about_minutes(edges, self.clock is not None)):
            raise InputError(doubt)


def first_day(ranges: Iterable[Range]) -> datetime | None:
    dated = (moment for ends in ranges for moment in ends if isinstance(moment, datetime))
    return min(dated, key=lambda moment: moment.replace(tzinfo=None), default=None)


def on_day(day: datetime, shift: Range) -> Range:
    """With this date for each end that is a clock time."""
    start, end = shift
    if isinstance(start, timedelta):
        start = on_day_of(day, start)
    if isinstance(end, timedelta):
        end = on_day_of(
            day, end, start if isinstance(start, datetime) and shift[0] != start else None
        )
    return start, end


def past_midnight(
    windows: list[list[float]], ranges: list[Range], depots: int, shifts: Iterable[Range]
) -> Night | None:
    """Moves clock times that belong to the next day. The depots' hours say which, or the shifts."""
    if night := _night_of(windows[:depots]):
        windows[:] = map(night.place, windows)
        return night
    closed = [window for window in windows[:depots] if window[1] < math.inf]
    if len(closed) < depots:
        worked = [
            [as_number(start, None), as_number(end, None) or MINUTES_A_DAY]
            for start, end in shifts
            if isinstance(start, timedelta) and isinstance(end, timedelta)
        ]
        night = _night_of([*closed, *worked])
    for index, (_, due) in enumerate(ranges):
        if night is not None and index >= depots:
            windows[index] = night.place(windows[index])
        elif due == _MIDNIGHT:
            windows[index][1] = MINUTES_A_DAY
    return night


def _night_of(spans: list[list[float]]) -> Night | None:
    closings = [closes for opens, closes in spans if closes < opens]
    if not closings:
        return None
    return Night(min(opens for opens, _ in spans if opens > -math.inf), max(closings))
