"""What VROOM's answer needs and the model lacks, kept in the ids and the vehicles' names.

There it outlives a pickle, `Instance.replace` and our JSON. A depot is ``place 0``, a task is
``job 12 at 7, setup 60: Bakery`` and a vehicle is ``id 3, break 7 "lunch": Early shift``, each
with only the parts that it has.
"""

from __future__ import annotations

import json
import re
from typing import NamedTuple

from ...._model.travel import WHOLE_UNITS
from ....errors import InputError
from ....instance import Instance
from ....vehicle import Vehicle
from ...rows import shown

#: By this note the answer knows that the instance's distances are none.
COSTS_NOTE = 'a matrix of "costs" is read as its profile\'s distances, so those are costs'
TASK_TYPES = ("job", "pickup", "delivery")

_WHOLE = "[0-9]{1,20}"
_QUOTED = r'"(?:[^"\\\x00-\x1f]|\\["\\bfnrt]|\\u[0-9a-f]{4})*+"'
_DEPOT = re.compile(rf"place (?:({_WHOLE})|\S+ \S+)")
_TASK = re.compile(
    rf"({'|'.join(TASK_TYPES)}) ({_WHOLE})(?: at ({_WHOLE}))?(?:, setup ({_WHOLE}))?(?:: (.*))?",
    re.S,
)
_BREAK = re.compile(rf", break ({_WHOLE})(?: ({_QUOTED}))?")
_VEHICLE = re.compile(
    rf"id (?P<id>{_WHOLE})(?P<breaks>(?:{_BREAK.pattern})*)(?:: (?P<description>.*))?", re.S
)


class TaskLabel(NamedTuple):
    type: str
    id: int
    location_index: int | None
    setup: int
    description: str

    def __str__(self) -> str:
        place = "" if self.location_index is None else f" at {self.location_index}"
        setup = f", setup {self.setup}" if self.setup else ""
        return _described(f"{self.type} {self.id}{place}{setup}", self.description)


class BreakLabel(NamedTuple):
    id: int
    description: str

    def __str__(self) -> str:
        quoted = json.dumps(self.description, ensure_ascii=False)
        return f"break {self.id} {quoted}" if self.description else f"break {self.id}"


class VehicleLabel(NamedTuple):
    id: int
    breaks: list[BreakLabel]
    description: str

    def __str__(self) -> str:
        breaks = [] if self.breaks == _plain_breaks(len(self.breaks)) else self.breaks
        return _described(", ".join([f"id {self.id}", *map(str, breaks)]), self.description)


class Labels(NamedTuple):
    location_indices: list[int | None]  # by node
    tasks: dict[int, TaskLabel]  # by node
    vehicles: list[VehicleLabel]  # by kind


def depot_id(location_index: int | None, location: tuple[float, float] | None) -> str:
    if location_index is None and location is not None:
        return f"place {location[0]} {location[1]}"
    return f"place {location_index}"


def counts_seconds(instance: Instance) -> bool:
    """Other times are minutes, or have no unit."""
    return instance.rounding == WHOLE_UNITS or is_from_vroom(instance)


def is_from_vroom(instance: Instance) -> bool:
    return all(map(_DEPOT.fullmatch, instance.ids[: instance.depots])) and all(
        map(_TASK.fullmatch, instance.ids[instance.depots :])
    )


def labels_of(instance: Instance, advice: str = "") -> Labels:
    """`advice` ends the refusal of an instance that does not have them."""
    refusal = "VROOM's answer needs the ids of a problem that was read from VROOM's JSON, but {}"
    indices: list[int | None] = []
    tasks, vehicles = {}, []
    for node, name in enumerate(instance.ids):
        if not (found := (_DEPOT if node < instance.depots else _TASK).fullmatch(name)):
            raise InputError(refusal.format(f"a stop is called {shown(name)}") + advice)
        index = found[1 if node < instance.depots else 3]
        indices.append(None if index is None else int(index))
        if node >= instance.depots:
            setup, description = int(found[4] or 0), found[5] or ""
            tasks[node] = TaskLabel(found[1], int(found[2]), indices[-1], setup, description)
    for vehicle in instance._rules.fleet:
        if (label := _vehicle_label(vehicle)) is None:
            cause = f"the kind {shown(vehicle.name)} is not one of its vehicles"
            raise InputError(refusal.format(cause) + advice)
        vehicles.append(label)
    distinct = {task[:2] for task in tasks.values()}, {vehicle.id for vehicle in vehicles}
    if len(distinct[0]) < len(tasks) or len(distinct[1]) < len(vehicles):
        raise InputError(refusal.format("one of them is repeated") + advice)
    return Labels(indices, tasks, vehicles)


def _vehicle_label(vehicle: Vehicle) -> VehicleLabel | None:
    if vehicle.count not in (0, 1) or not (found := _VEHICLE.fullmatch(vehicle.name)):
        return None
    breaks = [
        BreakLabel(int(number), json.loads(quoted or '""'))
        for number, quoted in _BREAK.findall(found["breaks"])
    ] or _plain_breaks(len(vehicle.breaks))
    label = VehicleLabel(int(found["id"]), breaks, found["description"] or "")
    return label if len(breaks) == len(vehicle.breaks) else None


def _plain_breaks(count: int) -> list[BreakLabel]:
    """Those that a name need not list."""
    return [BreakLabel(number + 1, "") for number in range(count)]


def _described(label: str, description: str) -> str:
    # A schedule that is read back has lost the spaces around its cells.
    return f"{label}: {description.strip()}" if description.strip() else label
