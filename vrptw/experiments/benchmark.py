"""A set of instances against a table of best-known values."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from .._model.display.words import counted, listed
from .._search.options import RunOptions, TeamOptions
from ..errors import InputError
from ..instance import Instance, rules_of
from ..io.decoding import PathLike
from ..io.formats.route_lists import why_no_route_list
from ..io.writing import write
from ..minimizer import RouteMinimizer
from ..solution import Solution
from ..solver import solve
from .best_known import BestKnown, Table, read_best_known, with_best_known
from .journal import Journal, Progress, Row, Task, fingerprint

_COLUMNS = {
    "instance": str,
    "customers": int,
    "vehicles": int,
    "best_vehicles": int,
    "distance": float,
    "best_distance": float,
    "gap_percent": float,
    "unserved": int,
    "lower_bound": int,
    "stop_reason": str,
    "seconds_to_fleet": float,
    "seconds": float,
    "work": int,
}
# Only where they say something, so that a file without them still resumes.
_COST_COLUMNS = {"cost": float, "best_cost": float}


def bench(
    instances: Iterable[Instance | PathLike],
    output: PathLike,
    *,
    best_known: PathLike | None = None,
    fleet_only: bool = False,
    stop_at_best: bool = False,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int | None = None,
    scheme: str = "eager",
    seed: int = 0,
    plans: PathLike | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[dict[str, Any]]:
    """Solve each instance, and append its row to a CSV file. A second call resumes.

    Parameters
    ----------
    instances, output
        Instances or paths, and the CSV file.
    best_known
        A CSV file with the columns instance (or file, the end of a path), vehicles and
        distance. Where a row gives a cost, the run seeks the least cost and the gap is in cost.
        A column rounding sets each instance's.
    fleet_only
        Leave the distance stage out.
    stop_at_best
        Make the best-known fleet each run's `target_vehicles`.
    time_limit, work_limit, threads, scheme, seed
        For each run. On an executor `threads` defaults to 1.
    plans
        A folder for each run's ``.sol`` file, or ``.json`` for several kinds without counts.
    executor
        Where the runs go. Without one they run here, one at a time.
    progress
        Called with the runs done, all runs, and the newest row.

    Raises
    ------
    InputError
        If an instance is unusable or not in the table, or the file has other settings.
    """
    table = Table({})
    if best_known is not None:
        table = read_best_known(best_known, is_fleet_first=_was_begun_without_costs(output))
    named = with_best_known(instances, table)
    unknown = [name for name, (_, best) in named.items() if best is None]
    if unknown and best_known is not None:
        raise InputError(f"{best_known}: there is no row for {listed(unknown)}")
    if stop_at_best and best_known is None:
        raise InputError("stopping at the best-known fleet needs a table of best-known values")
    if stop_at_best and any(best and best.cost for _, best in named.values()):
        raise InputError(f"{best_known}: it ranks by cost, so there is no fleet to stop at")
    if threads is None and executor is not None:
        threads = 1
    threads = TeamOptions.checked(threads, scheme, seed, None).threads
    team = {"threads": threads, "scheme": scheme, "seed": seed}
    limits = {"time_limit": RunOptions(time_limit, work_limit).time_limit, "work_limit": work_limit}
    settings = team | limits | {"fleet_only": fleet_only, "stop_at_best": stop_at_best}
    settings["instances"] = {
        name: [fingerprint(one), best and best[: 3 if best.cost else 2]]
        for name, (one, best) in named.items()
    }
    shows_cost = any(
        one.objective == "cost" or rules_of(one).has_costs or (best and best.rounding)
        for one, best in named.values()
    )
    if plans is not None:
        Path(plans).mkdir(parents=True, exist_ok=True)

    def save_and_report(done: int, total: int, row: Row | None) -> None:
        if row is not None:
            routes, kinds = row.pop("routes"), row.pop("kinds")
            for name in () if shows_cost else _COST_COLUMNS:
                del row[name]
            if plans is not None:
                _keep(Solution(named[row["instance"]][0], routes, kinds), plans, row["instance"])
        if progress is not None:
            progress(done, total, row)

    tasks = [
        Task({"instance": name}, _run, (one, best, fleet_only, stop_at_best, team, limits))
        for name, (one, best) in named.items()
    ]
    columns = _COLUMNS | _COST_COLUMNS if shows_cost else _COLUMNS
    return Journal(output, columns, settings).complete(tasks, executor, save_and_report)


def _was_begun_without_costs(output: PathLike) -> bool:
    """Release 1.0.0 passed over a table's cost and rounding, and its runs must resume."""
    if not Path(output).is_file():
        return False
    with Path(output).open(encoding="utf-8-sig", errors="replace") as file:
        return file.readline(1000).strip() == ",".join(_COLUMNS)


def _keep(solution: Solution, folder: PathLike, name: str) -> None:
    path = Path(folder, name + (".json" if why_no_route_list(solution.instance) else ".sol"))
    path.parent.mkdir(parents=True, exist_ok=True)
    write(solution, path)


def _run(
    instance: Instance,
    best: BestKnown | None,
    fleet_only: bool,
    stop_at_best: bool,
    team: Row,
    limits: Row,
) -> Row:
    limits = limits | {"target_vehicles": best.vehicles if best and stop_at_best else None}
    result = (
        RouteMinimizer(**team).run(instance, **limits)
        if fleet_only
        else solve(instance, **team, **limits)
    )
    solution, gap = result.solution, None
    if best and not solution._missing:
        if best.cost:
            gap = round(100 * (solution.cost / best.cost - 1), 4)
        elif best.distance and solution.num_routes == best.vehicles:
            gap = round(100 * (solution.distance / best.distance - 1), 4)
    fleet = (len(solution.unserved), solution.num_routes)
    reached = next(event for event in result.history if (event.unserved, event.vehicles) == fleet)
    return {
        "customers": instance.num_customers,
        "vehicles": solution.num_routes,
        "best_vehicles": best and best.vehicles,
        "distance": round(solution.distance, 4),
        "best_distance": best and best.distance,
        "gap_percent": gap,
        "unserved": len(solution._missing),
        "lower_bound": result.lower_bound,
        "stop_reason": str(result.stop_reason),
        "seconds_to_fleet": round(reached.seconds, 5),
        "seconds": round(result.seconds, 5),
        "work": result.work,
        "cost": round(solution.cost, 4),
        "best_cost": best and best.cost,
        "routes": solution.routes,
        "kinds": solution.kinds,
    }


def summarise(rows: list[Row]) -> str:
    vehicles = sum(row["vehicles"] for row in rows)
    lines = [f"{counted(len(rows), 'instance')}: {counted(vehicles, 'vehicle')}"]
    if partial := [row["instance"] for row in rows if row["unserved"]]:
        lines.append(f"With unserved customers: {listed(partial)}")
    lines += _cost_lines([row for row in rows if row.get("best_cost")])
    rows = [row for row in rows if not row.get("best_cost")]
    if known := [row for row in rows if row["best_vehicles"] and not row["unserved"]]:
        excess = [row["vehicles"] - row["best_vehicles"] for row in known]
        lines.append(
            f"Best-known fleet on {sum(over <= 0 for over in excess)} of {len(rows)}; "
            f"{counted(sum(max(0, over) for over in excess), 'vehicle')} over in all"
        )
    if gaps := [row["gap_percent"] for row in rows if row["gap_percent"] is not None]:
        lines.append(
            f"Distance gap on the {len(gaps)} whose fleet equals the best known: "
            f"mean {sum(gaps) / len(gaps):.2f}%, worst {max(gaps):.2f}%"
        )
    return "\n".join(lines)


def _cost_lines(rows: list[Row]) -> list[str]:
    """For all, and then for each folder if there are several."""
    folders = defaultdict(list)
    for row in rows:
        folders[row["instance"].rpartition("/")[0] or "."].append(row)
    groups = {"Cost gap": rows} | {f"  {name}": own for name, own in folders.items()}
    lines = []
    for label, own in groups.items() if len(folders) > 1 else [("Cost gap", rows)]:
        if gaps := [row["gap_percent"] for row in own if row["gap_percent"] is not None]:
            lines.append(
                f"{label}: mean {sum(gaps) / len(gaps):.2f}%, worst {max(gaps):.2f}%, "
                f"on the {len(gaps)} of {len(own)} with a complete plan"
            )
    return lines
