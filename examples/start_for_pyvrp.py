"""Our smallest fleet as the start for PyVRP (extra `peers`)."""

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

from vrptw import Instance, RouteMinimizer, Solution
from vrptw.experiments import generate

# PyVRP counts in whole numbers.
SCALE = 1000


def scaled(values: np.ndarray | float) -> np.ndarray:
    return np.round(np.multiply(values, SCALE)).astype(np.int64)


def travel_matrix(instance: Instance) -> np.ndarray:
    """For instances whose durations equal their distances."""
    if instance.distance is not None:
        return instance.distance
    return np.linalg.norm(instance.coords[:, None] - instance.coords, axis=2)


def problem_for_pyvrp(instance: Instance, vehicles: int) -> pyvrp.ProblemData:
    """Durations are rounded up, so that a plan which PyVRP finds on time is on time."""
    windows, service = scaled(instance.time_windows).tolist(), scaled(instance.service_time)
    demand, travel = scaled(instance.demand).tolist(), travel_matrix(instance)
    opening, closing = windows[0]
    capacity = [int(scaled(instance.capacity))]
    return pyvrp.ProblemData(
        [pyvrp.Location(x, y) for x, y in instance.coords.tolist()],
        [
            pyvrp.Client(node, [demand[node]], [], service[node], *windows[node])
            for node in range(1, len(demand))
        ],
        [pyvrp.Depot(0, opening, closing, service[0])],
        [pyvrp.VehicleType(vehicles, capacity, tw_early=opening, tw_late=closing)],
        [scaled(travel)],
        [np.ceil(travel * SCALE).astype(np.int64)],
    )


def from_pyvrp(instance: Instance, plan: pyvrp.Solution) -> Solution:
    routes = [[stop.idx + 1 for stop in route if stop.is_client()] for route in plan.routes()]
    return Solution(instance, routes)


def continue_in_pyvrp(start: Solution, seconds: float, seed: int = 0) -> pyvrp.Result:
    data = problem_for_pyvrp(start.instance, start.num_routes)
    plan = pyvrp.Solution(data, [[node - 1 for node in route] for route in start.routes])
    return pyvrp.solve(data, MaxRuntime(seconds), seed=seed, initial_solution=plan)


if __name__ == "__main__":
    instance = generate("rc1", 100)
    start = RouteMinimizer().run(instance, time_limit=0.5).solution
    finished = from_pyvrp(instance, continue_in_pyvrp(start, 1).best)
    print(start, "->", finished, "feasible:", finished.is_feasible)
