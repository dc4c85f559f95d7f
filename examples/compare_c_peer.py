"""Time to the best-known fleet on one thread, beside a C route minimiser that is already built.

The peer is github.com/Astronomax/vrptw-powerful-route-minimization-heuristic.
"""

import argparse
import csv
import statistics
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from vrptw import RouteMinimizer, Solution, read, write
from vrptw.experiments import generate


def warm_up() -> None:
    RouteMinimizer(threads=1).run(generate("r1", 50), work_limit=10**5)


def timed(*command: object) -> float:
    started = time.perf_counter()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    subprocess.run([str(word) for word in command], check=True, **quiet)
    return time.perf_counter() - started


def compare(path: Path, best: int, options: argparse.Namespace) -> dict:
    seconds, raw = options.seconds, options.output / f"{path.stem}.peer.raw"
    peer_options = f"--beta_correction --lower_bound {best} --t_max {seconds} --log_level none"
    peer_seconds = timed(options.peer, path, raw, *peer_options.split(), "--seed", options.seed)

    started = time.perf_counter()
    instance = read(path)
    minimizer = RouteMinimizer(threads=1, seed=options.seed)
    ours = minimizer.run(instance, time_limit=seconds, target_vehicles=best).solution
    our_seconds = time.perf_counter() - started

    # The peer writes a node and a time for each stop, with the depot at both ends.
    lines = raw.read_text().splitlines()
    theirs = Solution(instance, [map(int, line.split()[2:-2:2]) for line in lines])
    write(ours, options.output / f"{path.stem}.vrptw.sol")
    write(theirs, options.output / f"{path.stem}.peer.sol")
    command_seconds = None
    if max(ours.num_routes, theirs.num_routes) <= best:
        flags = f"--fleet-only --threads 1 --target-vehicles {best} --seed {options.seed}"
        command = (sys.executable, "-m", "vrptw", "solve", path, "--time-limit", seconds)
        command_seconds = timed(*command, *flags.split())
    return {
        "instance": path.stem,
        "best": best,
        "vrptw_vehicles": ours.num_routes,
        "peer_vehicles": theirs.num_routes,
        "peer_is_feasible": theirs.is_feasible,
        "vrptw_seconds": our_seconds,
        "command_seconds": command_seconds,
        "peer_seconds": peer_seconds,
    }


def report(rows: list[dict]) -> None:
    both = [row for row in rows if row["command_seconds"]]
    for side in ("vrptw", "peer"):
        over = [max(0, row[f"{side}_vehicles"] - row["best"]) for row in rows]
        print(
            f"{side}: best-known fleet on {over.count(0)} of {len(rows)}, {sum(over)} over in all"
        )
    means = {
        name: statistics.geometric_mean(row[f"{name}_seconds"] for row in both)
        for name in ("peer", "vrptw", "command")
    }
    for name, mean in means.items():
        print(
            f"{name}: {mean:.4f} s on the {len(both)} both reach, ratio {means['peer'] / mean:.1f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ("peer", "instances", "best_known", "output"):
        parser.add_argument(name, type=Path)
    for name, default in (("--seconds", 10), ("--seed", 1), ("--jobs", 1)):
        parser.add_argument(name, type=int, default=default)
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    with options.best_known.open() as file:
        best = {row["instance"]: int(row["vehicles"]) for row in csv.DictReader(file)}
    paths = sorted(options.instances.glob("*.txt"))
    with ProcessPoolExecutor(options.jobs, initializer=warm_up) as pool:
        rows = list(
            pool.map(partial(compare, options=options), paths, [best[p.stem] for p in paths])
        )
    with (options.output / "results.csv").open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    report(rows)


if __name__ == "__main__":
    main()
