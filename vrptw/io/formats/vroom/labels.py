"""What VROOM calls an instance's nodes and kinds."""

from __future__ import annotations

from typing import NamedTuple

from ...._model.provenance import TaskLabel, VehicleLabel, VroomFile
from ....errors import InputError
from ....instance import Instance, rules_of
from ...rows import shown


class Labels(NamedTuple):
    location_indices: list[int | None]  # by node
    tasks: dict[int, TaskLabel]  # by node
    vehicles: list[VehicleLabel]  # by kind
    has_costs_for_distances: bool


def labels_of(instance: Instance, advice: str = "") -> Labels:
    """`advice` ends the refusal of an instance that does not have them."""

    def refusal(cause: str) -> InputError:
        return InputError(
            "VROOM's answer needs the ids of a problem that was read from VROOM's JSON, but "
            + cause
            + advice
        )

    file, depots = instance._provenance.vroom or VroomFile({}, {}, {}), instance.depots
    for node, name in enumerate(instance.ids):
        if name not in (file.depots if node < depots else file.tasks):
            raise refusal(f"a stop is called {shown(name)}")
    tasks = {node: file.tasks[name] for node, name in enumerate(instance.ids[depots:], depots)}
    vehicles = []
    for vehicle in rules_of(instance).fleet:
        label = file.vehicles.get(vehicle.name)
        if label is None or vehicle.count not in (0, 1) or len(label.breaks) != len(vehicle.breaks):
            raise refusal(f"the kind {shown(vehicle.name)} is not one of its vehicles")
        vehicles.append(label)
    distinct = {task[:2] for task in tasks.values()}, {vehicle.id for vehicle in vehicles}
    if len(distinct[0]) < len(tasks) or len(distinct[1]) < len(vehicles):
        raise refusal("one of them is repeated")
    indices = [file.depots[name] for name in instance.ids[:depots]]
    indices += [task.location_index for task in tasks.values()]
    return Labels(indices, tasks, vehicles, file.has_costs_for_distances)
