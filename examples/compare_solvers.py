"""vrptw beside PyVRP and OR-Tools (extra `peers`), on one thread each, in one run."""

import argparse
import csv
import json
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import peer_solvers

from vrptw import RouteMinimizer, read, write


def run(path: Path, solver: str, start: object, options: argparse.Namespace) -> dict:
    method = getattr(peer_solvers, f"{solver}_{'from' if start else 'alone'}")
    plan, course = method(start or read(path), options.seconds, options.seed)
    write(plan, options.output / f"{path.stem}.{solver}.sol")
    score = (not plan.is_feasible, plan.num_routes, round(plan.distance, 2))
    return {"instance": path.stem, "solver": solver, "score": score, "course": course}


def report(runs: list[dict], best: dict[str, tuple[int, float]]) -> None:
    scores = {(run["instance"], run["solver"]): run["score"] for run in runs}
    for (name, solver), (is_infeasible, vehicles, distance) in scores.items():
        print(f"{name} {solver}: {vehicles} vehicles, {distance}{' INFEASIBLE' * is_infeasible}")
    for solver in dict.fromkeys(run["solver"] for run in runs):
        own = {name: score for (name, who), score in scores.items() if who == solver}
        matched = sum(scores[name, "vrptw"] <= score for name, score in own.items())
        print(f"{solver}: vrptw's plan is at least as good on {matched} of {len(own)}")
        valid = {name: score for name, score in own.items() if not score[0] and name in best}
        gaps = [
            100 * (s[2] / best[name][1] - 1) for name, s in valid.items() if s[1] == best[name][0]
        ]
        if gaps:
            over = sum(score[1] - best[name][0] for name, score in valid.items())
            print(f"  feasible on {len(valid)}, with {over} vehicles over the best known")
            print(f"  best-known fleet on {len(gaps)}, mean gap on those {np.mean(gaps):.2f}%")


def plot_courses(runs: list[dict], best: dict, options: argparse.Namespace) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    moments = np.geomspace(options.seconds / 200, options.seconds, 200)
    figure = Figure(figsize=(7, 4), layout="constrained")
    ax = figure.subplots()
    for solver in ("vrptw", "pyvrp"):
        gaps = []
        for run in runs:
            vehicles, distance = best[run["instance"]]
            if run["solver"] == solver and run["score"][1] == vehicles:
                seconds, distances = np.array(run["course"]).T
                latest = np.maximum(np.searchsorted(seconds, moments, "right") - 1, 0)
                gaps.append(100 * (distances[latest] / distance - 1))
        ax.loglog(moments, np.mean(gaps, axis=0), label=f"{solver}, {len(gaps)} instances")
    ax.set(xlabel="seconds", ylabel="mean gap to the best-known distance (%)")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    ax.grid(which="both", alpha=0.3)
    ax.legend()
    figure.savefig(options.output / "gap.png", dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--output", type=Path, required=True, help="a folder for the plans")
    parser.add_argument("--best-known", type=Path)
    parser.add_argument("--ortools", default="", help="the instances that OR-Tools runs on, a,b,c")
    parser.add_argument("--same-start", action="store_true", help="from our minimiser's plan")
    for name, default in (("--seconds", 30), ("--seed", 1), ("--jobs", 1)):
        parser.add_argument(name, type=int, default=default)
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)
    table = options.best_known.read_text().splitlines() if options.best_known else []
    best = {
        r["instance"]: (int(r["vehicles"]), float(r["distance"])) for r in csv.DictReader(table)
    }

    jobs = []
    for path in options.instances:
        start = None
        if options.same_start:
            target = best[path.stem][0] if best else None
            minimizer = RouteMinimizer(threads=1, seed=options.seed)
            start = minimizer.run(read(path), time_limit=5, target_vehicles=target).solution
        solvers = ["vrptw", "pyvrp", *["ortools"] * (path.stem in options.ortools.split(","))]
        jobs += [(path, solver, start, options) for solver in solvers]
    with ProcessPoolExecutor(options.jobs) as pool:
        runs = list(pool.map(run, *zip(*jobs, strict=True)))
    (options.output / "runs.json").write_text(json.dumps(runs))
    report(runs, best)
    if options.same_start and best:
        plot_courses(runs, best, options)


if __name__ == "__main__":
    main()
