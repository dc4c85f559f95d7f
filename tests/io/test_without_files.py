"""Dicts, open files and pipes in place of paths."""

import io
import json
import subprocess
import sys

import numpy as np
import pytest

from vrptw import InputError, read, read_solution, solve, write

from ..support.paths import DATA
from ..support.vroom_days import bakery, on_a_line

QUICKLY = ("--work-limit", "20000", "--threads", "1")


@pytest.fixture(scope="module")
def plan():
    return solve(read(DATA / "bakery.json"), work_limit=20_000, threads=1).solution


def piped(text, *words):
    command = [sys.executable, "-m", "vrptw", *words]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=False)


def test_a_dict_gives_what_its_file_does(tmp_path):
    problem = bakery() | {"options": None}
    problem["matrices"]["car"]["durations"] = np.array(problem["matrices"]["car"]["durations"])
    assert read(problem) == read(DATA / "bakery.json").replace(name="")
    assert read(problem | {"options": {"c": None}}) == read(problem)
    write(day := read(DATA / "stops.csv", capacity=90, speed=30), tmp_path / "day.json")
    assert read(json.loads((tmp_path / "day.json").read_text())) == day


def test_a_fault_in_a_dict_is_named():
    with pytest.raises(InputError, match='the dict: job 1: "service" must be a whole number'):
        read(on_a_line([{"start_index": 0}], [{"location_index": 1, "service": -1}]))
    with pytest.raises(InputError, match=r"the dict: it holds what JSON cannot: \{1\} is a set"):
        read(on_a_line([{"start_index": 0, "skills": {1}}], [{"location_index": 1}]))


def test_a_column_called_jobs_leaves_a_table_a_table():
    assert (
        read({"x": [0, 1], "y": [0, 0], "jobs": [0, 2]}, details="jobs", depot=0).num_customers == 1
    )


@pytest.mark.parametrize("suffix", [".json", ".vroom.json", ".csv"])
def test_an_open_file_gets_what_a_path_does(plan, tmp_path, suffix):
    write(plan, path := tmp_path / f"plan{suffix}")
    write(plan, binary := io.BytesIO(), suffix=suffix)
    write(plan, text := io.StringIO(), suffix=suffix)
    with (tmp_path / f"other{suffix}").open("wb") as file:
        write(plan, file)
    assert binary.getvalue() == path.read_bytes() == (tmp_path / f"other{suffix}").read_bytes()
    assert text.getvalue() == path.read_text(encoding="utf-8-sig")


@pytest.mark.parametrize(
    ("target", "suffix", "words"),
    [
        (io.StringIO(), None, "give suffix"),
        (io.StringIO(), ".xlsx", "binary mode"),
        (io.BytesIO(), ".doc", "is not one of"),
        ("plan.json", ".csv", "a path has its own"),
        (7, None, "a path or an open file, not int"),
    ],
)
def test_a_target_that_cannot_be_written_is_named(plan, target, suffix, words):
    with pytest.raises(InputError, match=words):
        write(plan, target, suffix=suffix)


def test_the_command_stands_in_a_pipe():
    problem = on_a_line(
        [{"start_index": 0, "capacity": [5], "steps": [{"type": "job", "id": 1}]}],
        [{"location_index": 2, "delivery": [3]}],
    )
    run = piped(json.dumps(problem), "solve", "-", "-o", "-", *QUICKLY)
    answer = json.loads(run.stdout)
    assert (run.returncode, "Vehicles: 1" in run.stderr) == (0, True)
    assert [step.get("job") for step in answer["routes"][0]["steps"]][:2] == [None, 1]
    assert answer["summary"]["amount"] == answer["routes"][0]["amount"] == [3]


@pytest.mark.parametrize("command", ["solve", "explain"])
def test_a_table_from_a_pipe_gives_our_json(command):
    run = piped("id,x,y\ndepot,0,0\nA,3,4\n", command, "-", "-o", "-", *QUICKLY)
    assert json.loads(run.stdout)["distance"] == 10


@pytest.mark.parametrize("command", ["solve", "inspect"])
def test_a_fault_in_standard_input_is_named(command):
    run = piped("{", command, "-")
    assert (run.returncode, run.stdout) == (2, "")
    assert "standard input: the JSON is not valid" in run.stderr


@pytest.mark.parametrize("suffix", [".json", ".vroom.json"])
def test_a_plan_is_read_from_a_dict_or_an_open_file(plan, suffix):
    write(plan, text := io.StringIO(), suffix=suffix)
    for source in (json.loads(text.getvalue()), io.BytesIO(text.getvalue().encode())):
        assert read_solution(source, plan.instance).routes == plan.routes


def test_check_takes_the_plan_from_a_pipe(plan):
    write(plan, text := io.StringIO(), suffix=".vroom.json")
    run = piped(text.getvalue(), "check", str(DATA / "bakery.json"), "-")
    assert run.stdout.startswith("Feasible" if plan.is_feasible else "Infeasible")
    assert "but not both" in piped("", "check", "-", "-").stderr


def test_json_as_text_is_not_taken_for_a_path():
    with pytest.raises(InputError, match=r"^this is JSON's text and no path"):
        read(json.dumps(bakery(), indent=1))
