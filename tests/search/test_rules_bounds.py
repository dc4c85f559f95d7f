"""The lower bound under every rule."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import Instance, Vehicle
from vrptw._search.proofs import precedence
from vrptw._search.proofs.bound_search import BoundSearch
from vrptw._search.proofs.capacity import capacity_bound
from vrptw._search.proofs.unservable import find_unservable

from ..support import random_days
from ..support import reference_rules as ref
from ..support.corner import A, B, C, D, corner

SKILLED = (Vehicle(skills="fridge"), Vehicle(skills="crane"))


def best_bound(instance):
    left_out = [customer.node for customer in find_unservable(instance)]
    customers = np.setdiff1d(ref.customers_of(instance), left_out)
    bound = capacity_bound(instance, customers)
    if len(customers):
        bound = BoundSearch(instance, customers, bound).finish()
    return bound, sum(not ref.prize_of(instance, node) for node in left_out)


@given(random_days.days(2, 5), st.sampled_from([1, 1, 5]), st.sampled_from([3, 1500, 1500]))
def test_no_bound_exceeds_the_exhaustive_optimum(instance, slowness, most_customers):
    instance = instance.replace(objective="fleet", service_time=slowness * instance.service_time)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(precedence, "MOST_CUSTOMERS", most_customers)
        bound, left_out = best_bound(instance)
    _, unserved, vehicles, *_ = ref.optimum(instance)
    assert unserved > left_out or bound.vehicles <= vehicles, bound.reason


@pytest.mark.parametrize(
    ("instance", "vehicles", "reason"),
    [
        (corner(Vehicle(capacity=(9, 6))), 2, "demand of 12 m3 needs 2 vehicles of capacity 6"),
        (
            corner(Vehicle(count=1, capacity=(9, 6)), Vehicle(capacity=(9, 3))),
            3,
            "needs 3 vehicles, as the largest are 1 of capacity 6, 2 of capacity 3",
        ),
        (
            corner(Vehicle(count=1, capacity=(9, 5)), Vehicle(count=2, capacity=(9, 3))),
            4,
            "demand of 12 m3 needs more than the fleet's 3 vehicles, which can carry 11",
        ),
        (
            Instance(
                coords=[(0, 0)] * 37,
                demand=[0] + [1] * 36,
                fleet=[Vehicle(count=1, capacity=size) for size in range(5, 11)],
            ),
            5,
            "36 needs 5 vehicles, as the largest have capacities from 10 down to 6",
        ),
        (corner(Vehicle(count=1, capacity=(9, 6))), 2, "more than the fleet's 1 vehicle"),
        (corner(Vehicle(capacity=(9, 3), reloads=1)), 2, "with their reloads"),
        (
            corner(Vehicle(capacity=(9, 3), reloads=1), Vehicle(capacity=(9, 5))),
            2,
            "as those that carry the most are 2 of capacity 3, with their reloads",
        ),
        (corner(Vehicle(capacity=(9, 3), reloads=None)), 1, "any customer"),
        (corner(Vehicle(capacity=(9, 3)), pairs=[(A, B), (C, D)]), 1, "any customer"),
        (
            corner(Vehicle(capacity=(4, 12)), collect=[[0, 0]] + [[2, 0]] * 4),
            2,
            "a total collection of 8 kg",
        ),
        (corner(Vehicle(max_stops=3)), 2, "4 stops needs 2 vehicles under max_stops"),
        (corner(Vehicle(max_duration=70)), 2, "and service within their working hours"),
        (corner(*SKILLED, needs={B: "fridge", D: "crane"}), 2, "cannot share a vehicle: B, D"),
    ],
)
def test_a_rule_gives_its_bound(instance, vehicles, reason):
    bound, _ = best_bound(instance)
    assert (bound.vehicles, reason in bound.reason) == (vehicles, True), bound
