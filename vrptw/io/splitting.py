"""Orders that no vehicle can carry, cut into full loads and a remainder."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from .._model.display.words import counted
from .._model.travel import Floats
from .._model.validation.checks import check_matrix_size, check_size
from .._variants import rows_of
from ..errors import InputError
from ..instance import Instance, rules_of

# More suggest that the load and the capacity have different units.
_MOST_PARTS = 100
_SHARED = ("service_time", "prize")


def with_split_orders(instance: Instance, may_split: Sequence[bool]) -> Instance:
    """`may_split` is by node. Either end speaks for a pair."""
    if instance._provenance.vroom is not None:
        raise InputError("split (--split) is not for VROOM's problems: its answer has whole jobs")
    rules, shares = rules_of(instance), dict[int, tuple[Floats, Floats]]()
    loads = np.maximum(rules.demand, rules.collect) + abs(rules.carried)
    for node, capacity in _too_heavy(instance, loads, np.array(may_split, bool)).items():
        full = float((capacity[loads[node] > 0] / loads[node][loads[node] > 0]).min())
        count = math.ceil(1 / full - 1e-9)
        if count > _MOST_PARTS:
            raise InputError(
                f"customer {instance.ids[node]} would be split into {count:,} loads, and the limit "
                f"is {_MOST_PARTS}; do its load and the capacity have the same unit?"
            )
        shares[node] = np.array([full] * (count - 1) + [1 - full * (count - 1)]), capacity
    return _in_parts(instance, shares) if shares else instance


def _too_heavy(instance: Instance, loads: Floats, may_split: Any) -> dict[int, Floats]:
    """By node, the capacity of the vehicle that may take the most of it at once."""
    rules = rules_of(instance)
    may_split[rules.partner[may_split & (rules.partner >= 0)]] = True
    capacities = np.array([np.broadcast_to(k.capacity, loads.shape[1]) for k in rules.kinds(0.0)])
    best, most = np.zeros(len(loads), np.intp), np.zeros(len(loads))
    for kind, vehicle in enumerate(rules.fleet):
        share = np.divide(capacities[kind], loads, where=loads > 0, out=np.ones(loads.shape))
        share = share.min(axis=1) * rules.allowed[kind] * (vehicle.count != 0)
        best, most = np.where(share > most, kind, best), np.maximum(share, most)
    nodes = np.flatnonzero(may_split & (most > 0) & (most < 1 - 1e-12))
    return {int(node): np.minimum(capacities[best[node]], loads[node]) for node in nodes}


def _in_parts(whole: Instance, shares: dict[int, tuple[Floats, Floats]]) -> Instance:
    counts = [len(shares[node][0]) if node in shares else 1 for node in range(len(whole.ids))]
    firsts = [0, *accumulate(counts)]
    check_size(firsts[-1])
    if whole.distance is not None or whole.duration is not None:
        check_matrix_size(firsts[-1])
    nodes: list[int] = np.repeat(np.arange(len(counts)), counts).tolist()
    arguments = rows_of(whole, nodes)
    for node, (own, capacity) in shares.items():
        rows = slice(firsts[node], firsts[node + 1])
        arguments["ids"][rows] = [
            f"{whole.ids[node]} ({part + 1}/{len(own)})" for part in range(len(own))
        ]
        for name in {*_SHARED} & arguments.keys():
            arguments[name][rows] *= own
        for name in {"demand", "collect"} & arguments.keys():
            loads = arguments[name].reshape(len(nodes), -1)
            # Rounded, so that a remainder of 700 is not 699.9999999999995.
            parts = [[float(f"{x:.12g}") for x in row] for row in loads[rows] * own[:, None]]
            loads[rows] = np.minimum(parts, capacity)
    orders = counted(sum(not rules_of(whole).carried[node].min() < 0 for node in shares), "order")
    return whole.replace(
        **arguments,
        pairs=[(firsts[a] + n, firsts[b] + n) for a, b in whole.pairs for n in range(counts[a])],
        details={title: [texts[node] for node in nodes] for title, texts in whole.details.items()},
        notes=(*whole.notes, f"split {orders} that no vehicle can carry"),
    )._on_roads(whole._roads)
