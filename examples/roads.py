"""Plans on roads and on straight lines, both judged by reference driving times.

python examples/roads.py STOPS.csv MAP.osm.pbf SECONDS.csv [--speeds 30 40] [--time-limit 5]
"""

from __future__ import annotations

import argparse

import numpy as np

from vrptw import Instance, Solution, read, solve


def judged(plan: Solution, truth: Instance) -> str:
    """Each vehicle leaves when its depot opens, which is the kindest reading of a plan."""
    assert truth.duration is not None
    late, driving = [], 0.0
    for route in plan.routes:
        now, here = truth.time_windows[0, 0] + truth.service_time[0], 0
        for node in (*route, 0):
            ready, due = truth.time_windows[node]
            driving += truth.duration[here, node]
            now = max(now + truth.duration[here, node], ready)
            late += [now - due] * bool(node and now > due + 1e-6)
            now, here = now + truth.service_time[node], node
    return (
        f"{plan.num_routes} vehicles, {len(late)} stops late by up to {max(late, default=0):.0f} "
        f"min, {driving:.0f} min of driving"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    for name in ("stops", "map", "seconds"):
        parser.add_argument(name)
    parser.add_argument("--speeds", type=float, nargs="*", default=[30, 40])
    parser.add_argument("--time-limit", type=float, default=5)
    given = parser.parse_args()
    minutes = np.loadtxt(given.seconds, delimiter=",").clip(0) / 60
    truth = read(given.stops, duration=minutes, duration_unit="minutes")
    days = {"roads": read(given.stops, roads=given.map)}
    days |= {f"{speed:g} km/h": read(given.stops, speed=speed) for speed in given.speeds}
    for name, day in days.items():
        plan = solve(day, time_limit=given.time_limit, threads=1).solution
        print(f"{name}: {judged(plan, truth)}")


if __name__ == "__main__":
    main()
