"""A column that marks each row as a pickup or a delivery, in words or in letters."""

from __future__ import annotations

from typing import Any

from ....errors import InputError
from ...rows import shown
from ..cells import Table, is_blank
from ..header.measures import spelling
from ..header.vocabulary import (
    DELIVERY_LETTERS,
    DELIVERY_MARKS,
    DESCRIPTIONS,
    KINDS,
    PICKUP_LETTERS,
    PICKUP_MARKS,
    VEHICLES,
    words_of,
)
from .depot_marks import load_in
from .rules import adopt

_PICKUPS, _DELIVERIES = PICKUP_MARKS | PICKUP_LETTERS, DELIVERY_MARKS | DELIVERY_LETTERS


def find_pickups(table: Table, notes: list[str]) -> list[int]:
    """The rows whose load is picked up there."""
    spare = [index for index in table.header.spare if _marks_pickups(table, index)]
    if not table.has("demand") or not adopt(table, "order_type", lambda *_: True, "", notes, spare):
        return []

    def is_pickup(row: tuple[int, Any]) -> bool:
        node, cell = row
        if node < table.depots or is_blank(cell):
            return False
        if spelling(str(cell)) not in _PICKUPS | _DELIVERIES and load_in(table, node):
            raise InputError(f"{shown(cell)} is neither a pickup nor a delivery")
        return spelling(str(cell)) in _PICKUPS

    marks = table.column("order_type", is_pickup, list(enumerate(table.cells("order_type"))))
    return [node for node, mark in enumerate(marks) if mark]


def _marks_pickups(table: Table, index: int) -> bool:
    """A letter may be a zone, a pickup a kind of truck, and either may stand in a remark."""
    title = table.header.titles[index]
    words = {*words_of(title), spelling(title)}
    is_titled = bool(words & (KINDS | PICKUP_MARKS))
    if words & VEHICLES or (words & DESCRIPTIONS and not is_titled):
        return False
    cells = [spelling(str(cell)) for cell in table.filled(index)]
    known = _PICKUPS | _DELIVERIES if is_titled else PICKUP_MARKS | DELIVERY_MARKS
    marks = [cell for cell in cells if cell in known]
    # Among letters that are no marks, as in the classes A, B and C, one that looks like it is none.
    others = {cell for cell in cells if cell not in known}
    is_lettered = any(len(cell) == 1 for cell in others)
    return 2 * len(marks) > len(cells) and not is_lettered and not _PICKUPS.isdisjoint(marks)
