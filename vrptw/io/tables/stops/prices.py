"""The columns max late, late cost and prize, and the options that stand in for the first two."""

from __future__ import annotations

import math
import re
from collections.abc import Set
from datetime import timedelta
from typing import Any

from ...._model.validation.checks import real_number
from ....errors import InputError
from ...decoding import located
from ...rows import shown
from ..cells import Table, is_blank
from ..columns.contents import Contents
from ..columns.titles import unit_words
from ..columns.vocabulary import CLOCK_FORMATS, MONEY, TIME_UNITS
from ..numerals import Numerals, rough_number, split_unit, without_currency
from ..options import LATE_COST, MAX_LATE, TableOptions
from ..times.moments import Times
from ..times.plausibility import check_is_no_clock_time
from ..times.timeline import USUAL_LATENESS, Timeline
from .rules import adopt, mostly

# In minutes. A longer max late in the form 8:45 is more likely the last moment than a length.
_LONGEST_LIKE_A_CLOCK = 4 * 60
_RATE = re.compile(r"(.+?)\s*(?:/|\bper\s)\s*([^\W\d]+)\.?")
_ONCE = frozenset({"stop", "order", "job", "customer", "delivery"})


class PriceReader:
    """The columns are taken at once, since their units bear on the clock, and read later."""

    def __init__(self, table: Table, numerals: Numerals, options: TableOptions) -> None:
        self._table, self._numerals, self._options = table, numerals, options

        def are_lengths(index: int, _: list[Any]) -> bool:
            return (column := Contents(table, index)).is_mostly(column.lengths)

        adopt(table, "max_late", are_lengths, "its cells are not lengths of time", options.notes)
        is_rate = mostly(lambda cell: _is_money(_split_rate(cell)[0]))
        adopt(table, "late_cost", is_rate, "its cells are not prices", options.notes)
        adopt(table, "prize", mostly(_is_money), "its cells are not prices", options.notes)
        self._units = {field: self._unit(field) for field in ("max_late", "late_cost")}
        self._unit_among("prize", _ONCE, "a prize is the price of leaving out the whole stop")
        self._lengths = self._column("max_late", self._length)
        self._rates = self._column("late_cost", self._rate)

    @property
    def has_units(self) -> bool:
        lengths = [*self._lengths, self._options.max_late]
        units = [*self._units.values(), *(rate[1] for rate in self._rates if rate)]
        return any(units) or any(isinstance(one, timedelta) for one in lengths)

    def read(self, timeline: Timeline) -> dict[str, Any]:
        """As arguments of `Instance`."""
        max_late = self._max_late(timeline)
        prizes = self._column("prize", self._money)
        return {
            "max_late": max_late if any(max_late) else None,
            "late_cost": self._late_cost(timeline, max_late),
            "prize": [prize or 0.0 for prize in prizes] if any(prizes) else None,
        }

    def _max_late(self, timeline: Timeline) -> list[float]:
        def minutes(length: float | timedelta) -> float:
            number = timeline.length(length, self._units["max_late"], USUAL_LATENESS)
            return real_number("max_late", number, zero_allowed=True)

        for_all, own = 0.0, self._column("max_late", minutes, self._lengths)
        if (given := self._options.max_late) is not None:
            with located(MAX_LATE):
                for_all = timeline.length(given, None, USUAL_LATENESS)
            self._note_own("max_late", own, MAX_LATE)
        customers = [for_all if length is None else length for length in own[self._table.depots :]]
        return [0.0] * self._table.depots + customers

    def _late_cost(self, timeline: Timeline, max_late: list[float]) -> list[float] | None:
        own = [rate and rate[0] / timeline.minutes_a_unit(rate[1]) for rate in self._rates]
        if any(rate[0] and not rate[1] for rate in self._rates if rate):
            self._options.notes.extend(timeline.notes_on_a_bare_rate("late cost"))
        for_all = math.nan
        if (given := self._options.late_cost) is not None:
            if not any(max_late):
                raise InputError(f"{LATE_COST} needs {MAX_LATE}, since no stop may be late")
            for_all = given / timeline.minutes_a_unit(None)
            self._note_own("late_cost", own, LATE_COST)
        rates = [
            (for_all if late else math.nan) if rate is None else rate
            for rate, late in zip(own, max_late, strict=True)
        ]
        return None if all(map(math.isnan, rates)) else rates

    def _column(self, field: str, read: Any, cells: list[Any] | None = None) -> list[Any]:
        """None for an empty cell and for a depot, whose row may be filled in like the others."""
        table = self._table
        if not table.has(field):
            return [None] * len(table.rows)
        cells = [None] * table.depots + (cells or table.cells(field))[table.depots :]
        return table.column(field, lambda cell: None if is_blank(cell) else read(cell), cells)

    def _money(self, cell: Any) -> float:
        price = self._numerals.read(without_currency(cell))
        return real_number("a price", price, zero_allowed=True)

    def _length(self, cell: Any) -> float | timedelta:
        if isinstance(cell, str) and not re.search(r"\d", cell):
            raise InputError(f"{shown(cell)} must be a length of time, such as 0, 10 min or 2 h")
        length = Times((), self._numerals).read_length(cell)
        check_is_no_clock_time(cell, length, _LONGEST_LIKE_A_CLOCK)
        return length

    def _rate(self, cell: Any) -> tuple[float, float | None]:
        """A price, and the minutes that it is for if the cell or the title says."""
        price, minutes = _split_rate(cell)
        return self._money(price), minutes or self._units["late_cost"]

    def _unit(self, field: str) -> float | None:
        """In minutes."""
        known = {*TIME_UNITS, *CLOCK_FORMATS}
        return TIME_UNITS.get(self._unit_among(field, known, "use seconds, minutes or hours"))

    def _unit_among(self, field: str, known: Set[str], advice: str) -> str:
        header = self._table.header
        words = unit_words(header, field) if self._table.has(field) else []
        if unknown := [word for word in words if word not in known | MONEY]:
            title = shown(header.title(field))
            raise InputError(f"the column {title} has the unit {shown(unknown[0])}; {advice}")
        return next((word for word in words if word in known), "")

    def _note_own(self, field: str, own: list[Any], option: str) -> None:
        if any(value is not None for value in own):
            title = shown(self._table.header.title(field))
            self._options.notes.append(f"{option} holds only where the column {title} is empty")


def _split_rate(cell: Any) -> tuple[Any, float | None]:
    """The price of "30/h", and the minutes that it is for."""
    found = _RATE.fullmatch(cell[:60]) if isinstance(cell, str) else None
    minutes = found and TIME_UNITS.get(found[2].casefold())
    return (found[1], minutes) if found and minutes else (cell, None)


def _is_money(cell: Any) -> bool:
    cell = without_currency(cell)
    return not split_unit(cell)[1] and rough_number(cell) is not None
