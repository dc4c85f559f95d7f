"""The columns of a stop's rules, which count only where the cells are of their kind.

They are looked for among the columns that nothing else has taken, so a table that has a column of
such a title for another purpose keeps its meaning.
"""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from typing import Any

from ...._model.validation.checks import real_number
from ....errors import InputError
from ...rows import shown
from ..cells import Table, is_blank
from ..columns.contents import Contents
from ..columns.measures import spelling
from ..columns.titles import WINDOW_FIELDS, ambiguity, rule_field
from ..columns.vocabulary import PRIORITIES, PRIORITY_RANKS, TIME_UNITS, words_of
from ..numerals import Numerals, rough_number, split_unit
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
        if not (filled := table.filled(index)):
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


def find_setup(table: Table, notes: list[str]) -> None:
    def fits(index: int, _: list[Any]) -> bool:
        return (column := Contents(table, index)).is_mostly(column.lengths)

    adopt(table, "setup", fits, "its cells are not lengths of time", notes)


def read_priorities(table: Table, numerals: Numerals, notes: list[str]) -> list[float] | None:
    def is_number(cell: Any) -> bool:
        return not split_unit(cell)[1] and rough_number(cell) is not None

    def is_rank(cell: Any) -> bool:
        return spelling(str(cell)) in PRIORITY_RANKS

    def read(cell: Any) -> float:
        value = 0.0 if is_blank(cell) else numerals.read(cell)
        return real_number("priority", value, zero_allowed=True)

    fits = mostly(lambda cell: is_number(cell) or is_rank(cell))
    cause = "its cells are not numbers, nor words such as low, high and urgent"
    header = table.header
    worded = [i for i in header.spare if spelling(header.titles[i]) in PRIORITIES]
    worded = [index for index in worded if all(map(is_rank, table.filled(index)))]
    if not any(adopt(table, "priority", fits, cause, notes, own) for own in (None, worded)):
        return None
    cells = [None] * table.depots + table.cells("priority")[table.depots :]
    if sum(map(is_rank, cells)) > sum(map(is_number, filter(None, cells))):
        notes.append("if not all stops can be served, one goes before all those of lower priority")
        ranks = table.column("priority", _rank, cells)[table.depots :]
        return [0.0] * table.depots + _weights(ranks)
    notes.append("if not all stops can be served, a larger priority goes before a smaller one")
    return table.column("priority", read, cells)


def _rank(cell: Any) -> int:
    if (rank := PRIORITY_RANKS.get("normal" if is_blank(cell) else spelling(str(cell)))) is None:
        raise InputError(f"{shown(cell)} must be low, normal, medium, high, urgent or critical")
    return rank


def _weights(ranks: list[int]) -> list[float]:
    """One stop outweighs all those of lower ranks. Among the lowest, their number decides."""
    weights: dict[int, float] = {}
    for rank in sorted(set(ranks)):
        weights[rank] = bool(weights) + sum(w * ranks.count(lower) for lower, w in weights.items())
    return [weights[rank] for rank in ranks]


def mostly(fits: Callable[[Any], bool]) -> _Fits:
    """A slip among good cells is then refused, and does not cost the whole column."""
    return lambda _, cells: 2 * sum(map(fits, cells)) >= len(cells)
