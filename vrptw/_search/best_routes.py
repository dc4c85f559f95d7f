"""Cutting a plan down to fewer vehicles."""

from __future__ import annotations

from ..instance import rules_of
from ..solution import Solution


def best_routes(plan: Solution, count: int, by_priority: bool = True) -> Solution:
    """At most this many: by priority, and then by the number of stops that have no prize."""
    if plan.num_routes <= count:
        return plan
    rules = rules_of(plan.instance)

    def worth(index: int) -> tuple[float, int]:
        stops = [node for node in plan.routes[index] if node >= rules.depots]
        stops = [node for node in stops if not rules.is_optional[node]]
        return float(rules.priority[stops].sum()) * by_priority, len(stops)

    kept = sorted(range(plan.num_routes), key=worth, reverse=True)[: max(count, 0)]
    return Solution(plan.instance, [plan.routes[i] for i in kept], [plan.kinds[i] for i in kept])
