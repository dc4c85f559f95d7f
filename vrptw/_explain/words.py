"""An explanation in words, as tables for a terminal or a page."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from .._model.display.words import counted, listed
from .._model.fleets import has_costs

if TYPE_CHECKING:
    from ..answers import Explanation, Saving
    from ..instance import Instance

_MOST_NAMES, _MOST_NAMES_IN_A_ROW = 100, 8
_BRIEF = {
    "capacity": "{} more capacity",
    "lateness": "{} of lateness",
    "shift": "{} more shift",
    "customers": "{} left out",
}


def in_words(explanation: Explanation) -> str:
    lines = [f"{heading(explanation)}:"]
    savings = list(saving_rows(explanation))
    width = max(len(label) for label, _, _ in savings)
    for label, answer, detail in savings:
        lines.append(f"  {label:<{width}}  {answer}{f': {detail}' if detail else ''}")
    if explanation.trade_off:
        table = trade_off_rows(explanation, _MOST_NAMES_IN_A_ROW)
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines += ["", "The trade-off, with nothing changed:"]
        for *numbers, names in table:
            cells = (cell.rjust(width) for cell, width in zip(numbers, widths, strict=False))
            lines.append(f"  {'  '.join(cells)}  {names}".rstrip())
    return "\n".join(lines)


def in_brief(explanation: Explanation) -> str:
    instance = explanation.solution.instance
    found = [
        _BRIEF[saving.change].format(_amount(instance, saving))
        for saving in explanation.savings
        if saving.solution is not None
    ]
    fleet = counted(explanation.vehicles, "vehicle")
    return f"{fleet}; one fewer with {', or '.join(found)}" if found else fleet


def heading(explanation: Explanation) -> str:
    if explanation.vehicles < 2:
        return "No vehicle can be saved"
    return f"For {counted(explanation.vehicles - 1, 'vehicle')}, any one of these"


def all_savings(explanation: Explanation) -> Iterator[Saving]:
    for saving in explanation.savings:
        yield from (saving, *saving.measures)


def saving_rows(explanation: Explanation) -> Iterator[tuple[str, str, str]]:
    """The change, the answer, and who bears it or why."""
    instance = explanation.solution.instance
    for saving in all_savings(explanation):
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
        if saving.solution.num_routes < explanation.vehicles - 1:
            answer += f", which needs only {counted(saving.solution.num_routes, 'vehicle')}"
        yield label, answer, listed(names, _MOST_NAMES)


def trade_off_rows(explanation: Explanation, most_names: int) -> list[tuple[str, ...]]:
    """With their titles first."""
    instance = explanation.solution.instance
    is_costed = has_costs(instance._rules.fleet)
    rows = [("vehicles", "used", "served", "distance", *["cost"] * is_costed, "left out")]
    for size, plan in explanation.trade_off.items():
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


def _time(instance: Instance, amount: float) -> str:
    is_minutes = instance.clock is not None or instance.speed is not None
    return _digits(amount) + " min" * is_minutes


def _digits(value: float, places_to_shift: int = 0) -> str:
    sign, digits, exponent = Decimal(repr(value)).as_tuple()
    text = f"{Decimal((sign, digits, int(exponent) + places_to_shift)):f}"
    return text.rstrip("0").rstrip(".") if "." in text else text
