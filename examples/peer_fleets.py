"""PyVRP (extra `peers`) for the comparisons: on a fleet's file, on pairs and on wages."""

from itertools import accumulate
from pathlib import Path

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime
from start_for_pyvrp import SCALE, scaled, travel_matrix

from vrptw import Instance, Solution


def rounded_up(values: np.ndarray) -> np.ndarray:
    """PyVRP's own "exact" rounds to the nearest, which lets a plan be a little late."""
    return np.ceil(np.round(np.multiply(values, SCALE), 6)).astype(np.int64)


ROUND_FUNCS = {"exact": rounded_up, "nearest": "round", "dimacs": "dimacs"}


def pyvrp_on_file(path: Path, instance: Instance, seconds: float, seed: int) -> Solution:
    """With its own reader and defaults."""
    data = pyvrp.read(path, ROUND_FUNCS[instance.rounding])
    plan = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    routes = nodes_of(data, plan)
    if len(instance.fleet or ()) < 2:
        return Solution(instance, routes)
    # The name of its type lists the file's vehicles, from 0. Ours are runs of them, in order.
    idle = [map(int, kind.name.split(",")) for kind in data.vehicle_types()]
    vehicles = [next(idle[route.vehicle_type()]) for route in plan.routes()]
    ends = list(accumulate(vehicle.count for vehicle in instance.fleet))
    return Solution(instance, routes, np.searchsorted(ends, vehicles, "right").tolist())


def pyvrp_on_pairs(instance: Instance, seconds: float, seed: int) -> Solution:
    """Shipments, and for each vehicle a fixed cost of ten times the longest leg from the depot."""
    if 2 * len(instance.pairs) != instance.num_customers or instance.fleet is not None:
        raise ValueError(f"{instance.name}: expected only pairs, and one capacity")
    windows, service = scaled(instance.time_windows).tolist(), scaled(instance.service_time)
    demand, travel = scaled(instance.demand).tolist(), travel_matrix(instance)
    vehicles = pyvrp.VehicleType(
        instance.vehicles or len(instance.pairs),
        [int(scaled(instance.capacity))],
        fixed_cost=int(scaled(10 * travel[0].max())),
        tw_early=windows[0][0],
        tw_late=windows[0][1],
    )
    shipments = [
        pyvrp.Shipment(p, d, *windows[p], service[p], *windows[d], service[d], [demand[p]])
        for p, d in instance.pairs
    ]
    data = pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in instance.coords.tolist()],
        [],
        [pyvrp.Depot(0, *windows[0], service[0])],
        [vehicles],
        [scaled(travel)],
        [rounded_up(travel)],
        shipments=shipments,
    )
    plan = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    return Solution(instance, nodes_of(data, plan))


def pyvrp_on_wages(instance: Instance, seconds: float, seed: int) -> Solution:
    """For one kind of vehicle, and one matrix for distance and time. All numbers are whole."""
    (van,), size = instance.fleet, len(instance.ids)
    windows, service, demand, matrix = (
        np.asarray(values).astype(np.int64)
        for values in (
            instance.time_windows,
            instance.service_time,
            instance.demand,
            instance.distance,
        )
    )
    vehicles = pyvrp.VehicleType(
        size // 4,
        [int(van.capacity)],
        fixed_cost=int(van.fixed_cost),
        tw_early=windows[0, 0],
        tw_late=windows[0, 1],
        unit_duration_cost=int(van.duration_cost),
    )
    clients = [
        pyvrp.Client(
            node,
            [demand[node]],
            [],
            service[node],
            tw_early=windows[node, 0],
            tw_late=windows[node, 1],
        )
        for node in range(1, size)
    ]
    places = [pyvrp.Location(x, y) for x, y in instance.coords.tolist()]
    depot = pyvrp.Depot(0, *windows[0], service[0])
    data = pyvrp.ProblemData(places, clients, [depot], [vehicles], [matrix], [matrix])
    plan = pyvrp.solve(data, MaxRuntime(seconds), seed=seed, collect_stats=False).best
    return Solution(instance, nodes_of(data, plan))


def nodes_of(data: pyvrp.ProblemData, plan: pyvrp.Solution) -> list[list[int]]:
    """With the reloads, but without each route's start and end."""

    def node(stop: pyvrp.Activity) -> int:
        if stop.is_shipment():
            shipment = data.shipment(stop.idx)
            return (shipment.pickup if stop.is_pickup() else shipment.delivery).location
        return (data.depot if stop.is_depot() else data.client)(stop.idx).location

    return [[node(stop) for stop in route][1:-1] for route in plan.routes()]
