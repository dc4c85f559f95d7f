"""What would save a vehicle."""

from __future__ import annotations

from collections.abc import Callable

from ._explain.inquiry import Inquiry
from ._explain.probes import Probes
from ._search.options import Flag, Initial, RunOptions, TeamOptions
from .answers import Explanation
from .errors import InputError
from .instance import Instance, refuse_under_way, require_instance

DEFAULT_SECONDS = 30.0


def explain(
    instance: Instance,
    *,
    time_limit: float | None = None,
    work_limit: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    allow_unserved: bool = False,
    initial: Initial | None = None,
    callback: Callable[[Explanation], bool | None] | None = None,
    cancel: Flag | None = None,
) -> Explanation:
    """The fewest vehicles, the least of each change that saves one, and the trade-off around it.

    The options not listed here are those of `RouteMinimizer` and its `run`.

    Parameters
    ----------
    time_limit, work_limit
        For all of it; 30 seconds if neither is given. It ends sooner if every answer is proven
        or has long stopped improving. A `work_limit` alone makes it repeatable.
    callback
        Called with the `Explanation` so far whenever that improves. Returning True stops the run.

    Raises
    ------
    UnservableError
        If some customer provably cannot be served, unless `allow_unserved`.
    InputError
        If an option is unusable.
    Interrupted
        On Ctrl-C. Its `result` is the `Explanation` so far.
    """
    if time_limit is None and work_limit is None:
        time_limit = DEFAULT_SECONDS
    if callback is not None and not callable(callback):
        raise InputError(f"callback must be callable, not {callback!r}")
    probes = Probes(
        TeamOptions.checked(threads, "eager", seed, None),
        RunOptions(time_limit=time_limit, work_limit=work_limit, cancel=cancel),
    )
    refuse_under_way(require_instance(instance), "explain")
    return Inquiry(instance, probes, callback).run(initial, allow_unserved)
