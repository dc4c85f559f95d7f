"""The exceptions that the library raises."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from .result import Result


class InputError(ValueError):
    """Data or an option that cannot be used. The message says where and why."""


@dataclass(frozen=True)
class Unservable:
    """Why no plan can serve one customer.

    Attributes
    ----------
    node, id
        The customer's node number and the user's name for it.
    reason
        ``"too_heavy"``, ``"unreachable"`` (by its due time) or ``"cannot_return"``.
    value, limit
        The demand and the capacity; the earliest arrival and the due time; or the
        earliest return and the depot's closing time.
    message
        The same in a sentence.
    """

    node: int
    id: str
    reason: Literal["too_heavy", "unreachable", "cannot_return"]
    value: float
    limit: float
    message: str


class UnservableError(InputError):
    """Some customers cannot be served by any plan. `customers` lists all of them."""

    def __init__(self, message: str, customers: tuple[Unservable, ...] = ()) -> None:
        super().__init__(message)
        self.customers = customers


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a run. `result` has the best plan; before the first one it has no routes."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result

    def __str__(self) -> str:
        return "interrupted; the best plan so far is in this exception's .result"
