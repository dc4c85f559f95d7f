"""The columns of a stop's rules, which count only where the cells are of their kind.

They are looked for among the columns that nothing else has taken, so a table that has a column of
such a title for another purpose keeps its meaning.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

from ...._model.validation.checks import real_number
from ....errors import InputError
from ....vehicle import Vehicle
from ...rows import shown
from ..cells import Table, cell_at, is_blank, names_in
from ..header.contents import Contents
from ..header.measures import spelling
from ..header.titles import WINDOW_FIELDS, ambiguity, rule_field
from ..header.vocabulary import NEEDS, TIME_UNITS, words_of
from ..numerals import Numerals, rough_number, split_unit
from ..sources.sheets import IdLookup
from ..times.moments import Moment, clock_of

# Whether a column is of a rule's kind, by its index and its customers' filled cells.
_Fits = Callable[[int, list[Any]], bool]


def adopt(
    table: Table,
    field: str,
    fits: _Fits,
    cause: str,
    notes: list[str],
    columns: list[int] | None = None,
) -> bool:
    """Whether the table has the field, after taking a column whose customers' cells fit.

    The candidates are `columns`, or else those with the field's title.
    """
    header, fitting = table.header, []
    if table.has(field):
        return True
    if columns is None:
        columns = [index for index in header.spare if rule_field(header.titles[index]) == field]
    for index in columns:
        cells = (cell_at(row, index) for row in table.rows[table.depots :])
        if not (filled := [cell for cell in cells if not is_blank(cell)]):
            continue
        if fits(index, filled):
            fitting.append(index)
        else:
            notes.append(f"the column {shown(header.name(index))} is not used: {cause}")
    if len(fitting) > 1:
        raise InputError(ambiguity(header, field, fitting))
    if fitting:
        header.index_of[field] = fitting[0]
    return bool(fitting)


def find_needs(table: Table, has_fleet: bool, notes: list[str]) -> None:
    cause = "needs count only beside a fleet table (--fleet), which says who has the skills"
    if adopt(table, "needs", lambda *_: has_fleet, cause, notes) and not has_fleet:
        raise InputError(f"columns names the needs, but {cause}")
    if has_fleet:
        header = table.header
        others = [index for index in header.spare if spelling(header.titles[index]) in NEEDS]
        adopt(table, "needs", lambda *_: True, cause, notes, others)


def read_needs(table: Table, fleet: Sequence[Vehicle]) -> dict[int, list[str]]:
    """In the fleet's spelling, where only the case differs."""
    skills = sorted({skill for vehicle in fleet for skill in vehicle.skills})
    lookup = IdLookup(skills)
    return {
        node: [name if (found := lookup.find(name)) is None else skills[found] for name in names]
        for node, names in enumerate(table.column("needs", names_in))
        if names
    }


def find_release(table: Table, has_unit: bool, notes: list[str]) -> None:
    """A release may also be an order's number, or the moment when someone approved it."""
    header = table.header

    def fits(index: int, _: list[Any]) -> bool:
        windows = [Contents(table, header.index_of[f]) for f in WINDOW_FIELDS if table.has(f)]
        moments: list[Moment | None] = []
        for window in windows:
            moments += (window.numbers | window.times).values()
            moments += (end for ends in window.ranges.values() for end in ends)
        clock, column = clock_of(moments), Contents(table, index)
        if column.is_mostly(column.times):
            is_dated = isinstance(clock_of(column.times.values()), datetime)
            return not (is_dated and moments) or isinstance(clock, datetime)
        unit = f"{header.titles[index]} {header.units.get(index, '')}"
        is_scaled = has_unit or not TIME_UNITS.keys().isdisjoint(words_of(unit))
        return column.is_mostly(column.numbers) and (is_scaled or (bool(moments) and not clock))

    cause = "its cells are not times like the windows; --columns release=TITLE uses it anyway"
    adopt(table, "release", fits, cause, notes)


def read_priorities(table: Table, numerals: Numerals, notes: list[str]) -> list[float] | None:
    def is_number(cell: Any) -> bool:
        return not split_unit(cell)[1] and rough_number(cell) is not None

    def read(cell: Any) -> float:
        value = 0.0 if is_blank(cell) else numerals.read(cell)
        return real_number("priority", value, zero_allowed=True)

    if not adopt(table, "priority", mostly(is_number), "its cells are not numbers", notes):
        return None
    notes.append("if not all stops can be served, a larger priority goes before a smaller one")
    cells = table.cells("priority")[table.depots :]
    return table.column("priority", read, [None] * table.depots + cells)


def mostly(fits: Callable[[Any], bool]) -> _Fits:
    """A slip among good cells is then refused, and does not cost the whole column."""
    return lambda _, cells: 2 * sum(map(fits, cells)) >= len(cells)
