"""A margin binds the plan and its times, and everything shown keeps the true windows."""

import copy
import csv
import json
import pickle
from datetime import time, timedelta
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import vrptw
from vrptw import InputError, Solution
from vrptw._search.proofs.unservable import find_unservable
from vrptw.io.margin_option import with_margin

from ..support import random_days
from ..support import reference_rules as ref
from ..support.markup import sheet_of
from ..support.paths import DATA

QUICK = ("--threads", 1, "--work-limit", 20_000)
DAY = "id,x,y,window\ndepot,0,0,8:00-12:00\nA,30,0,8:00-8:45\nB,0,0.001,{}\n"
# One van reaches A at 08:30 and B at 09:00; a van of its own reaches B at 08:30.
TWO = "id,x,y,window\ndepot,0,0,8:00-12:00\nA,30,0,8:00-8:50\nB,15,25.98,8:00-9:05\n"
FAR = DAY.format("8:00-11:00") + "C,50,0,8:00-8:40\n"
REASONS = [
    "customer A cannot be reached by its due time less the margin, 08:25: "
    "the earliest arrival is 08:30; the margin (--margin) is the cause",
    "customer C cannot be reached by its due time of 08:40: the earliest arrival is 08:50",
]


def windows_of(instance, node):
    return [tuple(instance.time_windows[node]), *instance.other_windows.get(node, ())]


@given(
    random_days.days(1, 5, set(random_days.RULES) - {"late"}), st.sampled_from([0.5, 3, 20, 1000])
)
def test_a_margin_acts_as_windows_that_close_sooner_and_its_plans_pass_without_it(true, margin):
    def sooner(node):
        cut = margin if node >= true.depots else 0
        return [(ready, max(ready, due - cut)) for ready, due in windows_of(true, node)]

    tight = true.replace(
        time_windows=[sooner(node)[0] for node in range(len(true.ids))],
        other_windows={node: sooner(node)[1:] for node in true.other_windows},
    )
    options = {"work_limit": 20_000, "threads": 1, "allow_unserved": True}
    plan = vrptw.solve(with_margin(true, margin), **options).solution
    expected = vrptw.solve(tight, **options).solution
    assert plan.routes == expected.routes
    # A margin counts towards the time that a real timetable leaves to spare.
    assert plan.schedule == expected.schedule or true._rules.has_real_times
    assert ref.plan_is_feasible(true, plan.routes, plan.kinds)
    assert all(windows_of(plan.instance, n) == windows_of(true, n) for n in range(len(true.ids)))


def test_the_saved_schedule_keeps_the_margin_and_checks_with_and_without_it(cli, stops):
    reading = (DATA / "stops.csv", "--capacity", 90, "--speed", 30)

    def least_slack(margin):
        cli("solve", *reading, *QUICK, "--margin", margin, "-o", "plan.csv")
        due = dict(zip(stops.ids[1:], stops.time_windows[1:, 1], strict=True))
        with Path("plan.csv").open(encoding="utf-8-sig") as file:
            starts = {row["stop"]: row["start"].split(":") for row in csv.DictReader(file)}
        return min(due[stop] - 60 * int(starts[stop][0]) - int(starts[stop][1]) for stop in due)

    assert least_slack(0) < 20 <= least_slack(20)
    for margin in (0, 20):
        run = cli("check", reading[0], "plan.csv", *reading[1:], "--margin", margin)
        assert run.exit_code == 0
        assert ("any times in the file are not read" in run.stdout) == bool(margin)


def test_a_margin_can_cost_a_vehicle_and_check_says_that_it_is_all_that_fails(cli):
    Path("day.csv").write_text(TWO)
    assert "Vehicles: 1" in cli("solve", "day.csv", *QUICK, "-o", "one.sol").stdout
    run = cli("solve", "day.csv", *QUICK, "--margin", 10)
    assert "Vehicles: 2" in run.stdout
    assert "due time 10 min before its window closes" in run.stderr
    run = cli("check", "day.csv", "one.sol", "--margin", 10)
    assert run.exit_code == 1
    assert "due time is 08:55" in run.stdout
    assert "passes without the margin" in run.stdout
    Path("late.sol").write_text("Route #1: 2 1\n")
    assert "without the margin" not in cli("check", "day.csv", "late.sol", "--margin", 10).stdout


@pytest.mark.parametrize("command", ["solve", "explain"])
@pytest.mark.parametrize("options", [(), ("--allow-unserved",)])
def test_the_margin_is_blamed_only_for_those_that_it_makes_unservable(cli, command, options):
    Path("day.csv").write_text(FAR)
    lines = cli(command, "day.csv", *QUICK, "--margin", 20, *options).output.splitlines()
    assert [line.strip() for line in lines if line.startswith("  customer ")] == REASONS


@pytest.mark.parametrize("run", [vrptw.solve, vrptw.explain, vrptw.RouteMinimizer().run])
def test_a_program_gets_the_same_reasons(run, tmp_path):
    (path := tmp_path / "day.csv").write_text(FAR)
    instance = vrptw.read(path, margin=20)
    with pytest.raises(vrptw.UnservableError, match="the margin") as refusal:
        run(instance, work_limit=1000)
    customers = run(instance, work_limit=1000, allow_unserved=True).unservable
    assert customers == refusal.value.customers
    assert [customer.message for customer in customers] == REASONS
    assert [customer.limit for customer in customers] == [505, 520]


@given(random_days.days(1, 5), st.sampled_from([3, 20, 1000]))
def test_under_any_rules_a_reason_is_the_true_one_or_names_the_margin(true, margin):
    found, anyway = find_unservable(with_margin(true, margin)), find_unservable(true)
    assert tuple(c for c in found if not c.message.endswith("(--margin) is the cause")) == anyway


@pytest.mark.parametrize("command", ["solve", "explain"])
def test_the_page_and_the_workbook_show_the_true_windows(cli, command):
    Path("day.csv").write_text(TWO + "C,0,45,8:00-8:50\n")
    outputs = ("-o", "plan.html", "-o", "plan.xlsx", "--allow-unserved")
    assert cli(command, "day.csv", *QUICK, "--margin", 10, *outputs).exit_code == 1
    page, book = Path("plan.html").read_text("utf-8"), openpyxl.load_workbook("plan.xlsx")
    assert "the margin (--margin) is the cause" in page
    windows = {"08:00\u201308:50", "08:00\u201309:05"}
    assert {cell for k in (0, 1) for row in sheet_of(page, k) for cell in row} >= windows
    assert {cell for k in (1, 2) for row in book[f"Vehicle {k}"].values for cell in row} >= windows
    titles, *rows = book["Schedule"].values
    due = {row[titles.index("stop")]: row[titles.index("due")] for row in rows}
    assert [due[stop] for stop in "ABC"] == [time(8, 50), time(9, 5), time(8, 50)]


def test_a_short_window_is_served_as_it_opens_and_a_depot_keeps_its_hours(tmp_path):
    (path := tmp_path / "day.csv").write_text(DAY.format("7:00-7:30; 11:55-12:00"))
    instance = vrptw.read(path, margin=timedelta(minutes=10))
    assert instance.notes[-1].endswith("service starts as it opens: B")
    *_, at_b, back = Solution(instance, [[1, 2]]).schedule[0]
    assert at_b.start == 715 < back.arrival
    assert Solution(instance, [[1, 2]]).is_feasible


def test_minutes_become_vrooms_seconds(tmp_path):
    problem = {
        "vehicles": [{"id": 1, "start_index": 0, "end_index": 0}],
        "jobs": [{"id": 1, "location_index": 1, "time_windows": [[0, 900]]}],
        "matrices": {"car": {"durations": [[0, 600], [600, 0]]}},
    }
    (path := tmp_path / "day.json").write_text(json.dumps(problem))
    assert Solution(vrptw.read(path, margin=5), [[1]]).is_feasible
    assert not Solution(vrptw.read(path, margin=5.1), [[1]]).is_feasible


def test_times_without_a_unit_take_only_a_plain_number():
    instance = vrptw.read(DATA / "shortcut.vrp", margin=2)
    assert "2, in the unit of the file's times," in " ".join(instance.notes)
    with pytest.raises(InputError, match="give a plain number"):
        vrptw.read(DATA / "shortcut.vrp", margin=timedelta(minutes=2))


@pytest.mark.parametrize("margin", [-1, float("nan"), float("inf"), True, timedelta(-1)])
def test_a_bad_margin_is_refused(margin):
    with pytest.raises(InputError, match=r"margin \(--margin\) must be"):
        vrptw.read(DATA / "stops.csv", capacity=90, speed=30, margin=margin)


@pytest.mark.parametrize("text", ["15", "15.0", " 15 min", "0.25h", "0:15"])
def test_a_margin_is_written_as_a_longest_day_is(text):
    options = {"capacity": 90, "speed": 30}
    assert vrptw.read(DATA / "stops.csv", margin=text, **options) == vrptw.read(
        DATA / "stops.csv", margin=15, **options
    )


@pytest.mark.parametrize("text", ["ten", "-5", "", "inf", "2026-03-01 08:00"])
def test_a_margin_that_is_no_length_of_time_is_refused(text, cli):
    run = cli("solve", DATA / "stops.csv", "--capacity", 90, "--speed", 30, "--margin", text)
    assert (run.exit_code, "margin (--margin)" in run.stderr) == (2, True)


def test_copies_keep_the_margin_and_a_file_that_would_lose_it_is_refused(stops, tmp_path):
    instance = with_margin(stops, 10)
    assert pickle.loads(pickle.dumps(instance)) == instance.replace() == instance
    assert copy.copy(instance) == copy.deepcopy(instance) == instance
    assert type(instance) is vrptw.Instance
    assert stops != instance != with_margin(stops, 11)
    assert with_margin(stops, 0) is stops
    with pytest.raises(InputError, match="no file holds a margin"):
        vrptw.write(instance, tmp_path / "day.json")


@pytest.mark.parametrize("margin", [0, 15])
def test_explain_says_that_lateness_counts_from_the_margin(cli, margin):
    # One van reaches the second stop at 08:25.
    window = f"8:00-8:{15 + margin}"
    stops = f"depot,0,0,8:00-12:00,0\nA,0,0,{window},25\nB,0,0,{window},25\n"
    Path("day.csv").write_text("id,x,y,window,service\n" + stops)
    run = cli("explain", "day.csv", "--threads", 1, "--work-limit", 1e6, "--margin", margin)
    assert "up to 10 min, at 1 customer" in run.stdout
    assert ("counted from 15 min before a window closes" in run.stdout) == bool(margin)
