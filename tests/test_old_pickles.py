"""What release 1.0.0 pickled loads whole, with a default for each field added since."""

import dataclasses
import pickle

import pytest

import vrptw

from .support.paths import ROOT


@pytest.fixture(scope="module")
def old():
    return pickle.loads((ROOT / "tests" / "fixtures" / "objects.pickle").read_bytes())


def test_the_model_loads_as_it_was(old, stops):
    assert old["instance"] == stops
    assert old["instance"].details == {}
    assert old["parameters"] == vrptw.Parameters(k_max=2)
    plan = old["solution"]
    assert plan == vrptw.Solution(stops, plan.routes) == old["result"].solution
    assert (plan.is_feasible, plan.num_routes, round(plan.distance, 2)) == (True, 2, 149.76)
    assert old["violations"] == vrptw.Solution(stops, [[1, 2]]).violations
    for then, now in zip(sum(old["schedule"], ()), sum(plan.schedule, ()), strict=True):
        assert (then.node, then.id, then.load) == (now.node, now.id, now.load)
        assert -1e-6 <= then.start - now.start <= 15 + 1e-6  # it may now leave time to spare


def test_a_result_has_every_field_and_can_be_written(old, tmp_path):
    result = old["result"]
    assert str(result).startswith("Vehicles: 2 (the fewest possible")
    assert dataclasses.replace(result, history=tuple(map(dataclasses.replace, result.history)))
    vrptw.write(result, tmp_path / "plan.json")
    assert vrptw.read_solution(tmp_path / "plan.json", old["instance"]) == old["solution"]


def test_exceptions_keep_what_they_carry(old):
    assert isinstance(old["error"], vrptw.UnservableError)
    (customer,) = old["error"].customers
    assert dataclasses.astuple(customer)[:5] == (9, "Market Hall", "too_heavy", 30, 26)
    assert isinstance(old["interrupted"], vrptw.Interrupted)
    assert old["interrupted"].result == old["result"]
