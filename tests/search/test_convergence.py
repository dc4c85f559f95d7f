"""A run without a limit ends once it has nothing more to find."""

import pytest
from pytest import approx

from vrptw import Break, DistanceOptimizer, Instance, RouteMinimizer, StopReason, Vehicle, solve


def test_twelve_stops_end_early_at_their_optimum(stops):
    result = solve(stops, threads=1)
    assert result.stop_reason is StopReason.NO_IMPROVEMENT
    assert (result.solution.num_routes, result.solution.distance) == (2, approx(149.76, abs=0.005))
    assert result.work < 30_000_000
    assert DistanceOptimizer(threads=2).run(result.solution).work < 30_000_000


def test_a_fleet_above_its_bound_is_given_up():
    # Three services fit a day, but only two beside the break, which no bound counts.
    van = Vehicle(breaks=[Break(30, 0, 70)])
    day = Instance(coords=[(0, 0)] * 7, time_windows=[(0, 100)] * 7, service_time=30, fleet=[van])
    result = RouteMinimizer(threads=1).run(day)
    assert (result.solution.num_routes, result.lower_bound) == (3, 2)
    assert result.stop_reason is StopReason.NO_IMPROVEMENT


def test_a_limit_that_was_given_is_used_up(stops):
    assert solve(stops, threads=1, work_limit=30_000_000).stop_reason is StopReason.WORK_LIMIT


@pytest.mark.parametrize(("objective", "vehicles"), [("fleet", 0), ("cost", 1)])
def test_a_warm_start_ends_where_only_stops_with_a_prize_can_be_served(objective, vehicles):
    day = Instance(
        coords=[(0, 0), (1, 0), (2, 0), (3, 0)],
        demand=[0, 1, 1, 9],
        prize=[0, 900, 900, 0],
        fleet=[Vehicle(capacity=5, fixed_cost=1000)],
        objective=objective,
    )
    result = solve(day, work_limit=10**5, threads=1, initial=[[1, 2]], allow_unserved=True)
    assert result.solution.num_routes == vehicles
