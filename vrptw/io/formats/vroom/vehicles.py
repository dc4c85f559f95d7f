"""A vehicle in VROOM's JSON. Each is a kind of its own, and the search joins those alike."""

from __future__ import annotations

import math
from typing import Literal

from ...._model.provenance import BreakLabel, VehicleLabel
from ....vehicle import Break, Vehicle
from .entries import Entry, as_written
from .travel import Place, place_in

_KEYS = (
    *("id", "description", "profile", "type", "start", "start_index", "end", "end_index"),
    *("capacity", "costs", "skills", "time_window", "breaks", "speed_factor", "steps"),
    *("max_tasks", "max_travel_time", "max_distance"),
)


class Depots:
    """The distinct places where vehicles start or end, in order of appearance."""

    def __init__(self) -> None:
        self.places: list[Place] = []
        self._nodes: dict[object, int] = {}

    def node_of(self, place: Place | None) -> int | Literal["anywhere"]:
        if place is None:
            return "anywhere"
        node = self._nodes.setdefault(place.identity, len(self.places))
        if node == len(self.places):
            self.places.append(place)
        elif place.location and not self.places[node].location:
            self.places[node] = place
        return node


def vehicle_from(
    entry: Entry, number: int, measures: int, depots: Depots
) -> tuple[Vehicle, VehicleLabel]:
    entry.allow(*_KEYS)
    start, end = place_in(entry, "start"), place_in(entry, "end")
    if start is None and end is None:
        raise entry.fault("it needs a start or an end")
    if len(capacity := entry.numbers("capacity")) != measures:
        raise entry.fault(
            f'"capacity" has the length {len(capacity)}, but the first vehicle\'s has {measures}'
        )
    costs = entry.child("costs")
    costs.refuse("per_task_hour", "a cost of service time")
    costs.allow("fixed", "per_hour", "per_km", "per_task_hour")
    shift = entry.window("time_window")
    breaks = _breaks(entry, *(shift or (0, math.inf)))
    label = VehicleLabel(number, [own for _, own in breaks], entry.text("description"))
    vehicle = Vehicle(
        name=str(label),
        count=1,
        capacity=capacity[0] if measures == 1 else capacity or None,
        start=depots.node_of(start),
        end=depots.node_of(end),
        shift=shift,
        max_driving=entry.optional_number("max_travel_time"),
        max_distance=entry.optional_number("max_distance"),
        max_stops=entry.optional_number("max_tasks"),
        skills=list(map(str, entry.numbers("skills"))),
        speed_factor=_speed_factor(entry),
        breaks=[pause for pause, _ in breaks],
        fixed_cost=costs.number("fixed"),
        distance_cost=costs.number("per_km") / 1000,
        driving_cost=costs.number("per_hour", 3600) / 3600,
    )
    return vehicle, label


def _speed_factor(entry: Entry) -> float:
    factor = entry.content.get("speed_factor", 1)
    if type(factor) not in (int, float) or not 1e-6 <= factor <= 5:
        raise entry.fault(f'"speed_factor" must be from 1e-06 to 5, not {as_written(factor)}')
    return float(factor)


def _breaks(vehicle: Entry, opening: float, closing: float) -> list[tuple[Break, BreakLabel]]:
    """In the order of their windows, as VROOM takes them, whatever their order in the file."""
    breaks, taken = [], set[tuple[str, int]]()
    for entry in vehicle.children("breaks"):
        number = entry.identify(f"{vehicle.label}, break", taken)
        entry.refuse("max_load", "a limit on the load during a break")
        entry.allow("id", "description", "service", "time_windows", "max_load")
        (earliest, latest), *others = entry.windows("time_windows") or [(0, math.inf)]
        for start, end in others:
            if start > latest:
                raise entry.fault('a break with several windows ("time_windows") is not modelled')
            latest = max(latest, end)
        pause = Break(entry.number("service"), earliest, latest)
        breaks.append((pause, BreakLabel(number, entry.text("description")), entry))
    breaks.sort(key=lambda found: (found[0].earliest, found[0].latest))
    free = opening
    for pause, _, entry in breaks:
        start_time = max(free, pause.earliest)
        free = start_time + pause.duration
        cause = f"it does not fit the shift: it cannot start before {start_time:.0f}, but"
        if start_time > pause.latest:
            raise entry.fault(f"{cause} must start by {pause.latest:.0f}")
        if free > closing:
            raise entry.fault(
                f"{cause} lasts {pause.duration:.0f}, and the shift ends at {closing}"
            )
    return [(pause, label) for pause, label, _ in breaks]
