"""Which rows of a table say that they are depots.

A customer may be a bus depot, and a column may say that goods come from the depot. So most marks
count only on rows without a demand, and only where they can hardly mean anything else.
"""

from __future__ import annotations

import re
from functools import cache
from typing import Any

from ..cells import Table, flag_in, is_blank, means_depot
from ..columns.account import DETAIL, WINDOW_FIELDS, Column
from ..columns.contents import Contents
from ..columns.vocabulary import BASES, DEPOTS, words_of
from ..numerals import rough_number

_REMARK = re.compile(r"[(\[]([^()\[\]]{1,20})[)\]]$")
_SIDE = (
    "(?:(?:north|south)? ?(?:east|west)|north|south|main|central"
    "|nord|sud|sued|ost|mitte|est|ouest|norte|sur|este|oeste)"
)
_ONE_OF_A_SERIES = re.compile(rf"depot(?: ?\d{{1,3}}| [a-z]| {_SIDE})?|{_SIDE} depot")


class Marks:
    def __init__(self, table: Table, names: list[str]) -> None:
        self._table, self.names, self._has_demand = table, names, table.has("demand")
        number, columns = cache(rough_number), map(table.cells, table.account.every("demand"))
        #: By row: a cell with a load, in any measure, or else None.
        self.loads: list[Any] = [None] * len(names)
        for cells in columns:
            for row, cell in enumerate(cells):
                if number(cell) if isinstance(cell, str) else rough_number(cell):
                    self.loads[row] = cell
        single = [row for row, own in enumerate(table.rows) if not own.end]  # and so no trip's
        self._idle = [row for row in single if self.loads[row] is None]
        self._worded = [row for row in single if "depot" in names[row].casefold()]
        self._called = [row for row in self._worded if is_depot(names[row])][:1]
        self._remarked = [row for row in self._worded if is_depot(remark_in(names[row]))]
        self._spare = table.account.every("", DETAIL, "is_depot", "order_type", "assigned")

    @property
    def plainest(self) -> list[int]:
        """The row called depot, and those that end in (depot)."""
        return self._called + [r for r in self._remarked if not self._called or not self.loads[r]]

    def several(self) -> tuple[list[int], list[int]]:
        """The marked rows, the one called just depot first; and those that only look like more."""
        names, unloaded = self.names, set(self._idle)
        marked = {*self._called, *unloaded.intersection(self._remarked)}
        # Without a mark the first row is the depot, and Depot 1 may be its customer.
        anchors = marked or {0}
        worded = unloaded.intersection(self._worded)
        series = {
            row for row in worded if _ONE_OF_A_SERIES.fullmatch(" ".join(words_of(names[row])))
        }
        if series & anchors and (self._has_demand or not self._called):
            marked |= series
        idle = self._idle if self._has_demand else ()
        doubtful = {row for row in idle if DEPOTS.intersection(words_of(names[row]))}
        for column in self._spare:
            tagged, is_plain = self._tagged(column)
            if len(tagged) < len(names):
                if tagged <= unloaded and (is_plain or (self._has_demand and tagged & anchors)):
                    marked |= tagged
                doubtful |= tagged & unloaded if self._has_demand else set()
            if (
                column.title.has("depot") and column.field != "is_depot"
            ):  # as if each customer belonged to one
                cells = set(map(str, self._table.cells(column)))
                doubtful |= {row for row in unloaded if names[row] in cells}
        return list(dict.fromkeys([*self._called, *sorted(marked)])), sorted(doubtful - marked)

    def one(self, is_given: bool) -> list[int]:
        """The rows that could be the only depot. The plainest way of saying so wins."""
        if self.plainest:
            return self.plainest
        tagged = {row for column in self._spare for row in self._tagged(column)[0]}
        if len(tagged) == 1 and not (is_given and self.loads[min(tagged)]):
            return [*tagged]
        # Any other word could be a customer's name, so it needs a row without a demand.
        names, rows = self.names, self._table.rows
        worded = [
            r for r in self._idle if means_depot(names[r]) or means_depot(remark_in(names[r]))
        ]
        if not worded and not self.is_first_apart:
            worded = [row for row in self._idle if any(map(means_depot, rows[row].cells))]
        if worded and self._has_demand and self._idle[0] == 0 and not is_given:
            return sorted({0, worded[0]})
        return worded

    @property
    def is_first_apart(self) -> bool:
        """Whether the first row is unlike a customer: by its name, load, service or hours."""
        table, name, others = self._table, self.names[0], len(self.names) - 1
        if self.loads[0] or not others or table.account.has_trips:
            return not self.loads[0]
        if BASES.intersection(words_of(name)) or (name == "0" and table.has("id")):
            return True
        if 2 * (len(self._idle) - 1) <= others:
            return True
        first, *rest = (bool(re.search("[1-9]", str(cell))) for cell in table.cells("service"))
        if 2 * sum(rest) > others:
            return not first
        # Its hours begin before all the others, and end after them.
        columns = [Contents(table.rows, own) for own in table.account.every(*WINDOW_FIELDS)]
        ends: list[Any] = [pair for own in columns for pair in (own.numbers | own.times).items()]
        ends += [(row, end) for own in columns for row, two in own.ranges.items() for end in two]
        own = [end for row, end in ends if end is not None and row == table.rows[0].number]
        theirs = [end for row, end in ends if end is not None and row != table.rows[0].number]
        if not own or len({*map(type, own + theirs)}) > 1:
            return False
        return not theirs or bool(min(own) <= min(theirs) and max(own) > max(theirs))

    def _tagged(self, column: Column) -> tuple[set[int], bool]:
        """The rows that a column calls depots, and whether it is there for that."""
        rows = zip(self._table.rows, self._table.cells(column), strict=True)
        cells = [None if row.end else cell for row, cell in rows]
        if column.field == "is_depot" and all(is_blank(c) or flag_in(c) is not None for c in cells):
            return {r for r, cell in enumerate(cells) if flag_in(cell)}, len(column.title.words) > 1
        says = means_depot if column.field == "is_depot" else is_depot
        tagged = {row for row, cell in enumerate(cells) if cell and says(cell)}
        return tagged, column.title.has("kind") or column.field == "is_depot"


def remark_in(name: str) -> str:
    return found[1].strip() if name[-1:] in ")]" and (found := _REMARK.search(name[-22:])) else ""


def is_depot(cell: Any) -> bool:
    return isinstance(cell, str) and cell.casefold() == "depot"
