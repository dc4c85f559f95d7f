"""The rows under a header that are not stops: headings, totals and a footer.

A stop with cells missing must stay, and be refused. So a row goes only if it shows what it is.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from typing import Any

from ...._model.display.words import listed
from ....errors import InputError
from ...rows import shown
from ..cells import Table, cell_at, cells_at
from ..columns.account import PLACE_FIELDS, WINDOW_FIELDS
from ..columns.address_parts import address_columns, address_texts
from ..columns.vocabulary import FAILED_CELL, FOOTERS, TOTALS, words_of
from ..numerals import rough_number, split_unit
from ..sources.sheets import Row

_WORDS_OF_A_SENTENCE, _LONG_SUM = 6, 8
_DIGIT = re.compile(r"\d")


def without_other_rows(table: Table, notes: list[str], has_map: bool) -> Table:
    dropped = _Sorter(table, has_map).other_rows()
    if units := table.body.units_row:
        dropped[units] = "units"
    if not dropped:
        return table
    names = [f"{number} ({dropped[number]})" for number in sorted(dropped)]
    notes.append(table.body.about(f"rows that are not stops: {listed(names)}"))
    return table.with_rows([row for row in table.rows if row.number not in dropped])


def is_called_total(row: Row) -> bool:
    words = {word for text in _texts(row)[:1] for word in words_of(text)}
    return bool(words & TOTALS) and words - {"grand", "general"} <= TOTALS


class _Sorter:
    def __init__(self, table: Table, has_map: bool) -> None:
        self._table, every = table, table.account.every
        self._places = [column.place for column in every(*PLACE_FIELDS)]
        self._where_and_when = self._places + [column.place for column in every(*WINDOW_FIELDS)]
        self._values = self._where_and_when + [own.place for own in every("demand", "service")]
        self._demands, self._ids = table.cells("demand"), table.cells("id")
        # Beside a matrix, a stop need have no more than a name.
        self._needs_values = table.has(*PLACE_FIELDS, "demand")
        columns = address_columns(table) if has_map else []
        self._needs_values |= bool(columns)
        self._has_address = list(map(_is_an_address, address_texts(table, columns)))
        self._dropped: dict[int, str] = {}

    def other_rows(self) -> dict[int, str]:
        rows, dropped, since = self._table.rows, self._dropped, 0
        for node, row in enumerate(rows):
            # A label that was merged over several cells is in each of them, and may hold a digit.
            texts = (str(cell_at(row, place)) for place in self._where_and_when)
            is_placed = any(_DIGIT.match(t) and t.isascii() and not t[-1].isalpha() for t in texts)
            if is_placed and len({*map(str, row.cells)} - {"None"}) > 1:
                continue
            if self._amount(self._demands[node]) is None and self._is_heading(row):
                dropped[row.number] = shown(next(cell for cell in row.cells if cell is not None))
            elif not self._has_address[node] and self._is_total(node, since):
                dropped[row.number], since = "a total", node
        self._drop_footer()
        kept = [row for row in rows if row.number not in dropped]
        if self._ends_with_sums_of_places(kept):
            dropped[kept[-1].number] = "a total"
        return dropped

    def _is_heading(self, row: Row) -> bool:
        """The header again, a line of dashes, or one text in cells that were merged."""
        used = [column for column in self._table.account.columns if column.field]
        if used and all(str(cell_at(row, c.place)).split() == c.typed.split() for c in used):
            return True
        filled = [cell for cell in row.cells if cell is not None]
        if not any(words_of(str(cell)) for cell in filled):
            return self._needs_values
        is_merged = filled.count(text := str(filled[0])) == len(filled) > 1 and self._filled(row)
        return bool(is_merged and re.search(r"[^\W\d]{3}", text) and not _has_failed(row))

    def _is_total(self, node: int, since: int) -> bool:
        """A customer may be called Total, but then it has a place, or a demand of its own."""
        row, demand = self._table.rows[node], self._amount(self._demands[node])
        for text in (str(cell_at(row, place)) for place in self._where_and_when):
            if _DIGIT.search(text) and not (text[0].isalpha() and TOTALS & {*words_of(text)}):
                return False
        if demand is None:
            return self._needs_values and is_called_total(row)
        texts = _texts(row)
        is_nameless = self._table.has("id") and self._ids[node] is None and not texts
        is_worded = is_nameless or bool(TOTALS.intersection(words_of("".join(texts[:1]))))
        # In any language, a last row without a place that adds up so many others is one.
        is_last = bool(self._places) and node + 1 == len(self._table.rows) > _LONG_SUM
        if demand <= 0 or not (is_worded or is_last):
            return False
        above = [
            0.0 if own.number in self._dropped else self._amount(cell) or 0.0
            for own, cell in zip(self._table.rows[:node], self._demands, strict=False)
        ]
        # Where stops have no place, one demand that equals another is too weak a sign.
        if not self._places and sum(map(bool, above)) < 2:
            return False
        # The cells may show fewer decimals than were added up.
        return any(math.isclose(demand, sum(own), rel_tol=2e-3) for own in (above[since:], above))

    def _ends_with_sums_of_places(self, rows: Sequence[Row]) -> bool:
        """A spreadsheet's total may add up every column, even the coordinates."""
        fewest = 3 if self._table.account.has_trips else 4  # two orders, itself, and any depot
        if len(rows) < fewest or not self._places or not is_called_total(rows[-1]):
            return False
        for column in self._table.account.every(*PLACE_FIELDS, "demand"):
            *above, last = map(self._amount, cells_at(rows, column.place))
            is_sum = last is not None and math.isclose(last, sum(filter(None, above)), rel_tol=1e-4)
            if not (is_sum or (last is None and column.field == "demand")):
                return False
        return True

    def _drop_footer(self) -> None:
        """The rows of text at the end, from the first that is set apart or reads like a footer."""
        rows, dropped, start = self._table.rows, self._dropped, len(self._table.rows)
        while start > 1 and (rows[start - 1].number in dropped or self._is_text(start - 1)):
            start -= 1
        has_begun = False
        for node, row in enumerate(rows[start:], start):
            if row.number not in dropped:
                above = rows[node - 1].number
                is_apart = row.number > above + 1 or dropped.get(above) == "a total"
                is_nameless = self._table.has("id") and self._ids[node] is None
                has_begun |= self._needs_values and (is_apart or is_nameless)
                if has_begun := has_begun or self._reads_like_a_footer(row):
                    dropped[row.number] = shown(_texts(row)[0])

    def _is_text(self, node: int) -> bool:
        row = self._table.rows[node]
        if not _texts(row) or _has_failed(row) or self._has_address[node]:
            return False
        if not (values := self._filled(row)) or not self._reads_like_a_footer(row):
            return not values
        # The commas of a sentence or a date put its pieces under other titles.
        numbers = [cell for cell in values if rough_number(cell) is not None]
        return (
            self._needs_values and len(numbers) <= 1 and rough_number(self._demands[node]) is None
        )

    def _reads_like_a_footer(self, row: Row) -> bool:
        words = words_of(text := _texts(row)[0])
        is_usual = bool(FOOTERS.intersection(words[:1]))
        if not self._needs_values:
            return is_usual and len(words) > 2
        is_marked = re.search(r"^[#*©(-]\D|:", text) is not None
        return is_usual or len(words) >= _WORDS_OF_A_SENTENCE or is_marked

    def _amount(self, cell: Any) -> float | None:
        try:
            return None if cell is None else self._table.numerals.read(split_unit(cell)[0])
        except InputError:
            return rough_number(cell)

    def _filled(self, row: Row) -> list[Any]:
        return [cell for place in self._values if (cell := cell_at(row, place)) is not None]


def _is_an_address(text: str) -> bool:
    """A street without a number is one too, and gets a question."""
    words = words_of(text)
    is_label = bool(words) and (words[0] in FOOTERS | TOTALS or rough_number(text) is not None)
    return bool(words) and not is_label


def _has_failed(row: Row) -> bool:
    return any(FAILED_CELL.search(text) for text in _texts(row))


def _texts(row: Row) -> list[str]:
    return [cell for cell in row.cells if isinstance(cell, str) and rough_number(cell) is None]
