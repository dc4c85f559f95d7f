"""A plan to start from, which may have been made for another instance."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence

from .._core.routes.ranking import Score
from .._matching import moved, nodes_of, with_vehicles
from .._model.display.words import counted
from ..errors import InputError
from ..instance import Instance, rules_of
from ..result import Result
from ..solution import Solution
from ..vehicle import Vehicle
from .model import Tour
from .options import Initial
from .record import Record, faults_of


def initial_solution(instance: Instance, initial: Initial, notes: list[str]) -> Solution:
    """Stops are matched by id, and vehicles by name. Customers that are gone get a note."""
    if isinstance(initial, Result):
        initial = initial.solution
    if isinstance(initial, str | os.PathLike):
        raise InputError("initial must be a plan, not a path; read_solution() opens a file")
    if isinstance(initial, Solution):
        return _carried_over(initial, instance, notes)
    if hasattr(initial, "columns") or isinstance(initial, Mapping):
        from ..io.plans import read_plan

        return read_plan(initial, instance, notes)
    if hasattr(initial, "solution"):
        raise InputError(f"to start from this {type(initial).__name__}, pass its .solution")
    try:
        routes = [route if isinstance(route, str) else list(route) for route in initial]
    except TypeError as error:
        raise InputError(f"initial must be a plan, or a list of routes: {error}") from None
    if any(isinstance(route, str) for route in routes):
        raise InputError("initial must be a list of routes, each of them a list of stops")
    return with_vehicles(instance, nodes_of(instance, routes, notes), [None] * len(routes))


def adopted(initial: Solution, record: Record, notes: list[str]) -> tuple[Score, Tour] | None:
    """Unless it needs repair, which gets a note."""
    model = record.model
    model.stay_close_to(initial)
    faults = faults_of(initial)
    if not faults and model.ruled is not None:
        # The core holds no reload at the very start or end of a route.
        initial = model.solution_of(model.tour_for(initial))
        faults = faults_of(initial)
    missing = record.count_missing(initial) if record.stage == "fleet" else 0
    if not (faults or missing):
        return record.scored(initial)
    if rules_of(initial.instance).progress is not None:
        return None  # which is to be expected
    if faults:
        more = f", and {len(faults) - 1:,} more" if len(faults) > 1 else ""
        notes.append(f"the initial plan was infeasible, and needed repair: {faults[0]}{more}")
    else:
        notes.append(f"the initial plan left out {counted(missing, 'customer')}, and needed repair")
    return None


def _carried_over(plan: Solution, instance: Instance, notes: list[str]) -> Solution:
    old = plan.instance
    if old is instance:
        return plan
    if rules_of(instance).progress is not None and old.ids == instance.ids:
        return moved(plan, instance)
    routes = nodes_of(instance, [[old.ids[node] for node in route] for route in plan.routes], notes)
    was, fleet = rules_of(old).fleet, rules_of(instance).fleet
    successors = {kind: _successor(kind, was, fleet) for kind in set(plan.kinds)}
    return with_vehicles(instance, routes, [successors[kind] for kind in plan.kinds])


def _successor(kind: int, was: Sequence[Vehicle], fleet: Sequence[Vehicle]) -> int | None:
    """By its name, or else by its rules, or else by its place in a list of the same names."""
    vehicle = was[kind]
    if fleet[kind : kind + 1] == was[kind : kind + 1]:
        return kind
    namesakes = [index for index, other in enumerate(fleet) if other.name == vehicle.name]
    equals = [index for index in namesakes if fleet[index] == vehicle]
    for matches in (namesakes if vehicle.name else [], equals):
        if len(matches) == 1:
            return matches[0]
    return kind if [one.name for one in was] == [one.name for one in fleet] else None
