"""The start and the regions of a large plan, mostly on small instances that pass for large."""

from contextlib import contextmanager
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from vrptw import DistanceOptimizer, Instance, RouteMinimizer, Vehicle, solve
from vrptw._core.distance.region import RegionWorker
from vrptw._core.team import Team
from vrptw._search import model, strategy
from vrptw._search.options import RunOptions, TeamOptions
from vrptw._search.run import Run
from vrptw._search.stages.first_plan import _savings
from vrptw.experiments import generate
from vrptw.experiments.generated_rules import RULES

from ..support import random_days
from ..support import reference as ref

seeds = st.integers(0, 2**32)


@contextmanager
def passing_for_large():
    with patch.object(strategy, "_LARGE", 0), patch.object(strategy, "_SMALLEST_REGION", 1):
        yield


def savings_plan(instance):
    options = RunOptions(work_limit=1, allow_unserved=True)
    run = Run(instance, TeamOptions.checked(1, "eager", 0, None), options)
    run._set_up()
    run.choose_strategy()
    return run.model.solution_of(_savings(run))


def faults_of(plan):
    return [fault for fault in plan.violations if fault.kind != "unserved"]


def scattered(customers, seed=0, **options):
    coords = np.random.default_rng(seed).random((customers + 1, 2)) * 1000
    return Instance(coords=coords, demand=[0] + [1] * customers, **options)


@given(seeds, st.integers(2, 25), st.integers(1, 8))
def test_savings_equal_the_textbook_method(seed, customers, capacity):
    instance = scattered(customers, seed, capacity=capacity)
    routes = [[node] for node in ref.everyone(instance)]

    def saving(a, b):
        there, back, between = (ref.leg(instance, *leg)[0] for leg in ((0, a), (0, b), (a, b)))
        return there + back - between

    arcs = [(a, b) for a in ref.everyone(instance) for b in range(1, a)]
    for a, b in sorted(arcs, key=lambda arc: -saving(*arc)):
        one, other = (next(r for r in routes if node in r) for node in (a, b))
        at_ends = a in (one[0], one[-1]) and b in (other[0], other[-1])
        if one is not other and at_ends and len(one + other) <= capacity:
            joined = one[:: 1 if one[-1] == a else -1] + other[:: 1 if other[0] == b else -1]
            routes = [r for r in routes if r not in (one, other)] + [joined]
    plan = savings_plan(instance)
    assert (plan.num_routes, plan.distance) == (len(routes), approx(ref.length(instance, routes)))


@given(st.one_of(ref.instances(2, 20), random_days.days(2, 14)))
def test_savings_break_no_rule(instance):
    assert not faults_of(savings_plan(instance))


def test_savings_reload_and_move_up_to_a_roomier_vehicle():
    plan = savings_plan(scattered(30, fleet=[Vehicle(count=1, capacity=10, reloads=None)]))
    assert (plan.num_routes, plan.unserved) == (1, ())
    fleet = [Vehicle(count=1, capacity=20), Vehicle(count=9, capacity=5)]
    plan = savings_plan(scattered(30, fleet=fleet))
    assert not plan.violations
    assert 5 < max(map(len, plan.routes)) <= 20


@settings(max_examples=60)
@given(
    st.one_of(ref.instances(1, 20), random_days.days(2, 14)), seeds, st.sampled_from([None, 1, 3])
)
def test_regions_add_up_to_a_sound_plan(instance, seed, most):
    with passing_for_large():
        result = solve(
            instance, work_limit=400_000, threads=1 + seed % 4, seed=seed, max_vehicles=most,
            scheme="eager" if seed % 5 else "none", allow_unserved=True,
        )  # fmt: skip
    plan, last = result.solution, result.history[-1]
    assert not faults_of(plan)
    assert (last.vehicles, last.unserved) == (plan.num_routes, len(plan.unserved))
    assert (last.distance, last.cost) == approx((plan.distance, plan.cost))
    assert plan.num_routes <= (most or plan.num_routes)


@pytest.mark.parametrize("rule", RULES)
def test_regions_shorten_a_plan_under_each_rule(rule):
    instance = generate("rc1", 120, seed=1, rules=[rule, "fleet"] if rule != "fleet" else [rule])
    start = RouteMinimizer(threads=1).run(instance, work_limit=300_000, allow_unserved=True)
    with passing_for_large():
        optimizer = DistanceOptimizer(threads=3)
        plan = optimizer.run(start.solution, work_limit=1_500_000, allow_unserved=True).solution
    assert not faults_of(plan)
    assert plan._missing == start.solution._missing
    assert plan.num_routes <= start.solution.num_routes
    assert plan.cost < start.solution.cost


def test_a_large_run_repeats_and_ends_well_below_its_start():
    instance = scattered(2_000, capacity=100, rounding="nearest")
    first, second = (solve(instance, work_limit=12_000_000, threads=2, seed=4) for _ in range(2))
    assert first.solution.routes == second.solution.routes
    assert first.solution.num_routes == 20
    assert first.solution.distance < 0.98 * first.history[0].distance
    assert first.history[0].distance < 1.2 * first.solution.distance


def test_tight_windows_on_long_routes_get_the_greedy_start():
    instance = generate("rc2", 1_600)
    start = RouteMinimizer(threads=1).run(instance, work_limit=1).solution
    assert start.num_routes < 0.8 * savings_plan(instance).num_routes


@pytest.mark.parametrize("degrees", [1e-4, 1.5, 2.5, 60])
def test_great_circles_are_exact_on_both_sides_of_the_series(degrees):
    latlon = np.random.default_rng(0).random((2_100, 2)) * degrees
    instance = Instance(latlon=latlon, speed=50, demand=[0] + [1] * 2_099, capacity=1)
    result = RouteMinimizer(threads=1).run(instance, work_limit=1)
    assert result.history[-1].distance == approx(result.solution.distance, rel=1e-13)


@pytest.mark.parametrize(
    ("distinct", "kinds", "is_lenient"), [(2, 1, False), (40, 1, True), (40, 2, True)]
)
def test_only_varied_demands_get_leeway_for_overloads(distinct, kinds, is_lenient):
    """With coarse demands the last overloads may never find room, and the pass would be lost."""
    rng = np.random.default_rng(0)
    demand = np.append(0, rng.choice(np.linspace(10, 20, distinct), 200))
    fleet = [Vehicle(capacity=160 + kind) for kind in range(kinds)]
    instance = Instance(coords=rng.random((201, 2)), demand=demand, fleet=fleet)
    start = RouteMinimizer(threads=1).run(instance, work_limit=300_000).solution
    core = model.Model(instance, np.arange(201), ref.set_up_for(instance))
    list(core.prepare())
    worker = RegionWorker(core.problem, 0, ref.strategy_of(core), False)
    tour, nobody = core.tour_of(start.routes, start.kinds), np.zeros(0, np.intc)
    worker.take(tour, nobody, np.zeros(kinds, np.intc), 0, 0, True)
    worker.stand_at(1.0, 0.0, 1e6)
    Team([worker]).run_round(1_000_000)
    worker.settle()
    assert worker.is_feasible != is_lenient
