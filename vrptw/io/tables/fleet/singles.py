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
from ..cells import Table
from ..numerals import rough_number
from ..sources.sheets import id_text

_NUMBERED = re.compile(r"(.*?)(?<![\d.,])(\d{1,9})")


def why_single(table: Table, vehicles: Sequence[Vehicle]) -> str | None:
    header = table.header
    for index, field in header.labels.items():
        if field in ("id", "driver") and table.filled(index):
            return f"{shown(header.name(index))} holds {field}s"
    for index in (*header.labels, *header.spare):
        names = [id_text(cell) for cell in table.filled(index)]
        if header.labels.get(index) != "type" and 2 * sum(map(_is_plate, names)) > len(table.rows):
            return f"{shown(header.name(index))} holds plates"
        if header.labels.get(index) == "name" and _are_numbered(names, table):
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
    sizes = set(map(rough_number, table.cells(*table.header.per_measure("capacity"))))
    are_sizes = all(number in sizes or 1000 * number in sizes for number in numbers)
    return len(set(stems)) < len(stems) and not are_sizes
