"""Checks of the stops' `max_late`, `late_cost` and `prize`."""

from __future__ import annotations

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np

from ...errors import InputError
from ..travel import Floats
from .arrays import Faults, read_only
from .checks import MAX_MAGNITUDE, real_number


def for_each_stop(given: Mapping[str, Any], size: int, depots: int) -> dict[str, Floats]:
    """Those of `max_late` and `prize` that are one value for all customers."""
    return {
        name: np.where(np.arange(size) < depots, 0.0, _one_value(name, given[name]))
        for name in ("max_late", "prize")
        if isinstance(given[name], Real)
    }


def late_cost_for_each(late_cost: object, max_late: Floats | None) -> Floats:
    """One value is for the stops that may be late."""
    price = _one_value("late_cost", late_cost)
    if max_late is None or not (max_late > 0).any():
        raise InputError("late_cost needs max_late (--max-late), since no stop may be late")
    return np.where(max_late > 0, price, math.nan)


def checked_prices(given: Mapping[str, Any], faults: Faults) -> dict[str, Floats]:
    """An empty `max_late` or `prize` becomes 0. The caller raises the faults."""
    names = [name for name in ("max_late", "late_cost", "prize") if given[name] is not None]
    amounts = {name: np.where(np.isnan(given[name]), 0.0, given[name]) for name in names}
    for name, values in amounts.items():
        if name == "max_late":  # in JSON, null could not stand for both no limit and no lateness
            values[values == math.inf] = MAX_MAGNITUDE
        faults.require_amount(name, values)
    if (prices := amounts.pop("late_cost", None)) is not None:
        is_idle = (prices > 0) & (amounts.get("max_late", 0.0) == 0)
        is_idle[: faults.depots] = False
        faults.add(is_idle, lambda _: "it has a late_cost, but no max_late lets it be late")
    for pair in given["pairs"] if "prize" in amounts else ():
        without, with_one = sorted(pair, key=lambda end: amounts["prize"][end] > 0)
        if amounts["prize"][with_one] > 0 == amounts["prize"][without]:
            cause = (
                f"it has a prize, but {faults.ids[without]}, the other end of its pair, has none"
            )
            faults.add_one(with_one, f"{cause}; give both ends a prize, or neither")
    return {name: read_only(values) for name, values in amounts.items()}


def has_prices(given: Mapping[str, Any]) -> bool:
    max_late, late_cost, prize = given["max_late"], given["late_cost"], given["prize"]
    if prize is not None and prize.any():
        return True
    return not (max_late is None or late_cost is None or np.isnan(late_cost[max_late > 0]).all())


def _one_value(name: str, value: object) -> float:
    if name == "max_late" and value == math.inf:
        return math.inf
    return real_number(name, value, most=MAX_MAGNITUDE, zero_allowed=True)
