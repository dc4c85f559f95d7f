"""Days that fall apart into towns, or that are too large for a step to take in."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import Instance, RouteMinimizer, Vehicle, solve
from vrptw._core.routes.towns import towns_of
from vrptw._search import towns
from vrptw._search.model import Model
from vrptw._search.neighbours import in_order_of_place
from vrptw._search.strategy import Strategy
from vrptw.experiments import generate

from ..support import random_days
from ..support import reference_rules as ref


def model_of(day):
    nodes = np.array([0, *ref.customers_of(day)])
    return Model(day, nodes, Strategy.for_set_up(day, day.num_customers))


def side_by_side(*days):
    """Each keeps its depot, and lies far from the others."""

    def rows(columns):
        return np.concatenate([*(own[:1] for own in columns), *(own[1:] for own in columns)])

    keys = ("demand", "time_windows", "service_time")
    return Instance(
        **{key: rows([getattr(day, key) for day in days]) for key in keys},
        coords=rows([day.coords + np.array([1e5 * n, 0]) for n, day in enumerate(days)]),
        depots=len(days),
        fleet=[Vehicle(capacity=day.capacity, start=n) for n, day in enumerate(days)],
    )


@given(random_days.days(2, 4))
def test_no_feasible_route_leaves_its_town(day):
    model = model_of(day)
    town_of = dict(zip(model.nodes.tolist(), towns_of(model.problem).tolist(), strict=True))
    for kind in range(len(ref.fleet_of(day))):
        for route in ref.feasible_routes(day, kind):
            assert len({town_of[node] for node in route if node >= day.depots}) == 1


@given(random_days.days(2, 4))
def test_the_towns_bounds_do_not_exceed_the_exhaustive_optimum(day):
    day = day.replace(objective="fleet")
    with patch.object(towns, "_LEAST_CUSTOMERS", 1):
        result = solve(day, work_limit=200_000, threads=1, allow_unserved=True, prove=True)
    _, unserved, vehicles, *_ = ref.optimum(day)
    left_out = sum(not ref.prize_of(day, one.node) for one in result.unservable)
    assert unserved > left_out or result.lower_bound <= vehicles, result.bound_reason


def test_towns_by_hand():
    # 1 and 2 are 10 apart, and so are 3 and 4. The couples are 180 apart, and all close at 150.
    day = Instance(
        coords=[(0, 0), (90, 0), (100, 0), (-90, 0), (-100, 0)],
        time_windows=[(0, 1000), *[(0, 150)] * 4],
    )
    assert towns_of(model_of(day).problem)[1:].tolist() == [0, 0, 1, 1]
    later = day.replace(time_windows=[(0, 1000), (0, 150), (0, 150), (0, 180), (0, 150)])
    assert towns_of(model_of(later).problem)[1:].tolist() == [0, 0, 0, 0]


def test_each_town_rounds_its_own_vehicles_up():
    # 60 stops fill 2.4 vans, so each town needs 3, where the demand as a whole needs 8.
    town = generate("r2", 60, window=0.9).replace(demand=[0, *[1] * 60], capacity=25)
    result = RouteMinimizer(threads=1).run(side_by_side(town, town, town), work_limit=10**8)
    assert (result.solution.num_routes, result.lower_bound) == (9, 9)
    assert result.stop_reason == "optimal" and "3, 3" in result.bound_reason


@pytest.mark.parametrize("threads", [1, 2])
def test_a_town_that_has_its_fewest_vehicles_does_not_block_the_others(threads):
    days = [generate("rc2", 100, seed=seed, window=0.04) for seed in range(4)]
    minimizer = RouteMinimizer(threads=threads)
    alone = [minimizer.run(day, work_limit=10**7) for day in days]
    assert sum(not result.fleet_is_optimal for result in alone) >= 2
    plan = minimizer.run(side_by_side(*days), work_limit=4 * 10**7).solution
    assert plan.is_feasible
    assert plan.num_routes <= sum(result.solution.num_routes for result in alone) + 1


@pytest.mark.parametrize("shape", ["plane", "one spot", "no roads"])
def test_a_matrix_is_put_in_an_order_that_keeps_neighbours_together(shape):
    points = np.random.default_rng(0).random((600, 2)) * (shape != "one spot")
    matrix = np.linalg.norm(points[:, None] - points, axis=2)
    if shape == "no roads":
        matrix[matrix > 0.3] = np.inf
    order = in_order_of_place(Instance(distance=matrix), np.arange(1, 600))
    assert sorted(order) == [*range(1, 600)]
    # Two random points of the square are 0.52 apart.
    assert np.linalg.norm(np.diff(points[order], axis=0), axis=1).mean() < 0.15


@given(st.integers(0, 2**32), st.integers(3, 70), st.booleans())
def test_a_matrix_gives_the_nearest_neighbours_whether_or_not_it_is_symmetric(seed, size, is_even):
    matrix = np.random.default_rng(seed).permutation(size**2).reshape(size, size) + 1.0
    matrix = np.minimum(matrix, matrix.T) if is_even else matrix
    model = model_of(Instance(distance=matrix * (1 - np.eye(size))))
    list(model.prepare())
    ways = np.minimum(matrix, matrix.T)
    for node in range(1, size):
        others = sorted({*range(1, size)} - {node}, key=ways[node].__getitem__)
        assert model.problem.neighbours(node) == others[: model.problem.width]


def test_a_large_matrix_gives_a_plan_for_the_users_numbers():
    day = generate("r1", 1_600)
    matrix = np.linalg.norm(day.coords[:, None] - day.coords, axis=2)
    by_matrix, by_place = (
        solve(one, work_limit=10**7, threads=1).solution
        for one in (day.replace(coords=None, distance=matrix), day)
    )
    assert by_matrix.is_feasible and by_matrix.distance < 1.05 * by_place.distance


def test_overloads_end_in_every_town():
    # The vans are 99% full. Were one overload left, the plan of the first short pass would stand.
    days = [generate("r1", 550, seed=seed) for seed in range(3)]
    result = solve(side_by_side(*days), work_limit=15 * 10**7, threads=1, fleet_share=0.1)
    early = [event for event in result.history if event.work < result.work / 2][-1]
    assert result.solution.is_feasible and result.solution.distance < 0.97 * early.distance


@pytest.mark.parametrize(("prize", "vehicles"), [(5, 2), (2.5, 0)])
def test_a_vehicle_opens_only_if_a_full_load_of_prizes_pays_for_it(prize, vehicles):
    # A van costs 400 and drives about 70, for 150 prizes.
    points = np.random.default_rng(1).uniform(0, 10, (300, 2))
    day = Instance(
        coords=[(0, 0), *points],
        demand=[0, *[1] * 300],
        prize=prize,
        fleet=[Vehicle(count=2, capacity=150, fixed_cost=400)],
    )
    assert solve(day, work_limit=2 * 10**7, threads=1).solution.num_routes == vehicles


def test_a_long_route_closes_if_its_prizes_do_not_pay_for_it():
    points = np.random.default_rng(1).uniform(0, 10, (100, 2))
    day = Instance(coords=[(0, 0), *points], prize=4, fleet=[Vehicle(fixed_cost=400)])
    plan = solve(day, initial=[range(1, 101)], work_limit=10**7, threads=1).solution
    assert (plan.num_routes, plan.cost) == (0, 400)


def test_a_capped_fleet_goes_to_the_town_of_high_priority():
    day = side_by_side(generate("r1", 300), generate("r1", 20))
    day = day.replace(priority=[0, 0, *[1] * 300, *[100] * 20])
    plan = solve(day, max_vehicles=8, work_limit=2 * 10**6, threads=1).solution
    assert plan.num_routes == 8 and max(plan.unserved) < 302


def test_a_step_may_empty_its_whole_area_into_one_long_route():
    # Only the quick vehicle can serve both towns, and it starts and ends in different ones.
    points = np.random.default_rng(0).uniform(0, 10, (2_202, 2))
    points[[1, *range(1_102, 2_202)], 0] += 5_000
    fleet = [Vehicle(), Vehicle(start=1), Vehicle(end=1, speed_factor=10)]
    day = Instance(coords=points, depots=2, time_windows=[(0, 1_000)] * 2_202, fleet=fleet)
    result = RouteMinimizer(threads=1).run(day, work_limit=6 * 10**7)
    assert result.solution.is_feasible and result.work < 10**8
