"""Rows of cells, from delimited text, a workbook or a data frame. An empty cell is None."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from ...._model.validation.checks import MAX_CUSTOMERS
from ....errors import InputError
from .number_patterns import Patterned

_DELIMITERS = ",;\t|"
_INVISIBLE = " \t\n\r\u00a0\u200b\u202f\u2009\u200e\u200f\u3000"
# A title and notes may stand above the header, but not without end.
HEADER_WITHIN = 50
_TOO_MANY_ROWS = f"there are more rows than the limit of {MAX_CUSTOMERS:,} customers"
# What such a cell of a workbook holds, so that it passes neither for empty nor for a number.
UNCOMPUTED = "a formula that was never computed"
PICKUP, DROPOFF = "pickup", "dropoff"


class Row(NamedTuple):
    number: int
    cells: list[Any]
    place: str = ""  # for messages, if the row was added from elsewhere
    end: str = ""  # a trip's row stands twice among the stops, as its pickup and as its dropoff


class Sheet(NamedTuple):
    rows: list[Row]  # without the empty ones
    delimiter: str | None = None  # None where cells have types, and so no separators to count
    hidden: frozenset[int] = frozenset()  # the rows that a workbook hides or strikes through


def tidy_rows(numbered: Iterable[tuple[int, Iterable[Any]]]) -> Iterator[Row]:
    count = 0
    for number, values in numbered:
        cells = [v.strip(_INVISIBLE) or None if isinstance(v, str) else _tidy(v) for v in values]
        if any(cell is not None for cell in cells):
            count += 1
            if count > MAX_CUSTOMERS + HEADER_WITHIN:
                raise InputError(_TOO_MANY_ROWS)
            yield Row(number, cells)


def _tidy(value: Any) -> Any:
    try:
        return value if value == value else None  # NaN and NaT
    except (TypeError, ValueError):  # the truth of pandas.NA is undefined
        return None if type(value).__name__ == "NAType" else str(value)


def from_text(text: str, merit: Callable[[list[Row]], int]) -> Sheet:
    """Split at the delimiter that the file names, or else at the one of most merit."""
    if named := re.match(r'\s*"?sep=([^\n"])"?[^\n]*', text, re.I):
        delimiter, text = named[1], "\n" * named[0].count("\n") + text[named.end() :]
    else:

        def head_merit(candidate: str) -> int:
            try:
                return merit(_head(text, candidate))
            except InputError:
                return -1

        delimiter = max(_DELIMITERS, key=head_merit)
    if text.count("\n") > MAX_CUSTOMERS:
        _check_length(text, delimiter, merit)
    return Sheet(list(tidy_rows(_split(text, delimiter, True))), delimiter)


def _head(text: str, delimiter: str) -> list[Row]:
    return list(islice(tidy_rows(_split(text[:2_000_000], delimiter, False)), HEADER_WITHIN))


def _check_length(text: str, delimiter: str, merit: Callable[[list[Row]], int]) -> None:
    """Counting rows takes a fraction of the time and memory that keeping them does."""
    head = _head(text, delimiter)
    merits = [merit([row]) for row in head] or [0]
    through_depot = merits.index(max(merits)) + 2
    filled = (1 for _, cells in _split(text, delimiter, True) if "".join(cells).strip(_INVISIBLE))
    if any(islice(filled, through_depot + MAX_CUSTOMERS, None)):
        raise InputError(_TOO_MANY_ROWS)


def _split(text: str, delimiter: str, is_strict: bool) -> Iterator[tuple[int, list[str]]]:
    # Spaces after a closing quote are harmless, but a strict reader would refuse them.
    text = (
        re.sub(f'" +(?=$|{re.escape(delimiter)})', '"', text, flags=re.M) if '" ' in text else text
    )
    line = 1
    try:
        reader = csv.reader(
            io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=is_strict
        )
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"row {line}: {error}; check its quotes") from None


def id_text(cell: Any) -> str:
    if cell is None:
        raise InputError("the id is empty")
    if cell is UNCOMPUTED:
        raise InputError(f"the id is {UNCOMPUTED}")
    if isinstance(cell, Patterned):
        return cell.text
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


class IdLookup:
    """Finds the first of some names that is spelt so, or else so but for case and spaces.

    A bare number also finds the one id that a workbook shows with leading zeros or dashes.
    """

    def __init__(self, names: Iterable[str]) -> None:
        backwards = list(enumerate(names))[::-1]
        self._exact = {name: index for index, name in backwards}
        self._folded = {folded(name): index for index, name in backwards}
        for number, name in by_bare_number(self._exact).items():
            self._folded.setdefault(number, self._exact[name])

    def find(self, name: str) -> int | None:
        return self._exact.get(name, self._folded.get(folded(name)))


def by_bare_number(ids: Iterable[str]) -> dict[str, str]:
    """The ids that are a number in a format, by that number, where no other id has it."""
    numbered: dict[str, list[str]] = {}
    for name in ids:
        if re.fullmatch(r"[\d ()+-]*\d", name):
            numbered.setdefault(re.sub(r"\D", "", name).lstrip("0") or "0", []).append(name)
    return {n: names[0] for n, names in numbered.items() if len(names) == 1 and names[0] != n}
