"""Rush hours and dial-a-ride on public benchmarks, on one thread a run.

traffic FOLDER   Lera's files, ranked by the sum of the routes' durations
rides FOLDER     Cordeau's files, ranked by distance
rush FOLDER      days with road matrices in seconds, under two rush hours, ranked by vehicles
"""

import argparse
import csv
import gzip
import json
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from vrptw import Instance, Vehicle, read, solve, write

RUSH_HOURS = [(3_600, 10_800, 0.7), (28_800, 36_000, 0.7)]


def in_traffic(path: Path) -> Instance:
    """Three classes of leg slow down by nearly the same share. All get the largest fall."""
    given = json.loads(path.read_text())
    traffic, points = given["td"], np.array(given["coordinates"], float)
    rows = json.loads(gzip.decompress(path.with_name(traffic["categories_path"]).read_bytes()))
    speeds = np.array(traffic["speeds"])
    usual = speeds[[[int(digit) for digit in row] for row in rows["categories"]], 0]
    shares = np.min(speeds.T / speeds[:, 0], axis=1)
    van = partial(Vehicle, distance_cost=0, duration_cost=1)
    return Instance(
        demand=given["demands"],
        time_windows=given["time_windows"],
        service_time=given["service_times"],
        duration=np.hypot(*(points[:, None] - points).T) / usual,
        traffic=[(*ends, own) for ends, own in zip(traffic["time_periods"], shares, strict=True)],
        fleet=[van(count=given["num_vehicles"], capacity=given["vehicle_capacity"])],
    )


def with_rides(path: Path) -> Instance:
    """Each pickup is half the stops before its delivery. A last row may give the latest return."""
    vans, _, longest_day, seats, longest_ride = np.loadtxt(path, max_rows=1)
    rows = np.loadtxt(path, skiprows=1)
    if len(rows) % 2 == 0:
        rows[0, 6], rows = rows[-1, 6], rows[:-1]
    half = len(rows) // 2
    return Instance(
        coords=rows[:, 1:3],
        service_time=rows[:, 3],
        demand=rows[:, 4],
        time_windows=rows[:, 5:],
        pairs=[(first, first + half) for first in range(1, half + 1)],
        max_ride=longest_ride,
        fleet=[Vehicle(count=int(vans), capacity=seats, max_duration=longest_day)],
        objective="cost",
    )


def in_the_rush(path: Path) -> Instance:
    return read(path, traffic=RUSH_HOURS)


READERS = {"traffic": in_traffic, "rides": with_rides, "rush": in_the_rush}


def figure(run: tuple[Path, int], options: argparse.Namespace) -> float:
    path, seed = run
    instance = READERS[options.what](path)
    plan = solve(instance, time_limit=options.seconds, threads=1, seed=seed).solution
    if not plan.is_feasible:
        raise RuntimeError(f"{path.name}, seed {seed}: {plan.violations[0]}")
    if options.output:
        write(plan, options.output / f"{path.name}.{seed}.sol")
    return plan.num_routes if options.what == "rush" else plan.cost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=READERS)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--output", type=Path, help="a folder for the plans")
    for name, default in (("--seconds", 10), ("--seeds", 1), ("--jobs", 1)):
        parser.add_argument(name, type=int, default=default)
    options = parser.parse_args()
    if options.what == "rush":
        best = dict.fromkeys(sorted(options.folder.glob("ORTEC*")), 0.0)
    else:
        with (options.folder / "best_known.csv").open() as file:
            rows = list(csv.DictReader(file))
        key = "duration" if options.what == "traffic" else "distance"
        best = {options.folder / row["file"]: float(row[key]) for row in rows}
    for seed in range(1, options.seeds + 1):
        with ProcessPoolExecutor(options.jobs) as executor:
            found = executor.map(partial(figure, options=options), [(p, seed) for p in best])
        pairs = zip(found, best.values(), strict=True)
        figures = [100 * (own / known - 1) if known else own for own, known in pairs]
        total = sum(figures) if options.what == "rush" else statistics.mean(figures)
        print(f"seed {seed}: {total:.2f}, of", *(f"{own:.2f}" for own in figures), flush=True)


if __name__ == "__main__":
    main()
