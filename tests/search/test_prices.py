"""Whole runs with wages, lateness, prizes and balance."""

import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import (
    DistanceOptimizer,
    InputError,
    Instance,
    Interrupted,
    Plan,
    RouteMinimizer,
    Solution,
    Vehicle,
    explain,
    solve,
)
from vrptw.experiments import generate

from ..support import random_days
from ..support import reference_rules as ref
from ..support.reference import TRAVEL_KINDS

QUICK = {"work_limit": 500_000, "threads": 1}


def two_arms(**more):
    """One van for all is 82.43 long, and 4.14 late at C. Two are on time, and drive 80."""
    return Instance(
        coords=[(0, 0), (10, 0), (20, 0), (0, 10), (0, 20)],
        ids=["depot", *"ABCD"],
        time_windows=[(0, 600), (0, 10), (0, 600), (0, 30), (0, 600)],
        service_time=10,
        **more,
    )


def longest_day(plan):
    return max(plan.summary_columns()["duration"])


def test_under_cost_unpriced_lateness_serves_more_but_saves_no_van():
    result = solve(two_arms(max_late=10, fleet=[Vehicle(fixed_cost=1000)]), **QUICK)
    assert (result.solution.num_routes, result.solution._unpriced_lateness) == (2, 0)
    assert any("--late-cost" in note for note in result.notes)
    one = solve(two_arms(max_late=10, fleet=[Vehicle(fixed_cost=1000, count=1)]), **QUICK)
    assert one.solution.is_feasible
    assert one.solution._unpriced_lateness == pytest.approx(np.hypot(10, 10) - 10)


def test_under_cost_lateness_that_nobody_needs_changes_nothing():
    day = generate("r1", 60, rules="costs")
    late = day.replace(max_late=20)
    plans = [
        solve(one, work_limit=3 * 10**6, threads=1, fleet_share=share).solution
        for one, share in ((day, 0.2), (late, 0.4))
    ]
    assert plans[0].routes == plans[1].routes
    assert plans[1].instance is late


def test_the_bound_counts_windows_as_widened_and_only_stops_without_a_prize():
    def bound(**more):
        return solve(two_arms(objective="fleet", **more), work_limit=10**7, threads=1).lower_bound

    assert (bound(), bound(max_late=4), bound(max_late=5)) == (2, 2, 1)
    assert bound(prize=[0, 0, 0, 99, 0]) == 1


@pytest.mark.parametrize("run", [solve, lambda day, threads, **o: RouteMinimizer().run(day, **o)])
def test_under_fleet_prizes_only_fill_the_vehicles_that_the_others_need(run):
    result = run(two_arms(prize=[0, 0, 500, 500, 500], objective="fleet"), **QUICK)
    assert result.fleet_is_optimal
    assert (result.solution.num_routes, result.solution.unserved) == (1, (3,))
    with pytest.raises(InputError, match="every stop has a prize"):
        run(two_arms(prize=500, objective="fleet"), **QUICK)


def test_a_day_on_which_nothing_pays_has_no_routes():
    result = solve(two_arms(prize=1), work_limit=200_000, threads=2)
    assert (result.solution.routes, result.solution.cost) == ((), 4)
    assert result.solution.is_feasible


def test_stops_may_pay_together_for_a_route_that_none_pays_for_alone():
    far = [(100, y) for y in range(8)]
    plan = solve(Instance(coords=[(0, 0), *far], prize=30), **QUICK).solution
    assert (plan.num_routes, plan.unserved) == (1, ())


def test_a_stop_with_a_prize_that_no_plan_can_serve_is_no_error():
    day = Instance(coords=[(0, 0), (1, 0), (2, 0)], demand=[0, 1, 9], capacity=5, prize=[0, 0, 7])
    result = solve(day, **QUICK)
    assert [customer.node for customer in result.unservable] == [2]
    assert result.history[-1].cost == result.solution.cost == 9


def test_the_optimizer_changes_its_mind_about_prizes_but_not_about_the_others():
    day = two_arms(prize=[0, 0, 1, 0, 500])
    start = Solution(day, [[1, 2]])
    result = DistanceOptimizer(threads=1).run(start, work_limit=300_000, allow_unserved=True)
    assert result.solution.routes == ((1, 4),)


def test_a_warm_start_and_a_plan_keep_a_late_route():
    day = two_arms(max_late=5, late_cost=1, fleet=[Vehicle(fixed_cost=100)])
    start = Solution(day, [[1, 3, 4, 2]])
    result = solve(day, initial=start, work_limit=1, threads=1)
    assert (result.solution, result.notes) == (start, ())
    plan = Plan(day, Solution(day, [[1, 4, 2]]))
    assert plan.insert(3, 0, 1)
    assert plan.solution == start


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("count", [None, 12])
def test_regions_choose_whom_to_serve(threads, count):
    day = generate("r1", 1600, rules="prizes,late,wages")
    day = day.replace(fleet=[Vehicle(capacity=200, count=count, duration_cost=0.5)])
    result = solve(day, work_limit=3 * 10**7, threads=threads)
    first, last = next(e for e in result.history if e.stage == "distance"), result.history[-1]
    assert last.cost == pytest.approx(result.solution.cost)
    assert last.unserved == len(result.solution.unserved) != first.unserved
    assert bool(result.solution._missing) == (count is not None)


def test_islands_search_under_all_prices():
    day = generate("rc1", 30, rules="prizes,late,wages,pairs,breaks")
    with ThreadPoolExecutor(2) as pool:
        result = solve(day, executor=pool, islands=2, work_limit=2 * 10**6, balance="duration")
    assert result.solution.is_feasible


@given(random_days.days(2, 7), st.sampled_from(["duration", "stops"]), st.sampled_from([0, 0.1, 1]))
def test_balance_keeps_the_vehicles_and_its_bound_on_the_cost(day, measure, share):
    options = {"threads": 1, "allow_unserved": True}
    first = solve(day, work_limit=225_000, **options).solution
    result = solve(day, work_limit=500_000, balance=measure, balance_cost=share, **options)
    plan = result.solution
    assert ref.plan_is_feasible(day, plan.routes, plan.kinds)
    assert plan.instance is day
    assert all(plan.kinds.count(kind) <= first.kinds.count(kind) for kind in plan.kinds)
    assert ref.score(plan)[:2] <= ref.score(first)[:2]
    assert plan.cost <= first.cost * (1 + share) + 1e-6
    assert plan._unpriced_lateness <= first._unpriced_lateness + 1e-6
    assert result.history[-1].cost == pytest.approx(plan.cost)


@pytest.mark.parametrize("seed", range(8))
def test_balance_finds_the_shortest_longest_day_that_the_cost_allows(seed):
    day = random_days.random_day(seed, 5, TRAVEL_KINDS[seed % 2], {"wages"} if seed % 2 else set())
    options = {"threads": 1, "allow_unserved": True}
    first = solve(day, work_limit=10**6, **options).solution
    served = {node for route in first.routes for node in route}
    routes = [
        (set(route), ref.route_cost(day, route), ref.best_timetable(day, route)[3])
        for route in ref.feasible_routes(day, 0)
    ]

    def least_longest(left, vehicles, money):
        options = [
            max(length, least_longest(left - stops, vehicles - 1, money - cost))
            for stops, cost, length in routes
            if vehicles and stops <= left and min(left) in stops and cost <= money
        ]
        return min(options, default=np.inf if left else 0)

    result = solve(day, work_limit=6 * 10**6, balance="duration", balance_cost=0.3, **options)
    best = least_longest(served, first.num_routes, 1.3 * first.cost)
    assert longest_day(result.solution) == pytest.approx(best)


def test_balance_evens_a_larger_day_and_repeats():
    day = generate("r1", 60, window=0.6)
    plain = solve(day, work_limit=10**7, threads=1).solution
    one, other = (solve(day, work_limit=2 * 10**7, threads=1, balance="duration") for _ in range(2))
    assert one.solution == other.solution
    assert longest_day(one.solution) < longest_day(plain)
    assert all(a.work <= b.work for a, b in pairwise(one.history))
    assert one.work < 2.1 * 10**7


def test_balance_ends_on_a_cancellation_or_ctrl_c_with_the_best_plan():
    day, flag = generate("r1", 60, window=0.6), threading.Event()
    flag.set()
    assert "before it began to balance" in solve(day, balance="stops", cancel=flag).notes[-1]

    def interrupt(event):
        if event.work > 0.46e7:
            raise KeyboardInterrupt

    with pytest.raises(Interrupted) as caught:
        solve(day, work_limit=10**7, threads=1, balance="duration", callback=interrupt)
    assert caught.value.result.solution.is_feasible
    assert caught.value.result.notes[-1].startswith("balance took the longest day from")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"balance": "load"}, "balance must be"),
        ({"balance": "stops", "balance_cost": -1}, "balance_cost"),
        ({"balance_cost": 0.2}, "needs balance"),
    ],
)
def test_bad_options_of_balance_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        solve(two_arms(), **options)


@pytest.mark.parametrize(
    ("more", "option"),
    [
        ({}, "--max-late 4.143 allows"),
        ({"max_late": 3, "speed": 60}, "--max-late 4.143min allows"),
        ({"fleet": [Vehicle(fixed_cost=1)]}, "--max-late 4.143 --objective fleet allows"),
        ({"max_late": [0, 1, 2, 3, 0]}, "on top of each stop's max_late"),
    ],
)
def test_explain_says_which_max_late_saves_the_vehicle(more, option):
    assert option in str(explain(two_arms(**more), work_limit=2 * 10**7, threads=1))
    assert solve(two_arms(max_late=4.143), **QUICK).solution.num_routes == 1


def test_explain_names_no_option_where_a_stop_has_several_windows():
    day = two_arms(other_windows={2: [(700, 800)]})
    assert "--max-late" not in str(explain(day, work_limit=10**7, threads=1))


def test_explain_does_not_count_a_stop_with_a_prize_as_a_sacrifice():
    answer = explain(two_arms(prize=[0, 0, 1, 0, 1]), work_limit=2 * 10**7, threads=1)
    assert answer.fleet_is_optimal
    assert (answer.savings[3].amount, answer.savings[3].is_least) == (1, True)


def test_balance_names_the_stops_that_it_leaves_out():
    day = Instance(coords=[(0, 0), (10, 0), (100, 0)], service_time=30, prize=[0, 8, 0])
    result = solve(day, balance="duration", work_limit=100_000, threads=1)
    assert result.solution.unserved == (1,)
    assert result.notes[-1].endswith("it left out these stops, which have a prize: 1")
