"""Whole runs against exhaustive optima, and the invariants of a worker."""

from itertools import permutations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from vrptw import (
    DistanceOptimizer,
    InputError,
    Instance,
    RouteMinimizer,
    Solution,
    UnservableError,
    read,
    solve,
)
from vrptw._core.distance.worker import DistanceWorker
from vrptw._core.fleet.worker import FleetWorker
from vrptw._core.team import Team
from vrptw.cooperation import SCHEME_NAMES
from vrptw.experiments import generate

from ..support import reference as ref
from ..support.paths import DATA

seeds = st.integers(0, 2**32)


@given(ref.instances(1, 6), st.sampled_from(SCHEME_NAMES))
def test_the_fleet_equals_the_exhaustive_optimum(instance, scheme):
    minimizer = RouteMinimizer(threads=2, scheme=scheme)
    result = minimizer.run(instance, work_limit=1_500_000, allow_unserved=True)
    assert ref.feasible(instance, *result.solution.routes)
    assert ref.score(result.solution)[:2] == ref.optimum(instance)[:2]


@given(ref.instances(1, 6))
def test_solve_reaches_the_exhaustive_optimum(instance):
    solution = solve(instance, work_limit=2_000_000, threads=1, allow_unserved=True).solution
    best = ref.optimum(instance)
    assert ref.score(solution)[:2] == best[:2]
    assert solution.unserved or solution.distance == pytest.approx(best[2])


@given(ref.instances(3, 6), st.integers(1, 2))
def test_max_vehicles_serves_as_many_as_can_be(instance, most):
    options = {"max_vehicles": most, "allow_unserved": True}
    result = solve(instance, work_limit=1_500_000, threads=1, **options)
    assert all(event.vehicles <= most for event in result.history)
    assert len(result.solution.unserved) == ref.optimum(instance, most)[0]


@given(ref.instances(2, 25), seeds, st.booleans())
def test_each_customer_is_in_one_route_or_in_the_pool(instance, seed, greedy):
    instance = instance.replace(time_windows=instance.time_windows + np.array([0, 60]))
    assume(all(ref.feasible(instance, [customer]) for customer in ref.everyone(instance)))
    model = ref.model_of(instance)
    worker = FleetWorker(
        model.problem,
        seed,
        ref.strategy_of(model, "eager" if greedy else "rare"),
        instance.num_customers,
        model.towns,
    )
    worker.begin(model.tour_of([]), model.farthest_first, greedy)
    for work in [1] * 60 + [20_000] * 30:
        Team([worker]).run_round(work)
        routes = model.routes_of(worker.plan.tour())
        assert ref.served([*routes, worker.pooled]) == ref.everyone(instance)
    assert Solution(instance, model.routes_of(worker.best_tour())).is_feasible


@given(ref.instances(2, 30), seeds)
def test_the_distance_workers_running_sum_equals_a_recomputation(instance, seed):
    start = ref.feasible_routes(instance, np.random.default_rng(seed))
    assume(start)
    model = ref.model_of(instance)
    workers = [
        DistanceWorker(
            model.problem, seed + i, ref.strategy_of(model), model.tour_of(start), None, 0, False
        )
        for i in (0, 1)
    ]
    for work_left in range(600_000, 0, -40_000):
        for worker in workers:
            worker.expect(work_left, 10**9)
        Team(workers).run_round(40_000)
        workers[1].receive(workers[0].best_tour())
        for worker in workers:
            routes = model.routes_of(worker.best_tour())
            assert ref.feasible(instance, *routes)
            assert ref.served(routes) == ref.served(start)
            assert (worker.score.vehicles, worker.score.cost) == pytest.approx(
                (len(routes), ref.length(instance, routes))
            )
        assert workers[1].score[2:] <= (workers[0].score[2], workers[0].score[3] + 1e-6)


@given(ref.instances(2, 20), seeds)
def test_the_optimizer_never_returns_a_worse_plan(instance, seed):
    start = Solution(instance, ref.feasible_routes(instance, np.random.default_rng(seed)))
    optimizer = DistanceOptimizer(threads=2, seed=seed)
    result = optimizer.run(start, work_limit=200_000, allow_unserved=True)
    assert result.solution.unserved == start.unserved
    assert ref.score(result.solution) <= ref.score(start)


@given(ref.instances(2, 20), seeds)
def test_any_initial_plan_is_repaired(instance, seed):
    routes = [*ref.random_routes(instance, np.random.default_rng(seed)), [1]]
    result = RouteMinimizer(threads=1).run(
        instance, initial=routes, work_limit=50_000, allow_unserved=True
    )
    assert ref.feasible(instance, *result.solution.routes)
    assert len(result.unservable) == instance.num_customers or "needed repair" in result.notes[0]


@given(ref.instances(1, 6))
def test_only_customers_that_no_route_can_hold_are_refused(instance):
    try:
        RouteMinimizer(threads=1).run(instance, work_limit=1)
    except UnservableError as error:
        refused = {customer.node for customer in error.customers}
        for size in range(1, instance.num_customers + 1):
            for route in permutations(ref.everyone(instance), size):
                assert not (refused & set(route) and ref.feasible(instance, route))


def test_the_optimizer_drops_a_route_that_falls_empty_and_refuses_a_bad_plan():
    instance = Instance(demand=[0, 1, 1, 1], capacity=5, coords=[[0, 0], [9, 0], [9, 1], [9, 2]])
    optimizer = DistanceOptimizer(threads=1)
    assert (
        optimizer.run(instance, initial=[[1], [2], [3]], work_limit=10**5).solution.num_routes == 1
    )
    with pytest.raises(InputError, match="customer 3 is not served"):
        optimizer.run(instance, initial=[[1, 2]])
    with pytest.raises(InputError, match="needs a plan"):
        optimizer.run(instance)


def test_the_samples_reach_their_optima(stops):
    result = solve(stops, work_limit=3_000_000, threads=2)
    assert (result.solution.num_routes, round(result.solution.distance, 2)) == (2, 149.76)
    assert result.fleet_is_optimal
    assert len(solve(stops, work_limit=3_000_000, threads=1, max_vehicles=1).solution.unserved) == 4
    shortcut = solve(read(DATA / "shortcut.vrp"), work_limit=500_000, threads=1).solution
    assert (sorted(shortcut.routes), shortcut.distance) == ([(1, 2), (3, 4)], 105)


@pytest.mark.parametrize(
    ("changes", "vehicles"),
    [
        ({"demand": [0], "coords": [[0, 0]]}, 0),
        ({"demand": [0, 1], "coords": [[0, 0], [3, 4]]}, 1),
        ({"demand": [0] + [1] * 50, "coords": [[1, 1]] * 51}, 17),
        ({"demand": [0, 0, 0], "capacity": 0}, 1),
        ({"demand": [0, 0.1, 0.2], "capacity": 0.3}, 1),
        ({"demand": [0, 2, 2], "capacity": np.inf}, 1),
        ({"time_windows": [[0, np.inf], [-np.inf, np.inf], [1e6, np.inf]]}, 1),
        ({"time_windows": [[0, 20], [5, 5], [10, 10]]}, 1),
        ({"time_windows": np.array([[0, 20], [5, 5], [10, 10]]) + 1.7e9 + 0.1}, 1),
        ({"time_windows": [[0, 20], [5, 5], [10, 10]], "service_time": 1e-7}, None),
        ({"time_windows": [[0, 1e300], [0, 5], [0, 10]], "service_time": 1}, 2),
    ],
)
def test_edge_cases_solve(changes, vehicles):
    arguments = {"demand": [0, 1, 1], "capacity": 3, "coords": [[0, 0], [3, 4], [6, 8]]}
    instance = Instance(**arguments | changes)
    result = solve(instance, work_limit=300_000, threads=2, allow_unserved=True)
    if vehicles is None:
        assert result.solution.unserved == (2,)
    else:
        assert result.solution.is_feasible
        assert result.solution.num_routes == vehicles


def test_an_impossible_instance_lists_every_customer_at_fault():
    instance = Instance(
        demand=[0, 11, 1, 1, 1],
        capacity=10,
        coords=[[0, 0], [1, 0], [30, 0], [60, 0], [2, 0]],
        time_windows=[[0, 100], [0, 100], [0, 20], [0, 100], [0, 100]],
        ids=["depot", "heavy", "far", "farther", "fine"],
    )
    with pytest.raises(
        UnservableError, match=r"(?s)heavy.*11.*10.*far.*20.*30.*farther.*100.*120"
    ) as caught:
        solve(instance)
    assert [(c.id, c.reason, c.value, c.limit) for c in caught.value.customers] == [
        ("heavy", "too_heavy", 11, 10),
        ("far", "unreachable", 30, 20),
        ("farther", "cannot_return", 120, 100),
    ]
    result = solve(instance, allow_unserved=True)
    assert (result.solution.routes, result.solution.unserved) == (((4,),), (1, 2, 3))
    assert result.unservable == caught.value.customers


def test_two_customers_that_need_the_same_shortcut_give_a_partial_plan():
    matrix = [[0, 1, 99, 99], [1, 0, 1, 1], [1, 99, 0, 99], [1, 99, 99, 0]]
    instance = Instance(demand=[0] * 4, capacity=1, duration=matrix, time_windows=[[0, 10]] * 4)
    result = solve(instance, work_limit=200_000, threads=1)
    assert len(result.solution.unserved) == 1
    assert not result.fleet_is_optimal


@pytest.mark.parametrize("on_globe", [False, True])
def test_a_large_map_needs_no_matrix(on_globe):
    instance = generate("rc1", 16_000, window=1)
    if on_globe:
        instance = instance.replace(coords=None, latlon=instance.coords / 200, speed=60)
    result = RouteMinimizer(threads=1).run(instance, work_limit=1)
    assert result.solution.is_feasible
    assert result.solution.num_routes < 1.3 * result.lower_bound


def test_an_initial_plan_of_one_huge_route_is_repaired():
    instance = generate("r1", 3000)
    result = RouteMinimizer(threads=1).run(instance, initial=[range(1, 3001)], work_limit=1)
    assert result.solution.is_feasible


def test_the_papers_six_reach_the_fleets_of_2012(benchmarks):
    fleets = {"c1_2_7": 20, "c2_4_8": 12, "r2_4_2": 8, "rc1_6_3": 55, "rc2_8_8": 15, "r1_10_10": 91}
    for name, fleet in fleets.items():
        instance = read(benchmarks / "gehring-homberger" / f"{name}.txt")
        result = RouteMinimizer(threads=2).run(instance, work_limit=10**9, target_vehicles=fleet)
        assert result.solution.num_routes == fleet
