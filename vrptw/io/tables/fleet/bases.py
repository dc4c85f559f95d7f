"""Where the vehicles of a fleet table start and end: at depots' ids, or at positions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from ....errors import InputError
from ..addresses import Finder, may_be_an_address
from ..cells import Table, is_blank, items_in, names_in
from ..columns.account import Column
from ..columns.address_parts import address_columns, address_texts
from ..columns.of_fleet import end_in_title
from ..columns.roles import order_in
from ..positions import Position, read_degrees, read_position
from ..sources.sheets import IdLookup, id_text
from ..stops.added_depots import Depot
from ..stops.depots import Bases

ANYWHERE = "anywhere"
#: By start and end, for each row: a depot's id, anywhere, or None.
Ends = dict[str, list[str | None]]
#: For each row, the ids of the depots where it reloads or tips.
Calls = list[list[str]]


def ends_of(
    fleet: Table, names: Sequence[str], ids: Sequence[str], finder: Finder | None
) -> tuple[Ends, list[Depot]]:
    """With the depots for those that are positions or addresses, and none of these `ids`."""
    lookup, depots, ends = IdLookup(ids), dict[str, Depot](), Ends()
    for end in ("start", "end"):
        ends[end] = fleet.read_filled(end, _place_name)
        positions, is_global = _positions(fleet, end)
        addresses = address_texts(fleet, address_columns(fleet, _of_end(fleet, end)))
        for kind, (name, position) in enumerate(zip(ends[end], positions, strict=True)):
            if name and (name == ANYWHERE or lookup.find(name) is not None):
                continue
            details = {"name": name} if name and not _position_in(fleet, end, name) else {}
            address = addresses[kind] if not name else name * may_be_an_address(name)
            if position is None and finder is not None and address:
                position = finder.position(address, f"{fleet.place(kind)}, {end}")
                details = {"address": address}
            if position:
                own = f"{end} of {names[kind] or f'row {fleet.rows[kind].number}'}"
                ends[end][kind], place = own, fleet.place(kind)
                depots[own] = Depot(own, place, position, is_global, details=details, is_bare=True)
    return ends, list(depots.values())


def _of_end(fleet: Table, end: str) -> list[Column]:
    return [column for column in fleet.account.columns if end_in_title(column.title) == end]


def calls_of(fleet: Table, ids: Sequence[str]) -> Calls:
    """Commas will do between two of these `ids`, though an id may have one too."""
    lookup = IdLookup(ids)

    def parts(name: str) -> list[str]:
        own = names_in(name)
        is_list = lookup.find(name) is None and None not in map(lookup.find, own)
        return own if is_list else [name]

    def read(cell: Any) -> list[str]:
        return [part for item in items_in(cell) for part in parts(id_text(item))]

    return fleet.read("reload_at", read)


def bases_of(
    fleet: Table, ends: Ends, calls: Calls, ids: Mapping[str, str]
) -> tuple[Bases, Ends, Calls]:
    """`ids` has what each added depot is called among the stops, and so have the new names."""
    added, lookup = list(ids.values()), IdLookup(ids)

    def own(name: str | None) -> str | None:
        found = None if name is None or name == ANYWHERE else lookup.find(name)
        return name if found is None else added[found]

    ends = {end: list(map(own, names)) for end, names in ends.items()}
    named = [
        (fleet.place(kind, end), name)
        for end, names in ends.items()
        for kind, name in enumerate(names)
        if name is not None and name != ANYWHERE
    ]
    calls = [[own(name) or name for name in names] for names in calls]
    called = [(fleet.place(kind, "reload_at"), n) for kind, row in enumerate(calls) for n in row]
    return Bases(named, None in ends["start"] or not named, called=called), ends, calls


def _place_name(cell: Any) -> str:
    return ANYWHERE if (name := id_text(cell)).casefold() == ANYWHERE else name


def _positions(fleet: Table, end: str) -> tuple[list[Position | None], bool | None]:
    """With whether they are in degrees, if the titles say."""
    for axes, compass in ((("lat", "lon"), ("NS", "EW")), (("x", "y"), ("", ""))):
        if not fleet.has(*(fields := [f"{end}_{axis}" for axis in axes])):
            continue
        empty = [
            is_blank(a) and is_blank(b) for a, b in zip(*map(fleet.cells, fields), strict=True)
        ]
        columns = [
            fleet.read(
                field,
                partial(read_degrees, numerals=fleet.numerals, compass=own)
                if own
                else fleet.numerals.read,
                [0 if skip else cell for cell, skip in zip(fleet.cells(field), empty, strict=True)],
            )
            for field, own in zip(fields, compass, strict=True)
        ]
        rows = zip(*columns, empty, strict=True)
        return [None if is_empty else (a, b) for a, b, is_empty in rows], axes[0] == "lat"
    is_global = True if (column := fleet.column(end)) and column.title.has("lat") else None
    return [_position_in(fleet, end, cell) for cell in fleet.cells(end)], is_global


def _position_in(fleet: Table, end: str, cell: Any) -> Position | None:
    if column := fleet.column(end):
        with suppress(InputError):
            return read_position(cell, fleet.numerals, order_in(column.title, True)[0])
    return None
