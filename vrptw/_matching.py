"""Fitting routes to an instance that may have changed. The readers and the search share this."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile
from typing import Any

from ._model.check.violations import Check
from ._model.display.words import counted, listed
from .instance import Instance, rules_of
from .solution import Solution


def nodes_of(
    instance: Instance, routes: Sequence[Sequence[Any]], notes: list[str]
) -> list[list[Any]]:
    """Text is an id, and anything else a node number. A route of ids may name its depots."""
    nodes = {name: node for node, name in enumerate(instance.ids)}
    named = [stop for route in routes for stop in route if isinstance(stop, str)]
    note_absent([name for name in named if name not in nodes], notes)
    can_reload = rules_of(instance).has_depot_calls
    tips = {node for kind in rules_of(instance).kinds(0.0) if kind.must_tip for node in kind.bases}

    def converted(route: Sequence[Any]) -> Iterable[Any]:
        """A depot is a reload only between two stops that are still there, or a last call."""
        reload, last_call, has_begun = None, None, False
        for stop in route:
            if isinstance(stop, str):
                if (stop := nodes.get(stop)) is None:
                    continue
                if stop < instance.depots:
                    reload = stop if can_reload and has_begun else None
                    last_call = reload if stop in tips else last_call
                    continue
            if reload is not None:
                yield reload
            yield stop
            reload, last_call, has_begun = None, None, True
        if last_call is not None:
            yield last_call

    return [list(converted(route)) for route in routes]


def note_absent(stops: Iterable[str], notes: list[str]) -> None:
    if absent := list(dict.fromkeys(stops)):
        notes.append(
            f"the initial plan has {counted(len(absent), 'stop')} that the instance does not, "
            f"now left out: {listed(absent)}"
        )


def with_vehicles(
    instance: Instance, routes: Sequence[Sequence[int]], kinds: Sequence[int | None]
) -> Solution:
    """A route of no known kind gets the cheapest idle vehicle that can drive it, if any can."""
    fleet = rules_of(instance).kinds(0.0)
    if len(fleet) == 1:
        return Solution(instance, routes)
    used = Counter(kind for route, kind in zip(routes, kinds, strict=True) if route)
    chosen = []

    def merit(route: Sequence[int], kind: int) -> tuple[bool, int, float]:
        alone = Solution(instance, [route], [kind])
        faults = Check(rules_of(instance), alone._legs).faults()
        broken = sum(1 for _ in takewhile(lambda fault: fault[0] != "unserved", faults))
        return used[kind] >= fleet[kind].count, broken, alone.cost

    for route, kind in zip(routes, kinds, strict=True):
        if kind is None:
            kind = min(range(len(fleet)), key=lambda other: merit(route, other))
            used[kind] += bool(route)
        chosen.append(kind)
    return Solution(instance, routes, chosen)


def moved(plan: Solution, instance: Instance) -> Solution:
    """To an instance with the same nodes and kinds."""
    if plan.instance is instance:
        return plan
    return Solution(instance, plan.routes, plan.kinds, plan.numbers)
