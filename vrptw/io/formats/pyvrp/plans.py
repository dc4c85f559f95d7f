"""A plan of ours as PyVRP's `Solution`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any

import numpy as np

from ...._model.display.words import listed
from ....errors import InputError
from ....instance import Instance, refuse_under_way
from ....result import Result
from ....solution import Solution
from .fields import data_of
from .nodes import Node, Nodes
from .problems import instance_of

if TYPE_CHECKING:
    import pyvrp

# These neither let a plan do more than the model allows, nor change what it costs.
_HARMLESS = ("name", "notes", "details", "coords", "clock", "vehicles", "objective", "route_rule")


def to_pyvrp(plan: Solution | Result, model: pyvrp.Model | pyvrp.ProblemData) -> pyvrp.Solution:
    """A plan as PyVRP's ``Solution``. If it is feasible, it is so there, and at the same cost.

    Parameters
    ----------
    plan
        A plan or a result for the instance that `read` made of `model`. It need not be feasible.
    model
        PyVRP's ``Model`` or ``ProblemData``.

    Raises
    ------
    InputError
        If the plan is for other data, or PyVRP cannot hold it, as when a stop is served twice.
    ImportError
        Without PyVRP.
    """
    import pyvrp

    solution = plan.solution if isinstance(plan, Result) else plan
    if not isinstance(solution, Solution):
        given = f"{type(plan).__module__}.{type(plan).__name__}".removeprefix("builtins.")
        raise InputError(f"expected a Result or Solution of vrptw, not {given}")
    refuse_under_way(solution.instance, "to_pyvrp")
    data = data_of(model)
    nodes = Nodes(data)
    _refuse_other_data(solution.instance, instance_of(data, nodes))
    for fault in solution.violations:
        if fault.kind == "bad_reload":  # PyVRP lets a reload at the wrong depot pass as feasible
            raise InputError(f"PyVRP cannot hold this plan: {fault}")
    has_groups = any(len(node.indices) > 1 for node in nodes.all)
    lines = (line for day in solution.schedule for line in day) if has_groups else ()
    starts = {line.node: line.start for line in lines}

    def activity(row: int) -> pyvrp.Activity:
        node = nodes.all[row]
        return pyvrp.Activity(getattr(pyvrp.ActivityType, node.role), _index(node, starts.get(row)))

    days = zip(solution.routes, solution.kinds, strict=True)
    try:
        routes = [pyvrp.Route(data, list(map(activity, route)), kind) for route, kind in days]
        return pyvrp.Solution(data, routes)
    except (ValueError, RuntimeError) as error:
        raise InputError(f"PyVRP cannot hold this plan: {error}") from None


def _index(node: Node, start: float | None) -> int:
    """Of a group, the client in whose window the service starts, or else the nearest."""
    if start is None:
        return node.indices[0]
    misses = [max(early - start, start - late, 0) for early, late in node.windows]
    return node.indices[misses.index(min(misses))]


def _refuse_other_data(own: Instance, expected: Instance) -> None:
    names = [field.name for field in fields(Instance) if field.name not in _HARMLESS]
    if unlike := [n for n in names if not _are_same(getattr(own, n), getattr(expected, n))]:
        raise InputError(
            f"the plan is for other data: its instance and the model differ in {listed(unlike)}; "
            "to take its routes as they are, pass Solution(read(model), plan.routes, plan.kinds)"
        )


def _are_same(one: Any, other: Any) -> bool:
    if isinstance(one, Mapping) and isinstance(other, Mapping):
        return one.keys() == other.keys() and all(_are_same(one[key], other[key]) for key in one)
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return np.array_equal(one, other)
    return bool(one == other)
