"""Plans as lists of routes: VRPLIB's .sol and SINTEF's text.

Where every kind is counted, route k is vehicle k's, in the order of the fleet.
"""

from __future__ import annotations

import re
from bisect import bisect_left
from datetime import date
from itertools import accumulate

from ..._model.display.words import counted
from ..._model.fleets import kind_name
from ..._model.validation.checks import MAX_CUSTOMERS
from ...errors import InputError
from ...instance import Instance, rules_of
from ...solution import Solution
from ..rows import one_line, shown, to_whole_number

_ROUTE = re.compile(r"route\s*(?:#\s*)?(\d+)\s*:(.*)", re.I)
_OTHER_FORMATS = "use .json, .csv or .xlsx"


def why_no_route_list(instance: Instance) -> str | None:
    """What keeps a list of routes from saying which vehicle drives each, if anything does."""
    counts = [vehicle.count for vehicle in rules_of(instance).fleet]
    if len(counts) > 1 and None in counts:
        return f"a list of routes cannot hold several kinds without counts; {_OTHER_FORMATS}"
    if len(counts) > 1 and sum(filter(None, counts)) > MAX_CUSTOMERS:
        return f"a list of routes cannot hold over {MAX_CUSTOMERS:,} vehicles; {_OTHER_FORMATS}"
    return None


def parse_routes(text: str, instance: Instance) -> tuple[Solution, list[str]]:
    """With each route's number in the file."""
    routes, labels, is_plan = [], [], False
    can_reload = rules_of(instance).has_depot_calls
    first, last = instance.depots, len(instance.ids) - 1
    for number, raw in enumerate(text.split("\n"), 1):
        line, place = raw.strip(), f"line {number}"
        is_plan |= line.lower().startswith(("cost", "solution"))
        if found := _ROUTE.fullmatch(line):
            route = [to_whole_number(word, place) for word in found[2].split()]
            for node in route:
                if not (0 if can_reload else first) <= node <= last:
                    raise InputError(
                        f"{place}: node {node} is not among the customers, "
                        f"which are {first} to {last}"
                    )
            is_plan = True
            if route:
                routes.append(route)
                labels.append((place, found[1]))
        elif re.match(r"route(?![a-z])|\d[\d\s]*$", line, re.I):
            raise InputError(f"{place}: expected a line like 'Route #1: 5 3 7', not {shown(line)}")
    if not is_plan:
        raise InputError("found no line like 'Route #1: 5 3 7', nor the columns vehicle and stop")
    return Solution(instance, routes, _kinds(instance, labels)), [label for _, label in labels]


def _kinds(instance: Instance, labels: list[tuple[str, str]]) -> list[int] | None:
    """From each route's place in the file, and its number."""
    if len(fleet := rules_of(instance).fleet) == 1 or not labels:
        return None
    if reason := why_no_route_list(instance):
        raise InputError(reason)
    lasts = list(accumulate(vehicle.count or 0 for vehicle in fleet))
    places: dict[int, str] = {}
    for place, label in labels:
        vehicle = to_whole_number(label, place)
        if not 1 <= vehicle <= lasts[-1]:
            raise InputError(f"{place}: there is no vehicle {vehicle}; they are 1 to {lasts[-1]}")
        if places.setdefault(vehicle, place) != place:
            raise InputError(f"{place}: vehicle {vehicle} has a route on {places[vehicle]} already")
    return [bisect_left(lasts, vehicle) for vehicle in places]


def format_sol(solution: Solution) -> str:
    return "\n".join([*_route_lines(solution, "Route #{}:"), f"Cost {solution.cost:.2f}", ""])


def format_sintef(solution: Solution) -> str:
    is_costed = rules_of(solution.instance).has_costs
    header = [
        f"Instance name : {one_line(solution.instance.name)}",
        "Authors       : vrptw",
        f"Date          : {date.today().isoformat()}",
        "Reference     : none",
        *[f"Cost          : {solution.cost:.2f}"] * is_costed,
        "Solution",
    ]
    return "\n".join([*header, *_route_lines(solution, "Route {} :"), ""])


def _route_lines(solution: Solution, label: str) -> list[str]:
    fleet = rules_of(solution.instance).fleet
    by_kind: list[list[tuple[int, ...]]] = [[] for _ in fleet]
    for route, kind in zip(solution.routes, solution.kinds, strict=True):
        by_kind[kind].append(route)
    if len(fleet) == 1:  # each vehicle keeps its number; with several kinds, its kind sets that
        by_number = dict(zip(solution.numbers, solution.routes, strict=True))
        by_kind = [[by_number.get(n + 1, ()) for n in range(max(by_number, default=0))]]
    routes: list[tuple[int, ...]] = []
    for kind, own in enumerate(by_kind):
        count = fleet[kind].count or 0
        if len(own) > count and len(fleet) > 1:
            raise InputError(
                f"a list of routes cannot hold {counted(len(own), 'vehicle')} of the kind "
                f"{kind_name(fleet, kind)}, of which the fleet has {count:,}; {_OTHER_FORMATS}"
            )
        routes += own + [()] * (count - len(own) if count <= MAX_CUSTOMERS else 0)
    return [
        " ".join([label.format(number), *map(str, route)]) for number, route in enumerate(routes, 1)
    ]
