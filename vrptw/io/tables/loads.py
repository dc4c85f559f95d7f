"""Columns of loads, whose cells may name their unit."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from ...errors import InputError
from ..rows import shown
from .cells import Table, is_blank
from .columns.measures import unit_of
from .columns.vocabulary import LOAD_UNITS
from .numerals import Numerals, split_unit


class LoadReader:
    """Nothing is converted, so all the loads and capacities of a measure must keep to one unit."""

    def __init__(self, measure: str) -> None:
        self.unit = unit_of(measure)
        self._has_bare_number = False

    def column(
        self,
        table: Table,
        field: str,
        numerals: Numerals,
        optional: Collection[int],
        notes: list[str],
    ) -> list[float]:
        """The cells of the `optional` rows may be empty."""
        title, titled = table.header.title(field), LOAD_UNITS.get(table.header.unit(field))
        if titled and self.unit and titled != self.unit:
            raise InputError(
                f"the column {shown(title)} is in {titled}, but its measure is in {self.unit}; "
                "write all loads in the unit of the capacity"
            )
        self.unit = self.unit or titled
        is_stated = self.unit is not None
        cells = [
            0 if node in optional and is_blank(cell) else cell
            for node, cell in enumerate(table.cells(field))
        ]
        loads = table.column(field, lambda cell: self.read(cell, numerals), cells)
        if self.unit and not is_stated:
            subject = (
                "loads without a unit, and the capacity, are"
                if self._has_bare_number
                else "capacity is"
            )
            notes.append(f"{subject} taken to be in {self.unit}, as in {shown(title)}")
        return loads

    def read(self, cell: Any, numerals: Numerals) -> float:
        number, word = split_unit(cell)
        if word not in LOAD_UNITS:
            load = numerals.read(cell)
            self._has_bare_number |= load != 0
            return load
        if load := numerals.read(number):
            self.unit = self.unit or LOAD_UNITS[word]
            if LOAD_UNITS[word] != self.unit:
                raise InputError(
                    f"{shown(cell)} is not in {self.unit}, as the column is; "
                    "write all loads in the unit of the capacity"
                )
        return load
