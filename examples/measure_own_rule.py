"""A rule of your own, beside the same rule built in, and beside OR-Tools. One thread a run.

Two benchmark towns share a depot, and the second is turned half round. Their goods must not share
a vehicle, so the best known for the day is that of the two together. It needs numba and OR-Tools.
"""

import argparse
import csv
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np

from vrptw import Instance, Solution, Vehicle, read, solve

DAYS = ("r102,r105", "rc201,rc205", "r1_2_5,r1_2_9", "c2_2_3,c2_2_6")
FORMS = ("skills", "python", "compiled", "ortools")


def two_towns(folder: Path, names: list[str]) -> Instance:
    one, other = (read(next(folder.glob(f"*/{name}.txt"))) for name in names)
    other = other.replace(coords=2 * one.coords[0] - other.coords)
    keys = ("demand", "time_windows", "service_time", "coords")
    stops = {key: np.concatenate([getattr(one, key), getattr(other, key)[1:]]) for key in keys}
    return Instance(**stops, capacity=one.capacity)


def plan_for(day: Instance, form: str, seconds: float, seed: int) -> Solution:
    last = day.num_customers // 2
    goods = [int(node > last) for node in range(1, len(day.ids))]
    if form == "ortools":
        from peer_solvers import ortools_alone

        return ortools_alone(day.replace(vehicles=last // 2), seconds, seed, goods)[0]

    def strangers(route: tuple[int, ...], kind: int) -> int:
        food = sum(node <= last for node in route)
        return min(food, len(route) - food)

    def strangers_in_an_array(route, count, kind, data):
        food = 0
        for position in range(count):
            food += route[position] <= last
        return min(food, count - food)

    if form == "skills":
        fleet = [Vehicle(capacity=day.capacity, skills=[own]) for own in "01"]
        day = day.replace(fleet=fleet, needs={n: [str(own)] for n, own in enumerate(goods, 1)})
    elif form == "python":
        day = day.replace(route_rule=strangers)
    else:
        from numba import cfunc
        from scipy import LowLevelCallable

        compiled = cfunc("float64(CPointer(intc), intc, intc, voidptr)")(strangers_in_an_array)
        day = day.replace(route_rule=LowLevelCallable(compiled.ctypes))
    return solve(day, time_limit=seconds, threads=1, seed=seed).solution


def excess(run: tuple[str, str, int], options: argparse.Namespace) -> tuple[int, float]:
    """Vehicles over the best known, and the distance over it in percent."""
    form, names, seed = run[0], run[1].split(","), run[2]
    with (options.folder / "best_known.csv").open() as table:
        best = [row for row in csv.DictReader(table) if row["instance"] in names]
    day = two_towns(options.folder, names)
    plan = plan_for(day, form, options.seconds, seed)
    is_mixed = (len({n <= day.num_customers // 2 for n in route}) > 1 for route in plan.routes)
    if not plan.is_feasible or any(is_mixed):
        raise RuntimeError(f"{run} has no feasible plan")
    vehicles, distance = (sum(float(row[key]) for row in best) for key in ("vehicles", "distance"))
    return plan.num_routes - int(vehicles), 100 * (plan.distance / distance - 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="with best_known.csv, and a folder for each set")
    parser.add_argument("--days", nargs="+", default=DAYS)
    parser.add_argument("--forms", nargs="+", default=FORMS, choices=FORMS)
    for name, default in (("--seconds", 10), ("--seeds", 1), ("--jobs", 1)):
        parser.add_argument(name, type=int, default=default)
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs) as executor:
        for form in options.forms:
            seeds = range(1, 2 if form == "ortools" else options.seeds + 1)  # it takes no seed
            runs = list(product([form], options.days, seeds))
            found = list(executor.map(partial(excess, options=options), runs))
            over = sum(vehicles for vehicles, _ in found) / len(seeds)
            gap = statistics.mean(own for _, own in found)
            each = (f"{vehicles:+}/{own:.2f}" for vehicles, own in found)
            print(f"{form}: {over:g} vehicles over, and {gap:.2f}%, of", *each, flush=True)


if __name__ == "__main__":
    main()
