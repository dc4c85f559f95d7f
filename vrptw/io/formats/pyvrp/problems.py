"""An instance from PyVRP's data, with the same feasible plans at the same costs."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from ...._model.display.words import counted
from ...._model.travel import Floats
from ...._model.validation.checks import MAX_MAGNITUDE, check_matrix_size
from ....instance import Instance
from ....vehicle import Vehicle
from .fields import data_of
from .nodes import Nodes, reloads_of, usable_names
from .refusals import refuse_inexpressible
from .travel import Travel

if TYPE_CHECKING:
    from pyvrp import ProblemData, VehicleType

# PyVRP's reader names a vehicle type by listing all its vehicles.
_LONGEST_NAME_OF_A_KIND = 40


def instance_from_pyvrp(source: object) -> Instance:
    data = data_of(source)
    return instance_of(data, Nodes(data))


def instance_of(data: ProblemData, nodes: Nodes) -> Instance:
    refuse_inexpressible(data, nodes)
    check_matrix_size(len(nodes.all))
    travel = Travel(data, nodes)
    notes = travel.notes()
    if copies := nodes.depots - data.num_depots:
        notes.append(f"start_late is the closing time of {counted(copies, 'added depot')}")
    if any(any(kind.initial_load) for kind in data.vehicle_types()):
        notes.append("initial_load is taken off the capacity, and the loads are shown without it")
    arguments = _stops(data, nodes) | _loads(data, nodes) | _places(data, nodes)
    arguments |= {"prize": _prizes(data, nodes, notes)} | travel.arguments()
    return Instance(**arguments, fleet=_fleet(data, nodes, travel), objective="cost", notes=notes)


def _limit(value: int) -> int | None:
    """PyVRP writes the largest integer for none."""
    return None if value > MAX_MAGNITUDE else value


def _window(early: int, late: int) -> tuple[float, float]:
    return early, math.inf if _limit(late) is None else late


def _stops(data: ProblemData, nodes: Nodes) -> dict[str, Any]:
    windows = [[_window(*window) for window in node.windows] for node in nodes.all]
    release = [
        data.client(node.indices[0]).release_time if node.role == "CLIENT" else 0
        for node in nodes.all
    ]
    return {
        "ids": nodes.ids(),
        "depots": nodes.depots,
        "pairs": nodes.pairs,
        "service_time": [node.service for node in nodes.all],
        "time_windows": [own[0] for own in windows],
        "other_windows": {node: own[1:] for node, own in enumerate(windows) if own[1:]},
        "release": release if any(release) else None,
    }


def _loads(data: ProblemData, nodes: Nodes) -> dict[str, Any]:
    if not (width := data.num_load_dimensions):
        return {}
    demand, collect = np.zeros((2, len(nodes.all), width))
    for row, node in enumerate(nodes.all):
        if node.role == "CLIENT":
            client = data.client(node.indices[0])
            demand[row], collect[row] = client.delivery, client.pickup
        elif node.role == "PICKUP":
            demand[row] = data.shipment(node.indices[0]).amount
    if width == 1:
        demand, collect = demand[:, 0], collect[:, 0]
    return {
        "measures": [f"dim{index}" for index in range(width)] if width > 1 else [],
        "demand": demand,
        "collect": collect if collect.any() else None,
    }


def _prizes(data: ProblemData, nodes: Nodes, notes: list[str]) -> Floats | None:
    """Both libraries charge the prizes of what is left out, so one that is required never costs."""
    prizes, is_required = np.zeros(len(nodes.all)), np.zeros(len(nodes.all), bool)
    for row, node in enumerate(nodes.all):
        if node.role == "CLIENT":
            client = data.client(node.indices[0])
            owner = client if client.group is None else data.group(client.group)
            prizes[row], is_required[row] = client.prize, owner.required
        elif node.role != "DEPOT":
            shipment = data.shipment(node.indices[0])
            prizes[row], is_required[row] = shipment.prize / 2, shipment.required
    if count := int(np.count_nonzero(prizes[is_required])):
        notes.append(f"the prize is not used at {counted(count, 'required stop')}")
    prizes[is_required] = 0
    return prizes if prizes.any() else None


def _places(data: ProblemData, nodes: Nodes) -> dict[str, Any]:
    """They are only shown, since the matrices give all travel."""
    places = [data.location(node.location) for node in nodes.all]
    coords = np.array([(place.x, place.y) for place in places])
    names = zip(nodes.all, nodes.ids(), strict=True)
    details = {
        "name": ["" if node.name.strip() == own else node.name for node, own in names],
        "location": [place.name for place in places],
    }
    return {
        "coords": coords if (np.abs(coords) <= MAX_MAGNITUDE).all() else None,
        "details": {title: texts for title, texts in details.items() if any(texts)},
    }


def _fleet(data: ProblemData, nodes: Nodes, travel: Travel) -> list[Vehicle]:
    kinds = data.vehicle_types()
    names = usable_names(
        [kind.name if len(kind.name) <= _LONGEST_NAME_OF_A_KIND else "" for kind in kinds],
        [f"type {index}" for index in range(len(kinds))],
    )
    return [_vehicle(*own, travel) for own in zip(kinds, names, nodes.starts, strict=True)]


def _vehicle(kind: VehicleType, name: str, start: int, travel: Travel) -> Vehicle:
    room = [most - held for most, held in zip(kind.capacity, kind.initial_load, strict=True)]
    shift, depots = _window(kind.tw_early, kind.tw_late), reloads_of(kind)
    has_overtime = kind.unit_overtime_cost and _limit(kind.shift_duration) is not None
    return Vehicle(
        name=name,
        count=kind.num_available,
        capacity=room[0] if len(room) == 1 else room or None,
        start=start,
        end=None if kind.end_depot == start else kind.end_depot,
        shift=None if shift == (0, math.inf) else shift,
        max_duration=_limit(kind.max_duration),
        max_distance=_limit(kind.max_distance),
        reloads=_limit(kind.max_reloads) if depots else 0,
        reload_at=() if depots == [start] else depots,
        profile=travel.names[kind.profile],
        skills=travel.skills(kind.profile),
        fixed_cost=kind.fixed_cost,
        distance_cost=kind.unit_distance_cost,
        duration_cost=kind.unit_duration_cost,
        overtime_after=kind.shift_duration if has_overtime else None,
        overtime_cost=kind.unit_overtime_cost if has_overtime else 0,
    )
