"""The column deliver to, which pairs a pickup with its delivery."""

from __future__ import annotations

from collections import Counter
from typing import Any

from ....errors import InputError
from ...rows import shown
from ..cells import Table, is_blank, items_in
from ..sources.sheets import UNCOMPUTED, IdLookup, id_text
from .order_types import pairs_by_order
from .rows import Stops
from .rules import adopt


def read_pairs(table: Table, stops: Stops, notes: list[str]) -> list[tuple[int, int]]:
    if not _find(table, stops, notes):
        return pairs_by_order(table, notes)
    lookup, rows_called = IdLookup(stops.ids), Counter(stops.names)
    partners: dict[int, int] = {}

    def read(row: tuple[int, Any]) -> int | None:
        pickup, cell = row
        if is_blank(cell):
            return None
        name = id_text(cell)
        if (delivery := lookup.find(name)) is None:
            hint = "; a pickup has one delivery" if len(items_in(cell)) > 1 else ""
            raise InputError(f"no stop has the id {shown(name)}{hint}")
        if (rows := rows_called[stops.ids[delivery]]) > 1:
            raise InputError(f"{rows} rows have the id {shown(name)}; give each its own")
        if delivery == pickup:
            raise InputError(f"{shown(name)} is paired with itself")
        if min(pickup, delivery) < table.depots:
            raise InputError(
                "a pair joins two customers; a load from a depot is a plain demand, and one "
                "back to it goes under collect"
            )
        for node in filter(partners.__contains__, (pickup, delivery)):
            other = partners[node]
            raise InputError(
                f"{shown(stops.ids[node])} is already in a pair, with {shown(stops.ids[other])} in "
                f"{table.place(other)}; a stop needs a row for each pair, and only the pickup's "
                "names its partner"
            )
        partners.update({pickup: delivery, delivery: pickup})
        return delivery

    deliveries = table.column("deliver_to", read, list(enumerate(table.cells("deliver_to"))))
    return [(node, delivery) for node, delivery in enumerate(deliveries) if delivery is not None]


def _find(table: Table, stops: Stops, notes: list[str]) -> bool:
    """Such a column may also hold an address, a door, or the stop's own name."""

    def fits(_: int, filled: list[Any]) -> bool:
        lookup = IdLookup(stops.ids if table.has("id") else ())

        def customers_in(cell: Any) -> set[int]:
            items = [cell, *items_in(cell)]
            found = (lookup.find(id_text(item)) for item in items if item is not UNCOMPUTED)
            return {node for node in found if node is not None and node >= table.depots}

        if len(filled) < len(table.rows) - table.depots or len(filled) == 1:
            return any(map(customers_in, filled))
        # No delivery has an empty cell, so a chance match among the texts is not enough.
        others = (
            any(stops.names[node] != stops.names[own] for node in customers_in(cell))
            for own, cell in enumerate(filled, table.depots)
        )
        return 2 * sum(others) >= len(filled)

    return adopt(table, "deliver_to", fits, "its cells are not the ids of other customers", notes)
