"""What the options of `read` do to an instance that did not come from a table."""

from __future__ import annotations

from dataclasses import replace
from datetime import timedelta
from typing import Any

from .._model.display.words import listed, number_text
from ..errors import InputError
from ..instance import Instance, rules_of
from ..vehicle import Vehicle
from .tables.columns.vocabulary import spelling
from .tables.options import MAX_DURATION, MAX_LATE, SideTable, TableOptions, within_duration
from .tables.times.moments import as_number


def vehicle_changes(instance: Instance, options: TableOptions) -> dict[str, Any]:
    """As arguments of `Instance.replace`."""
    if isinstance(options.fleet, SideTable):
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
        if isinstance(limit, timedelta) and not rules_of(instance).has_real_times:
            raise InputError(
                f"{MAX_DURATION} has a unit, but the file's times have none; give a plain number"
            )
        fleet = within_duration(fleet, as_number(limit, None), notes)
    is_same = fleet == instance.fleet and tuple(notes) == instance.notes
    return {} if is_same else {"fleet": fleet, "notes": notes}


def lateness_changes(
    instance: Instance, options: TableOptions, others: dict[str, Any]
) -> dict[str, Any]:
    """As arguments of `Instance.replace`, beside the other changes."""
    changes: dict[str, Any] = {} if options.late_cost is None else {"late_cost": options.late_cost}
    if (limit := options.max_late) is None:
        return changes
    length = as_number(limit, None)
    if instance._counts_seconds:
        length *= 60 if isinstance(limit, timedelta) else 1
        note = f"{MAX_LATE} is {number_text(length)} s, and a late cost is that of a second"
        changes["notes"] = [*others.get("notes", instance.notes), note]
    elif isinstance(limit, timedelta) and not (
        rules_of(instance).has_real_times or "speed" in others
    ):
        raise InputError(
            f"{MAX_LATE} has a unit, but the file's times have none; give a plain number"
        )
    return ({"late_cost": None} if length == 0 else {}) | changes | {"max_late": length}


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
