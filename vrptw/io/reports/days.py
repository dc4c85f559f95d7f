"""What the schedules, the maps and the commands all say of a vehicle's day."""

from __future__ import annotations

from collections.abc import Sequence

from ..._model.display.words import counted
from ..._model.fleets import has_costs, kind_name
from ...instance import Instance
from ...solution import Solution, Stop

AT_CUSTOMERS = ("stop", "pickup", "delivery")


def kind_of(solution: Solution, route: int) -> str:
    """Empty where there is one kind, with no name."""
    fleet = solution.instance._rules.fleet
    return kind_name(fleet, solution.kinds[route]) if len(fleet) > 1 else fleet[0].name


def vehicle_label(solution: Solution, route: int, labels: Sequence[str] = ()) -> str:
    """Its number, or what a file calls it, and its kind if that says anything."""
    kind, label = kind_of(solution, route), labels[route] if labels else str(route + 1)
    return f"{label} ({kind})" if kind else label


def shows_cost(instance: Instance) -> bool:
    return instance.objective == "cost" or has_costs(instance._rules.fleet)


def totals(solution: Solution, spec: str = ".2f") -> str:
    cost = f", cost {solution.cost:{spec}}" if shows_cost(solution.instance) else ""
    return f"{counted(solution.num_routes, 'vehicle')}, distance {solution.distance:{spec}}{cost}"


def start_and_end(stops: Sequence[Stop]) -> tuple[Stop, Stop]:
    """A break may stand before the one, or after the other."""
    start, end = (stop for stop in stops if stop.kind in ("start", "end"))
    return start, end
