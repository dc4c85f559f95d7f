"""How large and heavy each vehicle is, and the profile that it has for that on a map."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ...._model.display.words import listed
from ...._model.fleets import kind_name
from ...._roads.sources import CAR, TRUCK, TRUCK_SIZE, MapSource, Size, Sources
from ....errors import InputError
from ....vehicle import Vehicle
from ...questions import Answer, Log
from ...rows import shown
from ..cells import Table
from ..columns.account import DETAIL, NAMED, SIZE_FIELDS
from ..columns.measures import PLAIN, quantities_in
from ..columns.vocabulary import METRES_IN, TONNES_IN
from ..numerals import split_unit

# By field: its units, of which the first is the usual one, and the range of real vehicles.
_RANGES = {
    "gross_weight": (TONNES_IN, 0.01, 80),
    "height": (METRES_IN, 0.5, 5),
    "width": (METRES_IN, 0.3, 4),
    "length": (METRES_IN, 0.5, 35),
}
# In tonnes.
_HEAVIEST_VAN, _LARGE_LORRY = 3.5, 40


def sizes_in(fleet: Table) -> list[Size]:
    def read(field: str, cell: Any) -> float:
        (units, least, most), column = _RANGES[field], fleet.account.every(field)[0]
        number, unit = split_unit(cell)
        usual = next(iter(units))
        if (unit := unit or column.unit or usual) not in units:
            raise InputError(f"the unit of {shown(cell)} is unknown; write it in {usual}")
        size = round(fleet.numerals.read(number, below_thousand=units[unit] == 1) * units[unit], 3)
        if not least <= size <= most:
            raise InputError(
                f"no vehicle has a {field.replace('_', ' ')} of {size:g} {usual}; write it in "
                f"{usual}, or put its unit in the title"
            )
        return size

    columns = [fleet.read_filled(field, partial(read, field)) for field in SIZE_FIELDS]
    return [Size(*(own or 0 for own in row)) for row in zip(*columns, strict=True)]


def ask_about_a_lone_weight(fleet: Table, stops: Table, log: Log) -> None:
    """If the stops have weights that nothing else limits, a gross weight may be meant to."""
    column, capacities = fleet.column("gross_weight"), fleet.account.every("capacity")
    is_limited = any(own.part == PLAIN or "weight" in quantities_in(own.part) for own in capacities)
    weights = [c for c in stops.account.every(DETAIL) if "weight" in quantities_in(c.title.full)]
    if column and column.rank != NAMED and weights and not is_limited:
        log.ask(
            f"{fleet.place(None, column)}: this is the fleet's only weight, and the stops have "
            f"{shown(weights[0].name)}",
            Answer("it is what a vehicle carries", "fleet_columns", f"capacity={column.name}"),
            Answer("it is only for the roads", "fleet_columns", f"gross weight={column.name}"),
        )


def tonnes_in(capacity: Any, units: Sequence[str | None]) -> float:
    """What a vehicle carries, or 0 if that is not known by weight."""
    loads = zip(np.ravel(capacity or 0).tolist(), units, strict=False)
    weights = [load * TONNES_IN[unit] for load, unit in loads if unit in TONNES_IN]
    return max(filter(math.isfinite, weights), default=0.0)


def with_own_profiles(
    fleet: Sequence[Vehicle],
    table: Table | None,
    units: Sequence[str | None],
    sources: Sources,
    notes: list[str],
) -> list[Vehicle]:
    """`units` are those of the capacities."""
    has_map = sources.map is not None and isinstance(sources.of(CAR), MapSource)
    vehicles, heavy = [], []
    for kind, size in enumerate(sizes_in(table) if table else [Size()] * len(fleet)):
        vehicle = fleet[kind]
        profile, load = vehicle.profile, tonnes_in(vehicle.capacity, units)
        if table and 0 < size.weight <= load:
            raise InputError(
                f"{table.place(kind, 'gross_weight')}: {size.weight:g} t is not more than the "
                f"{load:g} t that it carries; the gross weight is that of the laden vehicle"
            )
        if profile is None and has_map and max(load, size.weight) > _HEAVIEST_VAN:
            profile = TRUCK
            heavy.append(kind_name(fleet, kind))
        source = sources.of(profile or CAR)
        is_truck = isinstance(source, MapSource) and source.profile == TRUCK
        if is_truck and not size.weight and load >= TRUCK_SIZE.weight:
            size = size._replace(weight=max(_LARGE_LORRY, load))
        if table and any(size) and not isinstance(source, MapSource):
            raise InputError(
                f"{table.place(kind)}: a server knows only its own vehicle, so a weight or a size "
                "needs a map file; if the server's roads suit this vehicle, name those columns "
                "with fleet_columns (--fleet-columns details=TITLE)"
            )
        profile = sources.sized(profile or CAR, size) if any(size) else profile
        vehicles.append(replace(vehicle, profile=profile))
    if heavy:
        who = listed(heavy) if any(vehicle.name for vehicle in fleet) else "vehicles"
        notes.append(f"over {_HEAVIEST_VAN} t, and so kept to a truck's roads: {who}")
    return vehicles
