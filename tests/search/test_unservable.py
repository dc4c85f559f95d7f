"""Who cannot be served, and why, under every rule."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import Break, Instance, Vehicle, solve
from vrptw._search.proofs.unservable import find_unservable

from ..support import random_days
from ..support import reference_rules as ref
from ..support.corner import A, B, C, D, corner

COLD = Vehicle(name="cold", count=2, capacity=(9, 2), skills="fridge")


def windows(**by_id):
    return [by_id.get(name, [480, 1080]) for name in ("depot", "A", "B", "C", "D")]


def harder(instance, seed):
    """Random days are mostly servable."""
    rng = np.random.default_rng(seed)
    return instance.replace(service_time=instance.service_time * rng.choice([1, 5, 12]))


def never_served(instance):
    routes = (r for kind in range(len(instance.fleet)) for r in ref.feasible_routes(instance, kind))
    return set(ref.customers_of(instance)).difference(*routes)


@given(random_days.days(1, 4), st.integers(0, 2**32))
def test_nobody_is_refused_whom_some_route_can_serve(instance, seed):
    instance = harder(instance, seed)
    refused, hopeless = {c.node for c in find_unservable(instance)}, never_served(instance)
    assert refused <= hopeless
    assert all((a in refused) == (b in refused) for a, b in instance.pairs)
    is_metric = instance.distance is None and instance.rounding == "exact"
    is_metric &= not instance.profiles and instance.setup_time is None
    if is_metric and not (instance.pairs and instance.release is not None):
        assert refused == hopeless


@pytest.mark.parametrize(
    ("instance", "reason", "message"),
    [
        (corner(needs={B: "fridge"}), "lacks_skill", " needs fridge, which no vehicle has"),
        (
            corner(COLD, Vehicle(skills="crane"), needs={B: ["fridge", "crane"]}),
            "lacks_skill",
            " needs crane, fridge, which no vehicle has together",
        ),
        (
            corner(COLD, Vehicle(), needs={B: "fridge"}),
            "too_heavy",
            " needs fridge, and is too heavy for the two vehicles that have it: "
            "its demand is 3 m3, and the capacity is 2",
        ),
        (
            corner(COLD, Vehicle(capacity=(0, 9))),
            "too_heavy",
            "no vehicle has room in every measure",
        ),
        (
            corner(Vehicle(capacity=(4, 9)), collect=[[0, 0], [0, 0], [5, 0], [0, 0], [0, 0]]),
            "too_heavy",
            " is too heavy: it sends back 5 kg, and the capacity is 4",
        ),
        (
            corner(Vehicle(shift=(480, 520))),
            "cannot_return",
            "cannot get back before its shift ends at 08:40: the earliest return is 08:50",
        ),
        (
            corner(Vehicle(max_distance=30), Vehicle(name="far", max_distance=39)),
            "too_far",
            "the distance is at least 40, and max_distance is 39 (for far, which comes closest)",
        ),
        (
            corner(Vehicle(max_driving=79, speed_factor=0.5)),
            "too_much_driving",
            "the driving time is at least 80, and max_driving is 79",
        ),
        (corner(Vehicle(max_duration=49)), "too_long", "at least 50, and max_duration is 49"),
        (
            corner(release=[0, 0, 600, 0, 0], time_windows=windows(B=[480, 610])),
            "unreachable",
            "the earliest arrival is 10:20, with its goods released at 10:00",
        ),
        (
            corner(release=[0, 0, 1100, 0, 0]),
            "unreachable",
            "released at 18:20, but loading must begin by 18:00",
        ),
        (
            corner(Vehicle(breaks=[Break(30, 600, 605)]), time_windows=windows(B=[598, 599])),
            "no_break",
            "cannot serve it on time and take its break",
        ),
    ],
)
def test_the_reason_is_named(instance, reason, message):
    (customer,) = (c for c in find_unservable(instance) if c.node == B)
    assert (customer.reason, customer.message[:10]) == (reason, "customer B")
    assert message in customer.message


def test_both_ends_of_a_pair_are_listed():
    instance = corner(pairs=[(D, A)], time_windows=windows(A=[480, 520]))
    late = "customer A cannot be reached by its due time of 08:40: the earliest arrival is 08:52:22"
    late += ", as its pickup D comes first and takes 10 to serve"
    assert [(c.node, c.message) for c in find_unservable(instance)] == [
        (A, late),
        (D, f"customer D is the pickup of a pair with A, and {late}"),
    ]
    short = corner(Vehicle(max_stops=1), pairs=[(A, C)])
    assert [c.reason for c in find_unservable(short)] == ["too_many_stops"] * 2


def test_a_reload_can_be_the_shortcut_within_a_pair():
    duration = [[0, 1, 1], [1, 0, 99], [1, 99, 0]]
    day = Instance(duration=duration, time_windows=[[0, 9]] * 3, pairs=[(1, 2)])
    assert len(find_unservable(day)) == 2
    assert find_unservable(day.replace(fleet=[Vehicle(reloads=1)])) == ()


def test_goods_that_are_released_late_may_be_fetched_where_the_vehicle_reloads():
    # Its start closes at 5, and the goods of stop 3 are ready at 50, at the other depot.
    day = Instance(
        coords=[(0, 0), (40, 0), (1, 0), (2, 0)],
        depots=2,
        release=[0, 0, 0, 50],
        time_windows=[(0, 99), (0, 5), (0, 99), (0, 55)],
        fleet=[Vehicle(count=1, start=1, end=0, reloads=1, reload_at=[0])],
    )
    result = solve(day, work_limit=10**6, threads=1, prove=True)
    assert (result.solution.routes, result.lower_bound) == (((2, 0, 3),), 1)
