"""What the solvers and a `Plan` show at a prompt."""

import pytest

import vrptw
from vrptw import Instance, Plan, RouteMinimizer


@pytest.mark.parametrize(
    "call",
    [
        "RouteMinimizer(threads=2, scheme='eager', seed=0)",
        "RouteMinimizer(threads=1, scheme='rare', seed=7, parameters=Parameters(k_max=2))",
        "DistanceOptimizer(threads=3, scheme='none', seed=1)",
    ],
)
def test_a_solver_shows_the_call_that_makes_it(call):
    assert repr(eval(call, {name: getattr(vrptw, name) for name in vrptw.__all__})) == call


def test_a_solver_shows_the_threads_that_it_chose(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "5")
    assert "threads=5" in repr(RouteMinimizer())


def test_a_plan_shows_its_present_state():
    plan = Plan(Instance(coords=[(0, 0), (3, 4), (6, 8)], name="line"), [[1]])
    assert repr(plan) == "<Plan for 'line': 1 vehicle, distance 10.00, 1 unserved>"
    assert plan.insert(2, 0, 1)
    assert repr(plan) == "<Plan for 'line': 1 vehicle, distance 20.00>"
    assert repr(Plan(Instance(coords=[(0, 0), (3, 4)]))).startswith("<Plan: 0 vehicles")
