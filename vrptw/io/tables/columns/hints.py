"""Unused columns that seem to hold a rule, which a plan would then break."""

from __future__ import annotations

import shlex

from ....errors import InputError
from ...rows import shown
from ..cells import Table
from .contents import Contents
from .measures import spelling
from .titles import PLACE_FIELDS, has_role, title_words
from .vocabulary import CANCELLED, PICKUPS, PRIORITIES, RETURNS


def check_unused_rules(table: Table, notes: list[str]) -> None:
    header = table.header
    for index in header.spare:
        title, column = header.name(index), Contents(table, index)
        words = {*title_words(title), "".join(title_words(title)[:2])}
        if words & PICKUPS and has_role(title, "lat", "lon", "x", "y") and column.angles:
            _second_place(table, title, notes)
        elif words & (PICKUPS | RETURNS) and not table.has("collect") and _has_amounts(column):
            notes.append(_hint(title, "is load that goes back to the depot", "collect"))
        elif gone := [n for n, cell in column.cells.items() if spelling(str(cell)) in CANCELLED]:
            notes.append(f"{shown(title)} calls row {gone[0]} cancelled, but every row is planned")
        elif (
            has_role(title, "visit")
            and "date" in words
            and len({*map(str, column.cells.values())}) > 1
        ):
            notes.append(f"{shown(title)} has several dates, but all rows are planned as one day")
        elif words & PRIORITIES and not table.has("priority") and _has_amounts(column):
            notes.append(_hint(title, "is larger for stops that matter more", "priority"))


def _second_place(table: Table, title: str, notes: list[str]) -> None:
    """An order on one row, with both its ends, would be planned as a load from the depot."""
    cause = (
        f"the column {shown(title)} gives a row a second place, which would not be visited; give "
        "a pickup a row of its own, with its delivery's id under deliver to"
    )
    if table.header.inferred.intersection(PLACE_FIELDS):
        raise InputError(f"{cause}, or leave such columns out with ignore (--ignore)")
    notes.append(cause)


def _has_amounts(column: Contents) -> bool:
    return column.is_mostly(column.numbers) and any(column.numbers.values()) and not column.times


def _hint(title: str, meaning: str, field: str) -> str:
    option = shlex.quote(f"{field}={title}")
    return f"if {shown(title)} {meaning}, name it with columns (--columns {option})"
