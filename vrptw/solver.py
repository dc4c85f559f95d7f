"""Both stages under one limit."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from ._model.validation.checks import real_number, whole_number
from ._search.options import Callback, Flag, Initial, RunOptions, TeamOptions
from ._search.run import Run
from ._search.stages.distance_stage import shorten_routes
from ._search.stages.fleet_stage import minimise_fleet
from .cooperation import Scheme
from .errors import InputError
from .instance import Instance
from .params import Parameters
from .result import Result, StopReason

if TYPE_CHECKING:
    from concurrent.futures import Executor

DEFAULT_FLEET_SHARE = 0.4


def solve(
    instance: Instance,
    *,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int | None = None,
    scheme: str | Scheme = "eager",
    seed: int = 0,
    parameters: Parameters | None = None,
    fleet_share: float = DEFAULT_FLEET_SHARE,
    target_vehicles: int | None = None,
    max_vehicles: int | None = None,
    allow_unserved: bool = False,
    initial: Initial | None = None,
    callback: Callback | None = None,
    cancel: Flag | None = None,
    patience: float | None = None,
    executor: Executor | None = None,
    islands: int | None = None,
) -> Result:
    """The fewest vehicles and then the least cost, or under the objective ``"cost"`` that alone.

    The options not listed here are those of `RouteMinimizer` and its `run`.

    Parameters
    ----------
    fleet_share
        The most of the limit, from 0 to 1, that the fleet stage gets. It ends sooner when the
        fleet is proven optimal, meets `target_vehicles` or runs out of `patience`.
    executor, islands
        Spread the search over `islands` tasks of a `concurrent.futures.Executor`. Each task is
        a team of `threads` workers, by default one.

    Raises
    ------
    UnservableError
        If some customer provably cannot be served, unless `allow_unserved`.
    InputError
        If an option is unusable.
    Interrupted
        On Ctrl-C. It carries the best result.
    """
    if (executor is None) != (islands is None):
        raise InputError("give executor and islands together")
    if islands is not None and threads is None:
        threads = 1
    team = TeamOptions.checked(threads, scheme, seed, parameters)
    fleet_share = real_number("fleet_share", fleet_share, most=1, zero_allowed=True)
    options = RunOptions.among(locals())
    run = Run(instance, team, options)
    search: Callable[[Run], StopReason] = partial(_both_stages, fleet_share=fleet_share)
    if executor is not None:
        from ._search.parallel.islands import Islands

        search = Islands(executor, whole_number("islands", islands, 1, 10_000), fleet_share).search
    return run.execute(search)


def _both_stages(run: Run, fleet_share: float) -> StopReason:
    try:
        reason = minimise_fleet(run, fleet_share)
    except KeyboardInterrupt:
        _note_long_routes(run)
        raise
    if reason is StopReason.CANCELLED:
        _note_long_routes(run)
        return reason
    if run.is_complete:
        return shorten_routes(run)
    # Shorter routes may have room for someone who was left out.
    for stage, share in ((shorten_routes, 0.4), (minimise_fleet, 0.7), (shorten_routes, 1.0)):
        if (reason := stage(run, share)) is StopReason.CANCELLED:
            break
    return reason


def _note_long_routes(run: Run) -> None:
    """The fleet stage ignores distance, and may leave it at twice what a second would give."""
    if run.best is not None:
        run.notes.append(
            "the run ended before it began to shorten the routes; "
            "to go on, pass this plan as initial (--initial)"
        )
