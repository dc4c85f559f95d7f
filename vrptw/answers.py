"""What `explain` returns, and its words for a terminal or a page."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from ._model.display.words import counted, listed
from .instance import Instance, rules_of
from .result import Result
from .solution import Solution

_MOST_NAMES, _MOST_NAMES_IN_A_ROW = 100, 8
_BRIEF = {
    "capacity": "{} more capacity",
    "lateness": "{} of lateness",
    "shift": "{} more shift",
    "customers": "{} left out",
}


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
        lines = [super().__str__(), "", f"{self._heading()}:"]
        savings = list(self._saving_rows())
        width = max(len(label) for label, _, _ in savings)
        for label, answer, detail in savings:
            lines.append(f"  {label:<{width}}  {answer}{f': {detail}' if detail else ''}")
        if self.trade_off:
            table = self._trade_off_rows(_MOST_NAMES_IN_A_ROW)
            widths = [max(map(len, column)) for column in zip(*table, strict=True)]
            lines += ["", "The trade-off, with nothing changed:"]
            for *numbers, names in table:
                cells = (cell.rjust(width) for cell, width in zip(numbers, widths, strict=False))
                lines.append(f"  {'  '.join(cells)}  {names}".rstrip())
        return "\n".join(lines)

    def _in_brief(self) -> str:
        instance = self.solution.instance
        found = [
            _BRIEF[saving.change].format(_amount(instance, saving))
            for saving in self.savings
            if saving.solution is not None
        ]
        fleet = counted(self.vehicles, "vehicle")
        return f"{fleet}; one fewer with {', or '.join(found)}" if found else fleet

    def _heading(self) -> str:
        if not self.vehicles and self.solution._missing:
            return "There is no plan to save a vehicle from"
        if self.vehicles < 2:
            return "No vehicle can be saved"
        return f"For {counted(self.vehicles - 1, 'vehicle')}, any one of these"

    def _all_savings(self) -> Iterator[Saving]:
        for saving in self.savings:
            yield from (saving, *saving.measures)

    def _saving_rows(self) -> Iterator[tuple[str, str, str]]:
        """The change, the answer, and who bears it or why."""
        instance = self.solution.instance
        for saving in self._all_savings():
            label = f"{saving.measure} alone" if saving.measure else saving.change
            if saving.solution is None:
                yield label, saving.status, saving.reason
                continue
            names = [instance.ids[node] for node in saving.customers]
            if saving.late_by:
                late = zip(names, saving.late_by, strict=True)
                names = [f"{name} by {_time(instance, amount)}" for name, amount in late]
            answer = _answer(instance, saving) + ", the least possible" * saving.is_least
            if saving.change == "lateness" and instance._margin:
                margin = _time(instance, instance._margin)
                answer += f", counted from {margin} before a window closes (the margin)"
            if saving.solution.num_routes < self.vehicles - 1:
                answer += f", which needs only {counted(saving.solution.num_routes, 'vehicle')}"
            detail = listed(names, _MOST_NAMES)
            if saving.change == "lateness" and not instance.other_windows:
                detail += _option_for(instance, saving)
            yield label, answer, detail

    def _trade_off_rows(self, most_names: int) -> list[tuple[str, ...]]:
        """With their titles first."""
        instance = self.solution.instance
        is_costed = rules_of(instance).has_costs
        rows = [("vehicles", "used", "served", "distance", *["cost"] * is_costed, "left out")]
        for size, plan in self.trade_off.items():
            counts = size, plan.num_routes, instance.num_customers - len(plan.unserved)
            sums = plan.distance, *[plan.cost] * is_costed
            names = listed([instance.ids[node] for node in plan.unserved], most_names)
            rows.append((*(f"{n:,}" for n in counts), *(f"{x:.2f}" for x in sums), names))
        return rows


def _amount(instance: Instance, saving: Saving) -> str:
    """Every digit, because fewer would round it."""
    assert saving.amount is not None
    if saving.change == "capacity":
        return f"{_digits(saving.amount, 2)}%"
    return f"{saving.amount:,}" if saving.change == "customers" else _time(instance, saving.amount)


def _answer(instance: Instance, saving: Saving) -> str:
    amount, customers = _amount(instance, saving), counted(len(saving.customers), "customer")
    return {
        "capacity": f"{amount} more{' in every measure' * bool(saving.measures)}",
        "lateness": f"up to {amount}, at {customers}",
        "shift": f"{amount} longer",
        "customers": f"leave out {amount}",
    }[saving.change]


def _option_for(instance: Instance, saving: Saving) -> str:
    """How to get this lateness from `solve`. With several windows, `max_late` widens only one."""
    assert saving.amount is not None
    rules = rules_of(instance)
    allowed = set(rules.max_late[instance.depots :].tolist())
    if len(allowed) > 1:
        return "; that is on top of each stop's max_late"
    total = float(Decimal(repr(saving.amount)) + Decimal(repr(allowed.pop())))
    length = _time(instance, total).replace(" ", "")
    return f"; --max-late {length}{' --objective fleet' * rules.has_costs} allows that"


def _time(instance: Instance, amount: float) -> str:
    is_minutes = rules_of(instance).has_real_times
    return _digits(amount) + " min" * is_minutes


def _digits(value: float, places_to_shift: int = 0) -> str:
    sign, digits, exponent = Decimal(repr(value)).as_tuple()
    text = f"{Decimal((sign, digits, int(exponent) + places_to_shift)):f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
