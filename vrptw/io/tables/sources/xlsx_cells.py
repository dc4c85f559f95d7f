"""The cells of one worksheet, in one pass over its XML.

openpyxl gives values or formulas but not both, and while it streams it shows neither merged
ranges nor hidden rows.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from typing import Any

from ...._model.display.words import listed
from ....errors import InputError
from .sheets import UNCOMPUTED, Sheet, tidy_rows
from .xlsx_package import TRUE, Package, TextCollector, unescaped

MOST_CELLS = 10_000_000
_MOST_ROWS = 2**20


class Allowance:
    """The cells that a workbook may still make us read or fill."""

    def __init__(self) -> None:
        self._left = MOST_CELLS

    def spend(self, cells: int) -> None:
        self._left -= cells
        if self._left < 0:
            raise InputError(
                f"the workbook has more than {MOST_CELLS:,} cells; save the stops as CSV"
            )


def read_worksheet(package: Package, title: str, allowance: Allowance) -> tuple[Sheet, list[str]]:
    """The sheet, and the notes that go with it."""
    cells = _Cells(package, allowance)
    package.stream(package.tabs[title].part, cells)
    notes = cells.settle_formulas()
    cells.fill(cells.merged)
    rows = list(tidy_rows(sorted(cells.rows.items())))
    return Sheet(rows, hidden=frozenset(cells.hidden)), notes


class _Cells(TextCollector):
    """Only a cell with a value takes room, so formatting far from the table costs nothing."""

    def __init__(self, package: Package, allowance: Allowance) -> None:
        from openpyxl.utils import column_index_from_string

        super().__init__()
        self._package, self._allowance = package, allowance
        self._column_of = column_index_from_string
        self.rows: dict[int, list[Any]] = {}
        self.hidden: set[int] = set()
        self.merged: list[str] = []
        self._row = self._column = 0
        self._cell: dict[str, str] = {}
        self._formula: dict[str, str] | None = None
        # Formulas as (row, column): with no value, with 0, and those that fill a range.
        self._unsaved: list[tuple[int, int]] = []
        self._zeros: list[tuple[int, int]] = []
        self._ranges: dict[tuple[int, int], str] = {}
        self._computed_columns: set[int] = set()

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        name = self.names[tag]
        if name == "c":
            self._cell, self._formula, self.pieces = attributes, None, []
        elif name == "v":
            self.is_in_text = self._cell.get("t") != "inlineStr"
        elif name == "f":
            self._formula = attributes
        elif name == "row":
            self._row, self._column = int(float(attributes.get("r", self._row + 1))), 0
            if not 1 <= self._row <= _MOST_ROWS:
                raise ValueError(f"a row has the number {self._row}")
            if attributes.get("hidden") in TRUE or attributes.get("ht") == "0":
                self.hidden.add(self._row)
            self._allowance.spend(1)
        elif name == "mergeCell":
            self.merged.append(attributes["ref"])
        else:
            super().start(tag, attributes)

    def end(self, tag: str) -> None:
        self.is_in_text = False
        name = self.names[tag]
        if name == "c":
            self._end_cell()
        elif name == "rPh":
            self.is_in_guide = False

    def _end_cell(self) -> None:
        place = self._cell.get("r")
        self._column = self._column_of(place.rstrip("0123456789")) if place else self._column + 1
        kind, text = self._cell.get("t", "n"), "".join(self.pieces)
        value = self._value(kind, text) if text else None
        if self._formula is not None:
            key = (self._row, self._column)
            if self._formula.get("t") == "array" and "ref" in self._formula:
                self._ranges[key] = self._formula["ref"]
            if text == "0" and kind == "n":
                self._zeros.append(key)
            elif text:
                self._computed_columns.add(self._column)
            elif kind != "str":  # which is a formula that gave an empty text
                self._unsaved.append(key)
                value = UNCOMPUTED
        if value is None:
            self._allowance.spend(1)
        else:
            self._put(self._row, self._column, value)
            if self._cell.get("s") in self._package.struck_styles:
                self.hidden.add(self._row)

    def _value(self, kind: str, text: str) -> Any:
        if kind == "n":
            number = int(text) if text.lstrip("-").isdecimal() else float(text)
            convert = self._package.conversions.get(int(self._cell.get("s") or 0))
            try:
                return number if convert is None else convert(number)
            except (OverflowError, ValueError):
                return "#VALUE!"
        if kind == "s":
            return self._package.texts[int(text)]
        if kind == "b":
            return text in TRUE
        if kind == "d":
            from openpyxl.utils.datetime import from_ISO8601

            return from_ISO8601(text)
        return unescaped(text)

    def _put(self, row: int, column: int, value: Any) -> None:
        cells = self.rows.setdefault(row, [])
        gap = column - 1 - len(cells)
        self._allowance.spend(1 + gap if gap > 0 else 1)
        if gap < 0:
            cells[column - 1] = value
            return
        if gap:
            cells += [None] * gap
        cells.append(value)

    def settle_formulas(self) -> list[str]:
        """Mark the formulas that were never computed, and return the notes about them.

        XlsxWriter saves 0 for those. In a book that defers its formulas, a 0 is believed only
        where another formula of its column has a value.
        """
        doubtful = []
        for row, column in self._zeros if self._package.defers_formulas else ():
            if column in self._computed_columns:
                doubtful.append((row, column))
            else:
                self._unsaved.append((row, column))
                self._put(row, column, UNCOMPUTED)
        self.fill([self._ranges[key] for key in self._unsaved if key in self._ranges])
        advice = "open the workbook in a spreadsheet, recalculate and save it"
        return [
            f"{cause}: {_addresses(cells)}; {advice}"
            for cause, cells in (
                ("formulas that were never computed", self._unsaved),
                ("formulas that are read as 0, but may never have been computed", doubtful),
            )
            if cells
        ]

    def fill(self, ranges: list[str]) -> None:
        """Give each range the value of its first cell.

        A row or a column with no value of its own is only layout, and stays empty: a stop that
        is two rows high is one stop.
        """
        from openpyxl.utils import range_boundaries

        if not ranges:
            return
        rows = sorted(self.rows)
        columns = sorted(
            {i for row in self.rows.values() for i, cell in enumerate(row, 1) if cell is not None}
        )
        for text in ranges:
            left, top, right, bottom = (int(edge or 0) for edge in range_boundaries(text))
            first = self.rows.get(top, [])[left - 1 : left]
            if not first or first[0] is None or right < left:
                continue
            across = columns[bisect_left(columns, left) : bisect_right(columns, right)]
            for row in rows[bisect_left(rows, top) : bisect_right(rows, bottom)]:
                for column in across:
                    self._put(row, column, first[0])


def _addresses(cells: Iterable[tuple[int, int]]) -> str:
    from openpyxl.utils import get_column_letter

    return listed([f"{get_column_letter(column)}{row}" for row, column in sorted(cells)], 5)
