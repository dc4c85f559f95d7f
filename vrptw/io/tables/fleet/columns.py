"""The field of each column of a fleet table. One that may be a rule is read or refused.

What the user names comes first, then a standard title, then a title's words if the cells fit them,
and last the cells alone: yes and no are a skill, and other text is a detail.
"""

from __future__ import annotations

import re
import shlex
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from ....errors import InputError
from ...rows import shown
from ..cells import Table, cell_at, flag_in
from ..columns.contents import Contents
from ..columns.fleet_vocabulary import (
    ADVICE,
    KILOMETRES,
    LABELS,
    MILES,
    REMARKS,
    RULE_ROLES,
    SPEED_UNITS,
)
from ..columns.measures import PLAIN, may_measure_the_same, measure_field, spelling
from ..columns.titles import is_among, is_same
from ..columns.vocabulary import CLOCK_FORMATS, DEGREES, LOAD_UNITS, MONEY, TIME_UNITS, words_of
from ..sources.sheets import Row
from .cells import in_service, is_amount, is_no_limit
from .titles import (
    LABEL_FIELDS,
    LEXICON,
    Meaning,
    Named,
    known_fields,
    misspelt_field,
    named_meaning,
    standard_meaning,
    unit_in,
    worded_meanings,
)

_UNITS = {*CLOCK_FORMATS, *DEGREES, *LOAD_UNITS, *TIME_UNITS, *KILOMETRES, *MILES, *MONEY}
_UNITS |= {*SPEED_UNITS, "m", "in", "y", "n", "yes", "unit"}
_LONGEST_BREAK = timedelta(hours=4)
_MOST_LISTED = 20
# Several columns may hold these.
_REPEATED = ("skills", "flag", "available", "unavailable")
# A vehicle gives its hours, its break's and its speed in one way each.
_RIVALS = (
    ("shift", "shift_start shift_end"),
    ("break_window", "break_earliest break_latest break_from break_to break_hours"),
    ("break_hours", "break_earliest break_latest break_from break_to"),
    ("break_from", "break_earliest"),
    ("break_to", "break_latest"),
    ("speed", "speed_factor"),
    ("reloads", "trips"),
)


def name_fleet_columns(
    table: Table, row: int, named: Named, ignore: Sequence[str], notes: list[str]
) -> None:
    """`row` is the header's. `ignore` does not hold for standard titles."""
    header, units = table.header, _take_units(table, notes)
    for title, meaning in named:
        if not any(is_same(header.name(index), title) for index in header.spare):
            raise InputError(f"row {row}: there is no column {shown(title)} for {meaning.field}")
    meanings, unknown, guessed = dict[int, Meaning](), list[int](), list[str]()
    for index in header.spare:
        title, column = header.titles[index], Contents(table, index)
        full = f"{title} ({units[index]})" if index in units else title
        if given := named_meaning(header.name(index), named):
            with_unit = standard_meaning(f"{given.field} {given.unit or units.get(index, '')}")
            _refuse_another_unit(row, full, given)
            meanings[index] = with_unit or given
        elif (standard := standard_meaning(full)) and not _belies(standard.field, title, column):
            meanings[index] = standard
        elif is_among(header.name(index), ignore):
            header.ignored.add(index)
        elif not table.filled(index):
            continue
        elif worded := [m for m in worded_meanings(full) if _fits(m.field, title, column)]:
            meanings[index] = worded[0]
            if worded[0].field not in (*LABEL_FIELDS, "details"):
                guessed.append(f"{shown(title)} is {_in_words(worded[0])}")
        elif spelling(title) in LABELS:
            meanings[index] = Meaning("type" if LEXICON.has_role(title, "kind") else "name")
        elif spelling(title) in REMARKS:
            continue
        elif _may_be_a_rule(title) or not title:
            unknown += [index] * (bool(title) or not _is_an_index(table.filled(index)))
        elif None not in map(flag_in, table.filled(index)):
            meanings[index] = Meaning("flag")
        elif any(map(is_amount, table.filled(index))):
            unknown.append(index)
    header.units.update({index: units[index] for index in unknown if index in units})
    _settle(table, row, meanings, {title for title, _ in named})
    unknown = [index for index in unknown if not _names_a_given_place(table, index)]
    if guessed:
        notes.append(", ".join(guessed))
    if unknown:
        raise _no_such_rule(table, row, unknown)


def _no_such_rule(table: Table, row: int, columns: list[int]) -> InputError:
    table.header.refused.update(columns)
    titles = [table.header.name(index) for index in columns[:_MOST_LISTED]]
    faults = [
        f"row {row}, column {shown(title)}: a vehicle has no such rule{_hint(title, unit)}"
        for title, unit in zip(titles, map(table.header.units.get, columns), strict=False)
    ]
    option = shlex.quote(",".join(f"FIELD={title}" for title in titles))
    advice = (
        f"say what each column is with fleet_columns (--fleet-columns {option}); a FIELD is one "
        f"of {known_fields()}; details only copies a column to the driver's sheet"
    )
    return InputError("\n".join([*faults, advice]))


def _refuse_another_unit(row: int, title: str, given: Meaning) -> None:
    own = unit_in(title, given.field)
    is_foreign = own is None and "distance" in given.field
    if is_foreign or (
        given.field == "capacity" and not may_measure_the_same(own or "", given.unit)
    ):
        raise InputError(
            f"row {row}, column {shown(title)}: units are not converted, so write its cells and "
            f"its title in {given.unit or 'km, or in the unit of the distance matrix'}"
        )


def _take_units(table: Table, notes: list[str]) -> dict[int, str]:
    """From a first row that holds nothing else."""
    first, *rest = table.rows or [Row(0, [])]
    cells = {i: cell for i, cell in enumerate(first.cells) if cell is not None}
    if not all(isinstance(c, str) and _UNITS.issuperset(words_of(c)) for c in cells.values()):
        return {}
    units = {i: c for i, c in cells.items() if any(is_amount(cell_at(row, i)) for row in rest)}
    if not any(map(words_of, units.values())):
        return {}
    table.rows = rest
    notes.append(f"row {first.number} holds units")
    return {index: unit.strip("()[] ") for index, unit in units.items() if words_of(unit)}


def _belies(field: str, title: str, column: Contents) -> bool:
    """Start may hold times and not depots, and Working hours a length and not a shift."""
    if field in ("start", "end"):
        return column.is_mostly(column.times) and all(
            ":" in cell for cell in column.cells.values() if isinstance(cell, str)
        )
    if field == "shift":
        return LEXICON.has_role(title, "time unit") and column.is_mostly(column.numbers)
    return field == "break" and column.has_clock_ranges


def _fits(field: str, title: str, column: Contents) -> bool:
    cells = [cell for cell in column.cells.values() if not is_no_limit(cell)]
    amounts = 2 * sum(map(is_amount, cells)) >= len(cells)
    are_times = column.is_mostly(column.times)
    if field == "id":  # Number may be a count, unless it numbers the rows
        is_bare = spelling(title) in ADVICE or not LEXICON.has_role(title, "vehicle", "plate")
        is_doubtful = amounts and is_bare and LEXICON.has_role(title, "count")
        return not is_doubtful or (spelling(title) in ("no", "nr") and _is_an_index(cells))
    if field in (*LABEL_FIELDS, "details"):
        return not column.are_flags and (
            spelling(title) in LABELS or field != "name" or not amounts
        )
    if field in ("available", "unavailable", "returns"):
        read = in_service if field == "available" else flag_in
        return column.is_mostly(
            {n: c for n, c in column.cells.items() if read(c) is not None}
        ) and (all(read(cell) is not None for cell in column.numbers.values()))
    if field in ("shift", "break_window", "break_hours"):
        return column.has_clock_ranges or (
            field != "break_hours" and column.is_mostly(column.ranges)
        )
    if field in ("shift_start", "shift_end") or field.startswith("break_"):
        is_timed = LEXICON.has_role(title, "time", "shift", "window", "break", "earliest", "latest")
        return are_times or (is_timed and column.is_mostly(column.numbers))
    if field == "break":
        late = (t for t in column.times.values() if isinstance(t, timedelta) and t > _LONGEST_BREAK)
        return amounts and not any(late)
    if field in ("start", "end", "skills"):
        return not are_times and not column.are_flags
    if field.startswith(("start_", "end_")):
        return bool(column.angles)
    if field == "capacity" and not LEXICON.has_role(title, "capacity", "upper"):
        return amounts and not set(column.numbers.values()) <= {0, 1}  # which may be yes and no
    return amounts and not column.has_clock_ranges


def _may_be_a_rule(title: str) -> bool:
    is_worded = any(m.field not in (*LABEL_FIELDS, "details") for m in worded_meanings(title))
    is_about_ends = LEXICON.has_role(title, "start", "end") and not LEXICON.has_role(title, "kind")
    is_a_skill = LEXICON.has_role(title, "load unit") and not LEXICON.has_role(title, *RULE_ROLES)
    if spelling(title) in ADVICE or is_about_ends or LEXICON.has_role(title, *RULE_ROLES):
        return True
    return (is_worded and not is_a_skill) or misspelt_field(title) not in ("", "name")


def _names_a_given_place(table: Table, index: int) -> bool:
    """As Start address does, beside a column that says where that is."""
    title, fields = table.header.titles[index], table.header.index_of
    ends = [end for end in ("start", "end") if LEXICON.has_role(title, end)]
    is_placed = any(field.split("_")[0] in ends for field in fields)
    return is_placed and not any(map(is_amount, table.filled(index)))


def _is_an_index(cells: list[Any]) -> bool:
    """Whether they only number the rows."""
    numbers = [re.sub(r"\.0$", "", str(cell)) for cell in cells]
    return any(numbers == [str(first + n) for n in range(len(cells))] for first in (0, 1))


def _settle(table: Table, row: int, meanings: dict[int, Meaning], named: set[str]) -> None:
    header = table.header

    def clash(first: int, second: int, what: str) -> InputError:
        header.refused.update((first, second))
        return InputError(
            f"row {row}: both {shown(header.name(first))} and {shown(header.name(second))} {what}; "
            "keep one, or say what the other is with fleet_columns (--fleet-columns)"
        )

    loads = [index for index, (field, _) in meanings.items() if field == "capacity"]
    loads.sort(key=lambda index: meanings[index].unit != PLAIN)
    header.measures = tuple(meanings[index].unit for index in loads)
    seen: dict[Meaning, int] = {}
    for index, (field, unit) in meanings.items():
        is_name = standard_meaning(header.titles[index]) == Meaning("name") and field == "name"
        if field in _REPEATED:
            table.take(index, field)
        elif field in LABEL_FIELDS and not (is_name and Meaning(field) in seen):
            header.labels[index] = field
            seen |= {Meaning(field): index} if is_name else {}
        elif field != "details":
            key = Meaning(field, spelling(unit) if field == "capacity" else "")
            if (first := seen.setdefault(key, index)) != index:
                raise clash(first, index, f"are the {field.replace('_', ' ')}")
            own = measure_field(field, loads.index(index)) if field == "capacity" else field
            header.index_of[own], header.units[index] = index, unit
    for field, rivals in _RIVALS:
        for rival in filter(table.has, rivals.split() if table.has(field) else ()):
            raise clash(header.index_of[field], header.index_of[rival], "set one rule")
    _choose_name(table, named)


def _choose_name(table: Table, named: set[str]) -> None:
    """Of the labels, that which tells the rows apart best. The others become details."""
    header = table.header

    def merit(index: int) -> tuple[bool, ...]:
        title, field, cells = header.titles[index], header.labels[index], table.filled(index)
        is_distinct = table.has("count") or len(set(map(str, cells))) == len(table.rows)
        is_plain = spelling(title) in LABELS and (table.has("count") or field != "type")
        return (
            field == "name" and any(is_same(title, wanted) for wanted in named),
            spelling(title) == "name",
            is_distinct,
            is_plain,
            is_plain or field in ("name", "id"),
        )

    if header.labels:
        header.index_of["name"] = max(header.labels, key=merit)


def _in_words(meaning: Meaning) -> str:
    return meaning.field.replace("_", " ") + (f" ({meaning.unit})" if meaning.unit else "")


def _hint(title: str, unit: str | None) -> str:
    if spelling(title) in ADVICE:
        return f"; {ADVICE[spelling(title)]}"
    is_foreign = (MILES | {"m"}).intersection(words_of(f"{title} {unit}"))
    if is_foreign and LEXICON.has_role(title, "distance", "upper", "cost"):
        return "; distances are not converted, so use km or the unit of the distance matrix"
    if LEXICON.has_role(title, "weekday"):
        return "; the column of the day that is planned is available, and the others are details"
    near = misspelt_field(title)
    return f"; is it {near.replace('_', ' ')}?" if near else ""
