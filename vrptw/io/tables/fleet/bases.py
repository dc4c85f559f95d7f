"""Where the vehicles of a fleet table start and end: at depots' ids, or at positions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from ....errors import InputError
from ...decoding import located
from ...rows import shown
from ..cells import Table, is_blank
from ..columns.titles import title_words
from ..options import Fleet, FleetTable
from ..positions import Position, read_degrees, read_position
from ..sources.sheets import IdLookup, id_text
from ..stops.added_depots import Depot
from ..stops.depots import Bases
from ..stops.places import order_in
from .cells import ANYWHERE, place_name

_ENDS = ("start", "end")


def possible_starts(fleet: Fleet | None) -> list[str]:
    """The texts by which it may call a depot."""
    if not isinstance(fleet, FleetTable):
        return []
    table = fleet.table
    columns = [table.header.index_of[end] for end in _ENDS if table.has(end)] or table.header.spare
    return [str(place_name(cell)) for index in columns for cell in table.filled(index)]


def find_start(fleet: FleetTable, depot_ids: Sequence[str], notes: list[str]) -> None:
    """Under any title, a column of the depots' ids says where the vehicles start."""
    table, lookup = fleet.table, IdLookup(depot_ids)
    header = table.header
    for index in [index for index in header.spare if index not in header.labels]:
        cells = [id_text(cell) for cell in table.filled(index)]
        is_free = not any(field.startswith("start") for field in header.index_of)
        if is_free and 2 * sum(lookup.find(cell) is not None for cell in cells) > len(cells):
            header.index_of["start"] = index
            title = shown(header.name(index))
            notes.append(f"{fleet.source}: {title} holds depots, so the vehicles start there")


def places_of(fleet: FleetTable, ids: Sequence[str]) -> list[Depot]:
    """Fills in the fleet's `ends`, and returns those that are positions and none of these ids."""
    table, lookup, depots = fleet.table, IdLookup(ids), dict[str, Depot]()
    with located(fleet.source):
        for end in _ENDS:
            names = table.column(end, place_name, [table.cell(row, end) for row in table.rows])
            positions, is_global = _positions(fleet, end)
            for kind, (name, position) in enumerate(zip(names, positions, strict=True)):
                is_known = name is not None and (name == ANYWHERE or lookup.find(name) is not None)
                if position is not None and not is_known:
                    own = names[kind] = _name_for(table, kind, end, depots)
                    place = f"{fleet.source}: {table.place(kind)}"
                    is_written = name is not None and _position_in(fleet, end, kind) is None
                    details = {"name": name} if is_written else {}
                    depots[own] = Depot(own, place, position, is_global, details=details)
            fleet.ends[end] = names
    return list(depots.values())


def bases_of(fleet: Fleet, ids: Mapping[str, str]) -> Bases:
    """`ids` has what each added depot is called among the stops."""
    if not isinstance(fleet, FleetTable):
        nodes = [end for v in fleet for end in (v.start, v.end) if isinstance(end, int)]
        return Bases(numbered=max(nodes, default=0) + 1)
    added, lookup, named = list(ids.values()), IdLookup(ids), []
    for end, names in fleet.ends.items():
        for kind, name in enumerate(names):
            if name is not None and name != ANYWHERE:
                own = names[kind] = name if (found := lookup.find(name)) is None else added[found]
                named.append((f"{fleet.source}: {fleet.table.place(kind, end)}", own))
    return Bases(named, needs_default=None in fleet.ends["start"] or not named)


def _name_for(table: Table, kind: int, end: str, taken: Mapping[str, Depot]) -> str:
    name = f"{end} of {place_name(table.cell(table.rows[kind], 'name')) or table.place(kind)}"
    return f"{name}, {table.place(kind)}" if name in taken else name


def _positions(fleet: FleetTable, end: str) -> tuple[list[Position | None], bool | None]:
    """With whether they are in degrees, if the titles say."""
    table, numerals = fleet.table, fleet.numerals
    for axes, compass in ((("lat", "lon"), ("NS", "EW")), (("x", "y"), ("", ""))):
        fields = [f"{end}_{axis}" for axis in axes]
        if not any(map(table.has, fields)):
            continue
        for present, absent in (fields, fields[::-1]):
            if not table.has(absent):
                raise InputError(
                    f"the column {shown(table.header.title(present))} has no partner; "
                    f"name it with fleet_columns (--fleet-columns {absent}=TITLE)"
                )
        empty = [all(is_blank(table.cell(row, f)) for f in fields) for row in table.rows]

        def column(field: str, letters: str, empty: list[bool] = empty) -> list[float]:
            def read(cell: Any) -> float:
                return read_degrees(cell, numerals, letters) if letters else numerals.read(cell)

            cells = zip(table.cells(field), empty, strict=True)
            return table.column(field, read, [0 if is_empty else cell for cell, is_empty in cells])

        rows = zip(*map(column, fields, compass), empty, strict=True)
        return [None if is_empty else (a, b) for a, b, is_empty in rows], axes[0] == "lat"
    is_global = True if table.has(end) and "lat" in title_words(table.header.title(end)) else None
    return [_position_in(fleet, end, kind) for kind in range(len(table.rows))], is_global


def _position_in(fleet: FleetTable, end: str, kind: int) -> Position | None:
    table = fleet.table
    if table.has(end):
        is_reversed, _ = order_in(table.header.title(end), True)
        with suppress(InputError):
            return read_position(table.cell(table.rows[kind], end), fleet.numerals, is_reversed)
    return None
