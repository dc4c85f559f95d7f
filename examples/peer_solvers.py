"""Each solver of compare_solvers.py, on one thread. All return a plan and its course in time."""

import time
from collections.abc import Sequence
from itertools import accumulate

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime
from start_for_pyvrp import (
    SCALE,
    continue_in_pyvrp,
    from_pyvrp,
    problem_for_pyvrp,
    scaled,
    travel_matrix,
)

from vrptw import DistanceOptimizer, Instance, Solution, solve

# Seconds, and the best distance by then.
Course = list[tuple[float, float]]


def vrptw_alone(instance: Instance, seconds: float, seed: int) -> tuple[Solution, Course]:
    return solve(instance, time_limit=seconds, threads=1, seed=seed).solution, []


def vrptw_from(start: Solution, seconds: float, seed: int) -> tuple[Solution, Course]:
    result = DistanceOptimizer(threads=1, seed=seed).run(start, time_limit=seconds)
    return result.solution, [(event.seconds, event.distance) for event in result.history]


def pyvrp_alone(instance: Instance, seconds: float, seed: int) -> tuple[Solution, Course]:
    """At most half the time for the fleet, and the rest for distance."""
    data = problem_for_pyvrp(instance, instance.vehicles or instance.num_customers)
    started = time.perf_counter()
    fleet = pyvrp.minimise_fleet(data, MaxRuntime(seconds / 2), seed=seed)
    left = MaxRuntime(max(0, seconds - (time.perf_counter() - started)))
    result = pyvrp.solve(data.replace(vehicle_types=[fleet]), left, seed=seed, collect_stats=False)
    return from_pyvrp(instance, result.best), []


def pyvrp_from(start: Solution, seconds: float, seed: int) -> tuple[Solution, Course]:
    result = continue_in_pyvrp(start, seconds, seed)
    course = [(0.0, start.distance)]
    for moment, step in zip(accumulate(result.stats.runtimes), result.stats, strict=True):
        if step.best_feas and step.best_cost / SCALE < course[-1][1]:
            course.append((moment, step.best_cost / SCALE))
    # Rounding up can make the start itself late for PyVRP, which must not count against it.
    return from_pyvrp(start.instance, result.best) if result.is_feasible() else start, course


def ortools_alone(
    instance: Instance, seconds: float, seed: int, goods: Sequence[int] = ()
) -> tuple[Solution, Course]:
    """Guided local search, with a fixed cost a vehicle that outweighs any distance.

    `goods` is 0 or 1 for each customer, and the two must not share a vehicle.
    """
    from ortools.constraint_solver import pywrapcp, routing_enums_pb2

    travel, windows = travel_matrix(instance), scaled(instance.time_windows).tolist()
    vehicles = instance.vehicles or instance.num_customers
    nodes = pywrapcp.RoutingIndexManager(len(travel), vehicles, 0)
    model = pywrapcp.RoutingModel(nodes)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(scaled(travel).tolist()))
    model.SetFixedCostOfAllVehicles(int(scaled(travel[0].sum() * 2)))
    loads = model.RegisterUnaryTransitVector(scaled(instance.demand).tolist())
    model.AddDimension(loads, 0, int(scaled(instance.capacity)), True, "load")
    times = np.ceil(travel * SCALE).astype(np.int64) + scaled(instance.service_time)[:, None]
    closing = windows[0][1]
    model.AddDimension(model.RegisterTransitMatrix(times.tolist()), closing, closing, False, "time")
    clock = model.GetDimensionOrDie("time")
    for node in range(1, len(travel)):
        clock.CumulVar(nodes.NodeToIndex(node)).SetRange(*windows[node])
    for vehicle in range(vehicles):
        clock.CumulVar(model.Start(vehicle)).SetRange(*windows[0])
    for node, own in enumerate(goods, 1):
        model.SetVisitType(nodes.NodeToIndex(node), own, model.TYPE_ADDED_TO_VEHICLE)
    if goods:
        model.AddHardTypeIncompatibility(0, 1)

    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = (
        routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION
    )
    search.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    search.time_limit.FromMilliseconds(int(seconds * 1000))
    answer, routes = model.SolveWithParameters(search), []
    for vehicle in range(vehicles if answer else 0):
        routes.append([])
        index = answer.Value(model.NextVar(model.Start(vehicle)))
        while not model.IsEnd(index):
            routes[-1].append(nodes.IndexToNode(index))
            index = answer.Value(model.NextVar(index))
    return Solution(instance, routes), []
