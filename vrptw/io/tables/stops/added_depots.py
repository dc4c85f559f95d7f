"""Depots that stand outside the table of stops. Each becomes a row of it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from ....errors import InputError
from ..cells import ADDED_ROW, Table
from ..columns.contents import Contents
from ..columns.titles import WINDOW_FIELDS, is_same
from ..numerals import Numerals
from ..positions import Position
from ..sources.sheets import IdLookup, Row
from ..times.moments import Moment
from ..times.ranges import Range
from ..times.timeline import first_day, on_day
from .depot_marks import load_in, remark_in
from .depots import means_depot
from .places import are_global, order_in, place_fields, positions_in


class Depot(NamedTuple):
    name: str
    place: str  # where it was given, for messages
    position: Position | None
    is_global: bool | None  # None where nothing says whether the position is in degrees
    hours: Range = (None, None)
    service: Moment | None = None
    details: Mapping[str, Any] = {}


def add_depots(
    table: Table, names: list[str], depots: Sequence[Depot], numerals: Numerals
) -> dict[str, str]:
    """Put them above the stops, and their ids before `names`. Returns the id that each has then.

    One that the stops have already, by its id or as a depot at its position, is that row.
    """
    lookup, ids, rows = IdLookup(names), dict[str, str](), dict[str, Row]()
    places = _own_depots(table, names, numerals)
    for depot in depots:
        if (row := lookup.find(depot.name)) is not None:
            ids[depot.name] = names[row]
        elif depot.position in places and (places[depot.position] not in rows or _is_bare(depot)):
            ids[depot.name] = places[depot.position]
        else:
            ids[depot.name], rows[depot.name] = depot.name, _row_for(table, depot)
            if depot.position is not None:
                places.setdefault(depot.position, depot.name)
    table.rows, names[:] = [*rows.values(), *table.rows], [*rows, *names]
    return ids


def _is_bare(depot: Depot) -> bool:
    """Whether it is only a position, as in a fleet table."""
    return depot.name.startswith(("start of ", "end of "))


def _own_depots(table: Table, names: list[str], numerals: Numerals) -> dict[Position | None, str]:
    places, fields = dict[Position | None, str](), place_fields(table)
    for node, name in enumerate(names if fields else ()):
        is_marked = means_depot(name) or means_depot(remark_in(name))
        if (is_marked or (node == 0 and table.has("demand"))) and not load_in(table, node):
            with suppress(InputError):  # which is raised when all positions are read
                one = Table(table.header, [table.rows[node]])
                (position,) = positions_in(one, fields, are_global(table, fields), numerals, [])
                places.setdefault(position, name)
    return places


def _row_for(table: Table, depot: Depot) -> Row:
    header = table.header
    cells = dict(_position_cells(table, depot)) | ({"id": depot.name} if table.has("id") else {})
    hours = depot.hours if (day := _day_of(table)) is None else on_day(day, depot.hours)
    times: dict[str, Any] = {"ready": hours[0], "due": hours[1], "service": depot.service}
    if table.has("window"):
        times = {"window": hours, "service": depot.service}
    cells |= {field: value for field, value in times.items() if value not in (None, (None, None))}
    for field in [field for field in cells if not table.has(field)]:
        header.index_of[field] = _new_column(table, field)
    by_index = {header.index_of[field]: value for field, value in cells.items()}
    for title, cell in depot.details.items():
        same = (index for index in header.spare if is_same(header.titles[index], title))
        index = next(same, None)
        by_index[_new_column(table, title) if index is None else index] = cell
    return Row(ADDED_ROW, [by_index.get(i) for i in range(len(header.titles))], depot.place)


def _position_cells(table: Table, depot: Depot) -> Iterable[tuple[str, Any]]:
    if not (fields := place_fields(table)):
        if _is_bare(depot):
            raise InputError(f"{depot.place}: this is a position, but the stops have none")
        return ()
    if depot.position is None:
        raise InputError(f"{depot.place}: the stops have positions, so this depot needs one too")
    is_global = are_global(table, fields)
    if depot.is_global not in (None, is_global):
        kinds = ["x and y", "latitude and longitude"]
        raise InputError(
            f"{depot.place}: this has {kinds[not is_global]}, but the stops have {kinds[is_global]}"
        )
    if fields == ("position",):
        is_reversed, _ = order_in(table.header.title("position"), is_global)
        return [("position", depot.position[:: -1 if is_reversed else 1])]
    return zip(fields, depot.position, strict=True)


def _day_of(table: Table) -> Any:
    """The first date of the stops' windows, on which a depot's clock times fall."""
    columns = [Contents(table, table.header.index_of[f]) for f in WINDOW_FIELDS if table.has(f)]
    ranges = [ends for column in columns for ends in column.ranges.values()]
    return first_day([*ranges, *((time, None) for c in columns for time in c.times.values())])


def _new_column(table: Table, title: str) -> int:
    """A cell beyond the header of a workbook must not come to stand under the new title."""
    titles = table.header.titles
    titles += [""] * (max(len(row.cells) for row in table.rows) - len(titles)) + [title]
    return len(titles) - 1
