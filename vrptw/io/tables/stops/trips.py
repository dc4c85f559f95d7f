"""A table that has one row for a trip. Each such row becomes two stops, which are a pair."""

from __future__ import annotations

from ....errors import InputError
from ...rows import shown
from ..cells import Table, cell_at, is_blank, means_depot
from ..columns.account import DETAIL, PLACE_FIELDS
from ..columns.address_titles import is_of_an_address
from ..sources.sheets import DROPOFF, PICKUP, Row
from .depot_marks import is_depot, remark_in


def with_both_ends(table: Table, has_map: bool) -> Table:
    """A row that is called depot, or that has only one place, stays one row."""
    every = table.account.every
    places, addresses = every(*PLACE_FIELDS), [c for c in every(DETAIL) if is_of_an_address(c)]
    places += addresses if has_map or not places else []

    def stops_of(row: Row, name: str) -> list[Row]:
        ends = {own.end for own in places if not is_blank(cell_at(row, own.place))}
        if not {PICKUP, DROPOFF} <= ends or means_depot(name) or is_depot(remark_in(name)):
            return [row]
        return [row._replace(end=PICKUP), row._replace(end=DROPOFF)]

    rows = zip(table.rows, map(str, table.cells("id")), strict=True)
    return table.with_rows([stop for row, name in rows for stop in stops_of(row, name)])


def pairs_of_trips(table: Table, ids: list[str]) -> list[tuple[int, int]]:
    """`table` has the stops of the day, with the depots first."""
    for node, row in enumerate(table.rows):
        if row.end and node < table.depots:
            raise InputError(
                f"{table.place(node)}: {shown(ids[node])} is an end of a trip, and so cannot be a "
                "depot; give the depot a row with one place, or its position (--depot)"
            )
        if not row.end and node >= table.depots:
            raise InputError(
                f"{table.place(node)}: {shown(ids[node])} is no depot, so it needs a place for "
                "both its pickup and its dropoff"
            )
    return [(node, node + 1) for node in range(table.depots, len(table.rows), 2)]
