"""`Solution` against the slow reference, on random mixes of every rule."""

import dataclasses
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import Break, Solution, Vehicle, read, write
from vrptw._model.check import timetables
from vrptw._model.check.costs import needs_timetables

from ..support import random_days
from ..support import reference as plain
from ..support import reference_rules as ref
from ..support.corner import TWO_DEPOTS, A, B, C, D, corner

SEEDS = st.integers(0, 2**32)
NEAR = 1e-7


def trials(instance, seed, count=12):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        route, kind = ref.random_route(instance, rng)
        plan = Solution(instance, [route], [kind])
        yield route, kind, plan, all(v.kind == "unserved" for v in plan.violations)


def with_vehicle(instance, kind, **changes):
    fleet = list(instance.fleet)
    fleet[kind] = dataclasses.replace(fleet[kind], **changes)
    return instance.replace(fleet=fleet)


@given(random_days.days(1, 7), SEEDS)
def test_the_check_and_the_cost_agree_with_the_reference(instance, seed):
    for route, kind, plan, passes in trials(instance, seed):
        assert passes == ref.plan_is_feasible(instance, [route], [kind]), plan.violations
        if passes or not (needs_timetables(instance._rules) or instance.late_cost is not None):
            cost = plan.cost - plan.costs["prizes"]
            assert cost == pytest.approx(ref.route_cost(instance, route, kind), abs=1e-6)
        assert [s.node for s in plan.schedule[0] if s.kind != "break"][1:-1] == route


@given(random_days.days(1, 7), SEEDS)
def test_a_schedule_obeys_every_rule(instance, seed):
    for route, kind, plan, passes in trials(instance, seed):
        if passes:
            ref.assert_obeys(instance, route, instance.fleet[kind], plan.schedule[0])
            steps = [line for line in plan.schedule[0] if line.kind != "break"]
            for line, load in zip(steps, ref.loads_of(instance, route), strict=False):
                assert np.ravel(line.load) == pytest.approx(load)


@given(
    random_days.days(
        1,
        6,
        set(random_days.RULES) - {"max_duration", "counts", "late", "traffic", "rests", "rides"},
    ),
    SEEDS,
)
def test_a_schedule_is_the_shortest_day_and_the_limit_is_exact(instance, seed):
    for route, kind, plan, passes in trials(instance, seed, 6):
        with mock.patch.object(timetables, "MOST_SPARE", 0.0):
            day = Solution(instance, plan.routes, plan.kinds).schedule[0]
        start, *_, end = (line for line in day if line.kind != "break")
        if passes and (duration := end.departure - start.start) > 1:
            for limit, fits in ((duration, True), (duration - 1e-6, False)):
                limited = with_vehicle(instance, kind, max_duration=limit)
                faults = {v.kind for v in Solution(limited, [route], [kind]).violations}
                assert ("too_long" not in faults) == fits
                assert ref.route_is_feasible(limited, route, kind) == fits


@given(instance=random_days.days(1, 4, random_days.RULES))
def test_any_day_survives_json(instance, tmp_path):
    write(instance, tmp_path / "day.json")
    assert read(tmp_path / "day.json") == instance


@given(plain.instances(1, 4), st.sampled_from([None, 1]))
def test_the_two_references_agree_on_plain_instances(instance, max_vehicles):
    unserved, vehicles, distance = plain.optimum(instance, max_vehicles)
    expected = (0, unserved, vehicles, 0, distance)
    assert ref.optimum(instance, max_vehicles) == pytest.approx(expected)


COSTS = [
    Vehicle(count=1, capacity=(9, 12), fixed_cost=100),
    Vehicle(count=2, capacity=(9, 6), fixed_cost=30),
]
SKILLED = [Vehicle(count=1, skills=skill) for skill in ("fridge", "crane")]
TIGHT = [[480, 1080], [490, 495], [810, 840], [490, 495], [885, 960]]


@pytest.mark.parametrize(
    ("instance", "best"),
    [
        (corner(), (0, 0, 1, 68.28)),
        (corner(Vehicle(capacity=(10, 6))), (0, 0, 2, 80)),
        (corner(Vehicle(max_duration=90)), (0, 0, 2, 80)),
        (corner(Vehicle(max_stops=3)), (0, 0, 2, 80)),
        (corner(Vehicle(max_distance=60)), (0, 0, 2, 80)),
        (corner(Vehicle(max_driving=120, speed_factor=0.5)), (0, 0, 2, 80)),
        (corner(Vehicle(end="anywhere")), (0, 0, 1, 52.36)),
        (corner(*SKILLED, needs={B: "fridge", D: "crane"}), (0, 0, 2, 80)),
        (corner(*COSTS), (0, 0, 2, 140)),
        (corner(*COSTS, objective="fleet"), (0, 0, 1, 168.28)),
        (corner(*(Vehicle(capacity=(9, 6), start=n) for n in (0, 1)), **TWO_DEPOTS), (0, 0, 2, 60)),
        (corner(Vehicle(shift=(480, 600), breaks=[Break(30, 510, 540)])), (0, 0, 2, 80)),
        (corner(time_windows=TIGHT, other_windows={A: [(900, 960)]}), (0, 0, 1, 84.72)),
        (
            corner(Vehicle(capacity=(4, None)), collect=[[0, 0], *[[2, 0], [0, 0]] * 2]),
            (0, 0, 1, 72.36),
        ),
        (corner(Vehicle(capacity=(9, 6), reloads=1)), (0, 0, 1, 80)),
        (
            corner(
                time_windows=[[480, 1080], [480, 510], *[[480, 1080]] * 3],
                release=[0, 0, 540, 0, 0],
            ),
            (0, 0, 2, 88.28),
        ),
        (corner(Vehicle(count=1, capacity=(9, 6)), priority=[0, 0, 5, 0, 5]), (0, 2, 1, 68.28)),
        (corner(pairs=[(A, C), (D, B)]), (0, 0, 1, 82.43)),
    ],
)
def test_both_reach_the_optima_that_were_worked_by_hand(instance, best):
    assert ref.optimum(instance) == pytest.approx((*best[:3], 0, best[3]), abs=0.005)
    for kind in range(len(instance.fleet)):
        for route in ref.feasible_routes(instance, kind):
            assert {v.kind for v in Solution(instance, [route], [kind]).violations} <= {"unserved"}
