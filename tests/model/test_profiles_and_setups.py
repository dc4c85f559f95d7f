"""Travel that belongs to the vehicle, and one setup for several orders, worked by hand."""

import json
import pickle

import numpy as np
import pytest

from vrptw import InputError, Instance, Solution, UnservableError, Vehicle, read, solve, write

from ..support.paths import SAMPLES

QUICKLY = {"work_limit": 20_000, "threads": 1}
CAR = [[0, 10, np.inf], [10, 0, np.inf], [np.inf, np.inf, 0]]
BIKE = {"duration": [[0, 30, 7], [30, 0, 30], [7, 30, 0]]}
FLEET = [Vehicle(name="van", max_stops=1), Vehicle(name="bike", profile="bike", max_stops=1)]
TOWN = Instance(duration=CAR, profiles={"bike": BIKE}, fleet=FLEET)


def test_each_vehicle_travels_by_its_own_profile():
    plan = solve(TOWN, **QUICKLY).solution
    assert (sorted(zip(plan.kinds, plan.routes, strict=True)), plan.distance) == (
        [(0, (1,)), (1, (2,))],
        34,
    )
    with pytest.raises(UnservableError):
        solve(TOWN.replace(fleet=FLEET[:1]))


def test_profiles_survive_json_and_pickles_and_are_refused_by_other_formats(tmp_path):
    write(TOWN, tmp_path / "day.json")
    assert read(tmp_path / "day.json") == TOWN == pickle.loads(pickle.dumps(TOWN))
    assert TOWN.replace(profiles={"bike": {"duration": CAR}}) != TOWN
    with pytest.raises(InputError, match=r"cannot hold .*profile"):
        write(TOWN, tmp_path / "day.vrp")


@pytest.mark.parametrize(
    ("profiles", "cause"),
    [
        ({"cycle": BIKE}, "vehicle bike has the profile 'bike', but the profiles are cycle"),
        ({"bike": CAR}, "the profile 'bike': it must be a dict"),
        ({"bike": {"distance": CAR}}, "the profile 'bike': it needs a 'duration'"),
        ({"bike": {"duration": [[0]]}}, "the profile 'bike': duration"),
    ],
)
def test_a_bad_profile_is_refused(profiles, cause):
    with pytest.raises(InputError, match=cause):
        TOWN.replace(profiles=profiles)


@pytest.mark.parametrize(
    ("travel", "lengths"),
    [
        ({"coords": [(0, 0), (9, 0), (9, 0)]}, [16, 1]),
        ({"coords": [(0, 0), (0, 0), (9, 0)]}, [1, 16]),
        ({"coords": [(0, 0), (9, 0), (9, 0)], "places": [0, 1, 2]}, [16, 16]),
        ({"duration": [[0, 9, 9], [9, 0, 0], [9, 0, 0]]}, [16, 1]),
        ({"duration": [[0, 9, 9], [9, 0, 0], [9, 1, 0]]}, [16, 16]),
    ],
)
def test_a_setup_is_spent_unless_the_vehicle_comes_from_the_same_place(travel, lengths):
    day = Instance(**travel, service_time=1, setup_time=15)
    assert [
        stop.departure - stop.start for stop in Solution(day, [[1, 2]]).schedule[0][1:3]
    ] == lengths


def test_the_window_holds_for_the_start_of_the_setup():
    day = Instance(coords=[(0, 0), (9, 0)], time_windows=[(0, 33), (0, 9)], setup_time=15)
    assert solve(day, **QUICKLY).solution.is_feasible


def test_vrooms_costs_take_the_place_of_distances(tmp_path):
    problem = json.loads((SAMPLES / "travel" / "vroom-profiles.json").read_text())
    problem["matrices"]["bike"]["costs"] = [[0, 1, 5000], [2, 0, 5000], [5000, 5000, 0]]
    (path := tmp_path / "day.json").write_text(json.dumps(problem))
    write(solve(read(path), **QUICKLY), tmp_path / "a.vroom.json")
    summary = json.loads((tmp_path / "a.vroom.json").read_text())["summary"]
    assert (summary["cost"], "distance" in summary) == (3 + 1800, False)
    problem["vehicles"][1]["max_distance"] = 9
    path.write_text(json.dumps(problem))
    with pytest.raises(InputError, match='vehicle 2: a matrix of "costs" beside "max_distance"'):
        read(path)
