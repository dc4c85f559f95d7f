"""The table of stops written again, with the positions that were found for its addresses."""

from __future__ import annotations

import csv
import io
from contextlib import suppress
from typing import Any

from ...errors import InputError
from ..questions import Log
from ..reports.schedules import csv_bytes, no_formula
from .addresses import positions_found
from .cells import Table, cell_at, text_of
from .columns.account import PLACE_FIELDS
from .columns.roles import order_in
from .numerals import rough_number


def table_with_positions(log: Log, suffix: str, skips_hidden: bool) -> bytes:
    table: Table = log.tables[""][0]
    body, places = table.body, table.account.every(*PLACE_FIELDS)
    titles = {c.place: c.title.full if body.units_row else c.typed for c in body.columns}
    titles |= {column.place: column.name for column in places if column.place not in titles}
    rows = {
        row.number: {place: _storable(cell_at(row, place)) for place in titles}
        for row in body.sheet.rows
        if not (skips_hidden and row.number in body.sheet.hidden)  # here they would not be hidden
    }
    mark = "," if suffix == ".csv" and _has_decimal_commas(table) else "."
    for (number, end), (lat, lon) in positions_found(log).items():
        for column in (own for own in places if own.end in (end, "") or not end):
            pair = (lon, lat) if order_in(column.title, True)[0] else (lat, lon)
            angle = {"lat": lat, "lon": lon}.get(column.field)
            cell = "{:.6f}, {:.6f}".format(*pair) if angle is None else angle
            is_text = angle is not None and suffix == ".csv"
            rows[number][column.place] = f"{angle:.6f}".replace(".", mark) if is_text else cell
    cells = [[*titles.values()], *([*row.values()] for row in rows.values())]
    return _as_csv(cells, body.sheet.delimiter or ",") if suffix == ".csv" else _as_workbook(cells)


def _storable(cell: Any) -> Any:
    return cell if cell is None or type(cell) in (int, float) else text_of(cell)


def _has_decimal_commas(table: Table) -> bool:
    with suppress(InputError):
        return table.numerals.read("1,500") < 2
    return False


def _as_csv(rows: list[list[Any]], delimiter: str) -> bytes:
    text = io.StringIO()
    safe = ([no_formula(c) if rough_number(c) is None else c for c in row] for row in rows)
    csv.writer(text, delimiter=delimiter).writerows(safe)
    return csv_bytes(text.getvalue())


def _as_workbook(rows: list[list[Any]]) -> bytes:
    from ..reports.xlsx_sheets import Book, width_for

    book = Book()
    book.add_sheet("Stops", [width_for(own, 8, 40) for own in zip(*rows, strict=True)], 1, rows)
    return book.saved()
