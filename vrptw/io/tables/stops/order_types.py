"""A column that marks each row as a pickup or a delivery, in words or in letters."""

from __future__ import annotations

from typing import Any

from ....errors import InputError
from ...rows import shown
from ..cells import Table, cell_at, flag_in, is_blank
from ..columns.contents import Contents
from ..columns.measures import spelling
from ..columns.titles import PLACE_FIELDS, has_role
from ..columns.vocabulary import (
    DELIVERY_LETTERS,
    DELIVERY_MARKS,
    DESCRIPTIONS,
    KINDS,
    PICKUP_LETTERS,
    PICKUP_MARKS,
    PICKUPS,
    VEHICLES,
    flag_name,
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
        if (flag := flag_in(cell)) is not None and _is_about_pickups(
            table.header.title("order_type")
        ):
            return flag
        if spelling(str(cell)) not in _PICKUPS | _DELIVERIES and load_in(table, node):
            raise InputError(f"{shown(cell)} is neither a pickup nor a delivery")
        return spelling(str(cell)) in _PICKUPS

    marks = table.column("order_type", is_pickup, list(enumerate(table.cells("order_type"))))
    return [node for node, mark in enumerate(marks) if mark]


def pairs_by_order(table: Table, notes: list[str]) -> list[tuple[int, int]]:
    """A pickup and a delivery at two places that have one order's number carry one load."""
    header, pickups = table.header, set(find_pickups(table, notes))
    own = [header.index_of["id"]] if table.has("id") else []
    for index in [*header.spare, *own] if pickups else ():
        if not has_role(header.titles[index], "order") and not (index in own and _places(table, 0)):
            continue
        orders: dict[str, list[int]] = {}
        for node, row in enumerate(table.rows[table.depots :], table.depots):
            if not is_blank(cell := cell_at(row, index)):
                orders.setdefault(str(cell), []).append(node)
        pairs = []
        for name, nodes in orders.items():
            is_one_place = _places(table, nodes[0]) and len({_places(table, n) for n in nodes}) == 1
            if is_one_place or len({node in pickups for node in nodes}) < 2:
                continue
            if len(nodes) > 2:
                raise InputError(
                    f"{table.place(nodes[0])}: the order {shown(name)} has {len(nodes)} rows, "
                    "but a load between two customers has one pickup and one delivery; split it"
                )
            pairs.append((nodes[0], nodes[1]) if nodes[0] in pickups else (nodes[1], nodes[0]))
        if pairs:
            title = shown(header.name(index))
            notes.append(f"a pickup and a delivery with the same {title} are the ends of one load")
            return pairs
    return []


def _places(table: Table, node: int) -> tuple[str, ...]:
    return tuple(str(table.cell(table.rows[node], f)) for f in PLACE_FIELDS if table.has(f))


def _is_about_pickups(title: str) -> bool:
    return spelling(flag_name(title)).removeprefix("is") in PICKUPS


def _marks_pickups(table: Table, index: int) -> bool:
    """A letter may be a zone, a pickup a kind of truck, and either may stand in a remark."""
    title = table.header.titles[index]
    words = {*words_of(title), spelling(title)}
    is_titled = bool(words & (KINDS | PICKUP_MARKS))
    if words & VEHICLES or (words & DESCRIPTIONS and not is_titled):
        return False
    if _is_about_pickups(title) and Contents(table, index).are_flags:
        return True
    cells = [spelling(str(cell)) for cell in table.filled(index)]
    known = _PICKUPS | _DELIVERIES if is_titled else PICKUP_MARKS | DELIVERY_MARKS
    marks = [cell for cell in cells if cell in known]
    # Among letters that are no marks, as in the classes A, B and C, one that looks like it is none.
    others = {cell for cell in cells if cell not in known}
    is_lettered = any(len(cell) == 1 for cell in others)
    return 2 * len(marks) > len(cells) and not is_lettered and not _PICKUPS.isdisjoint(marks)
