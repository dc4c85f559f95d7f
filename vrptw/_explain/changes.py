"""What each change does to an instance, and how much of it a plan needs."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import replace
from itertools import takewhile
from typing import Any, Literal

import numpy as np

from .._model.check.routes import Legs
from .._model.check.violations import Check
from .._model.travel import RELATIVE_TOLERANCE
from .._model.validation.checks import MAX_MAGNITUDE
from .._variants import edited
from ..instance import Instance, rules_of
from ..solution import Solution
from ..vehicle import Vehicle
from .amounts import least


class Change(ABC):
    """More of it never makes a plan infeasible. An infinite amount lifts the rule."""

    name: Literal["capacity", "lateness", "shift"]
    measure: str | None = None

    def __init__(self, instance: Instance) -> None:
        self.instance = instance

    @abstractmethod
    def applied(self, amount: float) -> Instance: ...

    def to_probe(self, amount: float) -> Instance:
        """One with the same feasible plans, which may give a better bound."""
        return self.applied(amount)

    @abstractmethod
    def why_not(self) -> str | None:
        """Why it would change nothing, if that is so."""

    def need_of(self, plan: Solution, most: float) -> float | None:
        """The least amount with which the plan passes the check, or None if it is above `most`."""
        instance, suspects = self.instance, list(zip(plan.routes, plan.kinds, strict=True))
        legs = plan._legs

        def is_enough(amount: float) -> bool:
            """Later amounts lie above one that failed, so only the routes that failed matter."""
            nonlocal legs, suspects
            faults = Check(rules_of(self.applied(amount)), legs).faults()
            failed = {fault[1] for fault in takewhile(lambda f: f[0] != "unserved", faults)}
            if 0 < len(failed) < len(suspects):
                suspects = [both for index, both in enumerate(suspects) if index in failed]
                legs = Legs(instance, rules_of(instance), *zip(*suspects, strict=True))
            return not failed

        return least(is_enough, most) if is_enough(most) else None


class Capacity(Change):
    """Every vehicle's capacity times one plus the amount, in one measure or in all."""

    name = "capacity"

    def __init__(self, instance: Instance, measure: str | None = None) -> None:
        super().__init__(instance)
        self.measure = measure
        self._grows = np.array([measure in (None, name) for name in instance.measures or [""]])

    def applied(self, amount: float) -> Instance:
        return self._grown(amount, is_floored=False)

    def to_probe(self, amount: float) -> Instance:
        """Whole loads cannot use a fraction of a unit."""
        rules = rules_of(self.instance)
        loads = np.vstack([rules.demand, rules.collect, rules.carried])
        return self._grown(amount, is_floored=(loads % 1 == 0).all(axis=0))

    def why_not(self) -> str | None:
        rules = rules_of(self.instance)
        capacities = np.array([kind.capacity for kind in rules.kinds(0.0) if kind.count])
        is_limited = ((capacities > 0) & (capacities < math.inf) & self._grows).any(axis=0)
        if not is_limited.any():
            return "no vehicle has a capacity"
        loads = rules.demand + rules.collect + np.abs(rules.carried)
        return None if loads[:, is_limited].any() else "there is no load to carry"

    def _grown(self, amount: float, is_floored: Any) -> Instance:
        def grown(capacity: Any) -> Any:
            if capacity is None:
                return None
            values = np.array(capacity, float, ndmin=1)
            values[self._grows & (values > 0)] *= 1 + amount
            values = np.where(is_floored, np.floor(values * (1 + RELATIVE_TOLERANCE)), values)
            return tuple(values.tolist()) if isinstance(capacity, tuple) else values.item()

        instance = self.instance
        if instance.fleet is None:
            return edited(instance, capacity=grown(instance.capacity))
        fleet = [replace(vehicle, capacity=grown(vehicle.capacity)) for vehicle in instance.fleet]
        return edited(instance, fleet=fleet)


class Lateness(Change):
    """Every window of every customer closes later by the amount."""

    name = "lateness"

    def applied(self, amount: float) -> Instance:
        customers = range(self.instance.depots, len(self.instance.ids))
        return self.applied_to(dict.fromkeys(customers, amount))

    def applied_to(self, amounts: dict[int, float]) -> Instance:
        """With an amount for each customer who may be late."""
        windows = self.instance.time_windows.copy()
        windows[list(amounts), 1] += list(amounts.values())
        others = {
            node: [(ready, _later(due, amounts.get(node, 0.0))) for ready, due in own]
            for node, own in self.instance.other_windows.items()
        }
        windows[windows[:, 1] > MAX_MAGNITUDE, 1] = math.inf
        return edited(self.instance, time_windows=windows, other_windows=others)

    def why_not(self) -> str | None:
        instance = self.instance
        closes = np.isfinite(instance.time_windows[instance.depots :, 1]).any()
        return None if closes or instance.other_windows else "no customer's window closes"


class Shift(Change):
    """Every depot closes, and every shift ends, later by the amount. `max_duration` grows by it."""

    name = "shift"

    def applied(self, amount: float) -> Instance:
        def longer(vehicle: Vehicle) -> Vehicle:
            shift, duration = vehicle.shift, vehicle.max_duration
            return replace(
                vehicle,
                shift=None if shift is None else (shift[0], _later(shift[1], amount)),
                max_duration=None if duration is None else duration + amount,
            )

        instance, windows = self.instance, self.instance.time_windows.copy()
        windows[: instance.depots, 1] += amount
        fleet = instance.fleet and [longer(vehicle) for vehicle in instance.fleet]
        return edited(instance, time_windows=windows, fleet=fleet)

    def why_not(self) -> str | None:
        instance = self.instance
        limits = [min(k.latest, k.max_duration) for k in rules_of(instance).kinds(0.0) if k.count]
        if min(*limits, *instance.time_windows[: instance.depots, 1]) < math.inf:
            return None
        return "no depot closes, and no vehicle has a shift's end or a max_duration"


def changes_of(instance: Instance) -> list[Change]:
    measures = instance.measures if len(instance.measures) > 1 else ()
    alone = (Capacity(instance, measure) for measure in measures)
    return [Capacity(instance), Lateness(instance), Shift(instance), *alone]


def _later(time: float, amount: float) -> float:
    return time + amount if time + amount <= MAX_MAGNITUDE else math.inf
