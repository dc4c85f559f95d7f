"""What `explain` returns."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from .result import Result
from .solution import Solution


@dataclass(frozen=True, kw_only=True)
class Saving:
    """The least of one change that was found to save a vehicle.

    Attributes
    ----------
    change
        ``"capacity"``, ``"lateness"``, ``"shift"`` or ``"customers"``.
    status
        ``"found"``, ``"none found"``, ``"impossible"`` (a bound proves that no amount is
        enough) or ``"does not apply"``.
    amount
        A share of the capacity (0.05 is 5% more), a time in the instance's unit, or a count of
        customers. It is never rounded down. None unless found.
    solution
        The plan, which has passed the check on its own, changed, instance. Node numbers are
        the original's, so whoever is left out is in its `unserved`. None unless found.
    is_least
        Whether a bound proves that no smaller amount, to the digits given, is enough.
    reason
        The proof, or why the change does not apply or nothing was found. Else it is empty.
    customers
        The node numbers of those who are left out, or served late, the latest first.
    late_by
        For lateness, by how much each of `customers` is late.
    measures
        For capacity in several measures, what each needs if only that one grows.
    measure
        In those, the measure's name.
    """

    change: Literal["capacity", "lateness", "shift", "customers"]
    status: Literal["found", "none found", "impossible", "does not apply"]
    amount: float | None = None
    solution: Solution | None = None
    is_least: bool = False
    reason: str = ""
    customers: tuple[int, ...] = ()
    late_by: tuple[float, ...] = ()
    measures: tuple[Saving, ...] = ()
    measure: str | None = None

    @property
    def routes(self) -> tuple[tuple[int, ...], ...] | None:
        """Those of `solution`, or None."""
        return None if self.solution is None else self.solution.routes


@dataclass(frozen=True, kw_only=True)
class Explanation(Result):
    """A `Result` for the fewest vehicles found, and what would save one. Print it for a summary.

    Attributes
    ----------
    savings
        One for each change: capacity, lateness, shift and customers, in that order.
    trade_off
        By the most vehicles allowed, in rising order, the best plan for the unchanged instance.
        With fewer than `vehicles` it leaves customers out. With more it may not use them all.
    """

    savings: tuple[Saving, ...]
    trade_off: dict[int, Solution] = field(hash=False)

    @property
    def vehicles(self) -> int:
        """The fleet of `solution`. Each saving's plan has a smaller one."""
        return self.solution.num_routes

    def __str__(self) -> str:
        from ._explain.words import in_words

        return f"{super().__str__()}\n\n{in_words(self)}"
