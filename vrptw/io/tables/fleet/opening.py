"""Opening a fleet table: a file, a sheet beside the stops, a frame or records."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ....errors import InputError
from ....vehicle import Vehicle
from ...decoding import decode, located, read_bytes, read_open_file
from ..cells import Table, is_blank
from ..header.measures import spelling
from ..header.titles import PLACE_FIELDS, standard_field
from ..header.vocabulary import TOTALS, words_of
from ..numerals import Numerals
from ..options import Fleet, FleetTable
from ..sources import frames, sheets, workbook
from ..sources.sheets import Row, Sheet, id_text
from ..stops.depots import Bases
from .titles import find_fleet_header, fleet_merit, rules_titled
from .vocabulary import SHEETS

_TEXT_FIELDS = ("name", "start", "end", "skills")
_CURRENCY = re.compile(r"^[€$£]\s?|\s?(?:[€$£]|zł|eur|usd|gbp|chf|pln)$", re.I)
ANYWHERE = "anywhere"


@dataclass(frozen=True)
class FleetOpener:
    encoding: str | None
    decimal: str | None
    ignore: Sequence[str]
    notes: list[str]

    def open(self, source: Any) -> Fleet:
        is_path = isinstance(source, str | os.PathLike)
        if is_path or callable(getattr(source, "read", None)):
            path = source if is_path else getattr(source, "name", None)
            name = str(path) if isinstance(path, str | os.PathLike) else "the fleet"
            notes: list[str] = []
            with located(name):
                data = read_bytes(source) if is_path else read_open_file(source)
                sheet = self._sheet_in(data, notes)
            return self.table_of(sheet, name, notes)
        source = list(source) if isinstance(source, Iterator) else source
        items = [source] if isinstance(source, Vehicle) else source
        if isinstance(items, list | tuple) and all(isinstance(item, Vehicle) for item in items):
            if not items:
                raise InputError("the fleet has no vehicle")
            return tuple(items)
        if not frames.is_frame(source):
            raise InputError(
                "fleet must be a path, an open file, a data frame, records or a list of Vehicle, "
                f"not {type(source).__name__}"
            )
        with located("the fleet"):
            sheet = frames.from_frame(source, {})
        return self.table_of(sheet, "the fleet", [])

    def table_of(self, sheet: Sheet, source: str, notes: list[str]) -> FleetTable:
        with located(source):
            header = find_fleet_header(sheet.rows, self.ignore)
            table = Table(header, sheet.rows[header.position + 1 :])
            _drop_totals(table, notes)
            if not table.rows:
                raise InputError("there are no rows under the header")
            table.check_widths(sheet.delimiter)
            _refuse_bare_names(table)
        if header.unused:
            notes.append(f"columns not used: {', '.join(header.unused)}")
        self.notes.extend(f"{source}: {note}" for note in notes)
        numeric = [field for field in header.index_of if field not in _TEXT_FIELDS]
        cells = map(without_currency, table.cells(*numeric))
        numerals = Numerals(cells, sheet.delimiter, self.decimal)
        return FleetTable(source, table, numerals, sheet.rows[header.position].number)

    def _sheet_in(self, data: bytes | str, notes: list[str]) -> Sheet:
        if not (isinstance(data, bytes) and workbook.is_workbook(data)):
            return sheets.from_text(decode(data, self.encoding, notes), fleet_merit)
        book = workbook.Book(data)
        for titles in (book.visible, book.hidden):
            if called := [title for title in titles if spelling(title) in SHEETS]:
                return book.sheet(only_one(called), notes)
        if len(book.visible) > 1 and sum(bool(book.sheet(t).rows) for t in book.visible) > 1:
            raise InputError("no sheet is called Vehicles or Fleet, and several are filled")
        return workbook.filled_sheet(book, notes)


def fleet_sheets(
    book: workbook.Book, stops_title: str | None, merit: Callable[[list[Row]], int]
) -> list[str]:
    """The sheets that are called and titled like a fleet's, where another can hold the stops."""
    found = []
    for title in book.visible:
        if spelling(title) in SHEETS and title != stops_title:
            rows = book.sheet(title).rows
            rules = rules_titled(rows)
            # Stops have a start and an end too, but more besides.
            if rules - {"start", "end"} or (rules and not _has_places(rows)):
                found.append(title)
    others = (title for title in book.titles if title not in found)
    return found if found and any(merit(book.sheet(title).rows) for title in others) else []


def only_one(titles: list[str]) -> str:
    if len(titles) > 1:
        raise InputError(f"the sheets {' and '.join(titles)} could both be the fleet; rename one")
    return titles[0]


def bases_of(fleet: Fleet) -> Bases:
    if not isinstance(fleet, FleetTable):
        nodes = [end for v in fleet for end in (v.start, v.end) if isinstance(end, int)]
        return Bases(numbered=max(nodes, default=0) + 1)
    table, named = fleet.table, []
    for field in filter(table.has, ("start", "end")):
        with located(fleet.source):
            names = table.column(field, place_name)
        named += [
            (f"{fleet.source}: {table.place(kind, field)}", name)
            for kind, name in enumerate(names)
            if name is not None and name != ANYWHERE
        ]
    is_open = any(is_blank(table.cell(row, "start")) for row in table.rows)
    return Bases(named, needs_default=is_open or not named)


def place_name(cell: Any) -> str | None:
    name = None if is_blank(cell) else id_text(cell)
    return ANYWHERE if name is not None and name.casefold() == ANYWHERE else name


def without_currency(cell: Any) -> Any:
    return _CURRENCY.sub("", cell) or cell if isinstance(cell, str) else cell


def _has_places(rows: list[Row]) -> bool:
    titles = (str(cell) for row in rows[: sheets.HEADER_WITHIN] for cell in row.cells)
    return any(standard_field(title) in (*PLACE_FIELDS, "demand") for title in titles)


def _drop_totals(table: Table, notes: list[str]) -> None:
    """Such a row would double the fleet."""

    def is_total(row: Row) -> bool:
        words = set(words_of(str(table.cell(row, "name")))) - {"grand"}
        return bool(words) and words <= TOTALS

    if totals := [str(row.number) for row in table.rows if is_total(row)]:
        table.rows = [row for row in table.rows if not is_total(row)]
        notes.append(f"rows that are totals, and not vehicles: {', '.join(totals)}")


def _refuse_bare_names(table: Table) -> None:
    """A heading or a footer would be any number of vehicles without any limit."""
    rules = [field for field in table.header.index_of if field != "name"]
    for kind, row in enumerate(table.rows if rules and len(table.rows) > 1 else ()):
        if all(is_blank(table.cell(row, field)) for field in rules):
            raise InputError(
                f"{table.place(kind)} sets no rule, and would be vehicles without any limit; "
                "remove it, or fill a cell, if only with unlimited"
            )
