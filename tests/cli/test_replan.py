"""vrptw replan, and the files of a day that is planned again."""

import csv
import json
import shutil

import numpy as np
import pytest

from vrptw import read, read_solution

from ..support.paths import SAMPLES

READING = "--speed", 60, "--fleet", "fleet.csv"
QUICK = "--work-limit", 300_000, "--threads", 1


@pytest.fixture
def here(cli, tmp_path):
    shutil.copytree(SAMPLES / "replanning", tmp_path, dirs_exist_ok=True)
    return tmp_path


def rows_of(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def save(rows, path):
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, rows[0])
        writer.writeheader()
        writer.writerows(rows)


@pytest.mark.parametrize("suffix", [".sol", ".txt", ".json", ".csv", ".xlsx"])
def test_every_kind_of_plan_file_can_be_planned_again(cli, here, suffix):
    cli("replan", "morning.csv", "plan.csv", *READING, *QUICK, "-o", f"old{suffix}")
    run = cli(
        "replan", "new-order.csv", f"old{suffix}", *READING, *QUICK, "--now", "08:15", "--json"
    )
    answer = json.loads(run.stdout)
    assert (answer["route_ids"], answer["vehicle_numbers"]) == (
        [["A", "B"], ["C", "D"], ["E"]],
        [1, 2, 3],
    )
    assert [(c["id"], c["kind"], c["vehicle"]) for c in answer["changes"]] == [("E", "new", 3)]


def test_vrooms_answer_is_planned_again_by_its_own_times(cli, tmp_path):
    times = [[0, 600, 1200, 900], [600, 0, 600, 300], [1200, 600, 0, 300], [900, 300, 300, 0]]
    rest = {"id": 9, "service": 60, "time_windows": [[0, 9000]]}
    problem = {
        "vehicles": [{"id": 7, "start_index": 0, "end_index": 0, "breaks": [rest]}],
        "jobs": [{"id": n, "location_index": n, "time_windows": [[0, 700 * n]]} for n in (1, 2)],
        "matrices": {"car": {"durations": times}},
    }
    (tmp_path / "day.json").write_text(json.dumps(problem))
    cli("solve", "day.json", *QUICK, "-o", "old.vroom.json")
    problem["jobs"].append({"id": 3, "location_index": 3})
    (tmp_path / "day.json").write_text(json.dumps(problem))
    run = cli("replan", "day.json", "old.vroom.json", "--now", 800, *QUICK, "-o", "new.vroom.json")
    assert run.exit_code == 0, run.output
    steps = json.loads((tmp_path / "new.vroom.json").read_text())["routes"][0]["steps"]
    assert [step["id"] for step in steps if step["type"] == "job"] == [1, 2, 3]
    assert "plain numbers" in cli("replan", "day.json", "old.vroom.json", "--now", "8:00").stderr


def test_a_file_without_times_needs_all_its_stops(cli, here):
    plan = {"format": "vrptw-solution", "version": 1, "route_ids": [["A", "B"], ["C", "D"]]}
    (here / "old.json").write_text(json.dumps(plan))
    refused = cli("replan", "cancelled.csv", "old.json", *READING, "--now", "08:15")
    assert refused.exit_code == 2
    assert (
        "old.json: this plan has no times, and they cannot be worked out without B"
        in refused.stderr
    )
    assert "Gone:     B" in cli("replan", "cancelled.csv", "old.json", *READING, *QUICK).stdout


def test_the_old_plan_is_never_overwritten(cli, here):
    before = (here / "plan.csv").read_bytes()
    run = cli("replan", "new-order.csv", "plan.csv", *READING, "-o", "plan.csv")
    assert (run.exit_code, (here / "plan.csv").read_bytes()) == (2, before)


def test_check_holds_a_schedule_to_what_was_fixed(cli, here):
    cli("replan", "new-order.csv", "plan.csv", *READING, *QUICK, "--now", "08:15", "-o", "new.csv")
    rows = rows_of(here / "new.csv")
    marks = {row["stop"]: row["status"] for row in rows if row["activity"] == "stop"}
    assert marks == {"A": "done", "B": "on board", "C": "done", "D": "on board", "E": "new"}
    assert cli("check", "new-order.csv", "new.csv", *READING).exit_code == 0
    for stop, words in (
        ("A", "must begin with what is fixed already: A"),
        ("B", "went with vehicle 1"),
    ):
        save(
            [row | {"vehicle": "3"} if row["stop"] == stop else row for row in rows],
            here / "edited.csv",
        )
        run = cli("check", "new-order.csv", "edited.csv", *READING)
        assert (run.exit_code, words in run.stdout) == (1, True), run.output
        assert "is late" not in run.stdout
        run = cli("replan", "new-order.csv", "edited.csv", *READING, "--now", "08:20")
        assert f"edited.csv: {stop} stands under vehicle 3, but is done by vehicle 1" in run.stderr


def test_the_page_and_the_sheets_mark_what_changed_under_the_old_numbers(cli, here):
    openpyxl = pytest.importorskip("openpyxl")
    outputs = "-o", "new.html", "-o", "new.xlsx", "-o", "new.svg"
    run = cli(
        "replan",
        "morning.csv",
        "plan.csv",
        *READING,
        *QUICK,
        "--now",
        "08:05",
        "--withdraw",
        1,
        *outputs,
    )
    assert run.exit_code == 0, run.output
    book, page = openpyxl.load_workbook(here / "new.xlsx"), (here / "new.html").read_text()
    assert book.sheetnames == ["Schedule", "Summary", "Vehicle 2 north", "Vehicle 3 spare"]
    north, spare = (str(list(book[title].values)) for title in book.sheetnames[2:])
    assert ("Unchanged as of 08:05" in north, "'next'" in north) == (True, True)
    assert ("New sheet as of 08:05" in spare, "'moved'" in spare) == (True, True)
    for words in (
        'id="vehicle-3"',
        "is-moved",
        "is-done",
        "a new one for vehicle 1 (east), vehicle 3",
    ):
        assert words in page
    again = cli("replan", "morning.csv", "new.xlsx", *READING, *QUICK, "--now", "08:06")
    assert "Out:      vehicle 1 (east)" in again.stdout


def test_a_day_of_ten_events(cli, tmp_path):
    """Each round reads the last one's file, by turns a workbook and JSON."""
    pytest.importorskip("openpyxl")
    rng = np.random.default_rng(3)

    def order(number):
        x, y = rng.integers(-25, 26, 2).tolist()
        return {"id": f"o{number}", "x": x, "y": y, "kg": 1, "window": "08:00-17:30", "service": 12}

    orders = [order(0) | {"id": "depot", "x": 0, "y": 0, "kg": 0, "window": "08:00-19:00"}]
    orders += [order(number) for number in range(1, 37)]
    (tmp_path / "fleet.csv").write_text(
        "name,count,capacity kg,reloads,break,break window,max duration\n"
        "van,6,10,2,30,11:30-13:00,9 h\n"
    )
    reading, stops = ("--speed", 30, "--fleet", "fleet.csv"), tmp_path / "orders.csv"
    save(orders, stops)
    cli("solve", stops, *reading, *QUICK, "-o", "0.xlsx")

    def visits(name):
        plan = read_solution(tmp_path / name, read(stops, speed=30, fleet=tmp_path / "fleet.csv"))
        days = zip(plan.numbers, plan.schedule, strict=True)
        return {
            line.id: (number, line.start) for number, day in days for line in day if line.node > 0
        }

    last, before = "0.xlsx", visits("0.xlsx")
    events = [
        "order",
        "order",
        "cancel",
        "delay",
        "order",
        "breakdown",
        "order",
        "cancel",
        "delay",
        "order",
    ]
    for step, event in enumerate(events, 1):
        now = 480 + 33 * step
        done = {name for name, (_, start) in before.items() if start <= now}
        options, rows = ["--now", f"{now // 60}:{now % 60:02}"], orders
        if event == "order":
            orders.append(order(100 + step))
        elif event == "cancel":
            orders.remove(next(o for o in orders[::-1] if o["id"] in before.keys() - done))
        elif event == "breakdown":
            options += ["--withdraw", 2]
        else:
            done.remove(max(done, key=lambda name: before[name][1]))
            rows = [row | {"done": "yes" if row["id"] in done else ""} for row in orders]
        save(rows, stops)
        name = f"{step}.{'json' if step % 2 else 'xlsx'}"
        run = cli("replan", stops, last, *reading, *QUICK, *options, "-o", name)
        after = visits(name)
        # A delay may cost a full day its last stop.
        lost = {row["id"] for row in orders[1:]} - after.keys()
        assert len(lost) <= events[:step].count("delay"), run.output
        assert run.exit_code == cli("check", stops, name, *reading).exit_code == bool(lost)
        for stop, (number, start) in after.items():
            assert (
                (number, start) == pytest.approx(before[stop], abs=0.02)
                if stop in done
                else start >= now
            )
        assert step < 6 or all(
            start <= 480 + 33 * 6 for number, start in after.values() if number == 2
        )
        last, before = name, after


ORDERS = """Name,Order number,x,y,kg,Street
depot,,0,0,0,
Cafe,SO-1,10,0,5,Mill Lane 1
Inn,SO-2,0,10,5,Mill Lane 2
"""


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("", "", "no driver needs a new one"),
        ("10,0,5,", "10,0,6,", "a new one for vehicle 1"),
        ("Lane 2", "Lane 20", "a new one for vehicle 1"),
        (
            "Cafe,",
            "Cafe,SO-3,10,0,1,\nCafe,",
            "'SO-1' is no longer stop Cafe, since its row is now",
        ),
        ("Inn,", "Old Inn,", "--columns 'id=Order number'"),
    ],
)
def test_an_edited_order_is_never_taken_for_the_old_one(cli, tmp_path, old, new, words):
    options = ("--capacity", "kg=50", "--columns", "id=Name", "--work-limit", 1e4)
    (tmp_path / "old.csv").write_text(ORDERS)
    (tmp_path / "new.csv").write_text(ORDERS.replace(old, new))
    cli("solve", "old.csv", *options, "-o", "plan.xlsx")
    assert words in cli("replan", "new.csv", "plan.xlsx", *options).output
