"""Timetables that a driver would follow: time to spare, breaks in waits, and slack."""

from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import Break, Instance, Solution, Vehicle, solve
from vrptw._model.check import timetables

from ..support import random_days


def day(clock="time", **vehicle):
    """A closes at 09:00, and B opens at 13:00."""
    return Instance(
        coords=[(0, 0), (10, 0), (20, 0)],
        ids=["depot", "A", "B"],
        time_windows=[(360, 1080), (480, 540), (780, 960)],
        service_time=[0, 10, 10],
        clock=clock,
        fleet=[Vehicle(**vehicle)],
    )


def starts(instance):
    return [(stop.kind, stop.start) for stop in Solution(instance, [[1, 2]]).schedule[0]]


@pytest.mark.parametrize(
    ("instance", "at_a"),
    [(day(), 525), (day(clock=None), 540), (day(max_duration=285), 535)],
)
def test_a_vehicle_leaves_time_to_spare_where_times_are_real_and_no_rule_forbids(instance, at_a):
    assert starts(instance)[1] == ("stop", at_a)


def test_a_break_goes_into_a_wait():
    kinds, times = zip(*starts(day(breaks=[Break(30, 690, 810)])), strict=True)
    assert kinds == ("start", "stop", "break", "stop", "end")
    assert 690 <= times[2] <= 750


def test_slack_is_how_much_later_each_stop_could_begin():
    assert Solution(day(), [[1, 2]]).schedule_columns()["slack"][1:3] == [15, 180]
    assert "Tightest: A" in str(solve(day(), work_limit=100, threads=1))


@given(random_days.days(1, 5), st.integers(0, 99))
def test_leaving_sooner_keeps_every_window_limit_and_the_return(instance, seed):
    instance = instance.replace(clock="time")
    plan = solve(instance, work_limit=2000, threads=1, seed=seed, allow_unserved=True).solution
    with mock.patch.object(timetables, "MOST_SPARE", 0.0):
        shortest = Solution(instance, plan.routes, plan.kinds).schedule
    for kind, lines, late in zip(plan.kinds, plan.schedule, shortest, strict=True):
        (start, *_, end), (latest, *_, last) = (
            [s for s in d if s.kind != "break"] for d in (lines, late)
        )
        assert -1e-6 <= latest.start - start.start <= 15 + 1e-6
        assert end.start <= last.start + 1e-6
        assert end.start - start.start <= (instance.fleet[kind].max_duration or 1e18) + 1e-6


def test_a_break_without_a_window_goes_into_the_longest_wait():
    assert [kind for kind, _ in starts(day(breaks=[Break(30)]))][1:4] == ["stop", "break", "stop"]
