"""The columns max late, late cost and prize, and the options that stand in for the first two."""

from __future__ import annotations

import math
from datetime import timedelta
from typing import Any

from ...._model.validation.checks import real_number
from ....errors import InputError
from ...decoding import located
from ...rows import shown
from ..cells import Table, is_blank
from ..header.contents import Contents
from ..header.titles import unit_words
from ..header.vocabulary import CLOCK_FORMATS, MONEY, TIME_UNITS
from ..numerals import Numerals, rough_number, split_unit, without_currency
from ..options import LATE_COST, MAX_LATE, TableOptions
from ..times.moments import Times
from ..times.timeline import USUAL_LATENESS, Timeline
from .rules import adopt, mostly


class PriceReader:
    """The columns are taken at once, since their units bear on the clock, and read later."""

    def __init__(self, table: Table, numerals: Numerals, options: TableOptions) -> None:
        self._table, self._numerals, self._options = table, numerals, options

        def are_lengths(index: int, _: list[Any]) -> bool:
            return (column := Contents(table, index)).is_mostly(column.lengths)

        adopt(table, "max_late", are_lengths, "its cells are not lengths of time", options.notes)
        for field in ("late_cost", "prize"):
            adopt(table, field, mostly(_is_money), "its cells are not prices", options.notes)
        self._units = {field: self._unit(field) for field in ("max_late", "late_cost")}
        self._lengths = self._column("max_late", Times((), numerals).read_length)

    @property
    def has_units(self) -> bool:
        lengths = [*self._lengths, self._options.max_late]
        return any(self._units.values()) or any(isinstance(one, timedelta) for one in lengths)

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
        per_time, own = self._units["late_cost"], self._column("late_cost", self._money)
        if any(own) and per_time is None:
            self._options.notes.extend(timeline.notes_on_a_bare_rate("late cost"))
        for_all = math.nan
        if (given := self._options.late_cost) is not None:
            if not any(max_late):
                raise InputError(f"{LATE_COST} needs {MAX_LATE}, since no stop may be late")
            for_all = given / timeline.minutes_a_unit(None)
            self._note_own("late_cost", own, LATE_COST)
        rates = [
            (for_all if late else math.nan)
            if rate is None
            else rate / timeline.minutes_a_unit(per_time)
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

    def _unit(self, field: str) -> float | None:
        """In minutes."""
        header = self._table.header
        words = unit_words(header, field) if self._table.has(field) else []
        if unknown := [word for word in words if word not in {*TIME_UNITS, *MONEY, *CLOCK_FORMATS}]:
            raise InputError(
                f"the column {shown(header.title(field))} has the unit {shown(unknown[0])}; "
                "use seconds, minutes or hours"
            )
        return next((TIME_UNITS[word] for word in words if word in TIME_UNITS), None)

    def _note_own(self, field: str, own: list[Any], option: str) -> None:
        if any(value is not None for value in own):
            title = shown(self._table.header.title(field))
            self._options.notes.append(f"{option} holds only where the column {title} is empty")


def _is_money(cell: Any) -> bool:
    cell = without_currency(cell)
    return not split_unit(cell)[1] and rough_number(cell) is not None
