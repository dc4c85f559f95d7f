"""The lower bound that `prove=True` reaches on each file, on one thread a run."""

import argparse
import csv
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from vrptw import Result, RouteMinimizer, read


def run(path: Path, best_known: dict[str, int], seconds: float) -> Result:
    """The search ends at a best-known fleet, so that the proof need not wait for its turns."""
    return RouteMinimizer(threads=1, seed=1).run(
        read(path),
        time_limit=seconds,
        target_vehicles=best_known.get(path.stem),
        allow_unserved=True,
        prove=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--best-known", type=Path, help="a CSV with instance and vehicles")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--jobs", type=int, default=1)
    options, best_known = parser.parse_args(), {}
    if options.best_known:
        with options.best_known.open() as file:
            best_known = {row["instance"]: int(row["vehicles"]) for row in csv.DictReader(file)}
    proven = 0
    with ProcessPoolExecutor(options.jobs) as executor:
        job = partial(run, best_known=best_known, seconds=options.seconds)
        for path, result in zip(options.files, executor.map(job, options.files), strict=True):
            proven += result.solution.num_routes == result.lower_bound
            print(
                f"{path.stem}: {result.solution.num_routes} vehicles, best known "
                f"{best_known.get(path.stem)}, bound {result.lower_bound}, "
                f"after {result.seconds:.1f} s: {result.bound_reason[:50]}",
                flush=True,
            )
    print(f"Proven on {proven} of {len(options.files)}")


if __name__ == "__main__":
    main()
