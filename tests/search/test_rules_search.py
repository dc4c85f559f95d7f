"""Whole runs under random mixes of rules, against exhaustive optima."""

import os
import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import DistanceOptimizer, Instance, Parameters, RouteMinimizer, Solution, Vehicle, solve
from vrptw._core.fleet.worker import FleetWorker
from vrptw._core.team import Team
from vrptw.cooperation import SCHEME_NAMES
from vrptw.experiments import generate

from ..support import random_days
from ..support import reference_rules as ref
from ..support.probes import model_of, random_plan
from ..support.reference import TRAVEL_KINDS, strategy_of

seeds = st.integers(0, 2**32)


@given(random_days.days(1, 5), st.sampled_from(["fleet", "cost"]))
def test_solve_reaches_the_exhaustive_optimum(instance, objective):
    instance = instance.replace(objective=objective)
    result = solve(instance, work_limit=2_000_000, threads=1, allow_unserved=True)
    plan, best = result.solution, ref.optimum(instance)
    assert ref.plan_is_feasible(instance, plan.routes, plan.kinds)
    assert ref.score(plan)[:2] == best[:2]
    assert objective == "cost" or plan.num_routes == best[2]
    assert ref.score(plan)[3:] == pytest.approx(best[3:], abs=1e-5)
    assert result.history[-1].cost == pytest.approx(plan.cost)
    assert result.history[-1].distance == pytest.approx(plan.distance)


@given(random_days.days(2, 5), st.sampled_from(SCHEME_NAMES))
def test_the_minimizer_finds_the_fewest_vehicles_whatever_the_objective(instance, scheme):
    minimizer = RouteMinimizer(threads=2, scheme=scheme)
    result = minimizer.run(
        instance.replace(objective="cost"), work_limit=10**6, allow_unserved=True
    )
    assert ref.score(result.solution)[:3] == ref.optimum(instance.replace(objective="fleet"))[:3]


@given(random_days.days(3, 5))
def test_one_vehicle_serves_the_most_priority_and_then_the_most_stops(instance):
    result = solve(instance, work_limit=10**6, threads=1, max_vehicles=1, allow_unserved=True)
    assert ref.score(result.solution)[:2] == ref.optimum(instance, 1)[:2]


@given(random_days.days(2, 20), seeds)
def test_the_optimizer_never_adds_a_vehicle_or_returns_a_worse_plan(instance, seed):
    start = solve(instance, work_limit=1, threads=1, allow_unserved=True).solution
    optimizer = DistanceOptimizer(threads=2, seed=seed)
    plan = optimizer.run(start, work_limit=200_000, allow_unserved=True).solution
    assert plan._missing == start._missing
    assert plan.num_routes <= start.num_routes
    has_dropped_one = instance.objective == "fleet" and plan.num_routes < start.num_routes
    is_less_late = plan._unpriced_lateness < start._unpriced_lateness
    assert has_dropped_one or is_less_late or plan.cost <= start.cost + 1e-9


@given(random_days.days(4, 25), seeds)
def test_a_request_is_in_a_route_or_in_the_pool_and_never_both(instance, seed):
    model = model_of(instance)
    worker = FleetWorker(
        model.problem, seed, strategy_of(model), instance.num_customers, model.towns
    )
    worker.begin(model.tour_of([]), model.farthest_first, True)
    for _ in range(30):
        Team([worker]).run_round(10_000)
        plan = model.solution_of(worker.plan.tour())
        pool = [request + instance.depots - 1 for request in worker.pooled]
        assert len(set(pool)) == len(pool)
        assert set(pool) <= set(plan.unserved) - {delivery for _, delivery in instance.pairs}
        assert not {v.kind for v in plan.violations} & {"broken_pair", "too_many_vehicles"}


def test_large_orders_get_the_only_truck_from_many_small_ones():
    places = np.random.default_rng(0).random((33, 2))
    instance = Instance(
        demand=[0, 15, 15, *[1] * 30],
        coords=places,
        fleet=[Vehicle(count=1, capacity=30), Vehicle(count=3, capacity=10)],
    )
    wrong_way_round = Solution(instance, [range(3, 33)], [0])
    result = RouteMinimizer(threads=1).run(instance, initial=wrong_way_round, work_limit=3 * 10**6)
    plan = result.solution
    assert plan.is_feasible
    assert sorted(plan.routes[plan.kinds.index(0)]) == [1, 2]


@pytest.mark.parametrize(("objective", "vehicles", "distance"), [("fleet", 2, 80), ("cost", 3, 44)])
def test_on_a_plain_instance_the_cost_objective_may_take_more_vehicles(
    objective, vehicles, distance
):
    # The two light orders are far off, and each heavy one leaves room for one of them.
    line = [0, 1, 1, 20, 20]
    instance = Instance(
        demand=[0, 6, 6, 4, 4], capacity=10, coords=[(x, 0) for x in line], objective=objective
    )
    plan = solve(instance, work_limit=300_000, threads=1).solution
    assert (plan.num_routes, plan.distance) == (vehicles, distance)


@pytest.mark.parametrize("seed", range(6))
def test_runs_repeat_alone_and_on_islands(seed):
    instance = random_days.random_day(
        seed, 25, TRAVEL_KINDS[seed % 5], set(random_days.RULES[seed % 2 :: 2])
    )
    options = {"work_limit": 10**6, "threads": 2, "allow_unserved": True}
    assert solve(instance, **options).solution == solve(instance, **options).solution
    with ThreadPoolExecutor(2) as pool:
        first, second = (solve(instance, executor=pool, islands=2, **options) for _ in range(2))
    assert (first.solution, first.notes) == (second.solution, ())
    assert ref.plan_is_feasible(instance, first.solution.routes, first.solution.kinds)


def test_random_solves_give_feasible_routes_and_a_valid_bound(record_property):
    """The reference tries every window and every place for a break, so it skips long routes."""
    routes = checked = 0
    for seed in range(int(os.environ.get("VRPTW_RANDOM_SOLVES", 300))):
        rng = random.Random(seed)
        rules = set(rng.sample(random_days.RULES, rng.randint(1, len(random_days.RULES))))
        instance = random_days.random_day(seed, rng.randint(1, 30), rng.choice(TRAVEL_KINDS), rules)
        most = rng.choice([None, None, rng.randint(1, 8)])
        initial = Solution(instance, *random_plan(instance, np.random.default_rng(seed)))
        result = solve(
            instance,
            seed=seed,
            threads=rng.randint(1, 3),
            scheme=rng.choice(SCHEME_NAMES),
            work_limit=rng.choice([1, 10**4, 10**5, 10**5, 10**5, 2 * 10**6]),
            fleet_share=rng.choice([0, 0.4, 1]),
            parameters=Parameters(k_max=rng.randint(1, 8), neighbours=rng.choice([1, 20, 200])),
            initial=rng.choice([None, initial, initial.routes]),
            max_vehicles=most,
            allow_unserved=True,
        )
        plan = result.solution
        assert not {fault.kind for fault in plan.violations} - {"unserved"}, seed
        short = [both for both in zip(plan.routes, plan.kinds, strict=True) if len(both[0]) <= 8]
        assert ref.plan_is_feasible(instance, [r for r, _ in short], [k for _, k in short]), seed
        routes, checked = routes + plan.num_routes, checked + len(short)
        assert plan.num_routes <= (most or plan.num_routes), seed
        is_partial = len(plan.unserved) > len(result.unservable)
        assert is_partial or plan.num_routes >= result.lower_bound, seed
    print(summary := f"the reference checked {checked} of {routes} routes")
    record_property("reference", summary)
    assert checked > 0.9 * routes, summary


@pytest.mark.parametrize("seed", range(3))
def test_crossover_keeps_a_few_pairs_whole(seed):
    day = generate("r2", 40, seed=seed)
    route = max(solve(day, work_limit=100_000, threads=1).solution.routes, key=len)
    pairs, demand = [(route[n], route[-1 - n]) for n in range(3)], day.demand.copy()
    demand[np.ravel(pairs)] = 0
    day = day.replace(pairs=pairs, demand=demand)
    plan = solve(day, work_limit=20_000_000, threads=1).solution
    assert not plan.unserved and ref.plan_is_feasible(day, plan.routes, plan.kinds)
