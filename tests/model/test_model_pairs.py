"""Pickups and deliveries in the model."""

import pickle

import pytest

from vrptw import InputError, Solution, Vehicle, read, write

from ..support.corner import A, B, C, D, corner, faults

PAIRS = {"pairs": [(A, C), (D, B)], "demand": [[0, 0], [1, 3], [0, 0], [-1, -3], [1, 3]]}


def test_a_vehicle_fills_again_after_a_delivery():
    instance = corner(Vehicle(capacity=(1, 3)), **PAIRS)
    plan = Solution(instance, [[A, C, D, B]])
    assert (plan.is_feasible, round(plan.distance, 2)) == (True, 82.43)
    lines = [(stop.kind, stop.load[1]) for stop in plan.schedule[0]]
    assert lines == [("start", 0), *[("pickup", 3), ("delivery", 0)] * 2, ("end", 0)]
    assert "carries 2 kg after customer D" in faults(instance, [[A, D, C, B]])[0]


def test_a_pair_stays_on_board_through_a_reload():
    instance = corner(Vehicle(capacity=(2, 6), reloads=1), pairs=[(A, C)])
    assert faults(instance, [[A, 0, B, C]]) == []
    assert "carries 3 kg after the depot" in faults(instance, [[A, 0, B, D, C]])[0]


@pytest.mark.parametrize(
    ("routes", "message"),
    [
        ([[C, A]], "vehicle 1 delivers at customer C before it picks up at customer A"),
        ([[A], [C]], "vehicle 2 delivers at customer C what vehicle 1 picks up at customer A"),
        ([[A]], "vehicle 1 picks up at customer A, but never delivers at customer C"),
        ([[C]], "vehicle 1 delivers at customer C, but never picks up at customer A"),
    ],
)
def test_a_broken_pair_is_a_violation(routes, message):
    assert faults(corner(**PAIRS), routes) == [f"broken_pair: {message}"]


def test_the_normalised_view_and_json(tmp_path):
    instance = corner(Vehicle(), Vehicle(skills="fridge"), **PAIRS, needs={C: "fridge"})
    rules = instance._rules
    assert (rules.partner.tolist(), rules.demand.any()) == ([-1, C, D, A, B], False)
    assert rules.carried[:, 1].tolist() == [0, 3, -3, -3, 3]
    assert rules.allowed[0].tolist() == [True, False, True, False, True]
    write(instance, tmp_path / "day.json")
    assert read(tmp_path / "day.json") == pickle.loads(pickle.dumps(instance)) == instance


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"pairs": [(A, C), (D, C)]}, "customer D: customer C is in two pairs: with A and with D"),
        ({"pairs": [(A, A)]}, "customer A: it is paired with itself"),
        ({"pairs": [(A, 9)]}, "customer A: its pair names node 9, but the last stop is 4"),
        ({"pairs": [(A, 0)]}, "customer A: a pair joins two customers"),
        ({"pairs": [A, C]}, r"each of the pairs must be \(pickup, delivery\)"),
        ({"pairs": [(B, A)]}, "customer A: its demand is 1, 3, but must be 0 or that of .* B"),
        ({"pairs": [(C, A)]}, "customer C: demand in kg is negative"),
        ({"collect": [[0, 0]] * 4 + [[1, 0]]}, "customer D: an end of a pair cannot also collect"),
    ],
)
def test_a_bad_pair_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        corner(**PAIRS | changes)
