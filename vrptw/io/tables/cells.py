"""The cells under a header, column by column, with errors that say where they stand."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from ...errors import InputError
from ..rows import shown
from .columns.titles import PLACE_FIELDS, Header
from .columns.vocabulary import NO, YES, flag_name, words_of
from .sources.sheets import UNCOMPUTED, Row, id_text

_Value = TypeVar("_Value")
_MOST_FAULTS_LISTED = 20
# The number of a row that is not in the file. No row under a header has it.
ADDED_ROW = 0


def cell_at(row: Row, index: int) -> Any:
    return row.cells[index] if index < len(row.cells) else None


def is_blank(cell: Any) -> bool:
    """Empty, or the dash that people put for that."""
    return cell is None or (isinstance(cell, str) and not cell.strip("-\u2013\u2014"))


def items_in(cell: Any, marks: str = ";\n") -> list[Any]:
    """The things that a cell lists."""
    if isinstance(cell, str):
        items = [item.strip() for item in re.split(f"[{marks}]", cell)]
    else:
        items = list(cell) if isinstance(cell, tuple | list | set | frozenset) else [cell]
    return [item for item in items if not is_blank(item)]


def flag_in(cell: Any) -> bool | None:
    """Yes or no, as people write it. None for any other cell."""
    text = "" if cell is None or cell is UNCOMPUTED else id_text(cell)
    word = "".join(words_of(text)) if text[:1].isalpha() else text
    word = word.removesuffix(".0")
    return True if word in YES else False if word in NO else None


def is_done_title(title: str) -> bool:
    """Of the column by which `replan` knows what is done."""
    return flag_name(title).casefold() == "done"


def names_in(cell: Any) -> list[str]:
    """Skills, which may also have commas between them."""
    if cell is UNCOMPUTED:
        raise InputError(f"this is {UNCOMPUTED}")
    names = [id_text(item) for item in items_in(cell, ";,\n")]
    return [name for name in names if name.casefold() != "none"]


@dataclass
class Table:
    header: Header
    rows: list[Row]
    depots: int = 1  # how many of the first rows, once they are arranged
    # The ids of rows that only their name and their demand showed to be totals.
    doubtful_totals: tuple[str, ...] = ()

    def has(self, field: str) -> bool:
        return field in self.header.index_of

    def cell(self, row: Row, field: str) -> Any:
        return cell_at(row, self.header.index_of[field]) if self.has(field) else None

    def cells(self, *fields: str) -> list[Any]:
        """One column after another. A field without a column has none."""
        indices = [self.header.index_of[field] for field in fields if self.has(field)]
        return [cell_at(row, index) for index in indices for row in self.rows]

    def column(
        self, field: str, read: Callable[[Any], _Value], cells: list[Any] | None = None
    ) -> list[_Value]:
        """Read each cell of a field, or each of `cells` in their place."""
        values, faults = [], []
        read_text = cache(read)  # most columns repeat a few texts
        for node, cell in enumerate(self.cells(field) if cells is None else cells):
            try:
                values.append(read_text(cell) if isinstance(cell, str) else read(cell))
            except InputError as error:
                faults.append(f"{self.place(node, field)}: {error}")
                if len(faults) == _MOST_FAULTS_LISTED:
                    break
        if faults:
            raise InputError("\n".join(faults))
        return values

    def filled(self, index: int) -> list[Any]:
        """The cells of a column that are not blank, without the depots'."""
        cells = (cell_at(row, index) for row in self.rows[self.depots :])
        return [cell for cell in cells if not is_blank(cell)]

    def take(self, index: int, field: str) -> str:
        """Use a spare column for a field that several columns may hold. Returns its own name."""
        names = (f"{field} {n}" if n > 1 else field for n in range(1, len(self.header.titles) + 2))
        own = next(name for name in names if not self.has(name))
        self.header.index_of[own] = index
        return own

    def taken(self, field: str) -> list[str]:
        """The names that `take` has given to the columns of a field."""
        return [own for own in self.header.index_of if own.rstrip(" 0123456789") == field]

    def place(self, node: int, field: str = "") -> str:
        if self.rows[node].place:
            return self.rows[node].place
        column = f", column {shown(self.header.title(field))}" if self.has(field) else ""
        return f"row {self.rows[node].number}{column}"

    def check_widths(self, delimiter: str | None) -> None:
        """In text, a cell too many or too few would shift the others into wrong columns."""
        if delimiter is None:
            return
        header, width = self.header, len(self.header.titles)
        # These are not missed in silence, and a table that is complete without them may lack them.
        optional = header.inferred & {"id", *PLACE_FIELDS}
        last = max((i for field, i in header.index_of.items() if field not in optional), default=0)
        for row in self.rows:
            is_long = any(cell is not None for cell in row.cells[width:])
            if is_long or len(row.cells) <= last:
                cause = (
                    f"a value may hold an unquoted {delimiter!r}"
                    if is_long
                    else "it may be cut short"
                )
                raise InputError(
                    f"row {row.number} has {len(row.cells)} cells, but the header has {width}; "
                    f"{cause}"
                )
