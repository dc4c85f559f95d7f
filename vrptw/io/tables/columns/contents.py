"""What a column seems to hold, told from its cells and without raising an error."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from datetime import datetime, time, timedelta
from functools import cached_property
from itertools import islice
from typing import Any, TypeVar

from ...._model.display.words import MINUTES_A_DAY
from ....errors import InputError
from ..cells import (
    cell_at,
    cells_at,
    flag_in,
    is_amount,
    is_blank,
    is_no_limit,
    means_depot,
    text_of,
)
from ..numerals import Numerals, rough_number
from ..positions import read_degrees, read_position
from ..sources.sheets import Row
from ..times.days import days_in
from ..times.moments import Times
from ..times.ranges import Range, Ranges
from .account import Column
from .vocabulary import spelling, spellings_in

_Value = TypeVar("_Value")
_SAMPLE = 100
_BLANKS = (None, "-", "\u2013", "\u2014")
_WITHOUT_COLON = re.compile(r"([01]\d|2[0-4])[.,]?([0-5]\d)|(\d)[.,]([0-5]\d)")
_HAS_CLOCK_RANGE = re.compile(r"\d:\d\d\D{1,8}\d\d?:\d\d")
_CLOCK_TIME = re.compile(r"(?<![\d:+])(?!0?0:00|12:00(?::00)? ?AM)\d\d?:\d\d")
_NUMERALS = Numerals((), None, None)


class Contents:
    """The first filled cells of a column. Each reading has those that fit it, by their row."""

    def __init__(self, rows: Sequence[Row], column: Column) -> None:
        self.column, self.title, self._rows = column, column.title, rows
        cells = ((row.number, cell_at(row, column.place)) for row in rows)
        self.is_titled = False  # by the user, or by the whole title of a field
        self.cells = dict(islice(((n, cell) for n, cell in cells if not is_blank(cell)), _SAMPLE))

    @cached_property
    def all_texts(self) -> list[str]:
        """Of all the rows, and not only the first."""
        cells = cells_at(self._rows, self.column.place)
        return [c if isinstance(c, str) else text_of(c) for c in cells if c not in _BLANKS]

    @cached_property
    def texts(self) -> list[str]:
        return list(dict.fromkeys(self.all_texts))

    @property
    def is_full(self) -> bool:
        return len(self.all_texts) == len(self._rows)

    @cached_property
    def spellings(self) -> set[str]:
        """Of all the texts, and of the things that they list."""
        return spellings_in("\n".join(self.texts))

    @cached_property
    def words(self) -> list[str]:
        """The spelling of each cell that does not mark a depot."""
        return [spelling(cell) for cell in self.cells.values() if not means_depot(cell)]

    def is_mostly(self, readings: dict[int, Any]) -> bool:
        return bool(readings) and 2 * len(readings) >= len(self.cells)

    @cached_property
    def are_marks(self) -> bool:
        """Whether all are yes or no, if only as 0 and 1."""
        return bool(self.cells) and None not in map(flag_in, self.cells.values())

    @property
    def are_flags(self) -> bool:
        """Not only 0 and 1, which may be amounts."""
        return self.are_marks and len(self.numbers) < len(self.cells)

    @cached_property
    def are_amounts(self) -> bool:
        return self.is_mostly(self._readings(lambda c: is_amount(c) or is_no_limit(c) or None))

    @property
    def is_an_index(self) -> bool:
        """Whether the cells only number the rows."""
        numbers = [str(cell).removesuffix(".0") for cell in self.cells.values()]
        return any(numbers == [str(first + n) for n in range(len(numbers))] for first in (0, 1))

    @cached_property
    def are_days(self) -> bool:
        """Dates or weekdays. A time of day among them would be lost."""
        has_times = any(_CLOCK_TIME.search(str(cell)[:200]) for cell in self.cells.values())
        return self.is_mostly(self._readings(days_in)) and not has_times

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
