"""Stage one: the fewest vehicles."""

from __future__ import annotations

from ._search.options import Callback, Flag, Initial, RunOptions, TeamOptions
from ._search.run import Run
from ._search.stages.fleet_stage import finish_proof, minimise_fleet
from .cooperation import Scheme
from .instance import Instance
from .params import Parameters
from .result import Result


class RouteMinimizer:
    """The parallel route minimisation of Nalepa and Czech (2012).

    It holds only settings, so one object can run many instances, from several threads at once.

    Parameters
    ----------
    threads
        The number of workers. The default is ``OMP_NUM_THREADS``, or else the cores that the
        process may use; more is allowed.
    scheme
        When workers exchange plans: ``"eager"``, ``"frequent"``, ``"rare"``, ``"adaptive"``,
        ``"time-adaptive"``, ``"none"``, or a `Scheme` of your own.
    seed
        With the same `threads` and a `work_limit` alone, a seed gives the same routes on any
        number of cores. ``"time-adaptive"`` reads the clock, so it is exempt.
    parameters
        The constants of the removal step.

    Raises
    ------
    InputError
        If a setting is of the wrong type or out of range.
    """

    def __init__(
        self,
        *,
        threads: int | None = None,
        scheme: str | Scheme = "eager",
        seed: int = 0,
        parameters: Parameters | None = None,
    ) -> None:
        self._team = TeamOptions.checked(threads, scheme, seed, parameters)

    def __repr__(self) -> str:
        return self._team.as_call(self)

    def run(
        self,
        instance: Instance,
        *,
        time_limit: float | None = None,
        work_limit: int | None = None,
        target_vehicles: int | None = None,
        max_vehicles: int | None = None,
        allow_unserved: bool = False,
        initial: Initial | None = None,
        callback: Callback | None = None,
        cancel: Flag | None = None,
        patience: float | None = None,
        prove: bool = False,
    ) -> Result:
        """Remove routes until a limit, the target or the lower bound.

        Parameters
        ----------
        instance
            The problem.
        time_limit
            Seconds, set-up included. With neither limit, the run ends once it has converged, and
            after 10 s at the latest. No limit cuts the first plan short.
        work_limit
            Counted work, summed over the workers. A unit is about one move evaluation.
        target_vehicles
            Stop at a complete plan with this many vehicles or fewer.
        max_vehicles
            Use no more than this many, and serve as many customers as they can.
        allow_unserved
            Plan around the customers that no plan can serve, instead of raising.
        initial
            A `Solution`, a `Result`, a schedule as a data frame, or a list of routes, of node
            numbers or of ids as text, to start from. Customers that are gone are dropped, and the
            rest is repaired if need be; the result's `notes` say so.
        callback
            Called in the caller's thread with each `Improvement`. Returning True stops the run.
        cancel
            A `threading.Event` that another thread sets to stop the run.
        patience
            Stop after this many seconds without an improvement.
        prove
            Let the lower bound have up to half of the limit, and not just a tenth.

        Raises
        ------
        UnservableError
            If some customer provably cannot be served, unless `allow_unserved`.
        InputError
            If an option is unusable.
        Interrupted
            On Ctrl-C. It carries the best result.
        """
        options = RunOptions.among(locals())
        run = Run(instance, self._team, options, fleet_only=True)
        return run.execute(lambda run: finish_proof(run, minimise_fleet(run)))
