"""One time in a cell: a number, a clock time, a date-time or a length of time."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from typing import Any, Literal

from ....errors import InputError
from ...rows import shown
from ..columns.vocabulary import NAMED_HOURS, OCLOCK, TIME_UNITS, words_of
from ..numerals import Numerals

# A plain number, a time of day as the span since midnight, or a date with a time.
Moment = float | timedelta | datetime

_CLOCK = re.compile(
    r"(?P<hours>\d{1,2})"
    r"(?:(?P<mark>[:.]|\s?(?:h|uhr)\s?)(?P<minutes>\d\d|(?<=:)\d(?=:))"
    r"(?::(?P<seconds>\d\d?(?:[.,]\d{1,9})?))?)?"
    rf"\s*(?:(?P<half>[ap])\.?\s?m\.?|(?P<word>{'|'.join(OCLOCK)})\.?)?",
    re.I,
)
_SPAN_PART = r"(\d{1,9}(?:[.,]\d{1,9})?)\s*([^\W\d_]+)\.?\s*"
_SPAN = re.compile(f"(?:{_SPAN_PART}){{1,3}}")
# As pandas and Python print a timedelta.
_DAYS_AND_CLOCK = re.compile(r"(\d{1,3}) days?,? (\d\d?:.+)")
_CLOCK_WITHOUT_COLON = re.compile(r"0\d[.,]?[0-5]\d")
DOTTED = re.compile(r"([01]?\d|2[0-4])\.([0-5]\d)")
_BARE = re.compile(r"[\d.,]+")
_DATE_TIME = re.compile(r"(\d{1,4})([-./])(\d{1,2})\2(\d{1,4}),?(?:\s+|T)(.+)")
# A spreadsheet shows a time of 24 hours or more as a date just after its day zero.
_SPREADSHEET_DAY_ZERO = datetime(1899, 12, 31)


class Times:
    """Reads a file's times. 01/02/2024 means what the file's other dates show."""

    def __init__(self, cells: Iterable[Any], numerals: Numerals) -> None:
        self._numerals, texts = numerals, [cell for cell in cells if isinstance(cell, str)]
        dates = [found for text in texts if (found := _DATE_TIME.fullmatch(text))]
        # 13.30 is a clock time if all the numbers could be, and one is such as 09.00.
        numbers = [text for text in texts if _BARE.fullmatch(text)]
        self._has_dotted_clocks = all(map(DOTTED.fullmatch, numbers)) and any(
            text[0] == "0" and text[1] not in "0." for text in numbers
        )
        self._is_day_first = any(12 < int(date[1]) <= 31 or date[2] == "." for date in dates)
        self._is_month_first = any(len(date[1]) < 3 and int(date[3]) > 12 for date in dates)

    def read(self, cell: Any) -> Moment:
        """A point in time."""
        is_dotted = self._has_dotted_clocks and isinstance(cell, str) and DOTTED.fullmatch(cell)
        return self._read(cell.replace(".", ":") if is_dotted else cell)

    def _read(self, cell: Any) -> Moment:
        if isinstance(cell, datetime):
            if cell.year <= 1900 and cell.tzinfo is None:
                return max(cell - _SPREADSHEET_DAY_ZERO, _since_midnight(cell.time()))
            return datetime.combine(cell.date(), cell.timetz())
        if isinstance(cell, time):
            return _since_midnight(cell)
        if isinstance(cell, timedelta):
            return cell
        if isinstance(cell, str) and _CLOCK_WITHOUT_COLON.fullmatch(cell) and cell.strip("0.,"):
            raise InputError(
                f"{shown(cell)} could be a clock time or a number; write it as "
                f"{cell[:2]}:{cell[-2:]}, or if it is a number, without the leading zero"
            )
        if isinstance(cell, str) and not cell.isdecimal():
            if (clock := _clock_time(cell)) is not None:
                return clock
            if found := _DATE_TIME.fullmatch(cell):
                return self._date_time(found)
            if (span := self._span(cell)) is not None:
                return span
            if cell.lower() in ("inf", "infinity"):
                return math.inf
        try:
            return self._numerals.read(cell)
        except InputError as error:
            if "not a number" not in str(error):
                raise
            raise InputError(
                f"{shown(cell)} is not a number, a clock time (8:00, 1:30 PM), "
                "a date-time (2025-03-31 08:00) or a length of time (10 min)"
            ) from None

    def read_length(self, cell: Any) -> float | timedelta:
        """A length of time, in which 1.25 h is an hour and a quarter."""
        span = self._span(cell) if isinstance(cell, str) else None
        length = self._read(cell) if span is None else span
        if isinstance(length, datetime):
            raise InputError("this must be a length of time, not a date")
        return length

    def _span(self, text: str) -> timedelta | None:
        if (found := _DAYS_AND_CLOCK.fullmatch(text)) and (
            clock := _clock_time(found[2])
        ) is not None:
            return timedelta(days=int(found[1])) + clock
        if len(text) > 40 or not _SPAN.fullmatch(text):
            return None
        minutes = 0.0
        for number, word in re.findall(_SPAN_PART, text):
            unit = 1.0 if word == "m" else TIME_UNITS.get(word.casefold())
            if unit is None:
                return None
            minutes += unit * self._numerals.read(number)
        return timedelta(minutes=minutes)

    def _date_time(self, found: re.Match[str]) -> datetime:
        first, second, third = int(found[1]), int(found[3]), int(found[4])
        clock = _clock_time(found[5])
        try:
            if clock is None:
                return datetime.fromisoformat(found[0])
            if len(found[1]) == 4:
                return datetime(first, second, third) + clock
            if first != second and self._is_day_first == self._is_month_first:
                raise InputError(
                    f"{shown(found[0])} could have the day or the month first; "
                    "write dates as 2025-03-31"
                )
            day, month = (first, second) if self._is_day_first else (second, first)
            return datetime(third + 2000 if third < 100 else third, month, day) + clock
        except InputError:
            raise
        except (ValueError, OverflowError):
            raise InputError(f"{shown(found[0])} is not a valid date-time") from None


def _since_midnight(clock: time) -> timedelta:
    return datetime.combine(datetime.min, clock, None) - datetime.min


def _clock_time(text: str) -> timedelta | None:
    found = _CLOCK.fullmatch(text)
    if not found:
        name = "".join(words_of(text)) if text[-1:].isalpha() else ""
        hour = NAMED_HOURS.get(name.removeprefix("12"))
        return None if hour is None else timedelta(hours=hour)
    half, word = found["half"], found["word"]
    if found["mark"] in (None, ".") and not (half or word):
        return None
    hours, minutes = int(found["hours"]), int(found["minutes"] or 0)
    if found["mark"] == "." and minutes and word and word.lower() in TIME_UNITS:
        if minutes > 59:
            return None
        raise InputError(
            f"{shown(text)} could be a clock time or decimal hours; write it with a colon"
        )
    seconds = float((found["seconds"] or "0").replace(",", "."))
    if minutes > 59 or seconds >= 60 or hours > (12 if half else 47):
        raise InputError(f"{shown(text)} is not a valid clock time")
    if half:
        hours = hours % 12 + (12 if half.lower() == "p" else 0)
    return timedelta(hours=hours, minutes=minutes, seconds=seconds)


def clock_of(moments: Iterable[Moment | None]) -> Literal["time"] | datetime | None:
    """The instance's clock. For date-times it is the midnight before the first of them."""
    clock: Literal["time"] | None = None
    for moment in moments:
        if isinstance(moment, datetime):
            return moment.replace(hour=0, minute=0, second=0, microsecond=0)
        clock = "time" if isinstance(moment, timedelta) else clock
    return clock


def as_number(moment: Moment, clock: object) -> float:
    if not isinstance(clock, datetime):
        assert not isinstance(moment, datetime)
        return moment.total_seconds() / 60 if isinstance(moment, timedelta) else moment
    if moment == math.inf:
        return math.inf
    if not isinstance(moment, datetime):
        raise InputError("other times have a date, so this one needs a date too")
    if (moment.tzinfo is None) != (clock.tzinfo is None):
        raise InputError("some times have a time zone and some do not")
    # Not `moment - clock`, which ignores a change to summer time within one zone.
    offsets = (moment.utcoffset() or timedelta()) - (clock.utcoffset() or timedelta())
    return (moment.replace(tzinfo=None) - clock.replace(tzinfo=None) - offsets).total_seconds() / 60
