"""Many solves at once, on this machine's cores or on any executor."""

from __future__ import annotations

import inspect
import os
import threading
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._model.machine import default_threads, usable_cores
from ._search.parallel.executors import as_executor, outcome_of, recall, submit
from .errors import InputError
from .instance import Instance
from .io.decoding import PathLike
from .io.reading import read
from .result import Result
from .solver import solve

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future


def solve_many(
    instances: Iterable[Instance | PathLike], executor: Executor | None = None, **options: Any
) -> list[Result | Exception]:
    """Solve each instance as one task.

    Parameters
    ----------
    instances
        Instances or paths. Paths are read here, so workers need no shared disk.
    executor
        Any `concurrent.futures.Executor`, or a Dask client. Without one, threads share this
        machine's cores, and no more solves run at once than the cores can carry.
    **options
        Those of `solve`, and those of `read` for the paths. `threads` defaults to 1 on an
        executor, and else to an even share of the cores.

    Returns
    -------
    list
        In input order, each instance's result, or the exception that it raised. If the
        executor closes, each instance that it had not solved gets a `ConnectionError`.

    Raises
    ------
    TypeError
        If an option is not one of `solve` or `read`.
    """
    from concurrent.futures import ThreadPoolExecutor

    if isinstance(instances, str | os.PathLike | Instance):
        raise InputError("solve_many takes a list of instances or paths")
    sources = list(instances)
    reading = {
        key: options.pop(key) for key in inspect.signature(read).parameters if key in options
    }
    inspect.signature(solve).bind(None, **options)
    if executor is not None:
        options["threads"] = options.get("threads") or 1
        return _solve_on(as_executor(executor), sources, reading, options)

    cores = usable_cores()
    share = max(1, cores // max(1, len(sources)))
    options["threads"] = options.get("threads") or min(share, default_threads())
    options["cancel"] = leaving = _EitherFlag(options.get("cancel"))
    with ThreadPoolExecutor(max(1, cores // options["threads"]), "vrptw") as pool:
        try:
            return _solve_on(pool, sources, reading, options)
        finally:
            leaving.set()  # after Ctrl-C, the solves in hand must not run to their limits


class _EitherFlag(threading.Event):
    def __init__(self, other: threading.Event | None) -> None:
        super().__init__()
        self._other = other

    def is_set(self) -> bool:
        return super().is_set() or (self._other is not None and self._other.is_set())


def _solve_on(
    executor: Executor, sources: list[Any], reading: dict[str, Any], options: dict[str, Any]
) -> list[Result | Exception]:
    tasks: list[Future[Result] | Exception] = []
    try:
        for source in sources:
            try:
                instance = source if isinstance(source, Instance) else read(source, **reading)
                tasks.append(submit(executor, solve, instance, **options))
            except Exception as error:
                tasks.append(error)
        return [
            task if isinstance(task, Exception) else outcome_of(executor, task) for task in tasks
        ]
    finally:
        recall(executor, [task for task in tasks if not isinstance(task, Exception)])
