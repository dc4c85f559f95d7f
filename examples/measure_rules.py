"""What the rules of a real fleet cost the search, on one thread a run.

Each benchmark is solved again under rules that cannot bind, so its best-known plan stays the best.
"""

import argparse
import csv
import itertools
import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from vrptw import Break, Instance, Vehicle, read, solve

FORMS = ("plain", "longest day", "break", "own kinds", "break, own kinds", "rests")
POINTS_A_VEHICLE = 5


def in_form(plain: Instance, form: str, vans: int) -> Instance:
    if form == "plain":
        return plain
    horizon = plain.time_windows[0, 1]
    breaks = [Break(1e-6, 0.4 * horizon, 0.6 * horizon)] if "break" in form else []
    van = partial(
        Vehicle,
        max_duration=horizon - 1e-3 if form == "longest day" else None,
        breaks=[Break(1e-6, after_driving=0.1 * horizon)] if form == "rests" else breaks,
    )
    fleet = [van(capacity=plain.capacity)]
    if "own kinds" in form:  # less than half a unit more is of no use to whole demands
        fleet = [van(count=1, capacity=plain.capacity + 0.5 * i / vans) for i in range(vans)]
    return plain.replace(fleet=fleet, vehicles=None)


def gap(run: tuple[str, Path, int], best_known: dict[str, dict[str, str]], seconds: float) -> float:
    form, path, seed = run
    best = best_known[path.stem]
    vehicles = int(best["vehicles"])
    instance = in_form(read(path), form, vehicles + vehicles // 2)
    plan = solve(instance, time_limit=seconds, threads=1, seed=seed).solution
    if not plan.is_feasible:
        raise RuntimeError(f"{path.stem}, {form}, seed {seed}: {plan.violations[0]}")
    longer = 100 * (plan.distance / float(best["distance"]) - 1)
    return longer + POINTS_A_VEHICLE * (plan.num_routes - vehicles)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--best-known", type=Path, required=True)
    for name, default in (("--seconds", 5), ("--seeds", 3), ("--jobs", 1)):
        parser.add_argument(name, type=int, default=default)
    options = parser.parse_args()
    with options.best_known.open() as file:
        best_known = {row["instance"]: row for row in csv.DictReader(file)}
    # The forms take turns, so that a slow minute of the machine weighs on all alike.
    starts = itertools.product(options.files, range(1, options.seeds + 1))
    runs = [(form, path, seed) for path, seed in starts for form in FORMS]
    with ProcessPoolExecutor(options.jobs) as executor:
        job = partial(gap, best_known=best_known, seconds=options.seconds)
        gaps = list(executor.map(job, runs))
    for index, form in enumerate(FORMS):
        print(f"{form}: {statistics.mean(gaps[index :: len(FORMS)]):.2f}%")


if __name__ == "__main__":
    main()
