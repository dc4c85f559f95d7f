"""How little `replan` changes when a day's last ten orders arrive late, on one thread a run.

Each day is planned without them. They then come before the day starts, or two hours into it, when
the fleet is the morning's with one spare, and may reload. The days' times are seconds.
"""

import argparse
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from vrptw import Instance, Solution, Vehicle, read, replan, solve

LATE_ORDERS, TWO_HOURS = 10, 7200


def without_late_orders(day: Instance) -> Instance:
    rows = slice(-LATE_ORDERS)
    names = ("ids", "coords", "demand", "time_windows", "service_time")
    return day.replace(
        distance=day.distance[rows, rows], **{n: getattr(day, n)[rows] for n in names}
    )


def figures(old: Solution, new: Solution, keeps_numbers: bool) -> list[float]:
    """A plan without numbers gets those under which the fewest stops have moved."""
    from scipy.optimize import linear_sum_assignment

    shared = np.array(
        [[len({*one} & {*other} - {0}) for other in new.routes] for one in old.routes]
    )
    if keeps_numbers:
        pairs = [(n - 1, index) for index, n in enumerate(new.numbers) if n <= old.num_routes]
    else:
        pairs = list(zip(*linear_sum_assignment(-shared), strict=True))
    moved, opened = shared.sum() - sum(shared[pair] for pair in pairs), new.num_routes - len(pairs)
    return [len(new.unserved), moved, opened, moved + 10 * opened, new.cost]


def run(path: Path, options: argparse.Namespace) -> dict[str, list[float]]:
    day, team = read(path).replace(vehicles=None), {"threads": 1, "seed": options.seed}
    old = solve(without_late_orders(day), time_limit=options.morning, **team).solution
    van = Vehicle(capacity=day.capacity, count=old.num_routes + 1, reloads=None)
    now = min(lines[0].start for lines in old.schedule) + TWO_HOURS
    rows = {}
    for title, instance, moment in (
        ("before", day, None),
        ("under way", day.replace(fleet=[van]), now),
    ):
        for seconds in (options.short, options.long):
            new = replan(instance, old, now=moment, time_limit=seconds, **team).solution
            rows[f"{title}, replan in {seconds:g} s"] = figures(old, new, True)
    for title, start in (("warm start", old), ("from nothing", None)):
        new = solve(day, initial=start, time_limit=options.short, **team).solution
        rows[f"before, {title} in {options.short:g} s"] = figures(old, new, False)
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("days", nargs="+", type=Path)
    for name, seconds in (("--morning", 5), ("--short", 1), ("--long", 60)):
        parser.add_argument(name, type=float, default=seconds)
    for name in ("--seed", "--jobs"):
        parser.add_argument(name, type=int, default=1)
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs) as pool:
        days = list(pool.map(run, options.days, [options] * len(options.days)))
    print("sums | unserved | stops moved | new vehicles | their sum | cost | that sum by day")
    for title in days[0]:
        table = np.array([day[title] for day in days])
        print(title, *(f"{total:,.0f}" for total in table.sum(axis=0)), table[:, 3], sep=" | ")


if __name__ == "__main__":
    main()
