"""What the stops load on a vehicle, in each measure that it has a capacity in."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from ...._model.display.words import listed
from ....errors import InputError
from ...rows import shown
from ..cells import Table
from ..columns.measures import PLAIN, best_columns, measure_field
from ..columns.vocabulary import DEPOTS, words_of
from ..loads import LoadReader
from ..numerals import Numerals, rough_number, split_unit
from ..options import FleetTable, TableOptions
from .order_types import find_pickups
from .rules import adopt, mostly


class Cargo(NamedTuple):
    measures: tuple[str, ...]  # as the instance has them
    readers: list[LoadReader]  # one a measure, each with the unit that it has met
    demand: Any
    collect: Any


def read_cargo(
    table: Table, numerals: Numerals, pairs: list[tuple[int, int]], options: TableOptions
) -> Cargo:
    header, notes = table.header, options.notes
    readers = [LoadReader(measure) for measure in header.measures]
    is_plain = header.measures == (PLAIN,)
    _find_collections(table, options)
    _check_measures(table, options)
    # The delivery of a pair, and a stop that only sends something back, need no demand.
    optional = {*range(table.depots), *(delivery for _, delivery in pairs)}
    for field in header.per_measure("collect"):
        optional.update(node for node, cell in enumerate(table.cells(field)) if rough_number(cell))

    def amounts(field: str, optional: Collection[int]) -> Any:
        fields = header.per_measure(field)
        if not any(map(table.has, fields)):
            return None
        columns = [
            reader.column(table, name, numerals, optional, notes)
            if table.has(name)
            else [0.0] * len(table.rows)
            for name, reader in zip(fields, readers, strict=True)
        ]
        return columns[0] if is_plain else np.transpose(columns)

    measures = () if is_plain else tuple(measure or "demand" for measure in header.measures)
    _check_second_depots(table, optional)
    demand = amounts("demand", optional)
    collect = amounts("collect", range(len(table.rows)))
    if pickups := sorted({*find_pickups(table, notes)}.difference(*pairs)):
        demand, collect = _turned_round(demand, collect, pickups)
        title = shown(header.title("order_type"))
        notes.append(f"where {title} marks a pickup, the load goes back to the depot")
    return Cargo(measures, readers, demand, collect)


def _turned_round(demand: Any, collect: Any, pickups: list[int]) -> tuple[Any, Any]:
    """A row that says what it collects already keeps both its amounts."""
    demand = np.array(demand)
    collect = np.zeros_like(demand) if collect is None else np.array(collect)
    rows = [node for node in pickups if not np.any(collect[node])]
    collect[rows], demand[rows] = demand[rows], 0
    return demand, collect


def _check_second_depots(table: Table, optional: Collection[int]) -> None:
    """The empty demand of Lager Süd is no slip."""
    for node, cell in enumerate(table.cells("demand")):
        name = table.cell(table.rows[node], "id")
        if cell is None and node not in optional and DEPOTS.intersection(words_of(str(name))):
            raise InputError(
                f"{table.place(node, 'demand')}: the cell is empty; if {shown(name)} is a depot, "
                "end the id of each depot with (depot)"
            )


def _find_collections(table: Table, options: TableOptions) -> None:
    header, notes = table.header, options.notes
    if table.has("collect") and len(header.measures) > 1:
        raise InputError(
            "columns names what is collected, but there are several measures; "
            "title each such column as in collect kg"
        )
    # By column, what follows the word: a measure, or nothing.
    rests = {
        index: " ".join(words[1:])
        for index in header.spare
        if (words := words_of(header.titles[index]))[:1] == ["collect"]
    }
    if not (options.has_capacity or options.fleet_has_capacity):
        if table.has("collect"):
            raise InputError("columns names what is collected, so give capacity (--capacity)")
        return
    is_load = mostly(lambda cell: rough_number(cell) is not None)
    for field, measure in zip(header.per_measure("collect"), header.measures, strict=True):
        names = [measure] if measure != PLAIN else _names_of_the_demand(table)
        columns = next(filter(None, (best_columns(rests, name) for name in names)), [])
        if not columns and (measure == PLAIN or len(header.measures) == 1):
            columns = [index for index, rest in rests.items() if not rest]
        if adopt(table, field, is_load, "its cells are not amounts", notes, columns):
            notes.append(f"{shown(header.title(field))} is load that goes back to the depot")
        rests = {index: rest for index, rest in rests.items() if index not in columns}
    for index in rests:
        notes.append(
            f"the column {shown(header.name(index))} is not used: its title names no measure that "
            "there is a capacity in"
        )


def _names_of_the_demand(table: Table) -> list[str]:
    """Beside "Weight (kg)", both "collect weight" and "collect kg" are in its measure."""
    if not table.has("demand"):
        return []
    title = table.header.title("demand")
    units = (split_unit(cell)[1] for cell in table.cells("demand"))
    names = [title, table.header.unit("demand"), *words_of(title), next(filter(None, units), "")]
    return list(filter(None, names))


def _check_measures(table: Table, options: TableOptions) -> None:
    """A capacity that no column is held against would limit nothing."""
    header, fleet = table.header, options.fleet
    if not (options.has_capacity or options.fleet_has_capacity):
        if not table.has("demand"):
            options.notes.append(
                "there is no demand column, so loads set no limit; --columns demand=TITLE names one"
            )
        return
    if isinstance(fleet, tuple) and any(np.size(v.capacity or 0) > 1 for v in fleet):
        raise InputError(
            "a Vehicle does not name the measures of its capacity; give the fleet as records, "
            "such as {'capacity kg': 800, 'capacity m3': 6}"
        )
    for position, measure in enumerate(header.measures):
        if any(table.has(measure_field(field, position)) for field in ("demand", "collect")):
            continue
        place = ""
        if isinstance(fleet, FleetTable) and options.fleet_has_capacity:
            place = f"{fleet.title_place(measure_field('capacity', position))}: "
        unused = listed(header.unused, 50) or "none"
        if measure == PLAIN:
            raise InputError(
                f"{place}a capacity is given, but there is no demand column; name yours with "
                f"columns (--columns demand=TITLE), or give no capacity. Not recognised: {unused}"
            )
        raise InputError(
            f"{place}a capacity is given in {measure}, but the stops have no column for that "
            "measure; if a column has another unit, convert the capacities to that, and if it "
            "has only another name, call the measure as the column is called"
            + ", or name it with columns (--columns demand=TITLE)" * (len(header.measures) == 1)
            + f". Not used: {unused}"
        )
