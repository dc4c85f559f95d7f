"""Which stops a table has: their ids, and which of them are depots."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from typing import Any, NamedTuple

from ...._model.display.words import listed
from ...rows import shown
from ..cells import Table
from ..positions import Position
from ..sources.sheets import id_text
from .depots import Bases, find_depots, means_depot

# The start of a note, by which a reader of plans knows that these rows once had numbers.
INFERRED_IDS = "the ids are from the column"


class Stops(NamedTuple):
    """In the order of the instance, so with the depots first."""

    ids: list[str]
    names: list[str]  # as in the table, where two orders may share one
    file_order: list[int]
    depot_position: Position | None  # if the user gave one


def read_ids(table: Table, notes: list[str]) -> list[str]:
    """In the order of the rows. Without a column they are the rows' numbers."""
    if "id" in table.header.inferred and not _can_be_ids(table.cells("id")):
        table.header.drop("id")
    has_ids = table.has("id")
    if "id" in table.header.inferred:
        notes.append(f"{INFERRED_IDS} {shown(table.header.title('id'))}")
    names = table.column("id", id_text) if has_ids else [str(i) for i in range(len(table.rows))]
    if names[-1].casefold() in ("total", "totals", "sum"):
        notes.append(f"the last row, {names[-1]}, is read as a customer")
    return names


def arrange_stops(
    table: Table,
    names: list[str],
    depot: Any,
    bases: Bases | None,
    listed_ids: Collection[str],
    notes: list[str],
) -> Stops:
    """Also moves the depots' rows to the top of the table, or adds one there."""
    depots, position = find_depots(table, names, depot, bases, listed_ids, notes)
    table.depots = len(depots)
    order = list(dict.fromkeys([*depots, *range(len(names))]))
    table.rows, names = [table.rows[i] for i in order], [names[i] for i in order]
    ids = distinct(table, names, "id are separate stops", notes)
    return Stops(ids, names, order, position)


def _can_be_ids(cells: list[Any]) -> bool:
    """Every stop needs one, and a first row that is the depot needs its own."""
    return None not in cells and (cells.count(cells[0]) == 1 or any(map(means_depot, cells)))


def distinct(table: Table, names: list[str], what: str, notes: list[str]) -> list[str]:
    taken, ids, renamed = set(names), [], []
    count: Counter[str] = Counter()
    for node, name in enumerate(names):
        count[name] += 1
        if count[name] > 1:
            while f"{name} ({count[name]})" in taken:
                count[name] += 1
            name = f"{name} ({count[name]})"
            taken.add(name)
            renamed.append(f"{name} in {table.place(node)}")
        ids.append(name)
    if renamed:
        notes.append(f"rows with the same {what}, and get a suffix: {listed(renamed)}")
    return ids
