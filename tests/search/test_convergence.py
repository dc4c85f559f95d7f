"""A run without a limit ends once it has nothing more to find."""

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
