"""What the options of `read` do to the vehicles of an instance that did not come from a table."""

from __future__ import annotations

from dataclasses import replace
from datetime import timedelta
from typing import Any

from .._model.display.words import listed
from ..errors import InputError
from ..instance import Instance
from ..vehicle import Vehicle
from .tables.header.measures import spelling
from .tables.options import MAX_DURATION, FleetTable, TableOptions, within_duration
from .tables.times.moments import as_number


def vehicle_changes(instance: Instance, options: TableOptions) -> dict[str, Any]:
    """As arguments of `Instance.replace`."""
    if isinstance(options.fleet, FleetTable):
        raise InputError(
            "a fleet table (--fleet) applies only to a table of stops; "
            "in Python, fleet may be a list of Vehicle"
        )
    fleet, capacity = options.fleet or instance.fleet, _capacity(instance, options)
    if fleet is None and options.max_duration is None:
        return {} if capacity in (None, instance.capacity) else {"capacity": capacity}
    fleet, notes = fleet or (Vehicle(capacity=instance.capacity),), list(instance.notes)
    if capacity is not None:
        if len({vehicle.capacity for vehicle in fleet}) > 1:
            raise InputError(
                "capacity (--capacity) cannot replace the file's, because its vehicles differ in it"
            )
        fleet = tuple(replace(vehicle, capacity=capacity) for vehicle in fleet)
    if (limit := options.max_duration) is not None:
        has_minutes = instance.clock is not None or instance.speed is not None
        if isinstance(limit, timedelta) and not has_minutes:
            raise InputError(
                f"{MAX_DURATION} has a unit, but the file's times have none; give a plain number"
            )
        fleet = within_duration(fleet, as_number(limit, None), notes)
    is_same = fleet == instance.fleet and tuple(notes) == instance.notes
    return {} if is_same else {"fleet": fleet, "notes": notes}


def _capacity(instance: Instance, options: TableOptions) -> float | tuple[float, ...] | None:
    if not options.capacities:
        return options.capacity
    given = {spelling(name): value for name, value in options.capacities.items()}
    if sorted(given) != sorted(map(spelling, instance.measures)):
        known = listed(instance.measures) or "none, so give a plain number"
        raise InputError(
            f"capacity (--capacity) is in {listed(list(options.capacities))}, "
            f"but the file's measures are {known}"
        )
    return tuple(given[spelling(name)] for name in instance.measures)
