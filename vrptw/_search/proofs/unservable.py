"""Who provably cannot be served."""

from __future__ import annotations

import numpy as np

from ..._model import travel
from ..._model.display.words import counted
from ..._model.rules import Rules
from ..._model.travel import Integers
from ...errors import Unservable, UnservableError
from ...instance import Instance, rules_of
from .obstacles import Cause, Finding, Obstacles
from .shortest_paths import DirectLegs, ShortestPaths


def find_unservable(instance: Instance) -> tuple[Unservable, ...]:
    """In the order of the nodes, with both ends of a pair."""
    if not (found := _findings(instance)):
        return ()
    from .reasons import explained  # only now are words needed

    # The margin is blamed only for those who could be served without it.
    true = instance._with_margin(0.0)
    anyway = _findings(true) if instance._margin else found
    customers: list[Unservable] = []
    for request, finding in found.items():
        if request in anyway:
            customers += explained(rules_of(true), anyway[request])
        else:
            customers += explained(rules_of(instance), finding)
    return tuple(sorted(customers, key=lambda customer: customer.node))


def refusal(instance: Instance, customers: tuple[Unservable, ...]) -> UnservableError:
    place = f"{instance.name}: " if instance.name else ""
    is_proven = all(customer.reason != "route_rule" for customer in customers)
    advice = "A rule that only complete routes can meet, such as a least load, goes in route_cost."
    who = counted(len(customers), "customer")
    lines = [
        f"{place}{who} cannot be served{' by any plan' * is_proven}:",
        *(f"  {customer.message}" for customer in customers),
        *([] if is_proven else [advice]),
        "Change the data, or plan the others with allow_unserved (--allow-unserved).",
    ]
    return UnservableError("\n".join(lines), customers)


def _findings(instance: Instance) -> dict[int, Finding]:
    rules = rules_of(instance)
    requests = np.flatnonzero((rules.partner < 0) | rules.is_pickup)[rules.depots :]
    found = _blocked(rules, requests, DirectLegs(instance))
    doubtful = [node for node, finding in found.items() if finding.cause > Cause.RELEASE]
    if doubtful and not travel.is_metric(instance):  # a detour may do what the direct way cannot
        found = {node: finding for node, finding in found.items() if finding.cause <= Cause.RELEASE}
        found |= _blocked(rules, np.array(doubtful), ShortestPaths(instance))
    return found


def _blocked(rules: Rules, requests: Integers, paths: DirectLegs) -> dict[int, Finding]:
    """Those that every kind fails, by their first stop."""
    obstacles, size = Obstacles(rules, type(paths) is DirectLegs), len(rules.ids)
    # Of the kind that has come closest: it failed the latest test, by the least.
    causes, kinds, nodes = np.zeros((3, size), np.intp)
    values, excesses = np.zeros((2, size))
    for kind, vehicle in enumerate(rules.fleet):
        if vehicle.count == 0 or len(requests) == 0:
            continue
        is_open = np.ones(len(requests), bool)
        for test in obstacles.tests(kind, requests, paths, is_open):
            has_failed = is_open & ((test.value > test.limit) | np.isinf(test.value))
            if not has_failed.any():
                continue
            failed = np.flatnonzero(has_failed)
            value, limit = np.broadcast_arrays(test.value, test.limit)
            is_open[failed] = False
            excess = value[failed] - np.where(np.isinf(limit[failed]), 0.0, limit[failed])
            before = causes[requests[failed]]
            is_closer = (before == test.cause) & (excess < excesses[requests[failed]])
            is_closer |= before < test.cause
            rows, at = failed[is_closer], requests[failed[is_closer]]
            causes[at], kinds[at], nodes[at] = test.cause, kind, test.node[rows]
            values[at], excesses[at] = value[rows], excess[is_closer]
        requests = requests[~is_open]
    return {
        at: Finding(Cause(causes[at]), int(kinds[at]), int(nodes[at]), float(values[at]))
        for at in requests.tolist()
    }
