"""Stage two: short routes on a given fleet."""

from __future__ import annotations

from ._search.options import Callback, Flag, Initial, RunOptions, TeamOptions
from ._search.run import Run
from ._search.stages.distance_stage import shorten_routes
from .cooperation import Scheme
from .errors import InputError
from .instance import Instance
from .result import Result, StopReason
from .solution import Solution


class DistanceOptimizer:
    """Lowers the cost of a feasible plan by string removal and edge-assembly crossover.

    It never adds a vehicle, never returns a worse plan, and drops a route that falls empty;
    under the objective ``"cost"``, only if that is cheaper.

    Parameters
    ----------
    threads, seed
        As for `RouteMinimizer`.
    scheme
        Under ``"none"`` the workers never exchange plans. All other schemes act alike here.
    """

    def __init__(
        self, *, threads: int | None = None, scheme: str | Scheme = "eager", seed: int = 0
    ) -> None:
        self._team = TeamOptions.checked(threads, scheme, seed, None)

    def __repr__(self) -> str:
        return self._team.as_call(self)

    def run(
        self,
        instance: Instance | Solution,
        initial: Initial | None = None,
        *,
        time_limit: float | None = None,
        work_limit: int | None = None,
        allow_unserved: bool = False,
        callback: Callback | None = None,
        cancel: Flag | None = None,
        patience: float | None = None,
    ) -> Result:
        """Shorten a plan until a limit. The other options are those of `RouteMinimizer.run`.

        Parameters
        ----------
        instance, initial
            An instance and its plan, or a `Solution` alone.
        allow_unserved
            Accept a plan that leaves customers out. They stay out, unless they have a prize.

        Raises
        ------
        InputError
            If there is no plan, or it breaks a rule. `solve` repairs such a plan.
        Interrupted
            On Ctrl-C. It carries the best result.
        """
        if isinstance(instance, Solution):
            if initial is not None:
                raise InputError("give a Solution, or an Instance and initial, not two plans")
            initial = instance
            instance = instance.instance
        options = RunOptions.among(locals())
        run = Run(instance, self._team, options)
        if run.initial is None:
            raise InputError("DistanceOptimizer needs a plan: pass initial, or use solve")
        faults = [v for v in run.initial.violations if v.kind != "unserved" or not allow_unserved]
        if faults:
            raise InputError(
                f"DistanceOptimizer needs a feasible plan, but {faults[0]}; "
                "solve(instance, initial=plan) repairs one"
            )
        run.record.stage, options.max_vehicles = "distance", max(1, run.initial.num_routes)
        options.keeps_unserved = True
        return run.execute(shorten_routes if run.initial.routes else _leave_empty)


def _leave_empty(_: Run) -> StopReason:
    """Any route would add a vehicle."""
    return StopReason.NO_IMPROVEMENT
