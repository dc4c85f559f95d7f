"""What the schedules, the maps and the commands all say of a vehicle's day."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ..._model.display.lines import on_duty
from ..._model.display.words import counted
from ..._model.fleets import ANYWHERE, ends_of, kind_name
from ..._model.travel import is_straight
from ...instance import Instance, rules_of
from ...solution import Solution, Stop, Violation

AT_CUSTOMERS = ("stop", "pickup", "delivery")


def kind_of(solution: Solution, route: int) -> str:
    """Empty where there is one kind, with no name."""
    fleet = rules_of(solution.instance).fleet
    return kind_name(fleet, solution.kinds[route]) if len(fleet) > 1 else fleet[0].name


def vehicle_label(solution: Solution, route: int, labels: Sequence[str] = ()) -> str:
    """Its number, or what a file calls it, and its kind if that says anything."""
    kind, label = (
        kind_of(solution, route),
        labels[route] if labels else str(solution.numbers[route]),
    )
    return f"{label} ({kind})" if kind else label


def shows_cost(instance: Instance) -> bool:
    return instance.objective == "cost" or rules_of(instance).has_costs


def totals(solution: Solution, spec: str = ".2f") -> str:
    cost = f", cost {solution.cost:{spec}}" if shows_cost(solution.instance) else ""
    return f"{counted(solution.num_routes, 'vehicle')}, distance {solution.distance:{spec}}{cost}"


def ends_of_route(solution: Solution, route: int) -> tuple[int, int]:
    """A withdrawn vehicle ends anywhere."""
    start, end = ends_of(rules_of(solution.instance).fleet[solution.kinds[route]])
    past = solution._legs.route(route).past
    return start, ANYWHERE if past and past.is_withdrawn else end


def path_of(solution: Solution, route: int) -> list[int]:
    """Its nodes from its start to its end, without one that is anywhere."""
    start, end = ends_of_route(solution, route)
    return [node for node in (start, *solution.routes[route], end) if node != ANYWHERE]


def start_and_end(stops: Sequence[Stop]) -> tuple[Stop, Stop]:
    start, *_, end = working_day(stops)
    return start, end


def working_day(stops: Sequence[Stop]) -> Sequence[Stop]:
    """Without the breaks before the start, which are no use to a driver."""
    return stops[on_duty(stops)]


def activities_of(solution: Solution, route: int) -> list[str]:
    """Each line's kind, but "unload" for a last call at a depot, where nothing is loaded."""
    kinds: list[str] = [stop.kind for stop in solution.schedule[route]]
    if solution._legs.route(route).ends_with_a_call:
        kinds[max(place for place, kind in enumerate(kinds) if kind == "reload")] = "unload"
    return kinds


def vehicle_details(solution: Solution, route: int) -> Mapping[str, str]:
    return rules_of(solution.instance).fleet[solution.kinds[route]].details


def status_for_driver(line: Mapping[str, Any]) -> str:
    """Of a row of `schedule_columns`, after `replan`. Where a load is concerns only the planner."""
    status = line["status"] or ""
    return "" if "on board" in status else status


def needs_text(instance: Instance, node: int) -> str:
    return ", ".join(sorted(rules_of(instance).needs.get(node, ())))


def is_in_km(instance: Instance) -> bool:
    """The unit of a matrix that the user gave is unknown."""
    return is_straight(instance) or bool(instance._roads and instance._roads["in_km"])


def broken_rules(solution: Solution) -> list[Violation]:
    """Every output has its own place for the stops that are unserved."""
    return [fault for fault in solution.violations if fault.kind != "unserved"]
