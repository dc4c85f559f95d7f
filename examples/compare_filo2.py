"""Large instances without windows, beside FILO2 (acco93/filo2), on one thread each.

FILO2 takes a number of iterations and no time limit. So it runs first, and we get its time.
"""

import argparse
import csv
import subprocess
import tempfile
import time
from pathlib import Path

import vrptw


def run_peer(program: Path, path: Path, iterations: int) -> tuple[list[list[int]], float]:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--coreopt-iterations", str(iterations), "--outpath", f"{folder}/"]
        started = time.perf_counter()
        subprocess.run([program, path, *options], check=True, capture_output=True)
        seconds = time.perf_counter() - started
        lines = next(Path(folder).glob("*.sol")).read_text().splitlines()
    routes = [line.partition(":")[2].split() for line in lines if line.startswith("Route")]
    return [[int(node) for node in route] for route in routes], seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("peer", type=Path, help="the built program")
    parser.add_argument("folder", type=Path, help="the instances, with their best_known.csv")
    parser.add_argument("output", type=Path, help="a folder for both sides' plans")
    parser.add_argument("--iterations", type=int, default=15_000)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    for row in csv.DictReader((arguments.folder / "best_known.csv").read_text().splitlines()):
        path = arguments.folder / row["file"]
        routes, seconds = run_peer(arguments.peer, path, arguments.iterations)
        started = time.perf_counter()
        instance = vrptw.read(path, rounding=row["rounding"])
        left = seconds - (time.perf_counter() - started)
        plans = {
            "filo2": vrptw.Solution(instance, routes),
            "vrptw": vrptw.solve(instance, time_limit=left, threads=1, seed=1).solution,
        }
        for name, plan in plans.items():
            gap = 100 * (plan.distance / float(row["cost"]) - 1)
            verdict = "" if plan.is_feasible else ", infeasible"
            print(
                f"{path.stem} {name}: {plan.num_routes} vehicles, {gap:.2f}% over, "
                f"in {seconds:.0f} s{verdict}",
                flush=True,
            )
            vrptw.write(plan, arguments.output / f"{path.stem}.{name}.sol")


if __name__ == "__main__":
    main()
