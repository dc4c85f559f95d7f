"""Stops that only one vehicle may serve, and what a vehicle says of itself."""

import pickle

import pandas as pd
import pytest

from vrptw import Break, InputError, Instance, Solution, Vehicle, read, solve, write

FLEET = [
    Vehicle(name="large", count=1, capacity=9),
    Vehicle(name="small", count=1, capacity=1, details={"driver": "driver 2", "phone": 700900}),
    Vehicle(name="broken", count=0),
]
DAY = Instance(coords=[(0, 0), (10, 0), (0, 10)], demand=[0, 1, 1], fleet=FLEET)


def test_an_assigned_stop_goes_to_its_vehicle_and_the_check_says_so():
    day = DAY.replace(assigned={1: "small"})
    plan = solve(day, work_limit=10**5, threads=1).solution
    assert sorted(zip(plan.kinds, plan.routes, strict=True)) == [(0, (2,)), (1, (1,))]
    (fault,) = Solution(day, [[1, 2]], [0]).violations
    assert fault.kind == "wrong_vehicle"
    assert fault.message == "vehicle 1 (large) serves customer 1, which is assigned to small"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"assigned": {1: "van"}}, "customer 1: it is assigned to 'van', but the fleet has large"),
        ({"assigned": {0: "small"}}, "only a customer"),
        ({"assigned": {1: "small", 2: "large"}, "pairs": [(1, 2)]}, "to large and small"),
        ({"assigned": {1: "broken"}}, "is assigned to broken, which is not available"),
        ({"assigned": {1: "small"}, "needs": {1: {"lift"}}}, "to small, which lacks lift"),
        ({"assigned": {1: "small"}, "demand": [0, 2, 1]}, "too heavy for small, to which it is"),
    ],
)
def test_an_assignment_that_cannot_hold_is_named(changes, words):
    with pytest.raises(InputError, match=words):
        solve(DAY.replace(**changes), work_limit=1, threads=1)


def test_a_vehicles_details_survive_files_and_set_no_rule(tmp_path):
    assert FLEET[1].details == {"driver": "driver 2", "phone": "700900"}
    assert FLEET[1] == Vehicle(name="small", count=1, capacity=1)
    write(DAY, tmp_path / "day.json")
    for copy in (read(tmp_path / "day.json"), pickle.loads(pickle.dumps(DAY))):
        assert copy.fleet[1].details == FLEET[1].details


@pytest.mark.parametrize(
    "make",
    [
        lambda: Vehicle(shift=("07:00", "16:00")),
        lambda: Vehicle(shift="07:00-16:00"),
        lambda: Break(30, "11:30", "13:00"),
        lambda: Vehicle(start="North Yard"),
        lambda: Vehicle(capacity={"kg": 800}),
        lambda: DAY.replace(fleet=pd.DataFrame({"capacity": [5]})),
        lambda: DAY.replace(fleet=[{"capacity": 5}]),
    ],
)
def test_what_only_a_table_can_say_points_to_read(make):
    with pytest.raises(InputError, match=r"read\(stops, fleet=table\)"):
        make()
