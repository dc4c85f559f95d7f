import json
import pickle
import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from vrptw import InputError, Solution, read, read_solution, solve, write

from ...support.paths import DATA, ROOT
from ...support.vroom_days import bakery, checked_cost, on_a_line, random_day, saved

QUICKLY = ("--work-limit", 20_000, "--threads", 1)
BEST = ([[1, 2], [3, 4, 5]], [0, 1])


def answer_to(plan, folder):
    write(plan, folder / "plan.vroom.json")
    return json.loads((folder / "plan.vroom.json").read_text())


def timetable(route):
    return [(s["type"], s["arrival"], s["waiting_time"], s["duration"]) for s in route["steps"]]


def test_the_example(cli, tmp_path):
    assert cli("solve", DATA / "bakery.json", *QUICKLY, "-o", "a.vroom.json").exit_code == 0
    answer = json.loads((tmp_path / "a.vroom.json").read_text())
    times = answer["summary"].pop("computing_times")
    assert {key: type(value) for key, value in times.items()} == dict.fromkeys(
        ("loading", "solving", "routing"), int
    )
    assert answer["summary"] == {
        **{"cost": 3000 + 540 + 480 + 960 + 4000 + 1.5 * (720 + 480 + 600), "routes": 2},
        **{"unassigned": 0, "delivery": [18], "pickup": [8], "setup": 120, "service": 2880},
        **{"duration": 3780, "waiting_time": 1020, "priority": 10, "violations": []},
        "amount": [18],
    }
    van, cooled = answer["routes"]
    assert (van["vehicle"], van["description"], van["cost"]) == (1, "Van", 4980)
    assert [(s.get("description"), s["load"]) for s in van["steps"]] == [
        *((None, [11]), ("Station kiosk", [6]), ("School", [4]), ("Coffee", [4]), (None, [4]))
    ]
    assert [s["location_index"] for s in cooled["steps"]] == [0, 3, 4, 5, 5]
    assert cli("check", DATA / "bakery.json", "a.vroom.json").exit_code == 0


def test_a_job_that_no_vehicle_can_serve_is_unassigned(cli, tmp_path):
    problem = bakery()
    problem["jobs"][2]["skills"] = [7]
    path = saved(problem, tmp_path)
    assert cli("solve", path, *QUICKLY, "-o", "a.vroom.json").exit_code == 1
    assert json.loads((tmp_path / "a.vroom.json").read_text())["unassigned"] == [
        {"type": "job", "id": 3, "description": "Hotel", "location_index": 3}
    ]
    run = cli("check", path, "a.vroom.json")
    assert (run.exit_code, "job 3 at 3: Hotel is not served" in run.stdout) == (1, True)
    assert cli("solve", path, *QUICKLY, "--initial", "a.vroom.json").exit_code == 1


@pytest.mark.parametrize(
    ("window", "expected"),
    [
        ([0, 800], [("start", 800, 0, 0), ("break", 800, 0, 0), ("job", 950, 50, 100)]),
        ([0, 880], [("start", 850, 0, 0), ("break", 850, 0, 0), ("job", 1000, 0, 100)]),
        ([920, 920], [("start", 850, 0, 0), ("break", 920, 0, 70), ("job", 1000, 0, 100)]),
        ([2000, 2000], [("job", 1000, 0, 100), ("break", 1100, 900, 200), ("end", 2050, 0, 200)]),
    ],
)
def test_a_break_stands_between_the_start_and_the_end(window, expected, tmp_path):
    breaks = [{"id": 1, "service": 50, "time_windows": [window]}]
    problem = on_a_line(
        [{"start_index": 0, "end_index": 0, "breaks": breaks}],
        [{"location_index": 1, "time_windows": [[1000, 1000]]}],
    )
    (route,) = answer_to(Solution(read(saved(problem, tmp_path)), [[1]]), tmp_path)["routes"]
    assert expected in (timetable(route)[:3], timetable(route)[1:])


@given(seed=st.integers(0, 10**6))
@example(seed=583)  # two breaks after the return, of which the first closes soon
def test_an_answer_holds_by_its_own_timetable_and_reads_back(seed, tmp_path):
    day = read(saved(problem := random_day(seed), tmp_path))
    plan = solve(day, work_limit=5000, threads=1, allow_unserved=True).solution
    assert checked_cost(problem, answer_to(plan, tmp_path)) == pytest.approx(plan.cost)
    again = read_solution(tmp_path / "plan.vroom.json", day)
    assert sorted(zip(again.kinds, again.routes, strict=True)) == sorted(
        zip(plan.kinds, plan.routes, strict=True)
    )


@pytest.mark.parametrize("text", ['Café "A": 1, break 2 "b"', "two\nlines \\ \x07", ", setup 5"])
def test_what_the_answer_needs_survives(text, tmp_path):
    problem = bakery()
    van, school = problem["vehicles"][0], problem["jobs"][1]
    for owner in (van, van["breaks"][0], school):
        owner |= {"id": 2**64 - 1, "description": text}
    day = read(saved(problem, tmp_path))
    answer = answer_to(Solution(day, *BEST), tmp_path)
    route = answer["routes"][0]
    assert (route["vehicle"], route["description"]) == (2**64 - 1, text)
    assert [(s["id"], s["description"]) for s in route["steps"][2:4]] == [(2**64 - 1, text)] * 2
    write(day, tmp_path / "ours.json")
    for copy in (
        pickle.loads(pickle.dumps(day)),
        day.replace(notes=()),
        read(tmp_path / "ours.json"),
    ):
        assert answer_to(Solution(copy, *BEST), tmp_path) == answer


@pytest.mark.parametrize("location", [[2.5, 48.25], [500, 700]])
def test_coordinates_beside_a_matrix_come_back(location, tmp_path):
    problem = on_a_line(
        [{"start_index": 0, "start": [1, 2]}], [{"location_index": 1, "location": location}]
    )
    (route,) = answer_to(Solution(read(saved(problem, tmp_path)), [[1]]), tmp_path)["routes"]
    assert [step["location"] for step in route["steps"]] == [[1, 2], location, location]


def test_another_instance_is_refused_before_the_search(cli, tmp_path):
    run = cli("solve", DATA / "shortcut.vrp", "-o", "a.vroom.json")
    assert (run.exit_code, run.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert "read from VROOM's JSON" in run.stderr and "use .json" in run.stderr


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"reloads": 1}, "cannot hold reloads"),
        ({"count": 2}, "not one of its vehicles"),
        ({"breaks": ()}, "not one of its vehicles"),
        ({"name": "id 2"}, "repeated"),
        ({"capacity": 1}, "a plan that holds, but .* above the capacity"),
    ],
)
def test_what_an_answer_cannot_say(change, message, tmp_path):
    day = read(DATA / "bakery.json")
    day = day.replace(fleet=[replace(day.fleet[0], **change), day.fleet[1]])
    with pytest.raises(InputError, match=message):
        answer_to(Solution(day, *BEST), tmp_path)


def test_an_instance_is_no_answer(tmp_path):
    with pytest.raises(InputError, match=r"'\.vroom\.json' is not one of"):
        answer_to(read(DATA / "bakery.json"), tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"code": 2, "error": "No task"}, "VROOM reported an error, not a plan: 'No task'"),
        ({"code": 0}, '"routes" is missing'),
        ({"code": 0, "routes": [{"vehicle": 3}]}, "vehicle 3: the problem has no such vehicle"),
        ({"code": 0, "routes": [{"vehicle": 1}]}, 'vehicle 1: "steps" is missing'),
        (
            {"code": 0, "routes": [{"vehicle": 1, "steps": [{"type": "pickup", "id": 2}]}]},
            "the problem has no pickup 2",
        ),
        (bakery(), 'no "steps"'),
    ],
)
def test_a_plan_that_cannot_be_read(content, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_solution(saved(content, tmp_path), read(DATA / "bakery.json"))


def test_the_check_sees_a_vehicle_and_a_job_used_twice(tmp_path):
    routes = [{"vehicle": 1, "steps": [{"type": "job", "id": 1}]}] * 2
    plan = read_solution(saved({"code": 0, "routes": routes}, tmp_path), read(DATA / "bakery.json"))
    assert {fault.kind for fault in plan.violations} == {
        "too_many_vehicles",
        "repeated",
        "unserved",
    }


@pytest.mark.parametrize("name", ["breaks", "courier", "everything", "homes", "mixed", "returns"])
def test_the_independent_judge_agrees_on_a_real_day(name, benchmarks, tmp_path):
    path = benchmarks / "fleet-days" / f"{name}.json"
    plan = solve(read(path), work_limit=300_000, threads=1, allow_unserved=True).solution
    answer_to(plan, tmp_path)
    judge = [sys.executable, benchmarks.parent / "check_vroom.py", path, "plan.vroom.json"]
    _, *score = map(float, subprocess.check_output(judge, cwd=tmp_path).split())
    assert score == pytest.approx([len(plan.unserved), plan.cost, plan.num_routes], abs=0.01)


def test_vrooms_own_answer_passes_at_its_cost(benchmarks):
    folder = benchmarks / "fleet-days"
    plan = read_solution(folder / "everything.vroom-answer.json", read(folder / "everything.json"))
    assert [fault.kind for fault in plan.violations] == ["unserved"] * 14
    assert (plan.num_routes, round(plan.cost, 2)) == (15, 595875.47)


def test_the_comparison_reuses_a_saved_answer(tmp_path):
    answer = answer_to(Solution(read(DATA / "bakery.json"), [[2]], [0]), tmp_path)
    answer["summary"]["computing_times"] = {"loading": 500, "solving": 7000}
    saved(answer, tmp_path, "bakery.vroom-answer.json")
    command = [sys.executable, ROOT / "examples" / "compare_vroom.py", DATA / "bakery.json"]
    output = subprocess.check_output(
        [*command, "--output", tmp_path, "--seconds", "0.2"], text=True
    )
    assert "vroom: (10, 4, 4860.0, 1) in 7.5 s" in output
    assert "at least as good as VROOM after" in output
    assert (tmp_path / "bakery.vroom.json").exists()
