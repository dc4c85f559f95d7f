"""Opening a fleet table, and finding one among the sheets of a workbook."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ....errors import InputError
from ....vehicle import Vehicle
from ...decoding import located
from ..cells import Table, cell_at, is_blank
from ..columns.fleet_vocabulary import FLEET_ROLES, SHEETS
from ..columns.measures import spelling
from ..columns.titles import PLACE_FIELDS, standard_field
from ..columns.vocabulary import words_of
from ..numerals import Numerals, without_currency
from ..options import Fleet, FleetTable, SideTable, TableOptions
from ..side_tables import Subject
from ..sources import sheets, workbook
from ..sources.sheets import Row
from ..stops.other_rows import drop_totals
from .columns import name_fleet_columns
from .titles import checked_fleet_columns, find_fleet_header, fleet_merit, rules_titled

_TEXT_FIELDS = ("name", "start", "end", "skills", "profile")


class FleetOpener:
    def __init__(self, options: TableOptions) -> None:
        self._options = options
        self._named = named = checked_fleet_columns(options.fleet_columns)
        self._subject = Subject(
            "the fleet", SHEETS, "Vehicles or Fleet", lambda rows: fleet_merit(rows, named)
        )

    def open(self, source: Any) -> Fleet:
        is_file = callable(getattr(source, "read", None))
        source = list(source) if isinstance(source, Iterator) and not is_file else source
        items = [source] if isinstance(source, Vehicle) else source
        if isinstance(items, list | tuple) and all(isinstance(item, Vehicle) for item in items):
            if not items:
                raise InputError("the fleet has no vehicle")
            return tuple(items)
        if (given := self._subject.open(source, self._options.matrices.encoding)) is None:
            raise InputError(
                "fleet must be a path, an open file, a data frame, records or a list of Vehicle, "
                f"not {type(source).__name__}"
            )
        return self._table_of(given)

    def from_book(self, book: workbook.Book, titles: list[str]) -> FleetTable:
        return self._table_of(self._subject.from_book(book, titles))

    def sheets_in(
        self, book: workbook.Book, stops_title: str | None, merit: Callable[[list[Row]], int]
    ) -> list[str]:
        """Those that are called and titled like a fleet's, where another can hold the stops."""

        def is_titled(title: str) -> bool:
            rows = book.sheet(title).rows
            rules = rules_titled(rows, self._named)
            # Stops have a start and an end too, but more besides.
            return bool(rules - {"start", "end"} or (rules and not _has_places(rows)))

        free = [title for title in book.visible if title != stops_title]
        found = [title for title in free if spelling(title) in SHEETS and is_titled(title)]
        for words in (FLEET_ROLES["vehicles"] | FLEET_ROLES["vehicle"], FLEET_ROLES["driver"]):
            called = [title for title in free if words.intersection(words_of(title))]
            # A sheet called Van 1 may hold that van's stops.
            found = found or [
                t for t in called if is_titled(t) and not _has_places(book.sheet(t).rows)
            ]
        others = (title for title in book.titles if title not in found)
        return found if found and any(merit(book.sheet(title).rows) for title in others) else []

    def _table_of(self, given: SideTable) -> FleetTable:
        (source, sheet, notes), options = given, self._options
        with located(source):
            header = find_fleet_header(sheet.rows, self._named)
            table, row = (
                Table(header, sheet.rows[header.position + 1 :], 0),
                sheet.rows[header.position],
            )
            options.seen.append((source, table))
            drop_totals(table, "vehicles", notes)
            if not table.rows:
                raise InputError("there are no rows under the header")
            name_fleet_columns(table, row.number, self._named, options.ignore, notes)
            table.check_widths(sheet.delimiter)
            _refuse_bare_names(table)
        options.notes.extend(f"{source}: {note}" for note in notes)
        numeric = [field for field in header.index_of if field not in _TEXT_FIELDS]
        cells = map(without_currency, table.cells(*numeric))
        return FleetTable(
            source, table, Numerals(cells, sheet.delimiter, options.decimal), row.number
        )


def _has_places(rows: list[Row]) -> bool:
    titles = (str(cell) for row in rows[: sheets.HEADER_WITHIN] for cell in row.cells)
    return any(standard_field(title) in (*PLACE_FIELDS, "demand") for title in titles)


def _refuse_bare_names(table: Table) -> None:
    """A heading or a footer would be any number of vehicles without any limit."""
    header = table.header
    rules = {index for field, index in header.index_of.items() if field != "name"}
    # Under these, an empty cell is an answer.
    marks = {
        header.index_of[f] for own in ("flag", "available", "unavailable") for f in table.taken(own)
    }
    signs = rules | set(header.labels) - {header.index_of.get("name")}
    for kind, row in enumerate(table.rows if rules - marks and len(table.rows) > 1 else ()):
        if all(is_blank(cell_at(row, index)) for index in signs):
            raise InputError(
                f"{table.place(kind)} sets no rule, and would be vehicles without any limit; "
                "remove it, or fill a cell, if only with unlimited"
            )
