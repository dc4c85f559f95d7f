"""The public plan interface, and through it insertion, the squeeze and the ejection search."""

from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import Ejection, InputError, Parameters, Plan, read

from ..support import reference as ref
from ..support.paths import DATA

seeds = st.integers(0, 2**32)


def plan_without_first(instance, seed, **options):
    routes = ref.feasible_routes(instance, np.random.default_rng(seed), without=[1])
    return Plan(instance, routes, seed=seed, **options)


@given(ref.instances(2, 12), seeds)
def test_insertions_are_exactly_the_feasible_ones(instance, seed):
    plan = plan_without_first(instance, seed)
    expected = {
        (index, position): ref.length(instance, [trial]) - ref.length(instance, [route])
        for index, route in enumerate(plan.routes)
        for position in range(len(route) + 1)
        if ref.feasible(instance, trial := [*route[:position], 1, *route[position:]])
    }
    found = {(place.route, place.position): place.added_distance for place in plan.insertions(1)}
    assert found == pytest.approx(expected, abs=1e-6)
    for index, route in enumerate(plan.routes):
        for position in range(len(route) + 1):
            fits = plan.insert(1, index, position)
            assert fits == ((index, position) in expected)
            assert not fits or plan.remove(1)


@given(ref.instances(3, 14), seeds)
def test_a_squeeze_ends_feasible_or_changes_nothing(instance, seed):
    plan = plan_without_first(instance, seed)
    before = plan.routes
    if plan.squeeze(1):
        assert ref.feasible(instance, *plan.routes)
        assert (ref.served(plan.routes), len(plan.routes)) == (
            [1, *ref.served(before)],
            len(before),
        )
    else:
        assert plan.routes == before


def test_the_squeeze_places_customers_that_insertion_cannot():
    plans = (
        plan_without_first(ref.random_instance(seed, 14, "plane"), seed) for seed in range(150)
    )
    assert sum(plan.squeeze(1) for plan in plans if not plan.insertions(1)) >= 5


@given(ref.instances(3, 11), seeds, st.integers(1, 4))
def test_the_uncapped_ejection_search_equals_brute_force(instance, seed, k_max):
    plan = plan_without_first(
        instance, seed, parameters=Parameters(k_max=k_max, ejection_nodes=10**6)
    )
    penalties = dict(
        enumerate(np.random.default_rng(seed).integers(1, 6, instance.num_customers), 1)
    )
    sums = [
        sum(penalties[node] for node in ejected)
        for route in plan.routes
        for count in range(k_max + 1)
        for ejected in combinations(route, count)
        for kept in [[node for node in route if node not in ejected]]
        if any(ref.feasible(instance, [*kept[:i], 1, *kept[i:]]) for i in range(len(kept) + 1))
    ]
    choice = plan.find_ejection(1, penalties=penalties)
    if not sums:
        assert choice is None
        return
    assert sum(penalties[node] for node in choice.ejected) == min(sums)
    before = ref.served(plan.routes)
    assert plan.apply_ejection(1, choice)
    assert ref.feasible(instance, *plan.routes)
    assert ref.served([*plan.routes, choice.ejected]) == [1, *before]


@given(ref.instances(3, 14), seeds)
def test_removing_a_route_succeeds_or_restores_the_plan(instance, seed):
    plan = plan_without_first(instance, seed)
    before = plan.routes
    if before and plan.remove_route(0, work_limit=100_000):
        assert len(plan.routes) < len(before)
        assert ref.served(plan.routes) == ref.served(before)
        assert ref.feasible(instance, *plan.routes)
    else:
        assert sorted(plan.routes) == sorted(before)


def test_a_shortcut_cannot_be_removed_and_a_late_customer_cannot_open_a_route():
    plan = Plan(read(DATA / "shortcut.vrp"), [[1, 2]])
    assert not plan.remove(1)
    assert plan.remove(2)
    assert not plan.open_route(2)
    assert plan.open_route(3)
    assert plan.solution.routes == ((1,), (3,))


@pytest.mark.parametrize(
    "call",
    [
        lambda plan: plan.insertions(0),
        lambda plan: plan.insertions(5),
        lambda plan: plan.insertions(1),
        lambda plan: plan.squeeze(-1),
        lambda plan: plan.squeeze(3.0),
        lambda plan: plan.insert(3, 1, 0),
        lambda plan: plan.insert(3, 0, 3),
        lambda plan: plan.insert(3, -1, 0),
        lambda plan: plan.remove(3),
        lambda plan: plan.open_route(2**70),
        lambda plan: plan.remove_route(7),
        lambda plan: plan.find_ejection(3, penalties={9: 1}),
        lambda plan: plan.find_ejection(3, penalties={1: 0}),
        lambda plan: plan.apply_ejection(3, Ejection(0, 2, (1,))),
        lambda plan: plan.apply_ejection(3, Ejection(0, 0, (4,))),
        lambda plan: Plan(plan.solution.instance, [[2]]),
        lambda plan: Plan(plan.solution.instance, [[1], [1]]),
    ],
)
def test_bad_arguments_are_refused_and_change_nothing(call):
    plan = Plan(read(DATA / "shortcut.vrp"), [[1, 2]])
    with pytest.raises(InputError):
        call(plan)
    assert plan.routes == ((1, 2),)
