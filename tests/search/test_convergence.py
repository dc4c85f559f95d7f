"""A run without a limit ends once it has nothing more to find."""

from pytest import approx

from vrptw import DistanceOptimizer, RouteMinimizer, StopReason, solve
from vrptw.experiments import generate


def test_twelve_stops_end_early_at_their_optimum(stops):
    result = solve(stops, threads=1)
    assert result.stop_reason is StopReason.NO_IMPROVEMENT
    assert (result.solution.num_routes, result.solution.distance) == (2, approx(149.76, abs=0.005))
    assert result.work < 30_000_000
    assert DistanceOptimizer(threads=2).run(result.solution).work < 30_000_000


def test_a_fleet_above_its_bound_is_given_up():
    result = RouteMinimizer(threads=1).run(generate("r1", 25, seed=3))
    assert result.solution.num_routes > result.lower_bound
    assert result.stop_reason is StopReason.NO_IMPROVEMENT


def test_a_limit_that_was_given_is_used_up(stops):
    assert solve(stops, threads=1, work_limit=30_000_000).stop_reason is StopReason.WORK_LIMIT
