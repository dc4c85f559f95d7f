"""Depots that stand outside the table of stops. Each becomes a row of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from typing import Any, NamedTuple

from ....errors import InputError
from ...rows import shown
from ..addresses import Finder
from ..cells import ADDED_ROW, Table, cell_at, means_depot
from ..columns.account import DETAIL, WINDOW_FIELDS, Account, Column
from ..columns.of_stops import STOPS
from ..columns.roles import order_in
from ..columns.titles import is_same
from ..columns.vocabulary import TIME_UNITS
from ..positions import Position
from ..sources.sheets import IdLookup, Row, id_text
from ..times.moments import Moment, Times
from ..times.ranges import Range, Ranges
from ..times.timeline import on_day
from ..times.windows import day_of_windows
from .depot_marks import Marks, remark_in
from .places import are_global, place_fields, positions_in


class Depot(NamedTuple):
    name: str
    place: str  # where it was given, for messages
    position: Position | None
    is_global: bool | None  # None where nothing says whether the position is in degrees
    hours: Range = (None, None)
    service: Moment | None = None
    details: Mapping[str, Any] = {}
    is_bare: bool = False  # only a position, as in a fleet table


def depots_in(
    table: Table, closed: set[int], notes: list[str], finder: Finder | None
) -> list[Depot]:
    """Those of a table of depots."""
    if closed:
        numbers = ", ".join(str(table.rows[node].number) for node in sorted(closed))
        notes.append(table.body.about(f"rows that are left out of the day: {numbers}"))
    table = table.with_rows([row for node, row in enumerate(table.rows) if node not in closed])
    if not table.has("id") and len(table.rows) != 1:
        cause = (
            "the depots need a column of ids, titled id or depot" if table.rows else "none is left"
        )
        raise InputError(table.body.about(cause))
    names = table.read("id", id_text) if table.has("id") else ["depot"]
    for node, name in enumerate(names):
        if name in names[:node]:
            raise InputError(f"{table.place(node, 'id')}: two depots have the id {shown(name)}")
    positions: Sequence[Any] = positions_in(table, notes, finder) or [None] * len(names)
    times = Times(table.cells_of("ready", "due"), table.numerals)

    def moments(field: str, read: Any) -> list[Any]:
        """A title's unit must travel with the cells, which go under the stops' titles."""
        unit = TIME_UNITS.get(column.unit) if (column := table.column(field)) else None
        values = table.read_filled(field, read)
        return [timedelta(minutes=v * unit) if unit and isinstance(v, float) else v for v in values]

    hours = list(zip(moments("ready", times.read), moments("due", times.read), strict=True))
    if table.has("window"):
        hours = table.read("window", Ranges(table.cells("window"), table.numerals).read)
    services, details = moments("service", times.read_length), table.account.every(DETAIL)
    return [
        Depot(
            *(name, table.place(node), positions[node], are_global(table)),
            *(hours[node], services[node]),
            {own.name: cell for own in details if (cell := cell_at(row, own.place)) is not None},
        )
        for node, (name, row) in enumerate(zip(names, table.rows, strict=True))
    ]


def with_depots(
    table: Table, names: list[str], depots: Sequence[Depot], finder: Finder | None
) -> tuple[Table, list[str], dict[str, str]]:
    """The table and its names with them on top, and the id that each has then.

    One that the stops have already, by its id or as a depot at its position, is that row.
    """
    lookup, ids, added = IdLookup(names), dict[str, str](), dict[str, Depot]()
    places = _own_depots(table, names, finder)
    for depot in depots:
        if (row := lookup.find(depot.name)) is not None:
            ids[depot.name] = names[row]
        elif depot.position in places and (places[depot.position] not in added or depot.is_bare):
            ids[depot.name] = places[depot.position]
        else:
            ids[depot.name], added[depot.name] = depot.name, depot
            if depot.position is not None:
                places.setdefault(depot.position, depot.name)
    columns, day = list(table.account.columns), day_of_windows(table)
    rows = [_row_for(table, columns, depot, day) for depot in added.values()]
    table = replace(table, account=Account(tuple(columns)), rows=[*rows, *table.rows])
    return table, [*added, *names], ids


def _own_depots(
    table: Table, names: list[str], finder: Finder | None
) -> dict[Position | None, str]:
    places, loads = dict[Position | None, str](), Marks(table, names).loads
    for node, name in enumerate(names):
        is_marked = means_depot(name) or means_depot(remark_in(name))
        if not loads[node] and (is_marked or (node == 0 and table.has("demand"))):
            with suppress(InputError):  # which is raised when all positions are read
                for position in positions_in(table.with_rows([table.rows[node]]), [], finder) or ():
                    places.setdefault(position, name)
    return places


def _row_for(table: Table, columns: list[Column], depot: Depot, day: Any) -> Row:
    """It adds the `columns` that the stops lack."""

    def place_of(field: str, title: str) -> int:
        fields = ("", DETAIL) if field == DETAIL else (field,)
        for own in (column for column in columns if column.field in fields):
            is_other_window = field in WINDOW_FIELDS and own.part != part
            if is_same(own.name, title) if field == DETAIL else not is_other_window:
                return own.place
        last = max(column.place for column in columns)
        columns.append(Column(last + 1, title, title, STOPS.lexicon.title(title), field, part))
        return last + 1

    part = min((own.part for own in table.account.every(*WINDOW_FIELDS)), default="")
    hours = depot.hours if day is None else on_day(day, depot.hours)
    cells: dict[str, Any] = {"ready": hours[0], "due": hours[1]}
    if table.account.get("window", part):
        cells = {"window": None if hours == (None, None) else hours}
    cells |= {"service": depot.service, "id": depot.name if table.has("id") else None}
    cells |= _position_cells(table, depot)
    by_place = {place_of(field, field): cell for field, cell in cells.items() if cell is not None}
    by_place |= {place_of(DETAIL, title): cell for title, cell in depot.details.items()}
    return Row(
        ADDED_ROW, [by_place.get(i) for i in range(max(by_place, default=0) + 1)], depot.place
    )


def _position_cells(table: Table, depot: Depot) -> Iterable[tuple[str, Any]]:
    if not (fields := place_fields(table)):
        if depot.is_bare:
            raise InputError(f"{depot.place}: this is a position, but the stops have none")
        return ()
    if depot.position is None:
        raise InputError(f"{depot.place}: the stops have positions, so this depot needs one too")
    if depot.is_global not in (None, is_global := are_global(table)):
        kinds = ["x and y", "latitude and longitude"]
        raise InputError(
            f"{depot.place}: this has {kinds[not is_global]}, but the stops have {kinds[is_global]}"
        )
    if fields == ("position",):
        is_reversed, _ = order_in(table.account.every("position")[0].title, is_global)
        return [("position", depot.position[:: -1 if is_reversed else 1])]
    return zip(fields, depot.position, strict=True)
