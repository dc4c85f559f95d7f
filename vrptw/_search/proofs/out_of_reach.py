"""Who provably cannot be served any more, in a day that is under way."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..._model import travel
from ..._model.display.words import number_text
from ..._model.fleets import ANYWHERE
from ..._model.kinds import Kind
from ..._model.travel import Floats
from ...errors import Unservable
from ...instance import Instance, rules_of
from ..vehicles_left import counts_left, idle_kind, old_vehicles
from .unservable import find_unservable

# In minutes. A file has its clock times to the nearest second.
_ROUNDING = 2 / 60


def beyond_reach(instance: Instance) -> tuple[Unservable, ...]:
    """In the order of the nodes, with both ends of a pair unless one is done."""
    rules = rules_of(instance)
    progress = rules.progress
    assert progress is not None
    tied, fixed = progress.tied(), progress.fixed()
    # What is on board has been loaded, whatever the rules said of that.
    anyway = find_unservable(instance._with(_progress=None))
    found = {one.node: one for one in anyway if one.node not in tied}
    earliest, due = _earliest_starts(instance), rules.windows(1.0)[1]
    for node in np.flatnonzero((earliest > due) | np.isinf(earliest)).tolist():
        if node >= rules.depots and node not in fixed and node not in found:
            found[node] = _explained(instance, node, float(earliest[node]), tied.get(node))
    found = dict(_overdue_rides(instance, earliest)) | found
    for node, one in list(found.items()):
        if (partner := int(rules.partner[node])) >= 0 and partner not in (*fixed, *found):
            text = f"{rules.stop_name(partner)} is in a pair with {one.id}, which cannot be served"
            found[partner] = Unservable(
                partner, rules.ids[partner], one.reason, one.value, one.limit, text
            )
    return tuple(found[node] for node in sorted(found))


def _overdue_rides(instance: Instance, earliest: Floats) -> Iterator[tuple[int, Unservable]]:
    """The pairs that are on board, and cannot be delivered within their `max_ride` any more."""
    rules = rules_of(instance)
    assert rules.progress is not None
    fixed = rules.progress.fixed()
    for pickup, node in rules.pairs:
        if pickup in fixed and node not in fixed and earliest[node] < math.inf:
            ride = float(earliest[node]) + rules.origin - fixed[pickup].departure
            if ride > (limit := float(rules.max_ride[node])) + _ROUNDING * bool(rules.clock) + 1e-6:
                text = f"{rules.stop_name(node)}: its load is on board, and would be for at least "
                text += f"{number_text(round(ride, 2))}, above its max_ride of {number_text(limit)}"
                yield node, Unservable(node, rules.ids[node], "long_ride", ride, limit, text)


def _earliest_starts(instance: Instance) -> Floats:
    """By node, on any vehicle that may serve it. Infinite if there is none."""
    rules = rules_of(instance)
    progress = rules.progress
    assert progress is not None
    earliest = np.full(len(rules.ids), math.inf)
    for old in old_vehicles(instance, 1.0):
        np.minimum(earliest, _arrivals(instance, old.kind), out=earliest, where=old.allowed > 0)
    is_free = ~np.isin(np.arange(len(earliest)), list(progress.tied()))
    for index, count in enumerate(counts_left(instance)):
        if (kind := idle_kind(instance, index, count, 1.0)).count:
            where = rules.allowed[index] & is_free
            np.minimum(earliest, _arrivals(instance, kind), out=earliest, where=where)
    return earliest


def _arrivals(instance: Instance, kind: Kind) -> Floats:
    """Where a detour may be quicker than the direct way, only the first leg is certain."""
    free, nodes = kind.earliest + (kind.spent or 0.0), np.arange(len(instance.ids))
    if kind.start == ANYWHERE:
        return np.full(len(nodes), free)
    legs = travel.legs(travel.of_profile(instance, kind.profile), kind.start, nodes)[1]
    if not travel.is_metric(instance):
        legs = np.full(len(nodes), np.delete(legs, kind.start).min())
    usual = legs / kind.speed_factor
    return kind.traffic.arrivals(np.full(len(usual), free), usual) if kind.traffic else free + usual


def _explained(instance: Instance, node: int, earliest: float, owner: int | None) -> Unservable:
    rules = rules_of(instance)
    progress = rules.progress
    assert progress is not None
    if earliest < math.inf:
        vehicle = (
            "no vehicle can" if owner is None else f"vehicle {owner}, which has its load, cannot"
        )
        cause = f"{vehicle} be there before {rules.time_text(earliest)}, "
        cause += f"and its due time is {rules.due_text(node)}"
    elif owner is None:
        cause = "no vehicle that may serve it can still load, or set out"
    elif progress.vehicles[owner].is_withdrawn:
        cause = f"its load is on board vehicle {owner}, which is withdrawn"
    elif node in progress.vehicles[owner].partly_on_board:
        cause = f"its load has grown, and vehicle {owner}, which has a part of it, cannot reload"
    else:
        cause = f"its load is on board vehicle {owner}, which cannot serve it any more"
    times = earliest + rules.origin, rules.due_time(node) + rules.origin
    return Unservable(
        node, rules.ids[node], "unreachable", *times, f"{rules.stop_name(node)}: {cause}"
    )
