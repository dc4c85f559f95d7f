"""The rules beyond the textbook's, laid out for the core."""

from __future__ import annotations

import math
from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from .._model.quantiles import median
from .._model.rules import Kind
from .._model.travel import Floats, Integers
from ..instance import Instance

if TYPE_CHECKING:
    from collections.abc import Iterable

# The search allows this share of the check's tolerance.
TOLERANCE = 0.5


class RuledModel:
    """`nodes` lists the instance's nodes that take part: a depot, and then customers.

    Vehicles that differ only in name and count become one kind, unless `keeps_kinds`.
    """

    ends: Floats
    choices: Floats
    profiles: dict[str, tuple[Floats | None, Floats | None]]  # distances and durations

    def __init__(self, instance: Instance, nodes: Integers, keeps_kinds: bool) -> None:
        self._instance, self._nodes, rules = instance, nodes, instance._rules
        self._group_kinds(keeps_kinds)
        #: The rows of the matrices are the nodes, the other depots and, if need be, anywhere.
        self.rows = np.concatenate([nodes, np.arange(1, instance.depots)])
        is_open = any(min(kind.start, kind.end) < 0 for kind in self.kinds)
        self.anywhere = len(self.rows) if is_open else -1
        self.places = len(self.rows) + is_open

        demand, collect, carried = (a[nodes] for a in (rules.demand, rules.collect, rules.carried))
        measures, scales = _scaled_measures(demand + collect + np.abs(carried), self.kinds)
        amounts = np.stack([demand, collect - demand + carried, carried], axis=2)
        self.amounts = np.ascontiguousarray(amounts[:, measures] * scales[:, None])
        self.capacities = np.full((len(self.kinds), max(2, len(measures))), np.inf)
        self.capacities[:, : len(measures)] = [k.capacity[measures] * scales for k in self.kinds]
        allowed = rules.allowed[[group[0] for group in self.groups]][:, nodes]
        self.allowed = np.ascontiguousarray(allowed, np.uint8)
        self.release = rules.release[nodes]
        self.priority = _whole_numbers(rules.ranked_priority[nodes])
        late_cost = np.nan_to_num(rules.late_cost, nan=-1.0)
        self.terms = np.column_stack([rules.promises(TOLERANCE), late_cost, rules.prize])[nodes]
        self.has_prizes = bool(rules.is_optional[nodes].any())
        #: The setups that a route may save. The others are part of the service.
        self.setup = (rules.setup_time - (rules.setups.certain if rules.setups else 0.0))[nodes]
        self.addresses, self.addresses_by_time = None, False
        if rules.setups is not None and self.setup.any():
            self.addresses = np.append(rules.setups.addresses[self.rows], -1).astype(np.intc)
            self.addresses_by_time = rules.setups.matrix is not None

        position = np.zeros(len(rules.partner) + 1, np.intp)  # the last stands for no partner
        position[nodes] = np.arange(len(nodes))
        self.partner = position[rules.partner[nodes]] * np.where(rules.is_pickup[nodes], 1, -1)
        self._windows = {
            int(position[node]): windows
            for node, windows in rules.all_windows(TOLERANCE).items()
            if position[node]
        }

    def horizon(self, ready: Floats, longest_leg: float) -> float:
        """No route that drives only on roads needs to end later than this."""
        rules, depots = self._instance._rules, self._instance.depots
        service = rules.service_time + rules.setup_time
        pauses = [pause for kind in self.kinds for pause in kind.breaks]
        openings = [
            float(ready.max()),
            float(self.release.max()),
            *(kind.earliest for kind in self.kinds),
            *(windows[-1][0] for windows in self._windows.values()),
            *(earliest for _, earliest, _ in pauses),
        ]
        drive = longest_leg / min(kind.speed_factor for kind in self.kinds)
        work = service[self._nodes].sum() + len(self._nodes) * (service[:depots].max() + 2 * drive)
        return max(openings) + float(work) + sum(length for length, _, _ in pauses) + 1

    def set_times(self, ready: Floats, due: Floats, horizon: float) -> None:
        """By the instance's nodes. The due times must be finite."""
        service, nodes = self._instance._rules.least_service, self._nodes
        counts = np.ones(len(nodes), np.intp)
        counts[list(self._windows)] = [len(windows) for windows in self._windows.values()]
        self.first_choice = np.concatenate([[0], counts.cumsum()]).astype(np.intc)
        spans = np.column_stack([service[nodes], np.zeros(len(nodes)), ready[nodes], due[nodes]])
        self.choices = spans.repeat(counts, axis=0)
        for node, windows in self._windows.items():
            rows = slice(*self.first_choice[node : node + 2])
            self.choices[rows, 2:] = np.minimum(windows, horizon)

        def site(depot: int, opens: float, closes: float, loads: bool) -> list[float]:
            if depot < 0:
                return [0, 0, 0, opens, closes, 0, 0, self.anywhere, 0]
            window = max(opens, ready[depot]), min(closes, due[depot])
            place = len(nodes) + depot - 1 if depot else 0
            return [*self._instance._points[depot], *window, service[depot] * loads, 0, place, 0]

        self.ends = np.array(
            [
                site(depot, kind.earliest, min(kind.latest, horizon), loads)
                for kind in self.kinds
                for depot, loads in ((kind.start, True), (kind.end, False))
            ]
        )
        # One row more, so that the array is never empty.
        self.breaks = np.array(
            [*(pause for kind in self.kinds for pause in kind.breaks), [0.0] * 3]
        )

    def kinds_for_each(self) -> Integers:
        """By node: how many kinds have its skills, and room for it alone."""
        loads = np.maximum(self.amounts[:, :, 0], self.amounts[:, :, 1])
        capacities = self.capacities[:, : loads.shape[1]]
        fits = np.array([(loads <= capacity).all(axis=1) for capacity in capacities])
        return np.asarray(np.sum(self.allowed & fits, axis=0))

    def vehicles_for(self, kinds: Iterable[int], wishes: Iterable[int]) -> list[int]:
        """Each route's index in the fleet: the one wished for, where that is alike and free."""
        used = Counter[int]()
        counts = [kind.count for kind in self._instance._rules.kinds(TOLERANCE)]
        routes, chosen = list(zip(kinds, wishes, strict=True)), []
        for kind, wish in routes:
            is_granted = wish in self.groups[kind] and used[wish] < counts[wish]
            chosen.append(wish if is_granted else -1)
            used[wish] += is_granted
        for index, (kind, _) in enumerate(routes):
            if chosen[index] < 0:
                chosen[index] = next(v for v in self.groups[kind] if used[v] < counts[v])
                used[chosen[index]] += 1
        return chosen

    def _group_kinds(self, keeps_kinds: bool) -> None:
        rules, groups = self._instance._rules, dict[object, list[int]]()
        kinds = rules.kinds(TOLERANCE)
        for index, kind in enumerate(kinds):
            traits = kind._replace(count=0, capacity=kind.capacity.tobytes())  # type: ignore[arg-type]
            key = index if keeps_kinds else (traits, rules.allowed[index].tobytes())
            if kind.count:
                groups.setdefault(key, []).append(index)
        #: For each of the core's kinds, the indices in the fleet that it stands for.
        self.groups = list(groups.values()) or [[0]]
        self.kinds = [
            kinds[group[0]]._replace(count=sum(kinds[index].count for index in group))
            for group in self.groups
        ]


def _scaled_measures(amounts: Floats, kinds: list[Kind]) -> tuple[Integers, Floats]:
    """Those that can bind, tightest first, and powers of two that bring them to about 1."""
    totals, capacities = amounts.sum(axis=0), np.array([kind.capacity for kind in kinds])
    typical = median(capacities)
    tightness = np.divide(totals, typical, out=np.full(len(totals), 1e300), where=typical > 0)
    measures = np.argsort(-tightness, kind="stable")
    can_bind = (totals > capacities.min(axis=0))[measures]
    measures = measures[can_bind] if can_bind.any() else measures[:1]
    exponents = np.frexp(totals[measures] / len(amounts))[1]
    return measures, np.ldexp(1.0, -np.clip(exponents, -900, 900))


def _whole_numbers(priority: Floats) -> Floats:
    """In proportion, and small enough for exact sums. What is above 0 stays so."""
    total = float(priority.sum())
    if total < 2**52 and np.array_equal(priority, priority.round()):
        return priority
    scale = 10.0 ** min(300, 14 - math.ceil(math.log10(total)))
    return np.maximum((priority * scale).round(), priority > 0)
