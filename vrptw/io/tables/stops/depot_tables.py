"""A table of depots: a sheet beside the stops, or a file of its own."""

from __future__ import annotations

from collections.abc import Collection
from datetime import timedelta
from typing import Any

from ...._model.display.words import listed
from ....errors import InputError
from ...decoding import located
from ...rows import shown
from ..cells import Table, cell_at, flag_in, is_blank
from ..columns.contents import Contents
from ..columns.inference import check_spare_columns, infer_columns
from ..columns.measures import PLAIN, spelling
from ..columns.titles import PLACE_FIELDS, WINDOW_FIELDS, find_header, is_among, name_columns
from ..columns.vocabulary import DEPOTS, words_of
from ..numerals import Numerals
from ..options import SideTable, TableOptions
from ..sources.sheets import folded, id_text
from ..times.moments import Times
from ..times.ranges import Range, Ranges
from .added_depots import Depot
from .other_rows import drop_other_rows, drop_totals
from .places import are_global, place_fields, positions_in

_IN_USE = ("active", "available", "inuse", "enabled", "aktiv")


def read_depots(given: SideTable, starts: Collection[str], options: TableOptions) -> list[Depot]:
    """`starts` are the depots that the fleet names."""
    sheet, notes = given.sheet, list(given.notes)
    with located(given.source):
        header = find_header(sheet.rows, {}, (PLAIN,))
        table = Table(header, sheet.rows[header.position + 1 :], depots=0)
        options.seen.append((given.source, table))
        header.ignored.update(i for i in header.spare if is_among(header.name(i), options.ignore))
        name_columns(header, sheet.rows[header.position], {})
        infer_columns(table)
        header.drop("demand")  # what a depot holds limits no vehicle
        cells = table.cells(*PLACE_FIELDS, *WINDOW_FIELDS, "service")
        numerals = Numerals(cells, sheet.delimiter, options.decimal)
        _choose_id(table, starts)
        drop_other_rows(table, numerals, notes)
        drop_totals(table, "depots", notes)
        _drop_closed(table, notes)
        if not table.rows:
            raise InputError("there are no rows under the header")
        table.check_widths(sheet.delimiter)
        check_spare_columns(table, notes)
        depots = _depots(table, numerals, given.source, notes)
    options.notes.extend(f"{given.source}: {note}" for note in notes)
    return depots


def _drop_closed(table: Table, notes: list[str]) -> None:
    for index in table.header.spare:
        if spelling(title := table.header.titles[index]) in _IN_USE:
            closed = [row for row in table.rows if flag_in(cell_at(row, index)) is False]
            table.rows = [row for row in table.rows if row not in closed]
            if numbers := [str(row.number) for row in closed]:
                notes.append(f"rows that {shown(title)} leaves out of the day: {listed(numbers)}")


def _choose_id(table: Table, starts: Collection[str]) -> None:
    """The column that the fleet goes by, or else the id, or else one titled Depot, or any text."""
    header, wanted = table.header, set(map(folded, starts))
    own = [header.index_of["id"]] if table.has("id") else []

    def merit(index: int) -> tuple[bool, ...]:
        column = Contents(table, index)
        names = {folded(str(cell)) for cell in column.cells.values()}
        is_titled = not DEPOTS.isdisjoint(words_of(header.titles[index]))
        return bool(names & wanted), index in own, is_titled, bool(names) and not column.numbers

    best = max([*own, *header.spare], key=merit, default=None)
    if best is not None and any(merit(best)):
        header.index_of["id"] = best
    elif len(table.rows) > 1:
        raise InputError("the depots need a column of ids, titled id or depot")


def _depots(table: Table, numerals: Numerals, source: str, notes: list[str]) -> list[Depot]:
    header, fields, nothing = table.header, place_fields(table), [None] * len(table.rows)
    names = table.column("id", id_text) if table.has("id") else ["depot"]
    for node, name in enumerate(names):
        if name in names[:node]:
            raise InputError(f"{table.place(node, 'id')}: two depots have the id {shown(name)}")
    is_global = are_global(table, fields)
    positions = positions_in(table, fields, is_global, numerals, notes) if fields else nothing
    times = Times(table.cells("ready", "due"), numerals)

    def column(field: str, read: Any) -> list[Any]:
        """A title's unit must travel with the cells, which go under the stops' titles."""

        def with_unit(cell: Any) -> Any:
            value, unit = None if is_blank(cell) else read(cell), header.minutes_a_unit(field)
            return timedelta(minutes=value * unit) if unit and isinstance(value, float) else value

        return table.column(field, with_unit) if table.has(field) else nothing

    hours: list[Range] = list(
        zip(column("ready", times.read), column("due", times.read), strict=True)
    )
    if table.has("window"):
        hours = table.column("window", Ranges(table.cells("window"), numerals).read)
    services = column("service", times.read_length)
    return [
        Depot(
            *(name, f"{source}: {table.place(node)}", positions[node], is_global),
            *(hours[node], services[node]),
            {header.name(i): cell for i in header.spare if (cell := cell_at(row, i)) is not None},
        )
        for node, (name, row) in enumerate(zip(names, table.rows, strict=True))
    ]
