"""Opening a table that stands beside the stops: a file, a sheet of theirs, a frame or records."""

from __future__ import annotations

import os
from collections.abc import Collection
from typing import Any, NamedTuple

from ..._model.display.words import listed
from ...errors import InputError
from ..decoding import decode, located, read_bytes, read_open_file
from .cells import Body, Table
from .columns.account import DETAIL
from .columns.fields import Around, Layout
from .columns.headers import body_of, delimiter_merit
from .columns.leftovers import settle
from .columns.resolver import Said, resolve
from .columns.vocabulary import spelling
from .numerals import Numerals, without_currency
from .options import SideTable, TableOptions
from .sources import sheets, workbook
from .statuses import statuses_of
from .stops.other_rows import is_called_total, without_other_rows
from .stops.selection import hidden_rows, rows_not_chosen


class Subject(NamedTuple):
    """What such a table is about."""

    name: str
    layout: Layout
    said: Said
    sheet_titles: Collection[str]  # by their spelling
    usual_title: str  # for messages

    def open(self, source: Any, encoding: str | None, notes: list[str]) -> SideTable:
        is_path, own = isinstance(source, str | os.PathLike), list[str]()
        if not is_path and not callable(getattr(source, "read", None)):
            from .sources import frames

            with located(self.name):
                return SideTable(self.name, frames.from_frame(source))
        path = source if is_path else getattr(source, "name", None)
        name = str(path) if isinstance(path, str | os.PathLike) else self.name
        with located(name):
            sheet = self._sheet_in(
                read_bytes(source) if is_path else read_open_file(source), encoding, own
            )
        notes += [f"{name}: {note}" for note in own]
        return SideTable(name, sheet)

    def from_book(self, book: workbook.Book, titles: list[str], notes: list[str]) -> SideTable:
        title, own = self._only(titles), list[str]()
        sheet = book.sheet(title, own)
        notes += [f"sheet {title}: {note}" for note in own]
        return SideTable(f"sheet {title}", sheet)

    def body(self, given: SideTable) -> Body:
        if (
            body := body_of(given.source, given.sheet, self.layout, self.said, least_merit=1)
        ) is None:
            raise InputError(
                f"{given.source}: no row looks like the header of {self.name}, whose fields are "
                f"{self.layout.names}; name yours with --{self.layout.option.replace('_', '-')}"
            )
        return body

    def _sheet_in(self, data: bytes | str, encoding: str | None, notes: list[str]) -> sheets.Sheet:
        if not (isinstance(data, bytes) and workbook.is_workbook(data)):
            text = decode(data, encoding, notes)
            return sheets.from_text(
                text, lambda rows: delimiter_merit(rows, self.layout, self.said)
            )
        book = workbook.Book(data)
        for titles in (book.visible, book.hidden):
            if called := [title for title in titles if spelling(title) in self.sheet_titles]:
                return book.sheet(self._only(called), notes)
        if len(book.visible) > 1 and sum(bool(book.sheet(t).rows) for t in book.visible) > 1:
            raise InputError(
                f"several sheets are filled; call that of {self.name} {self.usual_title}"
            )
        return workbook.filled_sheet(book, notes)

    def _only(self, titles: list[str]) -> str:
        if len(titles) > 1:
            both = " and ".join(titles)
            raise InputError(f"the sheets {both} could both be {self.name}; rename one")
        return titles[0]


def side_table(
    body: Body, layout: Layout, said: Said, around: Around, options: TableOptions
) -> tuple[Table, set[int]]:
    """Settled, and with the rows that are out of the day. Here the word Total is enough."""
    rows, log = [row for row in body.sheet.rows if not is_called_total(row)], options.log
    if totals := [str(row.number) for row in body.sheet.rows if is_called_total(row)]:
        log.notes.append(body.about(f"rows that are only totals: {listed(totals)}"))
    cells = (without_currency(cell) for row in rows for cell in row.cells)
    numerals = Numerals(cells, body.sheet.delimiter, options.given.decimal)
    table = Table(body, resolve(body, rows, layout, said, around), rows, numerals)
    if "lat" in layout.by_name:
        table = without_other_rows(table, log.notes, options.finder is not None)
    log.tables[body.source] = table, layout
    if not table.rows:
        raise InputError(body.about("there are no rows under the header"))
    table.check_widths([own for own in table.account.columns if own.field not in ("", DETAIL)])
    table = settle(table, layout, said, around, log)
    out = set(rows_not_chosen(table, said))
    nodes = set(range(len(table.rows)))
    out |= statuses_of(table, sorted(nodes - out), said, log, layout.option).keys()
    return table, out | set(hidden_rows(table, nodes - out, options))
