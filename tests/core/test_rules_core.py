"""The core under random mixes of rules, against the slow reference."""

from itertools import combinations

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from vrptw import Parameters, Plan, Solution

from ..support import random_days
from ..support import reference_rules as ref
from ..support.probes import (
    assert_sound,
    insertions_into,
    model_of,
    probe_of,
    random_plan,
    requests_of,
)

seeds = st.integers(0, 2**32)
WITHOUT_RELOADS = tuple(rule for rule in random_days.RULES if rule not in ("reloads", "tips"))


def probe_on(instance, seed):
    model = model_of(instance)
    assume(model.ruled is not None)
    tour = model.tour_of(*random_plan(instance, np.random.default_rng(seed)))
    return model, probe_of(model, seed, tour)


@given(random_days.days(3, 9), seeds)
def test_each_move_changes_penalty_and_cost_as_foreseen(instance, seed):
    model, probe = probe_on(instance, seed)
    rng = np.random.default_rng(seed)
    for _ in range(25):
        before = np.sum(probe.verdicts, axis=0)
        customer, neighbour = 1 + rng.choice(instance.num_customers, 2, replace=False)
        foreseen = probe.make_move(rng.integers(7), customer, neighbour, 1.5)
        assert not assert_sound(model, probe).unserved
        excess, warp, cost = np.sum(probe.verdicts, axis=0) - before
        assert (excess + 1.5 * warp, cost) == approx(foreseen or (0, 0), abs=1e-5)


def without_windows(instance):
    return instance.replace(time_windows=None, other_windows=None, max_late=None, late_cost=None)


@given(random_days.days(3, 12) | random_days.days(3, 12).map(without_windows), seeds)
def test_ruin_and_recreation_keep_the_plan_sound_and_can_be_undone(instance, seed):
    model, probe = probe_on(instance, seed)
    start = assert_sound(model, probe)
    for customer in range(1, instance.num_customers + 1):
        probe.ruin(customer)
        probe.swap_tails()
        probe.vary_vehicles()
        gone = {node + instance.depots - 1 for node in probe.removed}
        gone |= {delivery for pickup, delivery in instance.pairs if pickup in gone}
        assert set(assert_sound(model, probe).unserved) == gone
        probe.recreate(2.0)
        assert_sound(model, probe)
        probe.rollback()
        plan = assert_sound(model, probe)
        assert {*zip(plan.routes, plan.kinds, strict=True)} == {
            *zip(start.routes, start.kinds, strict=True)
        }


@given(random_days.days(3, 12, tuple(set(random_days.RULES) - {"pairs"})), seeds, st.booleans())
def test_each_child_has_each_customer_once_on_vehicles_that_exist(instance, seed, block):
    model, probe = probe_on(instance, seed)
    mate = model.tour_of(*random_plan(instance, np.random.default_rng(seed + 1)))
    for tour, cost in probe.children(mate, block):
        fresh = probe_of(model, 0, tour)
        assert not assert_sound(model, fresh).unserved
        assert cost == approx(fresh.distance)


def plan_without_first(instance, seed, **options):
    first, *others = requests_of(instance)
    plan, rng = Plan(instance, seed=seed, **options), np.random.default_rng(seed)
    for request in others:
        if places := plan.insertions(request[0]):
            assert plan.insert(request[0], *places[rng.integers(len(places))][:2])
        else:
            plan.open_route(request[0], kind=int(rng.integers(len(ref.fleet_of(instance)))))
    return plan, first


@given(random_days.days(3, 9, WITHOUT_RELOADS), seeds)
def test_the_insertions_of_a_stop_or_a_pair_equal_brute_force(instance, seed):
    plan, request = plan_without_first(instance, seed)
    before, cheapest = plan.solution, {}
    for index, (route, kind) in enumerate(zip(before.routes, before.kinds, strict=True)):
        for position, trial in insertions_into(route, request):
            if ref.route_is_feasible(instance, trial, kind):
                rise = tuple(
                    round(sum_of(instance, trial, kind) - sum_of(instance, route, kind), 6)
                    for sum_of in (ref.route_lateness, ref.route_cost)
                )
                cheapest[index, position] = min(rise, cheapest.get((index, position), rise))
    found = plan.insertions(request[-1])
    assert {place[:2] for place in found} == set(cheapest)
    for route, position, added in found:
        trial = Plan(instance, before)
        assert trial.insert(request[0], route, position)
        rise = trial.solution.cost - before.cost + sum(ref.prize_of(instance, n) for n in request)
        late = trial.solution._unpriced_lateness - before._unpriced_lateness
        assert (late, rise) == approx(cheapest[route, position], abs=1e-5)
        assert trial.solution.distance - before.distance == approx(added, abs=1e-6)


@given(random_days.days(3, 8, WITHOUT_RELOADS), seeds, st.integers(1, 3))
def test_the_uncapped_ejection_search_equals_brute_force(instance, seed, k_max):
    parameters = Parameters(k_max=k_max, ejection_nodes=10**6)
    plan, request = plan_without_first(instance, seed, parameters=parameters)
    before, rng = plan.solution, np.random.default_rng(seed)
    penalties = {other[0]: int(rng.integers(1, 6)) for other in requests_of(instance)}
    sums = [
        sum(penalties[other[0]] for other in ejected)
        for route, kind in zip(before.routes, before.kinds, strict=True)
        for count in range(min(k_max, 2 if len(request) == 2 else k_max) + 1)
        for ejected in combinations([r for r in requests_of(instance) if r[0] in route], count)
        for kept in [[node for node in route if node not in sum(ejected, ())]]
        if any(ref.route_is_feasible(instance, t, kind) for _, t in insertions_into(kept, request))
    ]
    choice = plan.find_ejection(request[0], penalties=penalties)
    assert (choice is None) == (not sums)
    if sums:
        assert sum(penalties.get(node, 0) for node in choice.ejected) == min(sums)
        assert plan.apply_ejection(request[0], choice)
        after = plan.solution
        assert ref.plan_is_feasible(instance, after.routes, after.kinds)
        assert {*after.unserved} == {*before.unserved, *choice.ejected} - {*request}


@given(random_days.days(3, 12), seeds)
def test_a_plan_stays_feasible_through_every_operator(instance, seed):
    plan, request = plan_without_first(instance, seed)

    def eject():
        if request[0] in plan.solution.unserved and (choice := plan.find_ejection(request[0])):
            assert plan.apply_ejection(request[0], choice)

    for step in (
        lambda: plan.squeeze(request[0]),
        eject,
        lambda: plan.routes and plan.remove_route(0, work_limit=50_000),
        lambda: plan.routes and plan.remove(max(plan.routes[0])),
    ):
        step()
        assert ref.plan_is_feasible(instance, plan.routes, plan.solution.kinds)
        assert Solution(instance, plan.routes, plan.solution.kinds) == plan.solution
