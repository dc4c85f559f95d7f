"""What a result says where an input had less effect than its user may expect."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .._model.display.words import counted
from ..instance import rules_of
from ..solution import Solution


def notes_on(solution: Solution, by_cost: bool, missing: int) -> Iterator[str]:
    """`missing` counts the stops that are left out with no proof that they must be."""
    instance = solution.instance
    rules = rules_of(instance)
    if instance.vehicles is not None and solution.num_routes > instance.vehicles:
        yield (
            f"the plan needs {counted(solution.num_routes, 'vehicle')}, but the instance "
            f"allows {instance.vehicles:,}; max_vehicles (--max-vehicles) enforces a limit"
        )
    has_unpriced_lateness = np.isnan(rules.late_cost[rules.max_late > 0]).any()
    if by_cost and rules_of(instance).progress is None and has_unpriced_lateness:
        yield (
            "lateness without a price is used only to serve more stops, and never to lower the "
            "cost or to save a vehicle; late_cost (--late-cost) gives it a price"
        )
    if rules.priority[rules.is_optional].any():
        yield "a stop with a prize is served where that pays, whatever its priority"
    if missing and rules.route_rule is not None and solution.num_routes:
        yield (
            f"route_rule may be why the plan leaves out {counted(missing, 'stop')}; it is asked "
            "about incomplete routes too, so a rule such as a least load must be a route_cost"
        )
