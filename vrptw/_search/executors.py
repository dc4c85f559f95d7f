"""The little that we need of a `concurrent.futures.Executor`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future


def as_executor(executor: Any) -> Executor:
    """A Dask client's own futures are not the standard kind, but it offers an executor."""
    if hasattr(executor, "get_executor"):
        executor = executor.get_executor(pure=False)
    if not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    return executor  # type: ignore[no-any-return]


def outcome_of(task: Future[Any]) -> Any:
    """The task's result, or its exception."""
    try:
        return task.result()
    except Exception as error:
        return error
