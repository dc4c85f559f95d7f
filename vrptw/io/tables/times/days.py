"""The days in a cell: a date or a weekday, or a list or a range of them."""

from __future__ import annotations

import re
from contextlib import suppress
from datetime import date, datetime, timedelta
from typing import Any

from ....errors import InputError
from ...rows import shown
from ..columns.vocabulary import ANY_TIME, MONTHS, WEEKDAYS, spelling, words_of

#: A weekday counts from Monday, which is 0.
Day = date | int
_NUMERIC = re.compile(r"(\d{1,4})[-./](\d\d?)[-./](\d{1,4})|(20\d\d)(\d\d)(\d\d)")
_TIME = re.compile(r",?(?:\s+|T)\d\d?:\d\d[\d:.]*\s*(?:[ap]m|Z|[+-][\d:]+)?$", re.I)
_TO = re.compile(r"\s*(?:[-\u2013]|\.\.)\s*|\s+(?:to|bis|a|à|au|do)\s+", re.I)
_LONGEST_RANGE = 366


def days_in(cell: Any, is_day_first: bool = True) -> frozenset[Day]:
    """None at all stand for any day. Only a date such as 03/04/2027 needs the order."""
    if isinstance(cell, date):
        return frozenset([cell.date() if isinstance(cell, datetime) else cell])
    text = str(cell).removesuffix(".0")[:200]
    if spelling(text) in ANY_TIME:
        return frozenset()
    for parts in ([text], re.split(r"[;,&+\n]", text), re.split(r"[;,&+/ ]+", text)):
        spans = [_span(part.strip(), is_day_first) for part in parts if part.strip()]
        if spans and all(spans):
            return frozenset(day for span in spans for day in span)
    raise InputError(f"{shown(cell)} is not a date or a weekday, such as 2027-03-09 or Tue")


def is_among(day: Day, days: frozenset[Day]) -> bool:
    if isinstance(day, date):
        return not days or day in days or day.weekday() in days
    return not days or any(day == (d.weekday() if isinstance(d, date) else d) for d in days)


def _span(text: str, is_day_first: bool) -> list[Day]:
    if (day := _day(text, is_day_first)) is not None:
        return [day]
    for cut in _TO.finditer(text):
        first, last = (_day(end, is_day_first) for end in (text[: cut.start()], text[cut.end() :]))
        if isinstance(first, int) and isinstance(last, int):
            return [(first + step) % 7 for step in range((last - first) % 7 + 1)]
        if isinstance(first, date) and isinstance(last, date):
            length = (last - first).days
            return [first + timedelta(n) for n in range(length + 1) if length <= _LONGEST_RANGE]
    return []


def _day(text: str, is_day_first: bool) -> Day | None:
    words = words_of(text := _TIME.sub("", text))
    if len(words) == 1 and words[0] in WEEKDAYS:
        return WEEKDAYS[words[0]]
    if len(words) > 3 and words[0] in WEEKDAYS:
        text, words = text.split(maxsplit=1)[-1], words[1:]
    if found := _NUMERIC.fullmatch(text):
        first, second, third = filter(None, found.groups())
        is_month_first = int(first) <= 12 and (
            int(second) > 12 or not (is_day_first or "." in text)
        )
        parts = [third, first, second] if is_month_first else [third, second, first]
        parts = [first, second, third] if len(first) == 4 else parts
    else:
        numbers = re.findall(r"\d+", text)
        names = [word for word in words if word.isalpha() and word not in ("de", "of", "r")]
        if len(names) != 1 or len(numbers) != 2 or len(words) > 5:
            return None
        month = MONTHS.get(names[0][:4], MONTHS.get(names[0][:3], -1))
        parts = [numbers[1], str(month + 1), numbers[0]]
    with suppress(ValueError, OverflowError):
        year, month, day = map(int, parts)
        return date(year + 2000 * (year < 100), month, day) if len(parts[0]) in (2, 4) else None
    return None
