"""The paper's experiment: instances by schemes by thread counts by repeats."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import asdict
from typing import Any

from .._core.team import HAS_OPENMP
from .._model.display.words import listed
from .._model.machine import usable_cores
from .._model.validation.checks import whole_number
from .._search.options import MAX_THREADS, RunOptions
from ..cooperation import Scheme, checked_scheme, scheme_name
from ..errors import InputError
from ..instance import Instance
from ..io.decoding import PathLike
from ..minimizer import RouteMinimizer
from ..params import Parameters
from .journal import Journal, Progress, Row, Task, fingerprint, named_sources, opened
from .study_report import check_figure, draw_figure

PAPER_SCHEMES = ("frequent", "rare", "adaptive", "time-adaptive", "none")
_COLUMNS = {
    "instance": str,
    "scheme": str,
    "threads": int,
    "repeat": int,
    "seed": int,
    "target": int,
    "reached": int,
    "vehicles": int,
    "distance": float,
    "seconds": float,
    "work": int,
    "critical_work": int,
    "exchanges": int,
    "cores": int,
}


def study(
    instances: Iterable[Instance | PathLike],
    output: PathLike,
    *,
    targets: Mapping[str, int] | None = None,
    schemes: Sequence[str | Scheme] = PAPER_SCHEMES,
    threads: Sequence[int] = (1, 2, 4, 8),
    repeats: int = 20,
    time_limit: float | None = None,
    work_limit: int | None = None,
    seed: int = 0,
    parameters: Parameters | None = None,
    figure: PathLike | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> list[dict[str, Any]]:
    """Run the fleet stage for each combination, and append each run to a CSV file at once.

    A second call resumes, and may raise `repeats`. Any other change of settings is refused.

    Parameters
    ----------
    instances, output
        Instances or paths, and the CSV file.
    targets
        The fleet at which a run stops, by instance name or file stem. Without targets, a run
        counts as a miss unless it meets the lower bound.
    schemes, threads, repeats
        What to compare, and the runs a point.
    time_limit, work_limit, parameters
        For each run.
    seed
        From which each run's own seed follows, so that all runs are independent.
    figure
        A ``.png``, ``.svg`` or ``.pdf`` file for the means against threads.
    executor, progress
        As for `bench`.

    Raises
    ------
    InputError
        If an instance or an option is unusable, or the file has other settings.
    """
    named = {name: opened(source) for name, source in named_sources(instances).items()}
    goals = {
        name.lower(): whole_number(f"the target of {name}", k, 1)
        for name, k in (targets or {}).items()
    }
    if targets is not None and (missing := [name for name in named if name.lower() not in goals]):
        raise InputError(f"there is no target for {listed(missing)}")
    by_name = {scheme_name(checked_scheme(scheme)): scheme for scheme in schemes}
    counts = [whole_number("threads", count, 1, MAX_THREADS) for count in threads]
    if not 0 < len(by_name) == len(schemes) or not 0 < len(set(counts)) == len(counts):
        raise InputError("give at least one scheme and one thread count, and none of them twice")
    limits = {"time_limit": RunOptions(time_limit, work_limit).time_limit, "work_limit": work_limit}
    settings = limits | {
        "seed": whole_number("seed", seed, 0),
        "schemes": list(by_name),
        "threads": counts,
        "parameters": asdict(parameters or Parameters()),
        "instances": {
            name: [fingerprint(one), goals.get(name.lower())] for name, one in named.items()
        },
    }
    if figure is not None:
        check_figure(figure)

    tasks = []
    # Repeats are the outer loop, so that a change in the machine's load touches all points alike.
    for repeat in range(whole_number("repeats", repeats, 1)):
        for name, instance in named.items():
            for label, scheme in by_name.items():
                for count in counts:
                    key = {"instance": name, "scheme": label, "threads": count, "repeat": repeat}
                    own_seed = zlib.crc32(repr((seed, label, count, repeat)).encode())
                    team = {
                        "threads": count,
                        "scheme": scheme,
                        "seed": own_seed,
                        "parameters": parameters,
                    }
                    tasks.append(Task(key, _run, (instance, goals.get(name.lower()), team, limits)))
    rows = Journal(output, _COLUMNS, settings).complete(tasks, executor, progress)
    if figure is not None:
        draw_figure(rows, figure)
    return rows


def _run(instance: Instance, target: int | None, team: Row, limits: Row) -> Row:
    result = RouteMinimizer(**team).run(instance, target_vehicles=target, **limits)
    solution, target = result.solution, target or result.lower_bound
    return {
        "seed": team["seed"],
        "target": target,
        "reached": int(solution.num_routes <= target and not solution._missing),
        "vehicles": solution.num_routes,
        "distance": round(solution.distance, 4),
        "seconds": round(result.seconds, 5),
        "work": result.work,
        "critical_work": result.critical_work,
        "exchanges": sum(event.kind == "exchange" for event in result.history),
        "cores": usable_cores() if HAS_OPENMP else 1,
    }
