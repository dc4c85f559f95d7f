"""What any table's columns give by their account alone: details, loads, and plain rules."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ..._model.display.words import listed
from ...errors import InputError
from ..rows import shown
from .cells import Table, is_blank, text_of
from .columns import kinds
from .columns.account import DETAIL, Column
from .columns.fields import Layout
from .columns.measures import unit_of
from .columns.vocabulary import FAILED_CELL, LOAD_UNITS, TIME_UNITS
from .numerals import Numerals, split_unit
from .times.timeline import Timeline


def read_details(
    table: Table, columns: Collection[Column], notes: list[str]
) -> dict[str, list[str]]:
    """The details, and these other `columns`, as texts for the drivers."""
    shown_ones = (c for c in table.account.columns if c.field == DETAIL or c in columns)
    taken = {column.name.casefold() for column in table.account.columns}

    def name(column: Column) -> str:
        """What both ends of a trip have is one detail: address, for pickup address."""
        if (twin := table.account.twin_of(column)) is None:
            return column.name
        title = min(column, twin).title.text
        return column.name if title.casefold() in taken else title

    details = {name(column): list(map(text_of, table.cells(column))) for column in shown_ones}
    ids = {column.name: table.cells(column) for column in table.account.every("id", "name")}
    failed = [
        f"{table.place(node)}, column {shown(title)} ({cell})"
        for title, cells in (ids | details).items()
        for node, cell in enumerate(cells)
        if isinstance(cell, str) and cell[:1] == "#" and FAILED_CELL.match(cell)
    ]
    if failed:
        notes.append(f"these cells hold a spreadsheet's error, and are copied so: {listed(failed)}")
    return details


def minutes_of(table: Table, field: str) -> float | None:
    """The unit of time in its title."""
    return TIME_UNITS.get(column.unit) if (column := table.column(field)) else None


def has_time_units(table: Table, layout: Layout, *others: str) -> bool:
    """Whether a plain rule, or one of the `others`, names a unit of time in its title or a cell."""
    for column in table.account.columns:
        kind = layout.by_name[column.field].kind if column.field in layout.by_name else kinds.TEXT
        if kind.read or column.field in others:
            cells = table.filled(column) if kind.has_time_unit else []
            if column.unit in TIME_UNITS or any(map(kind.has_time_unit, cells)):  # type: ignore[arg-type]
                return True
    return False


def plain_rules(
    table: Table, layout: Layout, timeline: Timeline, notes: list[str]
) -> dict[str, list[Any]]:
    """By field, each column whose kind has a reader. A depot's cell and an empty one give None."""
    values, rates = dict[str, list[Any]](), list[Column]()
    for column in table.account.every(*layout.by_name):
        if read := (kind := layout.by_name[column.field].kind).read:
            scale = kinds.Scale(table.numerals, column.unit, timeline)
            own = table.read_filled(column, lambda cell: read(cell, scale), table.depots)  # noqa: B023
            values[column.field] = own
            rates += [column] * (kind.unit is kinds.RATE.unit and any(own))
    usual = timeline.minutes_a_unit(None)
    for column in rates:
        if not column.unit and not all(kinds.split_rate(c)[1] for c in table.filled(column)):
            name = column.field.replace("_", " ")
            if any(TIME_UNITS.get(other.unit, usual) != usual for other in rates):
                raise InputError(
                    f"{table.place(None, column)}: another price of time has a unit, so give this "
                    f"one its own, as in {name} (per hour)"
                )
            notes += map(table.body.about, timeline.notes_on_a_bare_rate(name))
    return values


class LoadReader:
    """Nothing is converted, so all the loads and capacities of a measure must keep to one unit."""

    def __init__(self, measure: str) -> None:
        self.unit = unit_of(measure)

    def column(
        self, table: Table, column: Column, optional: Collection[int], notes: list[str]
    ) -> list[float]:
        """The cells of the `optional` rows may be empty."""
        title, titled = shown(column.name), LOAD_UNITS.get(column.unit)
        if titled and self.unit and titled != self.unit:
            raise InputError(
                f"the column {title} is in {titled}, but its measure is in {self.unit}; "
                "write all loads in the unit of the capacity"
            )
        self.unit = stated = self.unit or titled
        cells = table.cells(column)
        for node in optional:
            cells[node] = 0 if is_blank(cells[node]) else cells[node]
        loads = table.read(column, lambda cell: self.read(cell, table.numerals), cells)
        if self.unit and not stated:
            notes.append(
                f"the capacity and all loads are taken to be in {self.unit}, as in {title}"
            )
        return loads

    def read(self, cell: Any, numerals: Numerals) -> float:
        number, word = split_unit(cell)
        if word not in LOAD_UNITS:
            return numerals.read(cell)
        if load := numerals.read(number):
            self.unit = self.unit or LOAD_UNITS[word]
            if LOAD_UNITS[word] != self.unit:
                raise InputError(
                    f"{shown(cell)} is not in {self.unit}, as the column is; "
                    "write all loads in the unit of the capacity"
                )
        return load
