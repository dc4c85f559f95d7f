"""What size costs the search, as means over the seeds.

`towns` plans Gehring-Homberger instances of one class one by one, and then as one day in the same
total time. No vehicle can reach another town, so their best-known plans add up to the day's.
`connected` and `matrix` use made-up days of 5,000 stops.
"""

import argparse
import csv
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import product
from pathlib import Path
from statistics import mean

import numpy as np

from vrptw import Instance, RouteMinimizer, Vehicle, read, solve
from vrptw.experiments import generate

FORMS = ("one by one", "one depot", "a depot each")
SECONDS_A_TOWN, APART = 4, 1e5


def distances(day: Instance) -> np.ndarray:
    return np.linalg.norm(day.coords[:, None] - day.coords, axis=2)


def days_of(towns: list[Instance], form: str) -> list[Instance]:
    if form == "one by one":
        return towns
    sizes = [len(town.ids) for town in towns]
    depots = np.cumsum([0, *sizes[:-1]])
    kept = depots[:1] if form == "one depot" else depots
    rows = np.append(kept, np.delete(np.arange(sum(sizes)), depots))
    stops = {
        key: np.concatenate([getattr(town, key) for town in towns])[rows]
        for key in ("demand", "time_windows", "service_time", "coords")
    }
    town_of = np.repeat(np.arange(len(towns)), sizes)[rows]
    if form == "a depot each":
        stops["coords"][:, 0] += APART * town_of
        fleet = [Vehicle(capacity=town.capacity, start=n) for n, town in enumerate(towns)]
        return [Instance(**stops, depots=len(towns), fleet=fleet)]
    matrix = np.full((len(rows), len(rows)), APART)
    for number, town in enumerate(towns):
        own = np.union1d(0, np.flatnonzero(town_of == number))
        matrix[np.ix_(own, own)] = distances(town)
    return [Instance(**stops | {"coords": None}, distance=matrix, capacity=towns[0].capacity)]


def excess(folder: Path, names: list[str], run: tuple[str, int]) -> tuple[int, float]:
    """Vehicles, and distance in percent, over the best known."""
    rows = csv.DictReader((folder / "best_known.csv").read_text().splitlines())
    best = [row for row in rows if row["instance"] in names]
    days = days_of([read(folder / "gehring-homberger" / f"{name}.txt") for name in names], run[0])
    seconds = SECONDS_A_TOWN * len(names) / len(days)
    plans = [solve(day, time_limit=seconds, threads=1, seed=run[1]).solution for day in days]
    assert all(plan.is_feasible for plan in plans)
    over = sum(plan.num_routes for plan in plans) - sum(int(row["vehicles"]) for row in best)
    ratio = sum(plan.distance for plan in plans) / sum(float(row["distance"]) for row in best)
    return over, 100 * (ratio - 1)


def towns(options: argparse.Namespace, seeds: range) -> None:
    for day in options.days:
        runs = list(product(FORMS, seeds))
        with ProcessPoolExecutor(options.jobs) as pool:
            found = list(pool.map(partial(excess, options.folder, day.split(",")), runs))
        for form in FORMS:
            over, gaps = zip(*(found[runs.index((form, seed))] for seed in seeds), strict=True)
            print(f"{day}, {form}: {mean(over):.1f} vehicles over {over}, gap {mean(gaps):.2f}%")


def connected(_: argparse.Namespace, seeds: range) -> None:
    for family, window in (("rc2", 0.03), ("c2", 0.05)):
        day = generate(family, 5_000, window=window)
        for threads, work in ((1, 4e8), (1, 7.2e8), (2, 8e8)):
            minimizers = (RouteMinimizer(threads=threads, seed=seed) for seed in seeds)
            fleets = [one.run(day, work_limit=int(work)).solution.num_routes for one in minimizers]
            print(f"{family}, {threads} threads, {work:.1e} in all: {mean(fleets):.1f} {fleets}")


def matrix(_: argparse.Namespace, seeds: range) -> None:
    for family, window in (("rc2", 0.03), ("c2", 0.05), ("r1", 0.1)):
        day = generate(family, 5_000, window=window)
        forms, ratios = (day.replace(coords=None, distance=distances(day)), day), []
        for seed in seeds:
            runs = [solve(form, time_limit=10, threads=1, seed=seed) for form in forms]
            ratios.append((runs[0].work / runs[0].seconds) / (runs[1].work / runs[1].seconds))
        print(f"{family}: a matrix runs at {mean(ratios):.0%} of the rate, its set-up included")


def main() -> None:
    figures = {figure.__name__: figure for figure in (towns, connected, matrix)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figure", choices=figures)
    parser.add_argument("folder", type=Path, nargs="?", help="with best_known.csv")
    parser.add_argument("days", nargs="*", help="each is NAME,NAME,...")
    for name, default in (("--seeds", 3), ("--jobs", 1)):
        parser.add_argument(name, type=int, default=default)
    options = parser.parse_args()
    figures[options.figure](options, range(1, 1 + options.seeds))


if __name__ == "__main__":
    main()
