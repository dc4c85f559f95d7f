"""The exceptions that the library raises."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

Reason = Literal[
    "too_heavy",
    "unreachable",
    "cannot_return",
    "lacks_skill",
    "too_long",
    "too_much_driving",
    "too_far",
    "too_many_stops",
    "no_break",
    "long_ride",
    "route_rule",
]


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
        With a fleet also ``"lacks_skill"``, ``"no_break"``, or the limit that is broken, named
        as in `Violation`. ``"lacks_skill"`` also stands for an assigned vehicle that is not
        available. Both ends of a pair are listed, with the same reason. ``"route_rule"`` alone
        is no proof: the stop breaks that rule on its own, and in each route that was tried.
    value, limit
        The demand and the capacity; the earliest arrival and the due time; or the
        earliest return and the depot's closing time. For a limit, the least that is needed
        and that limit; for skills, how many are needed and the most that one vehicle has.
        With several kinds of vehicle, they are of the one that comes closest.
    message
        The same in a sentence.
    """

    node: int
    id: str
    reason: Reason
    value: float
    limit: float
    message: str


class UnservableError(InputError):
    """Some customers cannot be served by any plan. `customers` lists all of them."""

    def __init__(self, message: str, customers: tuple[Unservable, ...] = ()) -> None:
        super().__init__(message)
        self.customers = customers


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Pickles of release 1.0.0 look for it here. It lives beside the `Result` that it holds.
        if name == "Interrupted":
            return sys.modules[__package__].Interrupted
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
