"""Wages, lateness and prizes in the model and in the check, which has no search."""

import math
import pickle
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import random_days
from tests.support import reference_rules as ref
from vrptw import Break, InputError, Instance, Solution, Vehicle


def row(vehicle=None, windows=((0, 500),) * 2, **more):
    """Customers 1 and 2 lie 10 and 20 from the depot, and take 5 each."""
    return Instance(
        coords=[(0, 0), (10, 0), (20, 0)],
        time_windows=[(0, 500), *windows],
        service_time=5,
        fleet=[vehicle or Vehicle()],
        **more,
    )


def costs(instance, route=(1, 2)):
    return {part: cost for part, cost in Solution(instance, [route]).costs.items() if cost}


def starts(instance):
    return [line.start for line in Solution(instance, [[1, 2]]).schedule[0]]


def test_wages_count_the_waiting_that_no_later_start_avoids():
    van = Vehicle(fixed_cost=7, duration_cost=2, overtime_after=100, overtime_cost=3)
    day = row(van, [(0, 30), (120, 500)])  # from 20 to 145
    assert costs(day) == {"fixed": 7, "distance": 40, "duration": 250, "overtime": 75}
    assert Solution(day, [[1, 2]]).cost == 372
    assert Solution(day, [[1, 2]]).summary_columns()["cost"] == [372]


@pytest.mark.parametrize(
    ("wages", "start"),
    [({}, 5), ({"duration_cost": 1}, 20), ({"overtime_after": 129, "overtime_cost": 1}, 16)],
)
def test_time_to_spare_is_taken_only_where_it_is_free(wages, start):
    assert starts(row(Vehicle(**wages), [(0, 30), (120, 500)], clock="time"))[0] == start


@pytest.mark.parametrize("late_cost", [None, 0, 0.001])
def test_nobody_is_late_to_save_wages(late_cost):
    day = row(Vehicle(duration_cost=9), [(0, 30), (120, 500)], max_late=60, late_cost=late_cost)
    assert starts(day) == pytest.approx([20, 30, 120, 145])


def test_a_late_stop_passes_the_check_and_says_how_late_it_is():
    day = row(windows=[(0, 6), (0, 22)], max_late=[0, 4, 3], late_cost=[None, 2, None])
    plan = Solution(day, [[1, 2]])
    assert plan.is_feasible
    assert [line.late for line in plan.schedule[0]] == [0, 4, 3, 0]
    assert costs(day) == {"distance": 40, "lateness": 8}
    assert plan._unpriced_lateness == 3
    (fault,) = Solution(day.replace(max_late=[0, 4, 2]), [[1, 2]]).violations
    assert fault.message.endswith("at 25, and the due time is 24, with the 2 that max_late allows")


def test_only_the_last_window_may_be_missed():
    day = row(windows=[(0, 8), (0, 500)], other_windows={1: [(40, 50)]}, max_late=30)
    assert starts(day)[1] == 40


def test_a_longest_day_may_force_a_later_start_and_so_lateness():
    day = row(Vehicle(max_duration=115), [(0, 30), (120, 500)], max_late=60)
    assert starts(day) == pytest.approx([30, 40, 120, 145])


def test_a_break_goes_where_it_makes_nobody_late():
    day = row(Vehicle(breaks=[Break(30, 0, 30)]), [(0, 10), (0, 25)], max_late=60)
    lines = Solution(day, [[1, 2]]).schedule[0]
    assert [line.id for line in lines] == ["0", "1", "2", "break", "0"]


def test_the_margin_comes_off_the_lateness_that_is_allowed():
    day = row(windows=[(0, 6), (0, 500)], max_late=10)
    assert Solution(day._with_margin(6), [[1, 2]]).schedule[0][1].late == 4
    assert not Solution(day._with_margin(7), [[1, 2]]).is_feasible


def test_a_stop_with_a_prize_may_be_left_out_at_that_cost():
    day = row(prize=[0, None, 15])
    plan = Solution(day, [[1]])
    assert (plan.is_feasible, plan.unserved, plan.cost) == (True, (2,), 35)
    assert [fault.node for fault in Solution(day, [[2]]).violations] == [1]


@pytest.mark.parametrize(
    ("arguments", "objective"),
    [
        ({"max_late": 5}, "fleet"),
        ({"max_late": 5, "late_cost": [None] * 3}, "fleet"),
        ({"max_late": 5, "late_cost": 0}, "cost"),
        ({"prize": [0, 0, 0]}, "fleet"),
        ({"prize": 3}, "cost"),
        ({"vehicle": Vehicle(duration_cost=1)}, "cost"),
        ({"vehicle": Vehicle(overtime_after=1)}, "fleet"),
        ({"vehicle": Vehicle(overtime_after=1, overtime_cost=1)}, "cost"),
    ],
)
def test_any_price_makes_cost_the_aim(arguments, objective):
    day = row(**arguments)
    assert day.objective == objective
    assert day._rules.has_costs == (objective == "cost")
    assert pickle.loads(pickle.dumps(day)) == day == day.replace()


def test_lateness_may_be_a_timedelta_or_have_no_limit():
    assert row(max_late=timedelta(minutes=7), clock="time").max_late.tolist() == [0, 7, 7]
    assert Solution(row(windows=[(0, 1)] * 2, max_late=math.inf), [[1, 2]]).is_feasible


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"prize": [0, 1, -1]}, "customer 2: prize .*-1"),
        ({"prize": [1, 1, 1]}, "depot.*prize must be 0"),
        ({"prize": -1}, "prize"),
        ({"prize": [0, math.inf, 1]}, "customer 1: prize"),
        ({"max_late": [0, -2, 0]}, "customer 1: max_late .*-2"),
        ({"max_late": 5, "late_cost": [0, -2, 0]}, "customer 1: late_cost .*-2"),
        ({"late_cost": 1}, "late_cost needs max_late"),
        ({"max_late": [0, 5, 0], "late_cost": [0, 1, 1]}, "customer 2: it has a late_cost, but no"),
        ({"pairs": [(1, 2)], "prize": [0, 0, 4]}, "customer 2: it has a prize, but 1, the other"),
    ],
)
def test_bad_prices_of_stops_are_refused_by_name(arguments, message):
    with pytest.raises(InputError, match=message):
        row(**arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"duration_cost": -1}, "vehicle van: duration_cost"),
        ({"overtime_after": -1}, "vehicle van: overtime_after"),
        ({"overtime_cost": 1}, "vehicle van: overtime_cost needs overtime_after"),
    ],
)
def test_bad_wages_are_refused_by_name(arguments, message):
    with pytest.raises(InputError, match=message):
        Vehicle(name="van", **arguments)


@settings(max_examples=400)
@given(random_days.days(2, 6), st.integers(0, 2**32))
def test_the_check_prices_a_route_as_the_reference_does(day, seed):
    rng = np.random.default_rng(seed)
    for _ in range(8):
        route, kind = ref.random_route(day, rng)
        plan = Solution(day, [route], [kind])
        is_sound = not [
            f for f in plan.violations if f.kind not in ("unserved", "too_many_vehicles")
        ]
        assert is_sound == ref.route_is_feasible(day, route, kind)
        assert not math.isnan(plan.cost)
        if is_sound:
            prizes = sum(ref.prize_of(day, node) for node in plan.unserved)
            assert plan.cost == pytest.approx(ref.route_cost(day, route, kind) + prizes, abs=1e-6)
            assert plan._unpriced_lateness == pytest.approx(
                ref.route_lateness(day, route, kind), abs=1e-6
            )
