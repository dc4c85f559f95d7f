"""A fleet held against its instance: its depots, its measures and its hours."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence

from ..errors import InputError
from ..vehicle import Vehicle
from .display.words import Clock, counted, listed, number_text, time_text
from .travel import Floats
from .validation.checks import items_of

ANYWHERE = -1
#: The end of a reader's note, by which a summary knows that the vehicles were never counted.
NO_COUNT = "there is no count column, so there may be any number of each vehicle"


def kind_name(fleet: Sequence[Vehicle], kind: int) -> str:
    return fleet[kind].name or f"fleet[{kind}]"


def has_costs(fleet: Sequence[Vehicle]) -> bool:
    """Whether some vehicle costs anything but its distance."""
    return any(field.endswith("_cost") for vehicle in fleet for field in vehicle._given())


def ends_of(vehicle: Vehicle) -> tuple[int, int]:
    start, end = vehicle.start, vehicle.start if vehicle.end is None else vehicle.end
    return ANYWHERE if start == "anywhere" else start, ANYWHERE if end == "anywhere" else end


def hours_of(vehicle: Vehicle, depot_windows: Floats) -> tuple[float, float]:
    """The earliest start, which is finite, and the latest end."""
    first, last = vehicle.shift or (-math.inf, math.inf)
    if depots := [node for node in ends_of(vehicle) if node != ANYWHERE]:
        opening, closing = depot_windows[depots[0], 0], depot_windows[depots[-1], 1]
    else:
        opening = depot_windows[:, 0].min() if first == -math.inf else first
        closing = depot_windows[:, 1].max() if vehicle.shift is None else last
    return max(first, float(opening)), min(last, float(closing))


def check_measures(capacity: object, measures: Sequence[str]) -> None:
    given = len(capacity) if isinstance(capacity, tuple) else 1
    if capacity is not None and given != max(1, len(measures)):
        wanted = f"the measures are {listed(measures)}" if measures else "no measures are named"
        raise InputError(f"capacity has {counted(given, 'value')}, but {wanted}")


def checked_fleet(
    fleet: object, measures: Sequence[str], depot_windows: Floats, clock: Clock
) -> tuple[Vehicle, ...]:
    if (
        hasattr(fleet, "columns")
        or isinstance(fleet, Mapping | str | os.PathLike)
        or (isinstance(fleet, list | tuple) and any(isinstance(item, Mapping) for item in fleet))
    ):
        raise InputError("fleet must be a list of Vehicle; read(stops, fleet=table) takes a table")
    vehicles = items_of("fleet", fleet, Vehicle)
    if all(vehicle.count == 0 for vehicle in vehicles):
        raise InputError("the fleet has no vehicle")
    for kind, vehicle in enumerate(vehicles):
        try:
            check_measures(vehicle.capacity, measures)
            _check_depots(vehicle, len(depot_windows))
            _check_hours(vehicle, depot_windows, clock)
            _check_breaks(vehicle, *hours_of(vehicle, depot_windows), clock)
        except InputError as error:
            raise InputError(f"vehicle {kind_name(vehicles, kind)}: {error}") from None
    return vehicles


def _check_depots(vehicle: Vehicle, depots: int) -> None:
    ends = zip(("starts", "ends"), ends_of(vehicle), strict=True)
    for verb, node in (*ends, *(("reloads", node) for node in vehicle.reload_at)):
        if node >= depots:
            known = "only node 0 is a depot" if depots == 1 else f"the depots are 0 to {depots - 1}"
            raise InputError(f"it {verb} at node {node}, but {known}")


def _check_hours(vehicle: Vehicle, depot_windows: Floats, clock: Clock) -> None:
    (earliest, latest), start = hours_of(vehicle, depot_windows), ends_of(vehicle)[0]
    closing = math.inf if start == ANYWHERE else float(depot_windows[start, 1])
    if earliest > min(latest, closing):
        must = "leave" if closing < latest else "end"
        raise InputError(
            f"its shift and its depots' windows leave no time: it cannot start before "
            f"{time_text(clock, earliest)}, and must {must} by "
            f"{time_text(clock, min(latest, closing))}"
        )


def _check_breaks(vehicle: Vehicle, earliest: float, latest: float, clock: Clock) -> None:
    free = earliest
    for number, pause in enumerate(vehicle.breaks, 1):
        if pause._recurs:
            continue
        begin = max(free, pause.earliest)
        free = begin + pause.duration
        if begin > pause.latest and not math.isclose(begin, pause.latest, rel_tol=1e-15):
            cause = f"must start by {time_text(clock, pause.latest)}"
        elif free > latest and not math.isclose(free, latest, rel_tol=1e-15):
            cause = f"lasts {number_text(pause.duration)}, and the shift ends at "
            cause += time_text(clock, latest)
        else:
            continue
        raise InputError(
            f"break {number} does not fit its shift: it cannot start before "
            f"{time_text(clock, begin)}, but {cause}"
        )
