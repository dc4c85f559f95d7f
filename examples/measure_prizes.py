"""Made-up days with prizes and fixed costs, beside the plan that serves everyone. One thread."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

from vrptw import Instance, Vehicle, solve

# Stops, the mean prize, the stops that fill a van, its fixed cost, and the length of the windows.
DAYS = (
    (300, 5, 150, 400, None),
    (300, 4, 100, 330, None),
    (600, 3, 200, 450, None),
    (400, 6, 80, 380, 200),
    (1_000, 5, 60, 240, 100),
    (500, 8, 250, 1_500, None),
    (2_000, 4, 120, 400, None),
    (300, 3, 140, 330, 300),
)


def cost_ratio(index: int, options: argparse.Namespace) -> str:
    stops, prize, load, fixed_cost, window = DAYS[index]
    rng = np.random.default_rng([index, options.seed])
    opens = rng.uniform(0, 200, stops)
    everyone = Instance(
        coords=[(0, 0), *rng.uniform(0, 10, (stops, 2))],
        demand=[0, *[1] * stops],
        time_windows=window and [(0, 1_000), *zip(opens, opens + window, strict=True)],
        fleet=[Vehicle(capacity=load, fixed_cost=fixed_cost)],
    )
    optional = everyone.replace(prize=[0, *prize * rng.uniform(0.8, 1.2, stops)])
    whole, chosen = (
        solve(day, time_limit=options.seconds, threads=1, seed=options.seed).solution
        for day in (everyone, optional)
    )
    return f"{100 * (chosen.cost / whole.cost - 1):+.2f}% ({len(chosen.unserved)} left out)"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, default in (("--seconds", 3), ("--seed", 1), ("--jobs", 1)):
        parser.add_argument(name, type=int, default=default)
    options = parser.parse_args()
    with ProcessPoolExecutor(options.jobs) as executor:
        print(*executor.map(partial(cost_ratio, options=options), range(len(DAYS))), sep=", ")


if __name__ == "__main__":
    main()
