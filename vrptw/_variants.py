"""Copies of an instance: with other rules, or with only some of its customers."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ._model.stop_rules import RULES_BY_NODE, STOP_ARRAYS
from .instance import Instance, rules_of
from .solution import Solution

_TRAVEL = ("coords", "latlon", "speed", "distance", "duration", "profiles")


def edited(instance: Instance, **rules: Any) -> Instance:
    """As `replace`, but it shares the matrices, which take long to copy and check."""
    no_travel = dict.fromkeys(_TRAVEL) | {"coords": np.zeros((len(instance.ids), 2))}
    travel = {name: getattr(instance, name) for name in _TRAVEL}
    if instance.profiles and (fleet := rules.get("fleet", instance.fleet)):
        travel["fleet"] = tuple(fleet)
        rules["fleet"] = [replace(vehicle, profile=None) for vehicle in fleet]
    copy = instance.replace(**no_travel, **rules)
    vars(copy).update(travel)
    return copy._on_roads(instance._roads)


class Part:
    """An instance without some customers, and the way between its node numbers and the whole's."""

    def __init__(self, whole: Instance, absent: Sequence[int]) -> None:
        self._whole = whole
        self._nodes: list[int] = np.delete(np.arange(len(whole.ids)), list(absent)).tolist()
        self._position = {node: position for position, node in enumerate(self._nodes)}
        self.instance = self._restricted() if absent else whole

    def inward(self, plan: Solution) -> Solution:
        """Of a plan that serves none of the absent."""
        routes = [[self._position[node] for node in route] for route in plan.routes]
        return Solution(self.instance, routes, plan.kinds)

    def outward(self, plan: Solution) -> Solution:
        routes = [[self._nodes[position] for position in route] for route in plan.routes]
        return Solution(self._whole, routes, plan.kinds)

    def _restricted(self) -> Instance:
        whole, nodes, position = self._whole, self._nodes, self._position
        return whole.replace(
            **rows_of(whole, nodes),
            **{one.name: one.for_nodes(nodes) for one in rules_of(whole).functions},
            pairs=[(position[a], position[b]) for a, b in whole.pairs if a in position],
        )


def rows_of(whole: Instance, nodes: Sequence[int]) -> dict[str, Any]:
    """The arguments that have a row for each stop, for these stops. A stop may come twice."""

    def cut(names: Sequence[str], index: Any) -> dict[str, Any]:
        return {n: array[index] for n in names if (array := getattr(whole, n)) is not None}

    def renumbered(values: Mapping[int, Any]) -> dict[int, Any]:
        return {row: values[node] for row, node in enumerate(nodes) if node in values}

    square = np.ix_(nodes, nodes)
    return {
        **cut([rule.name for rule in STOP_ARRAYS], nodes),
        **cut(("distance", "duration"), square),
        "profiles": {
            name: {k: v if k == "traffic" else v[square] for k, v in own.items()}
            for name, own in whole.profiles.items()
        },
        "ids": [whole.ids[node] for node in nodes],
        **{name: renumbered(getattr(whole, name)) for name in RULES_BY_NODE},
    }
