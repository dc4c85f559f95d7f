import json
import math
import os

import numpy as np
import pytest

from vrptw import Break, InputError, Solution, Vehicle, read, read_solution, solve, write
from vrptw.io.formats.vroom.plans import starting_plan

from ...support.paths import DATA
from ...support.vroom_days import bakery, on_a_line, saved

GONE = object()
# On the equator a hundredth of a degree is 1,112 m.
ON_THE_MAP = {
    "vehicles": [{"id": 1, "start": [0.02, 0], "end": [0.02, 0]}],
    "jobs": [{"id": 1, "location": [0.03, 0]}, {"id": 2, "location": [0.02, 0]}],
}


def changed(path, value):
    """The bakery, with another value at a path such as ``jobs.0.id``."""
    content = owner = bakery()
    *parents, key = (int(part) if part.isdigit() else part for part in path.split("."))
    for parent in parents:
        owner = owner[parent]
    if value is GONE:
        del owner[key]
    else:
        owner[key] = value
    return content


def test_each_key_of_the_example():
    day = read(DATA / "bakery.json")
    assert day.ids == (
        *("place 0", "job 1 at 1: Station kiosk", "job 2 at 2, setup 120: School"),
        *("job 3 at 3: Hotel", "pickup 1 at 4: Dairy", "delivery 1 at 5: Ice cream stand"),
    )
    assert day.demand.tolist() == [0, 5, 6, 3, 4, 0]
    assert day.collect.tolist() == [0, 0, 4, 0, 0, 0]
    assert day.service_time.tolist() == [0, 300, 600, 600, 300, 300]
    assert day.priority.tolist() == [0, 10, 0, 0, 0, 0]
    assert day.time_windows[2:4].tolist() == [[27000, 28800], [0, math.inf]]
    assert dict(day.other_windows) == {2: ((36000, 37800),)}
    assert dict(day.needs) == {3: {"1"}, 4: {"1"}, 5: {"1"}}
    assert (day.pairs, day.objective, day.notes) == (((4, 5),), "cost", ())
    assert day.fleet[0].breaks == (Break(900, 27000, 30600),)
    assert day.fleet[1] == Vehicle(
        **{"name": "id 2: Cooled van", "count": 1, "capacity": 8, "end": "anywhere"},
        **{"shift": (25200, 43200), "skills": ["1"], "fixed_cost": 4000},
        **{"distance_cost": 0, "driving_cost": 1.5},
    )


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("vehicles.1.profile", "bike", 'no matrices for the profile "bike"'),
        ("matrices.car.costs", [[0]], "outside the matrix"),
        ("jobs.1.setup_per_type", {"a": 1}, 'job 2: "setup_per_type" .* not modelled'),
        ("shipments.0.pickup.service_per_type", {"a": 1}, 'pickup 1: "service_per_type"'),
        ("vehicles.0.costs.per_task_hour", 5, 'vehicle 1, "costs": "per_task_hour" .* not mod'),
        ("vehicles.0.breaks.0.max_load", [0], 'vehicle 1, break 1: "max_load" .* not modelled'),
        ("vehicles.0.breaks.0.time_windows", [[0, 1], [2, 3]], "break 1: .* several windows"),
        ("options", {"c": True}, "plan mode"),
        ("relations", [], 'the key "relations" is not modelled'),
        ("jobs.0.time_window", [0, 1], 'job 1: the key "time_window" .* use "time_windows"'),
        ("vehicles.0.time_windows", [[0, 1]], 'the key "time_windows" .* use "time_window"'),
        ("vehicles.0.max_work", 1, 'vehicle 1: the key "max_work"'),
        ("vehicles.0.costs.per_stop", 1, 'vehicle 1, "costs": the key "per_stop"'),
        ("shipments.0.pickup.skills", [1], 'pickup 1: the key "skills"'),
        ("shipments.0.service", 1, 'from pickup 1 to delivery 1: the key "service"'),
        ("jobs.1.time_windows.1", [9, 8], "job 2: .* closes at 8, before it opens at 9"),
        ("vehicles.1.time_window", [9, 8], "vehicle 2: .* closes at 8, before it opens at 9"),
        ("jobs.0.time_windows", [], 'job 1: "time_windows" is empty'),
        ("jobs.0.time_windows", [1, 2], r"job 1: .* must be \[start, end\], not 1"),
        ("vehicles.0.breaks.0.service", 30000, "vehicle 1, break 1: .* shift ends at 50400"),
        ("vehicles.0.time_window.0", 31000, "vehicle 1, break 1: .* must start by 30600"),
        ("jobs.2.delivery", [1, 2], 'job 3: "delivery" has the length 2, but "capacity" has 1'),
        ("shipments.0.amount", [], 'from pickup 1 to delivery 1: "amount" has the length 0'),
        ("vehicles.1.capacity", GONE, 'vehicle 2: "capacity" has the length 0'),
        ("jobs.0.amount", [1], 'job 1: "amount".*"delivery"'),
        ("jobs.2.location_index", 6, 'job 3: "location_index" is 6, outside the matrix'),
        ("vehicles.0.end_index", 6, 'vehicle 1: "end_index" is 6, outside the matrix'),
        ("jobs.2.location_index", GONE, 'job 3: it needs a "location"'),
        ("vehicles.1.end", [1, 2], 'vehicle 2: "end_index" is missing'),
        ("vehicles.1.start_index", GONE, "vehicle 2: it needs a start or an end"),
        ("jobs.2.id", 1, "job 1: the id is repeated"),
        ("vehicles.1.id", 1, "vehicle 1: the id is repeated"),
        ("shipments", bakery()["shipments"] * 2, "pickup 1: the id is repeated"),
        ("vehicles.1.breaks", [{"id": 3}] * 2, "vehicle 2, break 3: the id is repeated"),
        ("jobs.2.id", GONE, 'entry 3 of "jobs": "id" is missing'),
        ("jobs.2.id", "3", 'entry 3 of "jobs": "id" must be a whole number'),
        ("shipments.0.delivery", GONE, 'entry 1 of "shipments": "delivery" is missing'),
        ("jobs.0.priority", 101, 'job 1: "priority" must be a whole number from 0 to 100'),
        ("jobs.0.service", -1, 'job 1: "service" must be a whole number'),
        ("jobs.0.service", True, 'job 1: "service" must be .* not true'),
        ("jobs.0.service", None, 'job 1: "service" must be .* not null'),
        ("vehicles.0.speed_factor", 0, 'vehicle 1: "speed_factor" must be'),
        ("vehicles.0.costs.per_km", 1, 'vehicle 1: "per_km" needs a matrix of "distances"'),
        ("vehicles.1.max_distance", 9, 'vehicle 2: "max_distance" needs a matrix of "distances"'),
        ("matrices.car.durations.2", [0], "has 6 rows, so index 2 needs"),
        ("matrices.car.durations.2.3", None, '"durations" from index 2 to 3 .* not null'),
        ("matrices.car", {"distances": [[0]]}, '"durations" is missing'),
        ("matrix", [[0]], "not both"),
        ("matrices", GONE, "no matrices .*--roads.*--speed.*--duration"),
        ("vehicles", [], 'there are no "vehicles"'),
        ("vehicles.0.steps", [{"type": "job", "id": 7}], "vehicle 1, entry 1 .* has no job 7"),
        ("vehicles.0.steps", [{"type": "rest"}], 'vehicle 1, .* "rest" is not a "type" of step'),
    ],
)
def test_a_refusal_names_the_owner_and_the_cause(path, value, message, tmp_path):
    with pytest.raises(InputError, match=f"day.json: .*{message}"):
        read(saved(changed(path, value), tmp_path))


@pytest.mark.parametrize(
    ("path", "value", "note"),
    [
        ("jobs.0._colour", "red", 'keys not used: "_colour"'),
        ("meta", {"by": "us"}, 'keys not used: "meta"'),
        ("options", {"g": True}, "are not used"),
        ("matrices.bike", {"costs": [[0]]}, 'no vehicle has their profile: "bike"'),
        ("jobs.0.location", [2, 48], "only some places have coordinates"),
        ("vehicles.0.costs.per_task_hour", 0, None),
        ("vehicles.0.type", "van", None),
        ("jobs.0.service", 300.0, None),
        ("jobs.0.time_windows", [[24000, 25200], [23400, 24000]], None),
        ("vehicles.0.breaks.0.time_windows", [[28000, 30600], [27000, 29000]], None),
    ],
)
def test_what_changes_no_plan(path, value, note, tmp_path):
    day = read(saved(changed(path, value), tmp_path, "bakery.json"))
    assert day == read(DATA / "bakery.json")
    assert [note in text for text in day.notes] == [True] * bool(note)


def test_the_older_keys(tmp_path):
    older = bakery()
    older["matrix"] = older.pop("matrices")["car"]["durations"]
    older["jobs"][0]["amount"] = older["jobs"][0].pop("delivery")
    assert read(saved(older, tmp_path, "bakery.json")) == read(DATA / "bakery.json")


@pytest.mark.parametrize(
    ("vehicle", "job", "cost"),
    [
        ({"start_index": 0, "end_index": 0}, {}, 600),
        ({"start_index": 0}, {}, 300),
        ({"end_index": 4}, {}, 100),
        ({"start_index": 3, "end_index": 3}, {}, 0),
        ({"start_index": 0}, {"time_windows": [[0, 300]], "service": 50}, 300),
        ({"start_index": 0}, {"time_windows": [[0, 299]]}, None),
        ({"start_index": 0}, {"time_windows": [[4 * 10**9] * 2]}, 300),
        ({"start_index": 0, "time_window": [0, 350]}, {"service": 50}, 300),
        ({"start_index": 0, "time_window": [0, 350]}, {"service": 50, "setup": 1}, None),
        ({"start_index": 0, "speed_factor": 1.5}, {"time_windows": [[0, 200]]}, 200),
        ({"start_index": 0, "speed_factor": 0.5, "max_travel_time": 599}, {}, None),
        ({"start_index": 0, "max_distance": 2999}, {}, None),
        ({"start_index": 0, "max_tasks": 1, "breaks": [{"id": 1}]}, {}, 300),
        ({"start_index": 0, "max_tasks": 0}, {}, None),
        ({"start_index": 0, "costs": {"fixed": 7, "per_hour": 36, "per_km": 20}}, {}, 70),
    ],
)
def test_one_job_worked_by_hand(vehicle, job, cost, tmp_path):
    day = read(saved(on_a_line([vehicle], [{"location_index": 3} | job]), tmp_path))
    plan = solve(day, work_limit=3000, threads=1, allow_unserved=True).solution
    assert (None if plan.unserved else round(plan.cost, 6)) == cost


def test_vehicles_share_a_depot_and_a_job_there_does_not(tmp_path):
    vehicles = [{"start_index": 2, "end_index": 4}, {"start_index": 4}, {"end_index": 2}]
    problem = on_a_line(vehicles, [{"location_index": 2}])
    problem["matrices"]["car"]["durations"][2][2] = 7
    day = read(saved(problem, tmp_path))
    assert day.ids == ("place 2", "place 4", "job 1 at 2")
    assert [(v.start, v.end) for v in day.fleet] == [(0, 1), (1, "anywhere"), ("anywhere", 0)]
    assert Solution(day, [[2]], [0]).cost == 207


def test_breaks_are_taken_in_the_order_of_their_windows(tmp_path):
    breaks = [{"id": 1, "time_windows": [[50, 60]]}, {"id": 2, "time_windows": [[10, 20]]}]
    problem = on_a_line([{"start_index": 0, "breaks": breaks}], [{"location_index": 1}])
    (vehicle,) = read(saved(problem, tmp_path)).fleet
    assert vehicle.breaks == (Break(0, 10, 20), Break(0, 50, 60))
    assert vehicle.name == "id 1, break 2, break 1"


@pytest.mark.parametrize(
    ("path", "value", "note"),
    [
        ("jobs.0.location_index", 2, ""),
        ("jobs.1.location_index", 0, ""),
        ("jobs.0.location_index", 3, None),
        ("vehicles.0.speed_factor", 0.85, '"speed_factor" exactly (0.85)'),
        ("vehicles.0.speed_factor", 0.8, None),
    ],
)
def test_a_note_says_where_vroom_would_differ(path, value, note, tmp_path):
    notes = read(saved(changed(path, value), tmp_path)).notes
    assert [note in text for text in notes] == [True] * bool(note)


def test_a_speed_gives_seconds_and_metres(tmp_path):
    day = read(saved(ON_THE_MAP, tmp_path), speed=36)
    assert day.latlon.tolist() == [[0, 0.02], [0, 0.03], [0, 0.02]]
    assert (day.distance[0].tolist(), day.duration[0].tolist()) == ([0, 1112, 0], [0, 111, 0])


def test_a_duration_matrix_has_a_row_for_each_distinct_place(tmp_path):
    path = saved(ON_THE_MAP, tmp_path)
    seconds = [[0, 70, 0], [80, 0, 80], [0, 70, 0]]
    assert read(path, duration=np.array([[0, 70], [80, 0]])).duration.tolist() == seconds
    day = read(path, duration=[[0, 2], [3, 0]], duration_unit="minutes")
    assert day.duration[1].tolist() == [180, 0, 180]
    table = {"durations": [[0, 70.2], [79.9, 0]], "distances": [[0, 1200], [1300, 0]]}
    day = read(path, duration=saved(table, tmp_path, "osrm.json"))
    assert (day.duration.tolist(), day.distance[1].tolist()) == (seconds, [1300, 0, 1300])
    with pytest.raises(InputError, match="a row for each distinct place"):
        read(path, duration=np.zeros((3, 3)))


def test_a_duration_matrix_follows_the_indices(tmp_path):
    problem = changed("jobs.0.location_index", 5)
    whole = read(saved(problem, tmp_path))
    matrix = problem.pop("matrices")["car"]["durations"]
    assert read(saved(problem, tmp_path), duration=matrix) == whole


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (bakery(), {"speed": 30}, "its own travel times"),
        (bakery(), {"duration_unit": "minutes"}, "goes with a duration matrix"),
        (ON_THE_MAP, {"speed": 30, "duration": [[0]]}, "one of roads"),
        (ON_THE_MAP, {"speed": 30, "distance": [[0]]}, "distance .* does not apply"),
        (changed("matrices", GONE), {"speed": 30}, 'vehicle 1: "start" is missing'),
        (ON_THE_MAP | {"jobs": [{"id": 4, "location": [1, 99]}]}, {"speed": 30}, "job 4: .*latit"),
        ({"code": 0, "routes": []}, {}, "an answer, not a problem"),
    ],
)
def test_options_that_do_not_fit(problem, options, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read(saved(problem, tmp_path), **options)


def test_a_speed_is_not_lost_on_our_own_json(tmp_path):
    write(read(saved(ON_THE_MAP, tmp_path), speed=36), tmp_path / "ours.json")
    with pytest.raises(InputError, match="speed or duration"):
        read(tmp_path / "ours.json", speed=50)


def test_the_command_starts_from_the_steps(cli, tmp_path):
    """The vehicles are alike, so only the steps can say which one drives."""
    steps = [{"type": "start"}, {"type": "job", "id": 1, "service_at": 5}, {"type": "end"}]
    vehicles = [{"start_index": 0}, {"start_index": 0, "steps": steps}, {"start_index": 0}]
    path = saved(on_a_line(vehicles, [{"location_index": 1}]), tmp_path)
    plan = read_solution(path, read(path))
    assert (plan.routes, plan.kinds) == (((1,),), (1,))
    run = cli("solve", path, "--work-limit", 3000, "--threads", 1, "-o", "a.vroom.json")
    assert 'keys not used: "service_at"' in run.stderr
    assert json.loads((tmp_path / "a.vroom.json").read_text())["routes"][0]["vehicle"] == 2


def test_steps_are_not_lost_unseen(tmp_path):
    day = read(saved(changed("vehicles.0.steps", [{"type": "job", "id": 1}]), tmp_path))
    with pytest.raises(InputError, match="cannot be taken from a named pipe"):
        starting_plan(os.devnull, day)
    write(day, tmp_path / "ours.json")
    assert starting_plan(tmp_path / "ours.json", read(tmp_path / "ours.json")) is None
