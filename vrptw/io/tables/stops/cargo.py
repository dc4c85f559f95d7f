"""What the stops load on a vehicle, in each measure that it has a capacity in."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from ...questions import Answer, Log
from ..cells import Table
from ..columns.account import DETAIL, QUESTION
from ..columns.contents import Contents
from ..columns.measures import PLAIN
from ..numerals import rough_number
from ..values import LoadReader


def read_cargo(
    table: Table,
    measures: Sequence[str],
    pairs: list[tuple[int, int]],
    pickups: Collection[int],
    notes: list[str],
) -> tuple[dict[str, Any], list[LoadReader]]:
    """Arguments of `Instance`, and for each measure the reader that has met its unit."""
    readers, is_plain = list(map(LoadReader, measures)), list(measures) == [PLAIN]
    # The delivery of a pair, and a stop that only sends something back, need no demand.
    optional = {*range(table.depots), *(delivery for _, delivery in pairs)}
    for cells in map(table.cells, table.account.every("collect")):
        optional.update(node for node, cell in enumerate(cells) if cell and rough_number(cell))

    def amounts(field: str, optional: Collection[int]) -> Any:
        if not table.has(field):
            return None
        columns = [
            reader.column(table, column, optional, notes)
            if (column := table.account.get(field, measure))
            else [0.0] * len(table.rows)
            for measure, reader in zip(measures, readers, strict=True)
        ]
        return np.array(columns[0]) if is_plain else np.transpose(columns)

    demand, collect = amounts("demand", optional), amounts("collect", range(len(table.rows)))
    if demand is not None and (unpaired := sorted(set(pickups).difference(*pairs))):
        # A row that says what it collects already keeps both its amounts.
        collect = np.zeros_like(demand) if collect is None else collect
        rows = [node for node in unpaired if not np.any(collect[node])]
        collect[rows], demand[rows] = demand[rows], 0
        notes.append(
            f"where {table.title('order_type')} marks a pickup, the load goes to the depot"
        )
    own = () if is_plain else tuple(measure or "demand" for measure in measures)
    return {"demand": demand, "collect": collect, "measures": own}, readers


def ask_for_measures(table: Table, measures: Sequence[str], fleet: Table | None, log: Log) -> None:
    """A capacity that no column is held against would limit nothing."""
    for measure in measures:
        if table.account.get("demand", measure) or table.account.get("collect", measure):
            continue
        if measure == PLAIN and any(
            Contents(table.rows, c).numbers for c in table.account.every(QUESTION)
        ):
            continue  # those questions offer it
        own = fleet.account.get("capacity", measure) if fleet else None
        place = f"{fleet.place(None, own)}: " if fleet and own else ""
        what = f"in {measure}, but the stops have no column for that measure"
        spare = [
            c for c in table.account.every(DETAIL, QUESTION) if Contents(table.rows, c).numbers
        ]
        key = f"demand {measure}".strip()
        log.ask(
            f"{place}a capacity is given"
            + (f" {what}" if measure else ", but there is no demand column"),
            *(Answer("this one has the loads", "columns", f"{key}={c.name}") for c in spare[:5]),
            Answer("convert the capacities to the unit of the loads, or give none"),
        )
