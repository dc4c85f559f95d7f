import contextlib
import json
import os
import pty
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import vrptw
from vrptw._model import extras
from vrptw._search.run import Run

from ..support.paths import DATA

STOPS = (DATA / "stops.csv", "--capacity", 90, "--speed", 30)
QUICK = ("--work-limit", "1e6", "--threads", 2)


def test_solve_writes_outputs_that_check_accepts(cli):
    run = cli("solve", *STOPS, *QUICK, "-o", "a.sol", "-o", "a.txt", "-o", "a.json", "-o", "a.csv")
    assert run.exit_code == 0
    assert "Vehicles: 2 (the fewest possible" in run.stdout
    assert "149.76 km, in straight lines" in run.stdout
    assert "fleet stage" in run.stderr
    for plan in ("a.sol", "a.txt", "a.json"):
        checked = cli("check", STOPS[0], plan, *STOPS[1:])
        assert (checked.exit_code, checked.stdout) == (0, "Feasible: 2 vehicles, distance 149.76\n")


def test_json_is_one_object_and_unserved_customers_exit_with_1(cli):
    run = cli("solve", *STOPS, *QUICK, "--max-vehicles", 1, "--json")
    answer = json.loads(run.stdout)
    assert (run.exit_code, answer["vehicles"], len(answer["unserved_ids"])) == (1, 1, 4)
    assert {"distance", "routes", "unserved", "lower_bound", "stop_reason", "seconds"} <= set(
        answer
    )


def test_a_failed_check_lists_violations_and_solve_repairs_the_plan(cli):
    Path("bad.sol").write_text("Route #1: 2 1\n")
    run = cli("check", DATA / "shortcut.vrp", "bad.sol")
    assert run.exit_code == 1
    assert "late at customer 3" in run.stdout
    assert "customer 5 is not served" in run.stdout
    run = cli("solve", DATA / "shortcut.vrp", "--initial", "bad.sol", "--fleet-only", *QUICK)
    assert (run.exit_code, "needed repair" in run.stdout) == (0, True)


def test_impossible_customers_get_a_line_each(cli):
    run = cli("solve", STOPS[0], "--capacity", 24, "--speed", 30)
    assert run.exit_code == 2
    assert "stops.csv: 2 customers cannot be served" in run.stderr
    assert len([line for line in run.stderr.splitlines() if "too heavy" in line]) == 2
    assert (
        cli(
            "solve", STOPS[0], "--capacity", 24, "--speed", 30, "--allow-unserved", *QUICK
        ).exit_code
        == 1
    )


def test_a_plan_above_the_files_fleet_says_so(cli):
    Path("one.vrp").write_text("VEHICLES : 1\n" + (DATA / "shortcut.vrp").read_text())
    assert "needs 2 vehicles, but the instance allows 1" in cli("solve", "one.vrp", *QUICK).stdout


@pytest.mark.parametrize(
    ("output", "message"),
    [
        ("plan.doc", "suffix"),
        ("nowhere/plan.sol", "does not exist"),
        ("./in.txt", "never overwritten"),
        ("plan.geojson", "latitude and longitude"),
        ("plan.png", "pip install '.[plot]'"),
    ],
)
def test_a_bad_output_is_refused_before_the_search(cli, output, message, monkeypatch):
    monkeypatch.setattr(extras, "find_spec", lambda _: None)
    shutil.copy(DATA / "shortcut.vrp", "in.txt")
    run = cli("solve", "in.txt", "-o", output)
    assert (run.exit_code, run.stdout, run.stderr.count("\n")) == (2, "", 1)
    assert message in run.stderr


def test_a_missing_file_and_the_version(cli):
    run = cli("solve", "absent.txt")
    assert (run.exit_code, run.stderr) == (
        2,
        "Error: absent.txt: cannot be read: No such file or directory\n",
    )
    assert (
        cli("--version").stdout
        == f"vrptw {vrptw.__version__} (with{'' if vrptw.HAS_OPENMP else 'out'} OpenMP)\n"
    )


def test_columns_are_mapped_from_the_command_line(cli):
    Path("t.csv").write_text('Who,x,y,"Crates, full",Phone\ndepot,0,0,0,1\nA,3,4,1,2\n')
    run = cli("solve", "t.csv", "--capacity", 1, "--columns", "id=Who,demand=Crates, full")
    assert "Distance: 10.00" in run.stdout


@pytest.mark.parametrize("command", ["solve", "explain"])
def test_a_signal_whose_exception_is_lost_still_ends_the_run(cli, medium, monkeypatch, command):
    run_round = Run.run_round

    def with_a_lost_signal(*arguments):
        with contextlib.suppress(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
        return run_round(*arguments)

    monkeypatch.setattr(Run, "run_round", with_a_lost_signal)
    vrptw.write(medium, "in.txt")
    run = cli(command, "in.txt", "--work-limit", 10**8, "--json")
    assert (run.exit_code, json.loads(run.stdout)["stop_reason"]) == (130, "cancelled")


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
def test_a_signal_still_writes_the_best_plan(medium, tmp_path, number, status):
    vrptw.write(medium, tmp_path / "in.txt")
    command = [
        sys.executable,
        "-m",
        "vrptw",
        "solve",
        tmp_path / "in.txt",
        "--time-limit",
        "600",
        "--json",
        "-o",
        tmp_path / "out.sol",
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        assert any("fleet stage" in line for line in process.stderr)
        process.send_signal(number)
        assert json.loads(process.communicate(timeout=60)[0])["stop_reason"] == "interrupted"
    assert process.returncode == status
    assert vrptw.read_solution(tmp_path / "out.sol", medium).is_feasible


def test_progress_is_live_on_a_terminal():
    ours, theirs = pty.openpty()
    at_once = "from vrptw.cli import main, progress; progress._SECONDS_BEFORE_DISPLAY = 0; main()"
    command = [sys.executable, "-c", at_once, "solve", DATA / "shortcut.vrp", "--work-limit", "1e5"]
    subprocess.run(
        command,
        stderr=theirs,
        stdout=subprocess.DEVNULL,
        check=True,
        env=os.environ | {"TERM": "xterm"},
    )
    os.set_blocking(ours, False)  # a run that showed nothing must fail, and not hang
    shown = os.read(ours, 10_000)
    os.close(ours)
    os.close(theirs)
    assert b"\x1b[" in shown
    assert b"2 vehicles" in shown
