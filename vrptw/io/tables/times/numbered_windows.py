"""Several windows in columns that are numbered, such as window 1 and window 2, or tw2_start."""

from __future__ import annotations

import re

from ..cells import Table
from ..columns.contents import Contents
from ..columns.titles import WINDOW_FIELDS, Header, has_role, possible_fields, standard_field

_NUMBER = re.compile(r"(?<![\d:])([1-9])(?:st|nd|rd|th)?(?![\d:])", re.I)


def adopt_numbered_windows(table: Table) -> None:
    """The lowest number is the first window, unless the table has one without a number."""
    header = table.header
    groups: dict[int, list[tuple[str, int]]] = {}
    for index in header.spare:
        if len(numbers := _NUMBER.findall(header.titles[index])) == 1:
            title = " ".join(_NUMBER.sub(" ", header.titles[index]).split()).strip("_.")
            if field := _field(title, Contents(table, index)):
                groups.setdefault(int(numbers[0]), []).append((field, index))
    for number, columns in sorted(groups.items()):
        if sorted(field for field, _ in columns) not in (["window"], ["due", "ready"]):
            continue
        if any(map(table.has, WINDOW_FIELDS)):
            header.index_of.update({f"{field} {number}": index for field, index in columns})
        else:
            header.index_of.update(columns)
            header.inferred.update(field for field, _ in columns)


def further_windows(header: Header) -> list[tuple[str, str]]:
    """For each window after the first, the field of each end."""
    parts = (field.partition(" ") for field in header.index_of)
    return [
        (f"{name} {number}", f"{'due' if name == 'ready' else name} {number}")
        for name, _, number in parts
        if number and name in ("window", "ready")
    ]


def _field(title: str, column: Contents) -> str | None:
    fields = (standard_field(title), *possible_fields(title))
    # Plain numbers under "start 1" or "time 1" could be anything.
    is_titled = has_role(title, "window", "earliest", "latest")
    has_ranges = column.has_clock_ranges or (is_titled and column.is_mostly(column.ranges))
    if "window" in fields and has_ranges:
        return "window"
    if column.times or (is_titled and column.is_mostly(column.numbers)):
        return next((field for field in fields if field in ("ready", "due")), None)
    return None
