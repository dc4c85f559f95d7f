"""Kinds of vehicle, depots, measures, needs and costs in the model."""

import copy
import dataclasses
import json
import math
import pickle

import numpy as np
import pandas as pd
import pytest

from vrptw import (
    InputError,
    Instance,
    Result,
    Solution,
    StopReason,
    Vehicle,
    read,
    read_solution,
    write,
)

from ..support.corner import APART, CORNER, TOUR, TWO_DEPOTS, A, B, C, D, corner, faults, timetable

MIXED = (
    Vehicle(name="truck", count=1, capacity=(None, 12), fixed_cost=100, skills={"crane", "fridge"}),
    Vehicle(name="van", count=2, capacity=(9, 6), fixed_cost=30, shift=(500, math.inf)),
)


@pytest.mark.parametrize(
    ("vehicle", "fault"),
    [
        ({"capacity": (10, 6)}, "overloaded: vehicle 1 carries 12 m3, above the capacity of 6"),
        ({"max_duration": 90}, "too_long: vehicle 1 works for at least 108.284271, above the"),
        ({"max_stops": 3}, "too_many_stops: vehicle 1 makes 4 stops, above the limit of 3"),
        ({"max_distance": 40, "name": "van"}, "too_far: vehicle 1 (van) covers a distance of 68.2"),
        ({"max_driving": 80, "speed_factor": 0.5}, "too_much_driving: vehicle 1 drives for 136.5"),
        ({"shift": (500, 560)}, "late: vehicle 1 is late: its day ends at 10:08:17, and must end"),
    ],
)
def test_a_limit_forbids_one_tour_and_allows_two(vehicle, fault):
    instance = corner(Vehicle(**vehicle))
    (found,) = faults(instance, [TOUR])
    assert found.startswith(fault)
    assert (Solution(instance, APART).is_feasible, Solution(instance, APART).cost) == (True, 80)


def test_skills_counts_and_costs():
    instance = corner(*MIXED, needs={B: "fridge"})
    assert faults(instance, APART, [1, 1]) == [
        "lacks_skill: vehicle 1 (van) lacks fridge, which customer B needs"
    ]
    assert faults(instance, APART, [0, 0]) == [
        "too_many_vehicles: the plan uses 2 vehicles of the kind truck, but the fleet has 1"
    ]
    plan = Solution(instance, [[], *APART], [1, 0, 1])
    assert (plan.is_feasible, plan.kinds, plan.cost) == (True, (0, 1), 210)
    slow = corner(Vehicle(speed_factor=0.5, distance_cost=3, driving_cost=2))
    assert Solution(slow, APART).cost == 3 * 80 + 2 * 160


def test_open_routes():
    assert round(Solution(corner(Vehicle(end="anywhere")), [[A, B, C, D]]).distance, 2) == 52.36
    instance = corner(Vehicle(start="anywhere", shift=(400, 430)), time_windows=[[0, 900]] * 5)
    assert faults(instance.replace(time_windows=[[500, 600]] + [[0, 900]] * 4), [[A, B]]) == []
    assert timetable(instance, [A, B]) == [
        ("start", "anywhere", 400, 400),
        ("stop", "A", 400, 410),
        ("stop", "B", 420, 430),
        ("end", "anywhere", 430, 430),
    ]


def test_two_depots():
    instance = corner(Vehicle(), Vehicle(start=1), **TWO_DEPOTS)
    plan = Solution(instance, [[3, 2], [5, 4]], [0, 1])
    assert (instance.num_customers, plan.is_feasible, plan.distance) == (4, True, 60)
    assert [stop.load for stop in plan.schedule[1]] == [(2, 6), (1, 3), (0, 0), (0, 0)]
    late_opening = TWO_DEPOTS | {"time_windows": [[480, 500], [700, 800], *[[0, 900]] * 4]}
    across = corner(Vehicle(end=1, max_duration=199), **late_opening)
    assert timetable(across, [2])[::2] == [("start", "east", 500, 500), ("end", "north", 700, 700)]
    assert "works for at least 200" in faults(across, [[2]])[0]


def test_the_objective_follows_the_costs_unless_it_was_given():
    costly = corner(*MIXED)
    assert (corner().objective, costly.objective) == ("fleet", "cost")
    assert costly.replace(fleet=[Vehicle()]).objective == "fleet"
    assert corner(objective="fleet").replace(fleet=MIXED).objective == "fleet"
    assert Instance(**CORNER, capacity=(5, 5)).replace(fleet=MIXED) == costly
    assert costly == corner(*MIXED, objective="cost") != corner(*MIXED, objective="fleet")


def test_a_summary_claims_the_fewest_vehicles_only_where_that_is_the_aim():
    def result(routes, kinds, **changes):
        return Result(
            solution=Solution(corner(*MIXED, **changes), routes, kinds),
            lower_bound=1,
            bound_reason="why",
            stop_reason=StopReason.WORK_LIMIT,
            **{"history": (), "seconds": 0, "work": 0, "critical_work": 0},
        )

    assert result([TOUR], [0], objective="fleet").fleet_is_optimal
    for other in (result([TOUR], [0]), result([[A]], [0], objective="fleet")):
        assert not other.fleet_is_optimal
        assert "fewest" not in str(other)
    assert "Kinds:    2 x van\nCost:     140.00\n" in str(result(APART, [1, 1]))


def test_loads_are_optional_and_follow_their_labels():
    free = Instance(coords=CORNER["coords"])
    assert (free.capacity, free._rules.is_plain, faults(free, [TOUR])) == (None, True, [])
    assert corner(demand=pd.DataFrame({"m3": [0, 3, 3, 3, 3], "kg": [0, 1, 1, 1, 1]})) == corner()
    one = Instance(coords=CORNER["coords"], measures=["kg"], demand=[0, 1, 2, 3, 4], capacity=9)
    assert (one.demand.shape, one.capacity, one._rules.is_plain) == ((5, 1), (9,), True)


def test_the_normalised_view():
    rules = corner(*MIXED, needs={D: {"crane"}})._rules
    truck, van = rules.kinds(0.0)
    assert (rules.origin, rules.is_plain, van.earliest, van.latest) == (480, False, 20, 600)
    assert (truck.capacity.tolist(), truck.count, truck.max_stops) == ([math.inf, 12], 1, math.inf)
    assert rules.allowed.tolist() == [[True] * 5, [True] * 4 + [False]]
    assert 600 < rules.kinds(0.5)[1].latest < rules.kinds(1.0)[1].latest < 600 + 1e-9


@pytest.mark.parametrize(
    "instance",
    [
        corner(*MIXED, needs={B: ["fridge"]}),
        corner(*MIXED, objective="fleet"),
        corner(Vehicle(start="anywhere", end=1, shift=(-math.inf, 900)), **TWO_DEPOTS),
        Instance(**CORNER, capacity=(5, math.inf)),
        Instance(coords=CORNER["coords"]),
        Instance(coords=CORNER["coords"], capacity=math.inf),
        Instance(coords=CORNER["coords"], capacity=1, objective="cost"),
        Instance(coords=CORNER["coords"], capacity=1, objective="fleet"),
    ],
)
def test_an_instance_survives_json_and_pickle(instance, tmp_path):
    write(instance, path := tmp_path / "day.json")
    assert json.loads(path.read_text())["version"] == 4
    for twin in (read(path), pickle.loads(pickle.dumps(instance)), copy.deepcopy(instance)):
        assert (twin, hash(twin), repr(twin)) == (instance, hash(instance), repr(instance))


def test_a_plan_keeps_its_kinds(tmp_path):
    plan = Solution(corner(*MIXED), APART, [1, 0])
    write(plan, path := tmp_path / "plan.json")
    content = json.loads(path.read_text())
    assert (content["version"], content["kinds"], content["cost"]) == (4, [1, 0], 210)
    assert read_solution(path, plan.instance) == pickle.loads(pickle.dumps(plan)) == plan
    with pytest.raises(InputError, match='"kinds" and "kind_names" disagree'):
        read_solution(path, corner(*MIXED[::-1]))
    path.write_text(json.dumps(content | {"kinds": None}))
    assert read_solution(path, corner(*MIXED[::-1])).kinds == (0, 1)


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        ({"count": -1}, "count must be at least 0"),
        ({"count": 1.5}, "count must be a whole number"),
        ({"capacity": (1, "x")}, "capacity must be a number"),
        ({"start": "east"}, "start must be a depot's node number or 'anywhere'"),
        ({"shift": (600, 500)}, "the shift closes at 500, before it opens at 600"),
        ({"shift": 8}, "the shift must be two numbers"),
        ({"shift": (0, math.nan)}, "the shift has the time nan"),
        ({"max_duration": np.timedelta64(8, "h")}, "max_duration must be a number"),
        ({"speed_factor": 0}, "speed_factor must be above 0"),
        ({"fixed_cost": math.inf}, "fixed_cost must be at most"),
        ({"skills": [None]}, "skills must be names"),
    ],
)
def test_a_bad_vehicle_is_refused_by_name(bad, message):
    with pytest.raises(InputError, match=f"vehicle van: {message}"):
        Vehicle(name="van", **bad)


def test_a_vehicle_is_frozen():
    with pytest.raises(dataclasses.FrozenInstanceError):
        MIXED[0].count = 5
    assert eval(repr(MIXED[1]), {"Vehicle": Vehicle, "inf": math.inf}) == MIXED[1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"capacity": (1, 1)}, "give capacity or fleet, not both"),
        ({"fleet": None}, "loads to carry, so give capacity or fleet"),
        ({"fleet": []}, "the fleet has no vehicle"),
        ({"fleet": [{"count": 1}]}, "fleet must be a list of Vehicle"),
        ({"fleet": [Vehicle(capacity=5)]}, r"fleet\[0\]: capacity has 1 value, but .* kg, m3"),
        ({"fleet": [Vehicle(name="van", end=1)]}, "vehicle van: it ends at node 1, but only"),
        ({"fleet": [Vehicle(shift=(0, 60))]}, "cannot start before 08:00, and must end by 01:00"),
        ({"demand": [[0, 0], [1, 3], [1], [1, 3], [1, 3]]}, "customer B needs 2 numbers"),
        ({"demand": [[0, 0]] * 4 + [[1, -3]]}, "customer D: demand in m3 is negative"),
        ({"depots": 2}, "depot A: demand in kg must be 0"),
        ({"depots": 6}, "depots must be at most 5"),
        ({"measures": ("kg", "kg")}, "measures must be distinct"),
        ({"needs": {0: "crane"}}, "the depot: only a customer can have needs"),
        ({"needs": {C: [1.5]}}, "customer C: needs must be names"),
        ({"needs": {9: "crane"}}, "needs names node 9"),
        ({"needs": {"B": "crane"}}, "needs takes node numbers"),
        ({"objective": "time"}, "objective must be one of"),
    ],
)
def test_a_bad_instance_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        corner(**changes)


@pytest.mark.parametrize("kinds", [None, [0], [0, 2], [0, -1], [0, "van"], 1])
def test_kinds_must_fit_the_routes(kinds):
    with pytest.raises(InputError, match="kind"):
        Solution(corner(*MIXED), APART, kinds)
