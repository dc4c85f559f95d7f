"""What a route costs, by its parts."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ..display.lines import Line, on_duty
from ..rules import Rules
from .routes import Route

#: Those of a route. A plan also has the prizes of the stops that it leaves out.
_ROUTE_PARTS = ("fixed", "distance", "driving", "duration", "overtime", "lateness")


def parts_in_use(rules: Rules) -> tuple[str, ...]:
    return _ROUTE_PARTS if rules.route_cost is None else (*_ROUTE_PARTS, "route_cost")


def needs_timetables(rules: Rules) -> bool:
    is_driving_priced = rules.has_traffic and any(v.driving_cost for v in rules.fleet)
    return "late_cost" in rules.in_use or rules.has_wages or is_driving_priced


def driving_of(rules: Rules, route: Route, lines: Sequence[Line]) -> float:
    """In the traffic of its timetable, if it has one."""
    has_traffic = lines and rules.kinds(0.0)[route.kind].traffic
    return math.fsum((line.driving for line in lines) if has_traffic else route.durations)


def costs_of(rules: Rules, route: Route, lines: Sequence[Line]) -> dict[str, float]:
    """`lines` is its timetable, which may be left empty unless the rules need it."""
    kind, duty = rules.kinds(0.0)[route.kind], lines[on_duty(lines)] if lines else ()
    day = duty[-1].start - duty[0].start if duty else 0.0
    overtime = day - kind.overtime_after if day > kind.overtime_after else 0.0
    late = [(rules.late_cost[line.node], line.late) for line in lines if line.late]
    parts = (
        kind.fixed_cost,
        _price(kind.distance_cost, math.fsum(route.distances)),
        _price(kind.driving_cost, driving_of(rules, route, lines)),
        _price(kind.duration_cost, day),
        _price(kind.overtime_cost, overtime),
        math.fsum(_price(rate, time) for rate, time in late),
        *([] if rules.route_cost is None else [rules.route_cost(route.stops, route.kind)]),
    )
    return dict(zip(parts_in_use(rules), parts, strict=True))


def _price(rate: float, amount: float) -> float:
    """A missing road is infinite, and 0 times that is not a number. Nor is no price."""
    return float(rate * amount) if rate > 0 else 0.0
