"""The rows under a header that are not stops: units, headings, totals and a footer.

A stop with cells missing must stay, and be refused. So a row goes only if it shows what it is.
"""

from __future__ import annotations

import math
import re
from typing import Any

from ...._model.display.words import listed
from ....errors import InputError
from ...rows import shown
from ..cells import Table, cell_at
from ..columns.titles import PLACE_FIELDS, WINDOW_FIELDS, rule_field
from ..columns.vocabulary import (
    CLOCK_FORMATS,
    DEGREES,
    FAILED_CELL,
    FOOTERS,
    LOAD_UNITS,
    MONEY,
    TIME_UNITS,
    TOTALS,
    words_of,
)
from ..numerals import Numerals, rough_number, split_unit
from ..sources.sheets import Row

_VALUE_FIELDS = (*PLACE_FIELDS, "demand", *WINDOW_FIELDS, "service")
_UNITS = {*CLOCK_FORMATS, *DEGREES, *LOAD_UNITS, *TIME_UNITS, "km", "m"}
_WORDS_OF_A_SENTENCE = 6


def drop_other_rows(table: Table, numerals: Numerals, notes: list[str]) -> None:
    dropped: dict[int, str] = {}
    if table.rows and _take_units(table, table.rows[0]):
        dropped[table.rows[0].number] = "units"
    # The demand since the last total, and in all.
    sums, terms = [0.0, 0.0], 0
    # Where stops have no place, one demand that equals another is too weak a sign.
    has_places = any(map(table.has, PLACE_FIELDS))
    for row in table.rows[len(dropped) :]:
        demand = _amount(table.cell(row, "demand"), numerals)
        if demand is None and _is_heading(table, row):
            dropped[row.number] = shown(next(cell for cell in row.cells if cell is not None))
        elif _is_total(table, row, demand, sums if terms > 1 or has_places else []):
            dropped[row.number], sums[0] = "a total", 0.0
            if demand is not None and not has_places and (name := table.cell(row, "id")):
                table.doubtful_totals += (str(name),)
        else:
            sums = [so_far + (demand or 0.0) for so_far in sums]
            terms += bool(demand)
    dropped |= _footer(table, dropped)
    kept = [row for row in table.rows if row.number not in dropped]
    if _ends_with_sums_of_places(table, kept, numerals):
        dropped[kept.pop().number] = "a total"
    if dropped:
        table.rows = kept
        names = [f"{number} ({dropped[number]})" for number in sorted(dropped)]
        notes.append(f"rows that are not stops: {listed(names)}")


def drop_totals(table: Table, things: str, notes: list[str]) -> None:
    """In a table of vehicles or depots, the word alone is enough."""
    if totals := [str(row.number) for row in table.rows if _is_called_total(row)]:
        table.rows = [row for row in table.rows if not _is_called_total(row)]
        notes.append(f"rows that are totals, and not {things}: {', '.join(totals)}")


def _take_units(table: Table, row: Row) -> bool:
    header = table.header
    units = {
        field: cell
        for field, index in header.index_of.items()
        if (cell := cell_at(row, index)) not in (None, header.titles[index]) and field != "id"
    }
    if not all(isinstance(cell, str) for cell in units.values()) or _has_failed(row):
        return False
    known = {field for field, cell in units.items() if set(words_of(cell)) - {"in"} <= _UNITS}
    # A unit of time that we do not know must not be taken for minutes.
    is_unknown = (
        field in (*WINDOW_FIELDS, "service") or re.search(r"\d", units[field])
        for field in set(units) - known
    )
    # A rule's column is taken only later, and its unit counts too.
    spare = {i: cell for i in header.spare if isinstance(cell := cell_at(row, i), str)}
    of_rules = [cell for index, cell in spare.items() if rule_field(header.titles[index])]
    is_stated = any(words_of(units[field]) or "°" in units[field] for field in known) or (
        not units and any(set(words_of(cell) or ["eur"]) <= _UNITS | MONEY for cell in of_rules)
    )
    if not is_stated or any(is_unknown):
        return False
    header.units.update({header.index_of[field]: cell for field, cell in units.items()})
    header.units.update(spare)
    return True


def _is_heading(table: Table, row: Row) -> bool:
    """The header again, a line of dashes, or one text in cells that were merged."""
    titles = table.header.titles
    used = {index: cell_at(row, index) for index in table.header.index_of.values()}
    if all(" ".join(str(cell).split()) == titles[index] for index, cell in used.items()):
        return bool(used)
    filled = [cell for cell in row.cells if cell is not None]
    if not any(words_of(str(cell)) for cell in filled):
        return _needs_values(table)
    text = str(filled[0])
    is_merged = filled.count(text) == len(filled) > 1 and bool(_filled(table, row, *_VALUE_FIELDS))
    return is_merged and re.search(r"[^\W\d]{3}", text) is not None and not _has_failed(row)


def _is_total(table: Table, row: Row, demand: float | None, sums: list[float]) -> bool:
    """A customer may be called Total, but then it has a place, or a demand of its own."""
    # A label that was merged over several cells is in each of them, and may hold a digit.
    for field in (*PLACE_FIELDS, *WINDOW_FIELDS):
        text = str(table.cell(row, field))
        if re.search(r"\d", text) and not (text[0].isalpha() and TOTALS & {*words_of(text)}):
            return False
    texts = _texts(row)
    words = set(words_of(texts[0] if texts else ""))
    if demand is None:
        return _is_called_total(row) and _needs_values(table)
    is_nameless = table.has("id") and table.cell(row, "id") is None and not texts
    # The cells may show fewer decimals than were added up.
    is_sum = demand > 0 and any(math.isclose(demand, so_far, rel_tol=2e-3) for so_far in sums)
    return is_sum and (is_nameless or bool(words & TOTALS))


def _ends_with_sums_of_places(table: Table, rows: list[Row], numerals: Numerals) -> bool:
    """A spreadsheet's total may add up every column, even the coordinates."""
    fields = [field for field in PLACE_FIELDS if table.has(field)]
    if len(rows) < 4 or not fields or not _is_called_total(rows[-1]):
        return False
    for field in fields + ["demand"] * (table.cell(rows[-1], "demand") is not None):
        *above, last = (_amount(table.cell(row, field), numerals) for row in rows)
        if last is None or not math.isclose(last, sum(filter(None, above)), rel_tol=1e-4):
            return False
    return True


def _is_called_total(row: Row) -> bool:
    words = {word for text in _texts(row)[:1] for word in words_of(text)}
    return bool(words & TOTALS) and words - {"grand", "general"} <= TOTALS


def _footer(table: Table, dropped: dict[int, str]) -> dict[int, str]:
    """The rows of text at the end, from the first that is set apart or reads like a footer."""
    rows, start = table.rows, len(table.rows)
    while start > 1 and (rows[start - 1].number in dropped or _is_text(table, rows[start - 1])):
        start -= 1
    for index in range(start, len(rows)):
        row, above = rows[index], rows[index - 1]
        if row.number in dropped:
            continue
        is_apart = row.number > above.number + 1 or dropped.get(above.number) == "a total"
        is_nameless = table.has("id") and table.cell(row, "id") is None
        if _reads_like_a_footer(table, row) or (_needs_values(table) and (is_apart or is_nameless)):
            rest = (row for row in rows[index:] if row.number not in dropped)
            return {row.number: shown(_texts(row)[0]) for row in rest}
    return {}


def _is_text(table: Table, row: Row) -> bool:
    if not _texts(row) or _has_failed(row):
        return False
    values = _filled(table, row, *_VALUE_FIELDS)
    if not values or not _reads_like_a_footer(table, row):
        return not values
    # The commas of a sentence or a date put its pieces under other titles.
    numbers = [cell for cell in values if rough_number(cell) is not None]
    has_demand = rough_number(table.cell(row, "demand")) is not None
    return _needs_values(table) and len(numbers) <= 1 and not has_demand


def _reads_like_a_footer(table: Table, row: Row) -> bool:
    text = _texts(row)[0]
    words = words_of(text)
    is_usual = bool(FOOTERS.intersection(words[:1]))
    if not _needs_values(table):
        return is_usual and len(words) > 2
    return is_usual or len(words) >= _WORDS_OF_A_SENTENCE or bool(re.search(r"^[#*©(-]\D|:", text))


def _has_failed(row: Row) -> bool:
    return any(FAILED_CELL.search(text) for text in _texts(row))


def _needs_values(table: Table) -> bool:
    """Whether a stop has more than a name. Beside a matrix it need not."""
    return any(map(table.has, (*PLACE_FIELDS, "demand")))


def _amount(cell: Any, numerals: Numerals) -> float | None:
    if cell is None:
        return None
    try:
        return numerals.read(split_unit(cell)[0])
    except InputError:
        return rough_number(cell)


def _filled(table: Table, row: Row, *fields: str) -> list[Any]:
    return [cell for field in fields if (cell := table.cell(row, field)) is not None]


def _texts(row: Row) -> list[str]:
    return [cell for cell in row.cells if isinstance(cell, str) and rough_number(cell) is None]
