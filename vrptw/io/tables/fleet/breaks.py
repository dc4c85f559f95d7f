"""The breaks of a fleet table: each has a length, and a window or a limit on driving or work."""

from __future__ import annotations

import math
from datetime import timedelta
from itertools import zip_longest
from typing import Any, NamedTuple

from ...._model.display.words import counted, listed
from ....errors import InputError
from ....vehicle import Break
from ...questions import Answer, Log
from ..cells import Table, entries_in
from ..columns import kinds
from ..times.moments import Times
from ..times.ranges import Range, Ranges
from ..times.timeline import USUAL_BREAK, USUAL_DAY, Timeline
from ..values import minutes_of

BREAK_RANGES = ("break_window", "break_hours")
BREAK_ENDS = ("break_earliest", "break_latest", "break_from", "break_to")
BREAK_LIMITS = ("break_after_driving", "break_after_work")
# In minutes. Clock times that would make a longer one are taken to be the wrong way round.
_LONGEST_WINDOW = 12 * 60
# In minutes, as the European directive on working time has it.
_USUAL_WORK = 6 * 60
_LIMIT = kinds.length(USUAL_DAY, 9 * 60)
_LISTS = "as in '30; 45' beside '11:30-13:00;' and '; 4.5 h'"


class _Written(NamedTuple):
    length: float | timedelta | None  # None if it fills its window
    window: Range | None
    limits: tuple[Any, Any] = (None, None)  # its entries under `BREAK_LIMITS`

    @property
    def is_bare(self) -> bool:
        return self.window is None and self.limits == (None, None)


class BreakReader:
    def __init__(self, table: Table, times: Times, ranges: Ranges) -> None:
        self._table, self._times = table, times
        #: The one that a fault of a whole break is laid at.
        self.field = next(filter(table.has, (*BREAK_RANGES, *BREAK_ENDS)), "break")
        # A window holds for the start of a break, but from and to hold for all of it.
        self._is_whole = table.has("break_hours", "break_to")

        def lengths_in(cell: Any) -> list[Any]:
            return [None if own is None else times.read_length(own) for own in entries_in(cell)]

        def windows_in(cell: Any) -> list[Range | None]:
            if not isinstance(cell, str):
                return [*ranges.read_all(cell)]
            entries = entries_in(cell)
            return [w for own in entries for w in (ranges.read_all(own) if own else [None])]

        columns = (
            table.read_filled("break", lengths_in),
            table.read_filled(self.field, windows_in)
            if self.field in BREAK_RANGES
            else self._ends(),
            *(table.read_filled(field, entries_in) for field in BREAK_LIMITS),
        )
        rows = [[own or [] for own in row] for row in zip(*columns, strict=True)]
        self._rows = table.read(self.field, lambda row: self._written(*row), rows)
        self.windows = [own.window or (None, None) for row in self._rows for own in row]

    def timed(self, timeline: Timeline, starts: list[float], log: Log) -> list[list[Break]]:
        """`starts` are those of the vehicles' days."""
        table, unit = self._table, minutes_of(self._table, "break")

        def lengths_of(row: list[_Written]) -> list[float | None]:
            return [
                None if t is None else Break(timeline.length(t, unit, USUAL_BREAK)).duration
                for t, *_ in row
            ]

        def all_timed(kind: int) -> list[Break]:
            own = zip(self._rows[kind], lengths[kind], driving[kind], work[kind], strict=True)
            found = (self._break(*each, timeline, starts[kind]) for each in own)
            return [pause for pause in found if pause is not None]

        lengths = table.read("break", lengths_of, self._rows)
        driving, work = self._limits(0, timeline), self._limits(1, timeline)
        self._account_for_bare_ones(timeline, log)
        return table.read(self.field, all_timed, range(len(self._rows)))

    def _written(
        self, lengths: list[Any], windows: list[Range | None], driving: list[Any], work: list[Any]
    ) -> list[_Written]:
        """The cells of a row list its breaks side by side."""
        limits = list(zip_longest(driving, work))
        if all(own == (None, None) for own in limits):
            return self._in_windows([t for t in lengths if t is not None], [*filter(None, windows)])
        if self.field in BREAK_ENDS and (None, None) in limits and len(limits) == len(lengths):
            windows = [None] * limits.index((None, None)) + windows  # those cells hold no lists
        breaks = []
        for length, window, own in zip_longest(lengths, windows, limits):
            pause = _Written(
                length, None if window == (None, None) else window, own or (None, None)
            )
            if pause.window and pause.limits != (None, None):
                raise InputError(
                    "a break has a window, or comes after driving or work, but not both; give two "
                    f"breaks with an empty entry for each, {_LISTS}"
                )
            if length is None and not pause.is_bare:
                raise InputError(
                    f"each break needs a length, under a title such as break (min), {_LISTS}"
                )
            breaks += [pause] * bool(length)
        return breaks

    def _in_windows(self, lengths: list[Any], windows: list[Range]) -> list[_Written]:
        if not windows:
            return [_Written(length, None) for length in lengths if length]
        if not self._table.has("break") and self._is_whole:
            if any(None in ends for ends in windows):
                raise InputError("a break needs a length, or both its ends")
            return [_Written(None, ends) for ends in windows]
        if not self._table.has("break"):
            raise InputError("a break needs a length too, under a title such as break (min)")
        if len(windows) != len(lengths):
            raise InputError(
                f"the row has {counted(len(lengths), 'break')} and "
                f"{counted(len(windows), 'window')}; each break needs a window for its start, "
                "with semicolons between them"
            )
        # A break of no length is none, and must not tie the driver to its window.
        return [_Written(*pair) for pair in zip(lengths, windows, strict=True) if pair[0]]

    def _ends(self) -> list[list[Range | None] | None]:
        """One time alone, as under Lunch start, is when the break begins."""
        table = self._table
        earliest, latest, starts, ends = (
            table.read_filled(field, self._times.read) for field in BREAK_ENDS
        )
        opens = starts if table.has("break_from") else earliest
        closes = ends if table.has("break_to") else latest if table.has("break_latest") else starts
        pairs = zip(opens, closes, strict=True)
        return [None if pair == (None, None) else [pair] for pair in pairs]

    def _limits(self, side: int, timeline: Timeline) -> list[list[float | None]]:
        table, field = self._table, BREAK_LIMITS[side]
        scale = kinds.Scale(table.numerals, c.unit if (c := table.column(field)) else "", timeline)

        def limit(entry: Any) -> float:
            assert _LIMIT.read is not None
            if not (minutes := float(_LIMIT.read(entry, scale))):
                raise InputError("it must be above 0; leave it empty for no such break")
            return minutes

        def read(row: list[_Written]) -> list[float | None]:
            return [None if own.limits[side] is None else limit(own.limits[side]) for own in row]

        return table.read(field, read, self._rows)

    def _break(
        self,
        written: _Written,
        length: float | None,
        driving: float | None,
        work: float | None,
        timeline: Timeline,
        start: float,
    ) -> Break | None:
        if written.window is None:
            assert length is not None
            work = _USUAL_WORK if written.is_bare else work
            is_due = min(driving or math.inf, work or math.inf) < math.inf
            return Break(length, after_driving=driving, after_work=work) if is_due else None
        unit = minutes_of(self._table, self.field)
        first, last = timeline.span(written.window, unit, start, _LONGEST_WINDOW)
        if length is None:
            return Break(last - first, first, first)
        if self._is_whole and last - length < first <= last:
            raise InputError("the break is longer than the time between its two ends")
        return Break(length, first, last - length * self._is_whole)

    def _account_for_bare_ones(self, timeline: Timeline, log: Log) -> None:
        """A break that may come at any time would be taken before the day, and so be none."""
        table, counts = self._table, [sum(own.is_bare for own in row) for row in self._rows]
        answers = [
            Answer("it comes in a window: add that, under break window"),
            Answer(
                "it comes after so long: add that, under break after work or break after driving"
            ),
        ]
        if several := [kind for kind, count in enumerate(counts) if count > 1]:
            more = f", and so in {counted(len(several) - 1, 'more row')}" * (len(several) > 1)
            cause = f"{counts[several[0]]} breaks have only a length, so it is open when each comes"
            log.ask(f"{table.place(several[0], 'break')}: {cause}{more}", *answers)
        lone = [kind for kind, count in enumerate(counts) if count == 1]
        if lone and not (timeline.in_minutes or timeline.is_real):
            log.ask(
                f"{table.place(lone[0], 'break')}: a break with only a length comes after 6 h of "
                "work, but the times have no unit",
                Answer("they have this one", "time_unit", "UNIT", "UNIT"),
                *answers,
            )
        elif lone:
            rows = listed([f"row {table.rows[kind].number}" for kind in lone])
            note = (
                f"a break with only a length comes after each 6 h of work, in {rows}; "
                "break window, break after work or break after driving changes that"
            )
            log.notes.append(table.body.about(note))
