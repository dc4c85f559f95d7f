"""What a column seems to hold, told from its cells and without raising an error."""

from __future__ import annotations

import re
from collections.abc import Callable
from datetime import datetime, time, timedelta
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

from ...._model.display.words import MINUTES_A_DAY
from ....errors import InputError
from ..cells import Table, cell_at, flag_in, is_blank
from ..numerals import Numerals, rough_number
from ..positions import read_degrees, read_position
from ..times.moments import Times
from ..times.ranges import Range, Ranges
from .vocabulary import PARTS_OF_DAY, words_of

_Value = TypeVar("_Value")
_SAMPLE = 300
_WITHOUT_COLON = re.compile(r"([01]\d|2[0-4])[.,]?([0-5]\d)|(\d)[.,]([0-5]\d)")
_HAS_CLOCK_RANGE = re.compile(r"\d:\d\d\D{1,8}\d\d?:\d\d")
_NUMERALS = Numerals((), None, None)


class Contents:
    """The first filled cells of a column. Each reading has those that fit it, by their row."""

    def __init__(self, table: Table, index: int) -> None:
        cells = ((row.number, cell_at(row, index)) for row in table.rows)
        self.cells = dict(islice(((n, cell) for n, cell in cells if cell is not None), _SAMPLE))

    def is_mostly(self, readings: dict[int, Any]) -> bool:
        return bool(readings) and 2 * len(readings) >= len(self.cells)

    @cached_property
    def are_flags(self) -> bool:
        """Whether all are yes or no, and not only 0 and 1, which may be amounts."""
        cells = [cell for cell in self.cells.values() if not is_blank(cell)]
        return None not in map(flag_in, cells) and len(self.numbers) < len(cells)

    @cached_property
    def numbers(self) -> dict[int, float]:
        """With or without a unit."""
        return self._readings(rough_number)

    @cached_property
    def angles(self) -> dict[int, float]:
        return self._readings(lambda cell: read_degrees(cell, _NUMERALS, "NSEW"))

    @cached_property
    def positions(self) -> dict[int, Any]:
        """Not those that are also a number with a decimal comma."""
        found = self._readings(lambda cell: read_position(cell, _NUMERALS))
        return {row: position for row, position in found.items() if row not in self.numbers}

    @cached_property
    def lengths(self) -> dict[int, Any]:
        return self._readings(Times((), _NUMERALS).read_length)

    @cached_property
    def times(self) -> dict[int, timedelta | datetime]:
        """Clock times and date-times. Not dates alone, and not lengths such as 10 min."""
        # Either order of day and month will do, so the reader is shown a date that settles it.
        texts = [cell for cell in self.cells.values() if isinstance(cell, str)]
        readers = Times(texts, _NUMERALS), Times(["31.1.2000 0:00"], _NUMERALS)
        has_leading_zero = any(re.fullmatch(r"0[1-9][.,]?[0-5]\d", text) for text in texts)
        lacks_colons = has_leading_zero and self.is_mostly(
            self._readings(lambda cell: _WITHOUT_COLON.fullmatch(str(cell)))
        )

        def read(cell: Any, reader: Times) -> timedelta | datetime | None:
            if lacks_colons and (found := _WITHOUT_COLON.fullmatch(str(cell))):
                hours, minutes = filter(None, found.groups())
                return timedelta(hours=int(hours), minutes=int(minutes))
            if isinstance(cell, str) and re.fullmatch(r"[\d.,]+\s*[ms][a-z.]*", cell, re.I):
                return None
            moment = reader.read(cell)
            return None if isinstance(moment, float) else moment

        found = self._readings(lambda cell: read(cell, readers[1]))
        found |= self._readings(lambda cell: read(cell, readers[0]))
        are_dates = all(isinstance(t, datetime) and t.time() == time() for t in found.values())
        return {} if are_dates else found

    @cached_property
    def ranges(self) -> dict[int, Range]:
        """The first, where a cell has several."""
        reader = Ranges(self.cells.values(), _NUMERALS)
        found = self._readings(lambda cell: reader.read_all(cell)[0])
        return {row: ends for row, ends in found.items() if ends != (None, None)}

    @cached_property
    def has_clock_ranges(self) -> bool:
        """Whether there are ranges that can only be times, or that all could be working hours."""
        closed = [ends for ends in self.ranges.values() if None not in ends]
        if any(isinstance(end, timedelta | datetime) and _is_hour(end) for _, end in closed):
            return True
        with_clock = {
            row: cell
            for row, cell in self.cells.items()
            if _HAS_CLOCK_RANGE.search(str(cell)[:200]) and row not in self.times
            if not isinstance(cell, timedelta | datetime | time) and row not in self.lengths
        }
        half_open = {
            row: ends
            for row, ends in self.ranges.items()
            if None in ends and not any(isinstance(end, float) for end in ends)
        }
        are_hours = len(closed) == len(self.cells) > 0 and all(
            isinstance(start, float) and isinstance(end, float) and 5 <= start < end <= 24
            for start, end in closed
        )
        return self.is_mostly(with_clock | half_open) or are_hours

    @cached_property
    def parts_of_day(self) -> dict[int, Any]:
        return self._readings(lambda cell: PARTS_OF_DAY.intersection(words_of(str(cell))) or None)

    def _readings(self, read: Callable[[Any], _Value | None]) -> dict[int, _Value]:
        found = {}
        for row, cell in self.cells.items():
            try:
                if (value := read(cell)) is not None:
                    found[row] = value
            except InputError:
                continue
        return found


def share_in_order(first: dict[int, Any], second: dict[int, Any]) -> float | None:
    """Of the rows that have both, the share where the two could be a window."""
    pairs = [(first[row], second[row]) for row in first if row in second]
    if not pairs:
        return None
    return sum(_is_in_order(*pair) for pair in pairs) / len(pairs)


def _is_hour(moment: timedelta | datetime) -> bool:
    """The end of "10-15 min" is not."""
    return isinstance(moment, datetime) or not timedelta() < moment <= timedelta(hours=2)


def _is_in_order(start: Any, end: Any) -> bool:
    if isinstance(start, datetime) or isinstance(end, datetime):
        are_alike = isinstance(start, datetime) and isinstance(end, datetime)
        return are_alike and start.replace(tzinfo=None) <= end.replace(tzinfo=None)
    start, end = (t.total_seconds() / 60 if isinstance(t, timedelta) else t for t in (start, end))
    crosses_midnight = end == 0 or start - end >= MINUTES_A_DAY / 2
    return bool(start <= end or crosses_midnight)
