"""What wages, lateness and balance give, on one thread a run.

wages: beside PyVRP (extra `peers`), on days with one capacity and whole-number matrices.
late: `max_late`, beside a solve whose windows simply close that much later.
balance: the longest day and the cost, with `balance="duration"` and without.
"""

import argparse
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np

from vrptw import Instance, Solution, Vehicle, read, solve

FIXED_COST, WAGE, MAX_LATE = 10_000, 2, 10


def ours(day: Instance, options: argparse.Namespace, **more: Any) -> Solution:
    return solve(day, time_limit=options.seconds, threads=1, seed=options.seed, **more).solution


def wages(day: Instance, options: argparse.Namespace) -> dict[str, float]:
    from peer_fleets import pyvrp_on_wages

    van = Vehicle(capacity=day.capacity, fixed_cost=FIXED_COST, duration_cost=WAGE)
    day = day.replace(fleet=[van], vehicles=None)
    own, peer = ours(day, options), pyvrp_on_wages(day, options.seconds, options.seed)
    if not peer.is_feasible:
        raise SystemExit(f"{day.name}: PyVRP's plan fails the check, as {peer.violations[0]}")
    return {"vrptw": own.cost, "PyVRP": peer.cost, "saved (%)": 100 * (1 - own.cost / peer.cost)}


def late(day: Instance, options: argparse.Namespace) -> dict[str, float]:
    soft, windows = day.replace(max_late=MAX_LATE), day.time_windows.copy()
    windows[1:, 1] += MAX_LATE
    plans = {
        "soft": ours(soft, options),
        "widened": ours(day.replace(time_windows=windows), options),
    }
    figures: dict[str, float] = {}
    for name, plan in plans.items():
        # Both get the least late timetable that their routes allow.
        lateness = [line.late for lines in Solution(soft, plan.routes).schedule for line in lines]
        figures[f"{name}: vehicles"], figures[f"{name}: lateness"] = plan.num_routes, sum(lateness)
        figures[f"{name}: late stops"] = sum(map(bool, lateness))
    return figures


def balance(day: Instance, options: argparse.Namespace) -> dict[str, float]:
    figures: dict[str, float] = {}
    for name, measure in (("plain", None), ("even", "duration")):
        plan = ours(day, options, balance=measure)
        days = plan.summary_columns()["duration"]
        figures |= {f"{name}: vehicles": plan.num_routes, f"{name}: cost": plan.cost}
        figures |= {f"{name}: longest": max(days), f"{name}: shortest": min(days)}
    return figures


TRIALS: dict[str, Callable[[Instance, argparse.Namespace], dict[str, float]]] = {
    trial.__name__: trial for trial in (wages, late, balance)
}


def run(path: Path, options: argparse.Namespace) -> dict[str, float]:
    return TRIALS[options.trial](read(path), options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trial", choices=TRIALS)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=20)
    for name in ("--seed", "--jobs"):
        parser.add_argument(name, type=int, default=1)
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs) as pool:
        rows = list(pool.map(run, options.instances, [options] * len(options.instances)))
    table = np.array([list(row.values()) for row in rows])
    names = [*(path.stem for path in options.instances), "sum", "mean"]
    print("instance", *rows[0], sep=" | ")
    for name, values in zip(names, [*table, table.sum(axis=0), table.mean(axis=0)], strict=True):
        print(name, *(f"{value:,.2f}".removesuffix(".00") for value in values), sep=" | ")


if __name__ == "__main__":
    main()
