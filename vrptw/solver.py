"""Both stages under one limit."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Literal

from ._model.validation.checks import one_of, real_number, whole_number
from ._search.options import Callback, Flag, Initial, RunOptions, TeamOptions
from ._search.run import Run
from ._search.stages.distance_stage import shorten_routes
from ._search.stages.fleet_stage import finish_proof, minimise_fleet
from .cooperation import Scheme
from .errors import InputError
from .instance import Instance, require_instance
from .params import Parameters
from .result import Result, StopReason

if TYPE_CHECKING:
    from concurrent.futures import Executor

DEFAULT_FLEET_SHARE = 0.4
DEFAULT_BALANCE_COST = 0.1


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
    min_vehicles: int | None = None,
    allow_unserved: bool = False,
    initial: Initial | None = None,
    callback: Callback | None = None,
    cancel: Flag | None = None,
    patience: float | None = None,
    executor: Executor | None = None,
    islands: int | None = None,
    balance: Literal["duration", "stops"] | None = None,
    balance_cost: float = DEFAULT_BALANCE_COST,
    prove: bool = False,
) -> Result:
    """The fewest vehicles and then the least cost, or under the objective ``"cost"`` that alone.

    The options not listed here are those of `RouteMinimizer` and its `run`.

    Parameters
    ----------
    fleet_share
        The most of the limit, from 0 to 1, that the fleet stage gets. It ends sooner when the
        fleet is proven optimal, meets `target_vehicles` or runs out of `patience`.
    min_vehicles
        The plan uses at least so many. With `balance` they share the work.
    executor, islands
        Spread the search over `islands` tasks of a `concurrent.futures.Executor`. Each task is
        a team of `threads` workers, by default one.
    balance
        ``"duration"`` or ``"stops"``. With the vehicles that the plan uses anyway, make the
        longest day, or the most stops on a route, as small as can be. That takes about half of
        the limit, and runs in this process.
    balance_cost
        The most by which that may raise the cost, as a share: 0.1 is 10%.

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
    balance_cost = real_number("balance_cost", balance_cost, most=1e6, zero_allowed=True)
    if balance is None and balance_cost != DEFAULT_BALANCE_COST:
        raise InputError("balance_cost (--balance-cost) needs balance (--balance)")
    here = first = partial(_both_stages, fleet_share=fleet_share)
    if executor is not None:
        from ._search.parallel.islands import Islands

        count = whole_number("islands", islands, 1, 10_000)
        first = partial(Islands(executor, count, fleet_share).search)
    if balance is None:
        return Run(instance, team, options).execute(first)
    from ._search.balance import Balancing

    one_of("balance", balance, ("duration", "stops"))
    balancing = Balancing(require_instance(instance), options, balance, balance_cost, team.threads)
    return balancing.run(
        lambda day, limits: Run(day, team, limits).execute(first),
        lambda day, limits: Run(day, team, limits).execute(here),
    )


def _both_stages(run: Run, fleet_share: float) -> StopReason:
    with run.without_unpriced_lateness() as is_punctual:
        if is_punctual and (reason := _first_stage(run, fleet_share / 2)) is StopReason.CANCELLED:
            return reason
        if is_punctual and run.is_complete:
            return shorten_routes(run)
    if (reason := _first_stage(run, fleet_share)) is StopReason.CANCELLED:
        return reason
    if run.is_complete:
        return shorten_routes(run)
    # Shorter routes may have room for someone who was left out.
    for stage, share in ((shorten_routes, 0.4), (minimise_fleet, 0.7), (shorten_routes, 1.0)):
        if (reason := stage(run, share)) is StopReason.CANCELLED:
            break
    return reason


def _first_stage(run: Run, share: float) -> StopReason:
    try:
        reason = finish_proof(run, minimise_fleet(run, share))
    except KeyboardInterrupt:
        _note_long_routes(run)
        raise
    if reason is StopReason.CANCELLED:
        _note_long_routes(run)
    return reason


def _note_long_routes(run: Run) -> None:
    """The fleet stage ignores distance, and may leave it at twice what a second would give."""
    if run.best is not None:
        run.notes.append(
            "the run ended before it began to shorten the routes; "
            "to go on, pass this plan as initial (--initial)"
        )
