"""The column `slack` under traffic, recurring breaks and limits on a ride."""

import math
import random

import numpy as np
import pytest

from vrptw import Break, Instance, Solution, Vehicle


def along_a_road(places, windows, fleet=None, **rules):
    """A unit of distance takes a minute. The day begins at 06:00, and ends at the last stop."""
    vehicle = Vehicle(end="anywhere", shift=(360, 1400), **fleet or {})
    coords, windows = [(x, 0) for x in (0, *places)], [(360, 1400), *windows]
    day = Instance(coords=coords, time_windows=windows, fleet=[vehicle], clock="time", **rules)
    return Solution(day, [range(1, len(coords))])


def latest_starts(plan):
    columns = plan.schedule_columns()
    rows = zip(columns["start"], columns["slack"], strict=True)
    return [round(start + slack, 6) for start, slack in rows if slack is not None]


def test_a_delay_that_meets_the_rush_has_less_room():
    plan = along_a_road([10, 70], [(0, 1400), (0, 510)], traffic=[(450, 600, 0.5)])
    # From 07:30 to 08:30 it covers 30 of the last leg's 60, so it must leave by 07:00.
    assert latest_starts(plan)[:3] == [410, 420, 510]


def test_a_break_in_the_rush_costs_only_the_slower_driving():
    fleet = {"breaks": [Break(20, 400, 420)]}
    plan = along_a_road([10, 70], [(370, 430), (0, 510)], fleet, traffic=[(430, 600, 0.5)])
    # After the break from 07:00 to 07:20 it covers 35 by 08:30, so 25 must come before it.
    assert latest_starts(plan)[1] == 395


def test_a_day_that_ends_before_its_break_must_still_do_so():
    fleet = {"breaks": [Break(20, 450, 460)]}
    plan = along_a_road([10, 70], [(0, 1000), (0, 1000)], fleet, traffic=[(900, 950, 0.5)])
    assert latest_starts(plan) == [390, 400, 460, 460]


def test_a_delay_lengthens_a_ride_only_while_the_load_is_on_board():
    plan = along_a_road([10, 20, 30], [(0, 1000)] * 3, pairs=[(1, 3)], max_ride=[math.inf, 25] * 2)
    columns = plan.schedule_columns()
    assert columns["ride"][3] == 20
    assert (latest_starts(plan)[1], columns["slack"][2:4]) == (980, [5, 5])


def test_a_ride_may_not_be_put_off_into_the_rush():
    rules = {"pairs": [(1, 2)], "max_ride": 25, "traffic": [(450, 600, 0.5)]}
    plan = along_a_road([10, 30], [(0, 400), (0, 1000)], **rules)
    loose = Solution(
        plan.instance.replace(time_windows=[(360, 1400), (0, 1000), (0, 1000)]), plan.routes
    )
    assert latest_starts(plan)[1] == 400
    assert latest_starts(loose)[1] == 430  # it then arrives as the rush begins


@pytest.mark.parametrize(("due", "slack"), [(465, 5), (480, 10), (560, 70)])
def test_a_delay_is_work_and_may_cost_a_further_break(due, slack):
    fleet = {"breaks": [Break(30, after_work=110)]}
    plan = along_a_road([50, 100], [(0, 1000), (0, due)], fleet)
    # It works for 100 of its 110, and is at the last stop at 07:40.
    assert [line.start for line in plan.schedule[0]][:3] == [360, 410, 460]
    assert plan.schedule_columns()["slack"][1] == slack


def test_a_break_inside_a_service_counts_once():
    fleet = {"breaks": [Break(30, after_work=100)]}
    plan = along_a_road([10, 20], [(0, 1000), (0, 800)], fleet, service_time=[0, 150, 0])
    assert [line.kind for line in plan.schedule[0]] == ["start", "stop", "break", "stop", "end"]
    assert latest_starts(plan)[0] == 800 - 10 - 150 - 30 - 10


def random_plan(seed):
    draw, size = random.Random(seed), 5
    rules, breaks = {}, []
    if draw.random() < 0.6:
        rules["traffic"] = [
            (420, 500, draw.choice([0.5, 0.7])),
            (600, 700, draw.choice([0.6, 1.2])),
        ]
    if draw.random() < 0.5:
        limits = [math.inf, *(draw.choice([math.inf, 150, 250, 400]) for _ in range(size))]
        rules |= {"max_ride": limits, "pairs": [(2, 4)], "collect": [0, 1, 0, 0, 0, 0]}
    else:
        breaks += [Break(45, after_driving=120)] * (draw.random() < 0.5)
        breaks += [Break(30, after_work=150)] * (draw.random() < 0.7)
    breaks += [Break(20, *draw.choice([(380, 480), (800, 850)]))] * (draw.random() < 0.4)
    opens = [360 + draw.choice([0, 0, 70 * stop]) for stop in range(size)]
    day = Instance(
        coords=[(draw.randrange(70), draw.randrange(70)) for _ in range(size + 1)],
        time_windows=[(360, 1100), *((t, t + draw.choice([200, 400, 700])) for t in opens)],
        service_time=[10, *(draw.choice([5, 20, 40, 40, 170]) for _ in range(size))],
        fleet=[Vehicle(breaks=breaks)],
        clock="time",
        **rules,
    )
    return Solution(day, [range(1, size + 1)])


def holds_with_a_delay(plan, node, delay):
    """By the check, with the earlier stops at their times and this one later, or after a rest."""
    rest = max((own.duration for own in plan.instance.fleet[0].breaks if own._recurs), default=0)
    [lines], windows = plan.schedule, np.array(plan.instance.time_windows)
    for line in lines:
        if line.kind == "start":
            windows[0, 0] = min(line.start, lines[0].start)
        elif 0 < line.node <= node:
            start = line.start + delay * (line.node == node)
            due = min(windows[line.node, 1], start + rest * (line.node == node))
            windows[line.node] = start - 1e-5, max(start, due) + 1e-5
    return Solution(plan.instance.replace(time_windows=windows), plan.routes).is_feasible


@pytest.mark.parametrize("seed", range(40))
def test_the_time_that_is_promised_is_there(seed):
    plans = (random_plan(f"{seed} {trial}") for trial in range(100))
    plan = next(plan for plan in plans if plan.is_feasible)
    columns, day = plan.schedule_columns(), plan.instance
    is_exact = day.max_ride is None and not day.fleet[0].breaks
    for node, slack in zip(columns["node"], columns["slack"], strict=True):
        if node:
            assert all(holds_with_a_delay(plan, node, slack * share) for share in (0.3, 0.999))
            due = day.time_windows[node, 1] - columns["start"][columns["node"].index(node)]
            assert slack <= due + 1e-6
            assert not (
                is_exact and slack < due - 1 and holds_with_a_delay(plan, node, slack + 0.1)
            )
