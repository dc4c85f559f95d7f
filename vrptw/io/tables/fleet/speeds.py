"""A speed for each vehicle, which becomes a factor of the instance's own speed."""

from __future__ import annotations

import re
from typing import Any

from ...._model.validation.checks import real_number
from ....errors import InputError
from ...decoding import located
from ...rows import shown
from ..cells import is_blank
from ..columns.fleet_vocabulary import SPEED_UNITS
from ..columns.measures import spelling
from ..options import FleetTable

# Without a unit, a lower speed is likelier to be a factor.
_WALKING_KMH = 4


def read_speeds(fleet: FleetTable) -> list[float | None]:
    """In km/h. None for a vehicle without one."""
    table = fleet.table
    if not table.has("speed"):
        return [None] * len(table.rows)
    titled = table.header.units[table.header.index_of["speed"]]

    def read(cell: Any) -> float | None:
        if is_blank(cell):
            return None
        found = re.fullmatch(r"([\d.,]+) ?([^\W\d].*)", cell) if isinstance(cell, str) else None
        number, unit = (found[1], spelling(found[2])) if found else (cell, titled)
        if unit and unit not in SPEED_UNITS:
            raise InputError(f"{shown(cell)} is neither in km/h nor in mph")
        speed = real_number("speed", fleet.numerals.read(number))
        if not unit and speed < _WALKING_KMH:
            raise InputError(
                f"{speed:g} may be in km/h or a factor; title the column speed (km/h) or "
                "speed factor"
            )
        return speed * SPEED_UNITS.get(unit, 1.0)

    with located(fleet.source):
        return table.column("speed", read)


def usual_speed(fleet: FleetTable, given: float | None, has_durations: bool) -> float | None:
    """The instance's: the given one, or else that of the fastest vehicle."""
    speeds = read_speeds(fleet)
    if not any(speeds):
        return given
    if has_durations:
        raise InputError(
            f"{fleet.title_place('speed')}: driving times are given, so a speed cannot set them; "
            "give a speed factor in its place or, if the times hold for every vehicle, name it "
            "with fleet_columns (--fleet-columns details=TITLE)"
        )
    if given is None and None in speeds:
        raise InputError(
            f"{fleet.source}: {fleet.table.place(speeds.index(None), 'speed')}: the cell is empty; "
            "fill it, or give speed (--speed) for the vehicles that have none"
        )
    return given if given is not None else max(filter(None, speeds))
