"""What a run searches: the stops that can be served, and that are not done already."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._model.display.words import counted
from ..errors import InputError, Unservable
from ..instance import Instance, rules_of
from ..solution import Solution
from .proofs.capacity import capacity_bound
from .proofs.forbidden import find_forbidden
from .proofs.out_of_reach import beyond_reach
from .proofs.pieces import Bound
from .proofs.unservable import find_unservable, refusal
from .vehicles_left import fixed_part, sunk_cost


class Scope(NamedTuple):
    nodes: NDArray[np.int64]  # the first depot, and the customers to plan
    unservable: tuple[Unservable, ...]
    fixed: Solution  # the part of a day under way that cannot change
    cost_beside: float  # which the core does not know: of `fixed`, and the prizes of the unservable
    bound: Bound
    bounded: NDArray[np.int64]  # the customers from which a higher bound may be proven


def scope_of(
    instance: Instance, allow_unserved: bool, initial: Solution | None, watch: Callable[[], object]
) -> Scope:
    rules, is_replan = rules_of(instance), rules_of(instance).progress is not None
    unservable = (beyond_reach if is_replan else find_unservable)(instance)
    settled = {one.node for one in unservable}.union(
        rules.progress.tied() if rules.progress else ()
    )
    if forbidden := find_forbidden(instance, settled, initial, watch):
        unservable = tuple(sorted((*unservable, *forbidden), key=lambda one: one.node))
    required = tuple(one for one in unservable if not rules.is_optional[one.node])
    if required and not allow_unserved:
        raise refusal(instance, required)
    left_out = [customer.node for customer in unservable]
    fixed, done = fixed_part(instance), rules.progress.fixed() if rules.progress else {}
    nodes = np.delete(np.arange(len(instance.ids)), [*range(1, instance.depots), *left_out, *done])
    cost_beside = math.fsum(rules.prize[left_out].tolist())
    if is_replan:
        cost_beside += sunk_cost(instance)
        reason = f"{counted(fixed.num_routes, 'vehicle')} cannot be called back"
        bound, bounded = Bound(fixed.num_routes, reason), nodes[:0]
    else:
        bound, bounded = capacity_bound(instance, nodes[1:]), nodes[1:]
    return Scope(nodes, unservable, fixed, cost_beside, bound, bounded)


def require_a_stop_to_serve(instance: Instance, is_fleet_only: bool) -> None:
    if instance.num_customers and rules_of(instance).is_optional[instance.depots :].all():
        place = f"{instance.name}: " if instance.name else ""
        way = "solve under the objective" if is_fleet_only else "use the objective"
        raise InputError(
            f"{place}every stop has a prize and may be left out, so the fewest vehicles are none; "
            f"{way} 'cost' (--objective cost)"
        )
