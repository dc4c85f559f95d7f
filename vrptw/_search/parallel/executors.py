"""The little that we need of a `concurrent.futures.Executor`."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import TYPE_CHECKING, Any

from ...errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

_POLL_SECONDS = 0.05


class ExecutorClosedError(ConnectionError, RuntimeError):
    """A task was refused or dropped. Executors refuse with a RuntimeError, so this is one too."""

    def __init__(
        self, message: str = "the cluster or executor closed, or cancelled the task"
    ) -> None:
        super().__init__(message)


def as_executor(executor: Any) -> Executor:
    """A Dask client's own futures are not the standard kind, but it offers an executor."""
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    if not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    return executor  # type: ignore[no-any-return]


def require_sendable(executor: Executor, name: str, value: object) -> None:
    """Otherwise each task would be lost, and the plan would only look poor."""
    import pickle
    from concurrent.futures import ProcessPoolExecutor

    try:
        if isinstance(executor, ProcessPoolExecutor):
            pickle.dumps(value)
        elif hasattr(executor, "_client"):
            import cloudpickle  # comes with Dask, and can send a lambda too

            cloudpickle.loads(cloudpickle.dumps(value))
    except Exception as error:
        raise InputError(
            f"{name} cannot be pickled, so it cannot go to another process ({error}); "
            "use a Python function at the top level of a module, or threads"
        ) from error


def submit(
    executor: Executor, function: Callable[..., Any], /, *args: Any, **options: Any
) -> Future[Any]:
    if _is_cut_off(executor):
        raise ExecutorClosedError
    try:
        return executor.submit(function, *args, **options)
    except Exception as error:
        if type(error) is RuntimeError or _is_cut_off(executor):
            raise ExecutorClosedError(f"the cluster or executor closed: {error}") from error
        raise


def settled(executor: Executor, tasks: Collection[Future[Any]]) -> list[Future[Any]]:
    """After a short wait, the tasks that have ended or that never will.

    `wait` alone would hang: it does not see a task that `shutdown` cancelled.
    """
    from concurrent.futures import FIRST_COMPLETED, wait

    if _is_cut_off(executor):
        return list(tasks)
    if not any(task.done() for task in tasks):
        wait(tasks, _POLL_SECONDS, FIRST_COMPLETED)
    return [task for task in tasks if task.done()]


def outcome_of(executor: Executor, task: Future[Any]) -> Any:
    """Wait for the task's result, or its exception."""
    while not settled(executor, [task]):
        pass
    if task.cancelled() or not task.done():
        return ExecutorClosedError()
    error = task.exception()
    return error if isinstance(error, Exception) else task.result()


def recall(executor: Executor, tasks: Collection[Future[Any]]) -> None:
    # Dask passes a cancellation on to its scheduler, and logs a traceback if that has gone.
    if not _is_cut_off(executor):
        for task in tasks:
            task.cancel()


def _is_cut_off(executor: Executor) -> bool:
    """A Dask client that lost its scheduler still takes tasks, and may never answer them."""
    client = getattr(executor, "_client", None)
    return getattr(client, "status", None) in ("connecting", "closing", "closed")
