"""What a cell holds, and a table of cells whose errors say where they stand."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any, NamedTuple, TypeVar

from ..._model.details import detail_text
from ...errors import InputError
from ..rows import shown
from .columns.account import Account, Column
from .columns.vocabulary import DEPOTS, NO, NO_LIMIT, YES, spelling, words_of
from .numerals import Numerals, without_currency
from .sources.number_patterns import Patterned
from .sources.sheets import UNCOMPUTED, Row, Sheet, id_text

_Value = TypeVar("_Value")
_MOST_FAULTS_LISTED = 20
# The number of a row that is not in the file. No row under a header has it.
ADDED_ROW = 0
_AMOUNT = re.compile(
    r"[-+]?\.?\d[\d\s.,:;/'\u2013-]*(?:[^\W\d]{0,8}[\d/]?[^\W\d]?\.?|%)"
    r"|.*\d:\d\d.*|\d+ ?h ?\d+.{0,4}"
)
_PHONE = re.compile(r"(?:\+|\(?0)[\d ()/-]{7,}|\(?\d{3}\)?[ -]\d{3}-\d{4}")


def cell_at(row: Row, place: int) -> Any:
    return row.cells[place] if place < len(row.cells) else None


def cells_at(rows: Sequence[Row], place: int) -> list[Any]:
    return [cells[place] if place < len(cells) else None for _, cells, _, _ in rows]


def is_blank(cell: Any) -> bool:
    """Empty, or the dash that people put for that."""
    return cell is None or (isinstance(cell, str) and not cell.strip("-\u2013\u2014"))


def is_amount(cell: Any) -> bool:
    """A number or a time, with or without a unit. A phone number is text."""
    if not isinstance(cell, str):
        return not isinstance(cell, bool | Patterned | tuple | list | set | frozenset | None)
    text = without_currency(cell[:100])
    return _AMOUNT.fullmatch(text) is not None and _PHONE.fullmatch(text) is None


def is_no_limit(cell: Any) -> bool:
    return isinstance(cell, str) and cell[0].isalpha() and spelling(cell) in NO_LIMIT


def means_depot(cell: Any) -> bool:
    return isinstance(cell, str) and len(cell) < 15 and " ".join(words_of(cell)) in DEPOTS


def text_of(cell: Any) -> str:
    return cell.text if isinstance(cell, Patterned) else detail_text(cell)


def items_in(cell: Any, marks: str = ";\n") -> list[Any]:
    """The things that a cell lists."""
    if isinstance(cell, str):
        items = [item.strip() for item in re.split(f"[{marks}]", cell)]
    else:
        items = list(cell) if isinstance(cell, tuple | list | set | frozenset) else [cell]
    return [item for item in items if not is_blank(item)]


def entries_in(cell: Any) -> list[Any]:
    """As `items_in`, but an empty one keeps its place, as None."""
    if isinstance(cell, str):
        cell = [item.strip() for item in re.split(r";\s*|\n", cell)]
    entries = cell if isinstance(cell, tuple | list) else [cell]
    return [None if is_blank(own) else own for own in entries]


def names_in(cell: Any) -> list[str]:
    """Skills, which may also have commas between them."""
    if cell is UNCOMPUTED:
        raise InputError(f"this is {UNCOMPUTED}")
    names = [id_text(item) for item in items_in(cell, ";,\n")]
    return [name for name in names if name.casefold() != "none"]


def flag_in(cell: Any) -> bool | None:
    """Yes or no, as people write it. None for any other cell."""
    return _flag(str(cell).removesuffix(".0")) if cell is not None else None


def yes_or_no(cell: Any) -> bool:
    if (flag := flag_in(cell)) is None:
        raise InputError(f"{shown(cell)} is neither yes nor no")
    return flag


@lru_cache(maxsize=256)
def _flag(text: str) -> bool | None:
    word = spelling(text) if text[:1].isalpha() else text
    return True if word in YES else False if word in NO else None


class Body(NamedTuple):
    """A sheet, cut at its header."""

    source: str  # for messages; empty for the stops, whose file `read` names
    sheet: Sheet  # with the rows under the header, but for one of units
    header_row: int
    columns: tuple[Column, ...]  # still without their fields
    units_row: int | None

    def about(self, text: str) -> str:
        return f"{self.source}: {text}" if self.source else text

    def place(self, row: int, column: Column | None) -> str:
        """A frame's header is no row."""
        parts = [f"row {row}"] * bool(row) + ([f"column {shown(column.name)}"] if column else [])
        return self.about(", ".join(parts))


def _column_for(row: Row, column: Column, twin: Column | None) -> Column | None:
    """In a table of trips, the one that has this stop's cell. A depot's may stand under either."""
    if row.end:
        return column if row.end == column.end else twin
    return twin if twin and is_blank(cell_at(row, column.place)) else column


@dataclass(frozen=True)
class Table:
    body: Body
    account: Account
    rows: Sequence[Row]
    numerals: Numerals
    depots: int = 0  # how many of the first rows, once the stops are arranged

    def has(self, *fields: str) -> bool:
        return bool(self.account.every(*fields))

    def with_rows(self, rows: Sequence[Row], depots: int = 0) -> Table:
        return replace(self, rows=rows, depots=depots)

    def column(self, which: str | Column) -> Column | None:
        return self.account.get(which) if isinstance(which, str) else which

    def cells(self, which: str | Column) -> list[Any]:
        """They are all empty for a field without a column."""
        if (column := self.column(which)) is None:
            return [None] * len(self.rows)
        if not column.end:
            return cells_at(self.rows, column.place)
        twin = self.account.twin_of(column)
        held = ((row, _column_for(row, column, twin)) for row in self.rows)
        return [None if own is None else cell_at(row, own.place) for row, own in held]

    def cells_of(self, *fields: str) -> list[Any]:
        """One column after another."""
        return [cell for column in self.account.every(*fields) for cell in self.cells(column)]

    def filled(self, which: str | Column) -> list[Any]:
        """Without the depots' cells."""
        return [cell for cell in self.cells(which)[self.depots :] if not is_blank(cell)]

    def read(
        self, which: str | Column, read: Callable[[Any], _Value], cells: Sequence[Any] | None = None
    ) -> list[_Value]:
        """Each cell of a column, or each of `cells` in their place."""
        values, faults = [], []
        read_text = cache(read)  # most columns repeat a few texts
        for node, cell in enumerate(self.cells(which) if cells is None else cells):
            try:
                values.append(read_text(cell) if isinstance(cell, str) else read(cell))
            except InputError as error:
                faults.append(f"{self.place(node, which)}: {error}")
                if len(faults) == _MOST_FAULTS_LISTED:
                    break
        if faults:
            raise InputError("\n".join(dict.fromkeys(faults)))
        return values

    def read_filled(
        self, which: str | Column, read: Callable[[Any], _Value], first: int = 0
    ) -> list[_Value | None]:
        """None for an empty cell, and for the rows before the `first`."""
        if self.column(which) is None:
            return [None] * len(self.rows)
        cells = [None] * first + self.cells(which)[first:]
        return self.read(which, lambda cell: None if is_blank(cell) else read(cell), cells)

    def title(self, field: str) -> str:
        return shown(column.name if (column := self.column(field)) else field)

    def place(self, node: int | None, which: str | Column | None = None) -> str:
        """That of a cell or a row, or without a node that of a title."""
        if node is not None and self.rows[node].place:
            return self.rows[node].place
        number = self.body.header_row if node is None else self.rows[node].number
        column = self.column(which) if which else None
        if column and column.end and node is not None:
            column = _column_for(self.rows[node], column, self.account.twin_of(column))
        return self.body.place(number, column)

    def check_widths(self, needed: Sequence[Column]) -> None:
        """In text, a cell too many or too few would shift the others into wrong columns."""
        delimiter, width = self.body.sheet.delimiter, len(self.body.columns)
        last = max((column.place for column in needed if column.place < width), default=0)
        for node, row in enumerate(self.rows if delimiter is not None else ()):
            is_long = len(row.cells) > width and any(c is not None for c in row.cells[width:])
            if (is_long or len(row.cells) <= last) and row.number != ADDED_ROW:
                cause = f"a value may hold an unquoted {delimiter!r}"
                raise InputError(
                    f"{self.place(node)} has {len(row.cells)} cells, but the header has {width}; "
                    + (cause if is_long else "it may be cut short")
                )
