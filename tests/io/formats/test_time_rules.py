"""Traffic, breaks after driving or work, rides and tips in the files of instances and plans."""

import json
import math
from dataclasses import replace
from itertools import pairwise

import pytest

from vrptw import Break, InputError, Instance, Solution, Vehicle, read, read_solution, write
from vrptw.io.plans import read_plan

from ...support.vroom_days import saved

PLAIN = Instance(coords=[(0, 0), (20, 0), (10, 0), (15, 0)], ids=["depot", "Tip", "A", "B"])
BINS = PLAIN.replace(
    depots=2, collect=[0, 0, 4, 4], fleet=[Vehicle(capacity=9, count=1, reload_at=[1])]
)
RESTS = [Break(5, 1, 9), Break(45, after_driving=270), Break(30, after_driving=9, after_work=60)]
DAYS = {
    "traffic": PLAIN.replace(traffic=[(-math.inf, 5, 0.5), (9, math.inf, 1.5)]),
    "profile": PLAIN.replace(
        profiles={"bus": {"traffic": []}, "van": {"traffic": [(-math.inf, 5, 0.5)]}},
        fleet=[Vehicle(profile="van")],
    ),
    "max_ride": PLAIN.replace(max_ride=[math.inf, 30, math.inf, 0]),
    "breaks": PLAIN.replace(fleet=[Vehicle(breaks=RESTS)]),
    "reload_at": BINS,
}


@pytest.mark.parametrize("rule", DAYS)
def test_our_json_holds_a_rule_and_the_other_formats_name_it(tmp_path, rule):
    write(DAYS[rule], tmp_path / "day.json")
    assert read(tmp_path / "day.json") == DAYS[rule]
    for name in ("day.vrp", "day.txt"):
        with pytest.raises(InputError, match=f"cannot hold .*{rule}"):
            write(DAYS[rule], tmp_path / name)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"traffic": "7-9=0.7"}, '"traffic" cannot be'),
        ({"traffic": [1, 2, 0.5]}, r'"traffic", row 0: .* is not \[start, end, share\]'),
        ({"traffic": [[1, 2, None]]}, r"is not \[start, end, share\]"),
        ({"traffic": [["07:00", 2, 0.5]]}, "'07:00' is not a number"),
        ({"traffic": [[1, 2, 70]]}, "70% is 0.7"),
        ({"profiles": {"bus": {"traffic": 1}}}, "profile 'bus': \"traffic\" must be a list"),
        ({"profiles": {"bus": {"traffic": [[1, 5, 1], [2, 3, 1]]}}}, "profile 'bus': .*overlap"),
        ({"max_ride": [None, -1, None, None]}, "Tip: .*max_ride"),
        ({"max_ride": [None, "1 h", None, None]}, '"max_ride", row 1'),
        ({"fleet": [{"reload_at": ["Tip"]}]}, "entry 0: reload_at must hold depots' node numbers"),
        ({"fleet": [{"reload_at": [3]}]}, "reloads at node 3"),
        ({"fleet": [{"reload_at": {"0": 1}}]}, "entry 0: .*reload_at"),
        ({"fleet": [{"breaks": [{"duration": 5, "after_work": "6 h"}]}]}, "entry 0: .*after_work"),
        ({"fleet": [{"breaks": [{"duration": 5, "after_work": 9, "latest": 9}]}]}, "not both"),
    ],
)
def test_a_bad_value_in_our_json(tmp_path, keys, cause):
    write(PLAIN, path := tmp_path / "day.json")
    path.write_text(json.dumps(json.loads(path.read_text()) | keys))
    with pytest.raises(InputError, match=cause):
        read(path)


def test_vrplib_holds_reload_at_where_it_means_the_same(tmp_path):
    van, path = replace(BINS.fleet[0], reloads=2), tmp_path / "day.vrp"
    hub = BINS.replace(collect=None, demand=[0, 0, 5, 5], fleet=[van])
    for day in (hub, BINS.replace(fleet=[replace(van, reload_at=[0, 1])])):
        write(day, path)
        assert read(path).fleet == day.fleet
    path.write_text(path.read_text().replace("DEPOT_SECTION\n1 1 2", "DEPOT_SECTION\n1 2"))
    with pytest.raises(InputError, match="VEHICLES_RELOAD_DEPOT lacks the depot where a vehicle"):
        read(path)


@pytest.mark.parametrize("suffix", ["sol", "txt", "json", "csv", "xlsx"])
@pytest.mark.parametrize(("reloads", "route"), [(0, (2, 3, 1)), (1, (2, 1, 3, 1))])
@pytest.mark.parametrize("end", [None, "anywhere"])
def test_a_plan_keeps_its_last_call(tmp_path, suffix, reloads, route, end):
    day = BINS.replace(fleet=[replace(BINS.fleet[0], reloads=reloads, end=end)])
    write(Solution(day, [route]), path := tmp_path / f"plan.{suffix}")
    plan = read_solution(path, day)
    assert (plan.routes, plan.violations) == ((route,), ())
    assert read_plan(path, day, []).routes == (route,)


@pytest.mark.parametrize("stops", ["A B Tip", "depot A B Tip", "depot A B Tip depot"])
def test_so_does_a_typed_schedule(stops):
    schedule = {"vehicle": [1] * len(stops.split()), "stop": stops.split()}
    assert read_solution(schedule, BINS).routes == ((2, 3, 1),)


def answer_under(traffic, tmp_path, window, job_window=(0, 9000)):
    pause = {"id": 7, "service": 50, "time_windows": [window]}
    vehicle = {"id": 1, "start_index": 0, "end_index": 0, "time_window": [0, 9000]}
    problem = {
        "vehicles": [vehicle | {"breaks": [pause]}],
        "jobs": [{"id": 1, "location_index": 1, "time_windows": [job_window]}],
        "matrices": {"car": {"durations": [[0, 100], [100, 0]], "distances": [[0, 1000]] * 2}},
    }
    problem["matrices"]["car"]["distances"][1] = [1000, 0]
    day = read(saved(problem, tmp_path), traffic=traffic)
    write(plan := Solution(day, [[1]]), tmp_path / "plan.vroom.json")
    return plan, json.loads((tmp_path / "plan.vroom.json").read_text())["routes"][0]


@pytest.mark.parametrize("window", [(0, 0), (50, 50), (150, 150), (300, 310), (5000, 5000)])
@pytest.mark.parametrize("job_window", [(0, 260), (1000, 1000)])
@pytest.mark.parametrize("traffic", ["0-9000=0.5", "40-200=0.5,950-1050=0.25"])
def test_vrooms_answer_under_traffic(tmp_path, traffic, window, job_window):
    plan, route = answer_under(traffic, tmp_path, window, job_window)
    steps, speeds = route["steps"], plan.instance._rules.kinds(0.0)[0].traffic
    (pause,) = (step for step in steps if step["type"] == "break")
    assert window[0] <= pause["arrival"] + pause["waiting_time"] <= window[1]
    assert route["cost"] == pytest.approx(route["duration"], abs=1) == round(plan.cost)
    for before, step in pairwise(steps):
        left = before["arrival"] + before["waiting_time"] + before["service"]
        assert step["arrival"] - left == step["duration"] - before["duration"]
        metres = 10 * speeds.covered(left, step["arrival"])
        assert step["distance"] - before["distance"] == pytest.approx(metres, abs=11)


def test_vrooms_answer_refuses_the_other_rules_by_name(tmp_path):
    day = answer_under([], tmp_path, (0, 0))[0].instance
    for change, rule in (({"breaks": RESTS}, "a break after"), ({"reload_at": [0]}, "reload_at")):
        plan = Solution(day.replace(fleet=[replace(day.fleet[0], **change)]), [[1]])
        with pytest.raises(InputError, match=f"cannot hold {rule}"):
            write(plan, tmp_path / "plan.vroom.json")
