"""Two times in one cell, such as 8:00-12:00, 08.00-12.00 or 8am to noon."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from ...._model.display.words import listed
from ....errors import InputError
from ...rows import shown
from ..cells import items_in
from ..columns import vocabulary as known
from ..numerals import Numerals
from .moments import DOTTED, Moment, Times

# None is an open end.
Range = tuple[Moment | None, Moment | None]

_BETWEEN = re.compile(
    r"\s*(?:[-\u2010-\u2015\u2212~]+|\.\.+|/)\s*|,\s+"
    rf"|\s+(?:{'|'.join(sorted(known.RANGE_ENDS | known.RANGE_JOINS))})\s+",
    re.I,
)
# In any language.
_JOINED = re.compile(r"(\d\d?(?:[:h]\d\d|h)) ([^\W\d]{1,6}) (\d\d?(?:[:h]\d\d|h))")
_COMPACT = re.compile(r"([01]?\d|2[0-4])([0-5]\d)")
_COMPACT_RANGE = re.compile(r"0\d[0-5]\d\D+\d{4}|\d{4}\D+0\d[0-5]\d")
_BARE = re.compile(r"\d+(?:[.,]\d+)?")
_HALF = re.compile(r"\d\s*([ap])\.?\s?m\.?$", re.I)
_ON_A_DIAL = re.compile(r"(?:[1-9]|1[0-2])(?:[:.][0-5]\d)?")
# These are left for `re` to compile on first use: they are slow to compile, and seldom needed.
_UNIT = rf"\d\s*({'|'.join((*known.OCLOCK, *known.TIME_UNITS))})\.?$"
_LISTING = (
    rf"\s*[,/&+]\s*|\s+(?:{'|'.join(sorted(known.RANGE_JOINS | known.RANGE_ALTERNATIVES))})\s+"
)
_TIME = r"\d\d?(?:[:.h]\d\d)?(?: ?[a-z.]{1,4})?"
_SHORT_RANGE = rf"{_TIME}\s*[-\u2013]\s*{_TIME}"
_LONGEST = 80


def _is_afternoon_unmarked(first: Any, second: Any) -> bool:
    """Whether the first time lacks the PM of the second, and would come before it with one."""
    if not (isinstance(first, str) and isinstance(second, str) and _ON_A_DIAL.fullmatch(first)):
        return False
    half = _HALF.search(second)
    if half is None or half[1].lower() != "p":
        return False
    times = Times((), Numerals((), None, None))
    start, end = times.read(f"{first} pm"), times.read(second)
    return isinstance(start, timedelta) and isinstance(end, timedelta) and start < end


class Ranges:
    """Reads a column's ranges. Its other cells show whether 1400 and 8.25 are clock times."""

    def __init__(
        self,
        cells: Iterable[Any],
        numerals: Numerals,
        has_unit: bool = False,
        dates: Iterable[Any] = (),
    ) -> None:
        """`dates` are more cells that show the order of day and month."""
        texts = _texts(cells)
        ends = ends_in(texts)
        self._times = Times([*ends, *dates], numerals)
        dotted = [end for end in ends if "." in end and _BARE.fullmatch(end)]
        are_decimals = not all(map(DOTTED.fullmatch, dotted)) or (
            has_unit and all(end[0] != "0" and int(end[-2:]) % 25 == 0 for end in dotted)
        )
        self._clock_forms = [] if are_decimals else [DOTTED]
        if any(map(_COMPACT_RANGE.fullmatch, texts)):
            self._clock_forms.insert(0, _COMPACT)
        self._shared_pm: dict[str, None] = {}  # the cells whose PM was applied to both ends

    @property
    def notes(self) -> list[str]:
        cells = listed([*map(shown, self._shared_pm)])
        return [f"PM is taken to hold for both times of {cells}"] * bool(cells)

    def read_all(self, cell: Any) -> list[Range]:
        """The one or more ranges that a cell lists."""
        is_pair = isinstance(cell, tuple | list) and len(cell) == 2
        if is_pair and not any(isinstance(part, tuple | list) for part in cell):
            try:
                return [self.read(cell)]
            except InputError:
                if not all(isinstance(part, str) and _cuts(part) for part in cell):
                    raise
        advice = "; put semicolons between them"
        return [self.read(item, advice) for item in _listed_in(cell)] or [(None, None)]

    def read(self, cell: Any, advice: str = ", and there can be only one") -> Range:
        if isinstance(cell, tuple | list) and len(cell) == 2:
            first, second = (None if end is None else self._times.read(end) for end in cell)
            return first, second
        if cell is None or (isinstance(cell, str) and _is_any_time(cell)):
            return None, None
        fault = f"{shown(cell)} is not a range of times, such as 8:00-12:00"
        if isinstance(cell, str) and len(cell) <= _LONGEST:
            cuts = _cuts(cell)
            for ends in cuts:
                try:
                    return self._read_ends(cell, *ends)
                except InputError as error:
                    fault = f"in {shown(cell)}, {error}" if len(cuts) == 1 else fault
            if len(re.findall(r"\d\s*[-\u2013]\s*\d\d?[:.h]", cell)) > 1:
                fault = f"{shown(cell)} holds several windows" + advice
        raise InputError(fault)

    def _read_ends(self, cell: str, first: str, second: str) -> Range:
        ends = [first, second]
        for form in self._clock_forms:
            ends = [f"{f[1]}:{f[2]}" if (f := form.fullmatch(end)) else end for end in ends]
        first, second = ends
        # What follows the second time also holds for the first.
        if _is_afternoon_unmarked(first, second):
            first += " pm"
            self._shared_pm[cell] = None
        elif _ON_A_DIAL.fullmatch(first) and _HALF.search(second):
            is_noon = first.startswith("12") and "p" in second.lower()
            first += " pm" if is_noon else " am"
        elif _BARE.fullmatch(first) and (unit := re.search(_UNIT, second, re.I)):
            first += f" {unit[1]}"
        start, end = (self._times.read(text) if text else None for text in (first, second))
        if isinstance(start, datetime) and isinstance(end, timedelta):
            end = on_day_of(start, end, after=start)
        return start, end


def ends_in(cells: Iterable[Any]) -> set[str]:
    """Each text that may be one end of a range."""
    return {end for text in _texts(cells) for cut in _cuts(text) for end in cut}


def _texts(cells: Iterable[Any]) -> set[str]:
    texts = {cell for cell in cells if isinstance(cell, str)}
    return {item for text in texts for item in _listed_in(text) if len(item) <= _LONGEST}


def _listed_in(cell: Any) -> list[Any]:
    """A comma, a slash or "and" may also join two ends, so it parts only whole ranges."""
    items = []
    for item in items_in(cell):
        is_short = isinstance(item, str) and len(item) <= _LONGEST
        parts = re.split(_LISTING, item, flags=re.I) if is_short else []
        are_ranges = len(parts) > 1 and all(re.fullmatch(_SHORT_RANGE, p, re.I) for p in parts)
        items += parts if are_ranges else [item]
    return items


def on_day_of(day: datetime, clock: timedelta, after: datetime | None = None) -> datetime:
    try:
        moment = day.replace(hour=0, minute=0, second=0, microsecond=0) + clock
        return moment + timedelta(days=after is not None and moment < after)
    except OverflowError:
        raise InputError("the date is out of range") from None


def _is_any_time(text: str) -> bool:
    words = known.words_of(text)
    return "".join(words) in known.ANY_TIME or not text.strip("-\u2013\u2014")


def _cuts(text: str) -> list[tuple[str, str]]:
    """Each way to take the text as two ends, since a date has dashes too. An end may be empty."""
    text = text.strip("()[] ")
    lead, _, rest = text.partition(" ")
    word = "".join(known.words_of(lead)) if lead.isalpha() else ""
    if word in known.RANGE_ENDS:
        return [("", rest.strip())]
    text = rest.strip() if word in known.RANGE_STARTS else text
    cuts = [(text[: cut.start()], text[cut.end() :]) for cut in _BETWEEN.finditer(text)]
    joined = None if cuts else _JOINED.fullmatch(text)
    if joined and joined[2].casefold() not in known.RANGE_ALTERNATIVES:
        return [(joined[1], joined[3])]
    # A dash before a number is its sign.
    cuts = [(first, second) for first, second in cuts if first or not _BARE.fullmatch(second)]
    return [(text, ""), *cuts] if word in known.RANGE_STARTS and not cuts else cuts
