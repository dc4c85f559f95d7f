"""Under one rule of time, the check finds the best day that there is."""

import math
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from vrptw import Break, Instance, Solution, Vehicle

from ..support import reference_time as slow

seeds = st.integers(0, 2**32)


def one_route(rng, vehicle, stops, horizon, longest_leg, **rules):
    """In whole minutes, with windows near the times at which the stops are reached."""
    legs = [0, *rng.integers(0, longest_leg, stops + 1).tolist()]
    services = [*rng.integers(0, longest_leg, stops + 1).tolist(), 0]
    reached = (
        np.cumsum(legs)
        + np.cumsum([0, *services[:-1]])
        + np.cumsum(rng.integers(0, longest_leg, stops + 2))
    )
    windows = [[(0, horizon)] for _ in legs]
    for at in range(1, stops + 1):
        ready = int(reached[at]) * int(rng.random() < 0.7)
        windows[at] = [(ready, int(reached[at] + rng.integers(0, rng.choice([3, horizon // 2]))))]
        if rng.random() < 0.2:
            opens = windows[at][0][1] + int(rng.integers(2, longest_leg))
            windows[at].append((opens, opens + int(rng.integers(0, longest_leg))))
    duration = np.full((stops + 1, stops + 1), 5.0 * horizon)
    duration[np.arange(stops + 1), np.roll(np.arange(stops + 1), -1)] = legs[1:]
    instance = Instance(
        duration=duration,
        time_windows=[own[0] for own in windows[:-1]],
        other_windows={at: own[1:] for at, own in enumerate(windows) if own[1:]},
        service_time=services[:-1],
        fleet=[vehicle],
        **rules,
    )
    return Solution(instance, [range(1, stops + 1)]), list(
        zip(legs, windows, services, strict=True)
    )


def judged(plan, steps):
    legs, _, services = zip(*steps, strict=True)
    instance = plan.instance
    return slow.assert_keeps_time(instance, instance.fleet[0], plan.schedule[0], legs, services)


@given(seeds, st.sampled_from([(1, 0), (0, 1), (1, 2)]))
def test_no_start_is_cheaper_in_traffic(seed, prices):
    rng = np.random.default_rng(seed)
    edges = np.sort(rng.choice(300, 4, replace=False)).reshape(2, 2).tolist()
    traffic = [(*ends, float(rng.choice([0.25, 0.5, 0.8, 2]))) for ends in edges]
    van = Vehicle(distance_cost=0, duration_cost=prices[0], driving_cost=prices[1])
    plan, steps = one_route(rng, van, int(rng.integers(1, 5)), 400, 25, traffic=traffic)
    days = {start: slow.day_in_traffic(traffic, steps, start) for start in np.arange(0, 400, 0.5)}
    costs = [np.dot(prices, (day[0] - start, day[1])) for start, day in days.items() if day]
    assert plan.is_feasible == bool(costs)
    if costs:
        first, *_, last = plan.schedule[0]
        assert plan.cost == approx(np.dot(prices, (last.start - first.start, judged(plan, steps))))
        assert plan.cost <= min(costs) + 1e-6


@given(seeds, st.lists(st.sampled_from(["d", "w", "dw"]), min_size=1, max_size=2))
def test_the_day_with_rests_is_the_shortest_by_the_minute(seed, limits):
    rng = np.random.default_rng(seed)
    rests = [
        Break(
            int(rng.integers(1, 5)),
            after_driving=int(rng.integers(3, 9)) if "d" in own else None,
            after_work=int(rng.integers(4, 14)) if "w" in own else None,
        )
        for own in limits
    ]
    van = Vehicle(distance_cost=0, duration_cost=1, breaks=rests)
    plan, steps = one_route(rng, van, int(rng.integers(1, 4)), 50, 6)
    shortest = slow.shortest_day_with_rests(rests, steps)
    assert plan.is_feasible == (shortest < math.inf)
    if plan.is_feasible:
        judged(plan, steps)
        assert plan.cost == approx(shortest)


@given(seeds, st.integers(0, 2))
def test_rides_have_a_day_whenever_there_is_one(seed, break_count):
    rng = np.random.default_rng(seed)
    stops = int(rng.integers(2, 7))
    ends = 1 + rng.permutation(stops)[: 2 * rng.integers(0, stops // 2 + 1)]
    collect = (rng.random(stops + 1) < 0.4) * 1.0
    collect[[0, *ends]] = 0
    opens = np.sort(rng.integers(0, 150, break_count)).tolist()
    breaks = [Break(int(rng.integers(1, 15)), time, time + 30) for time in opens]
    limits = np.where(rng.random(stops + 1) < 0.6, rng.integers(10, 120, stops + 1), np.inf)
    van = Vehicle(breaks=breaks)
    if not breaks:  # beside breaks, a fixed rule picks the start
        van = replace(van, max_duration=int(rng.integers(60, 200)))
    rules = {"pairs": np.sort(ends.reshape(-1, 2)).tolist(), "max_ride": [np.inf, *limits[1:]]}
    plan, steps = one_route(rng, van, stops, 300, 15, collect=collect, **rules)
    rides = list(slow.rides_of(plan.instance, [0, *plan.routes[0], 0]))
    exists = slow.has_day_with_rides(steps, rides, breaks, van.max_duration or math.inf)
    assert plan.is_feasible == exists
    if exists:
        judged(plan, steps)
