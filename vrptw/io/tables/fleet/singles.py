"""Whether the rows of a fleet table without counts are single vehicles, or kinds of vehicle.

In doubt they are single: a van too few shows as unserved stops, but a van that is used twice shows
nowhere.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

from ....vehicle import Vehicle
from ...rows import shown
from ..cells import Table, text_of
from ..columns.account import DETAIL
from ..numerals import rough_number

_NUMBERED = re.compile(r"(.*?)(?<![\d.,])(\d{1,9})")


def why_single(table: Table, vehicles: Sequence[Vehicle]) -> str | None:
    for column in table.account.every("id", "driver"):
        if table.filled(column):
            return f"{shown(column.name)} holds {column.field}s"
    for column in table.account.every("name", DETAIL):
        names = [text_of(cell) for cell in table.filled(column)]
        if 2 * sum(map(_is_plate, names)) > len(table.rows):
            return f"{shown(column.name)} holds plates"
        if column.field == "name" and _are_numbered(names, table):
            return "the names are numbered"
    rules = [replace(vehicle, name="", count=None, details={}) for vehicle in vehicles]
    return "some rows have the same rules" if len(set(rules)) < len(rules) else None


def _is_plate(name: str) -> bool:
    bare = re.sub(r"[ -]", "", name)
    is_shaped = re.fullmatch(r"[A-ZÄÖÜ\d]{5,10}", bare) and not re.search(r"[A-Z]{5}", name)
    return bool(is_shaped) and 2 <= sum(map(str.isdigit, bare)) < len(bare)


def _are_numbered(names: list[str], table: Table) -> bool:
    """Van 1 and Van 2 are, but neither Sprinter 314 nor a Truck 12 that carries 12."""
    found = [(m[1], int(m[2])) for m in map(_NUMBERED.fullmatch, names) if m]
    numbers, stems = {number for _, number in found}, [stem for stem, _ in found]
    if any(number + 1 in numbers for number in numbers):
        return True
    if len(found) == len(names) and numbers and max(numbers) <= len(names):
        return True
    sizes = set(map(rough_number, table.cells_of("capacity")))
    are_sizes = all(number in sizes or 1000 * number in sizes for number in numbers)
    return len(set(stems)) < len(stems) and not are_sizes
