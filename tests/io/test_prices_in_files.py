"""Prices in tables, options and formats, and what the outputs say of them."""

import csv
import json
import math
from datetime import time
from itertools import pairwise

import numpy as np
import pytest

from vrptw import InputError, Instance, Solution, read, read_solution, write

from ..support.paths import SAMPLES

PRICES = SAMPLES / "prices"
STOPS = {
    "id": ["depot", "A", "B"],
    "x": [0, 10, 20],
    "y": [0, 0, 0],
    "window": ["08:00-18:00", "08:00-08:05", "08:00-12:00"],
}


def stops(more=None, **options):
    return read(STOPS | (more or {}), speed=60, **options)


def van(**columns):
    fleet = {"name": ["van"], "count": [1]} | {title: [cell] for title, cell in columns.items()}
    return stops(fleet=fleet).fleet[0]


@pytest.mark.parametrize(
    ("title", "cells", "minutes"),
    [
        ("max late", [None, 10, None], [0, 10, 0]),
        ("Max_Late", [15, 15, 15], [0, 15, 15]),
        ("max late (h)", [None, 0.5, 1], [0, 30, 60]),
        ("max lateness", [None, "1 h", "0:20"], [0, 60, 20]),
    ],
)
def test_a_column_of_lateness(title, cells, minutes):
    assert stops({title: cells}).max_late.tolist() == minutes


@pytest.mark.parametrize("unit", ["", " (per hour)", " (EUR/h)", " per hour"])
def test_a_column_of_late_costs(unit):
    day = stops({f"Late cost{unit}": [None, "€30", None]}, max_late=10)
    np.testing.assert_equal(day.late_cost, [math.nan, 0.5 if unit else 30, math.nan])
    assert day.objective == "cost"


def test_the_options_fill_the_empty_cells():
    columns = {"max late": [None, 0, None], "prize": [None, "25 EUR", 0]}
    day = stops(columns, max_late="1 h", late_cost=2)
    np.testing.assert_equal([day.max_late, day.late_cost], [[0, 0, 60], [math.nan, math.nan, 2]])
    assert day.prize.tolist() == [0, 25, 0]
    assert any("only where the column 'max late' is empty" in note for note in day.notes)


def test_columns_may_be_named_and_those_of_words_stay_details():
    day = stops({"Carrier": [None, 9, None], "Prize": [None, "mug", "hat"]}, details="rest")
    assert (day.prize, list(day.details)) == (None, ["Carrier", "Prize"])
    named = stops({"Carrier": [None, 9, None]}, columns={"prize": "Carrier"})
    assert named.prize.tolist() == [0, 9, 0]


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ({"prize": [None, 5, -5]}, {}, r"row \d.*prize.*-5"),
        ({"max late": [None, -5, 5]}, {}, r"row \d.*max late.*-5"),
        ({"max late": [None, 0.25, 5]}, {}, r"row \d.*hours may be meant"),
        ({"max late": [None, 900, 5]}, {}, r"row \d.*seconds may be meant"),
        ({"max late (days)": [None, 1, 1]}, {}, "the unit 'days'"),
        ({"late cost": [None, 1, None]}, {}, r"row \d.*late_cost, but no max_late"),
        ({"late cost": [None, -1, None]}, {"max_late": 5}, r"row \d.*late cost.*-1"),
        ({"prize": [None, 5, None], "deliver to": [None, "B", None]}, {}, r"row \d.*other end"),
        ({}, {"max_late": 0.5}, "--max-late.*hours may be meant"),
        ({}, {"max_late": -1}, "--max-late"),
        ({}, {"late_cost": 1}, "--late-cost.*needs.*--max-late"),
        ({}, {"max_late": 5, "late_cost": -1}, "--late-cost"),
    ],
)
def test_bad_prices_are_refused_by_row(columns, options, message):
    with pytest.raises(InputError, match=message):
        stops(columns, **options)


@pytest.mark.parametrize(
    "title",
    [
        "duration cost (per hour)",
        "Wage per hour",
        "wage (per hour)",
        "Hourly wage",
        "Driver cost (EUR/h)",
    ],
)
def test_a_wage_by_the_hour(title):
    assert van(**{title: "€30"}).duration_cost == 0.5


def test_overtime_in_a_fleet_table():
    vehicle = van(**{"overtime after (h)": 8, "overtime_cost": 2})
    assert (vehicle.overtime_after, vehicle.overtime_cost) == (480, 2)


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"overtime cost": 1}, r"row \d.*overtime_cost needs overtime_after"),
        ({"overtime after": 8, "overtime cost": 1}, r"row \d.*hours may be meant"),
        ({"duration cost": -1}, r"row \d, column 'duration cost': it must be at least 0"),
        ({"wage": 18}, r"wage \(per hour\)"),
        ({"cost per hour": 18}, r"duration cost \(per hour\) if"),
        ({"overtime rate": 1.5}, "on top of the wage"),
    ],
)
def test_bad_wages_are_refused(columns, message):
    with pytest.raises(InputError, match=message):
        van(**columns)


def test_the_options_apply_to_files_that_are_no_tables(tmp_path):
    day = Instance(coords=[(0, 0), (1, 0)], capacity=1, time_windows=[(0, 9), (0, 1)])
    write(day, tmp_path / "day.vrp")
    late = read(tmp_path / "day.vrp", max_late=3, late_cost=2)
    assert (late.max_late[1], late.late_cost[1], late.objective) == (3, 2, "cost")
    with pytest.raises(InputError, match="has a unit, but the file's times have none"):
        read(tmp_path / "day.vrp", max_late="3 min")
    write(late, tmp_path / "day.json")
    assert read(tmp_path / "day.json", max_late=0).late_cost is None


def test_vrplib_holds_prizes(tmp_path):
    day = Instance(coords=[(0, 0), (1, 0), (2, 0)], capacity=1, prize=[0, 0, 2.5])
    write(day, tmp_path / "day.vrp")
    again = read(tmp_path / "day.vrp")
    assert (again.prize.tolist(), again.objective) == ([0, 0, 2.5], "cost")


def test_vrooms_answer_shows_a_late_stop_as_a_delay(cli, tmp_path):
    job = {"id": 1, "location_index": 1, "time_windows": [[0, 100]]}
    problem = {
        "vehicles": [{"id": 1, "start_index": 0, "end_index": 0}],
        "jobs": [job],
        "matrices": {"car": {"durations": [[0, 130], [130, 0]]}},
    }
    (tmp_path / "day.json").write_text(json.dumps(problem))
    options = "--max-late", "1min", "--late-cost", 2, "--work-limit", 10_000
    assert cli("solve", "day.json", *options, "-o", "a.vroom.json").exit_code == 0
    answer = json.loads((tmp_path / "a.vroom.json").read_text())
    delay = [{"cause": "delay", "duration": 30}]
    assert answer["routes"][0]["steps"][1]["violations"] == answer["summary"]["violations"] == delay
    assert answer["summary"]["cost"] == 260 + 60


@pytest.fixture
def plan():
    """A is 5 minutes late, and B is left out."""
    columns = {"prize": [None, None, 7], "lat": [50, 50.09, 50.2], "lon": [8, 8, 8]}
    table = {title: cells for title, cells in (STOPS | columns).items() if title not in "xy"}
    times = [[0, 10, 20], [10, 0, 10], [20, 10, 0]]
    day = read(
        table, duration=times, duration_unit="minutes", distance=times, max_late=10, late_cost=2
    )
    return Solution(day, [[1]])


def test_a_schedule_keeps_the_promised_window_and_reads_back(plan, tmp_path):
    write(plan, path := tmp_path / "plan.csv")
    rows = {row["stop"]: row for row in csv.DictReader(path.read_text().splitlines())}
    assert [rows["A"][title] for title in ("start", "due", "late")] == ["08:10", "08:05", "5"]
    assert (rows["B"]["vehicle"], rows["B"]["prize"]) == ("unserved", "7")
    assert read_solution(path, plan.instance) == plan


def test_json_and_geojson_name_the_costs_and_the_late_stops(plan, tmp_path):
    write(plan, tmp_path / "plan.json")
    content = json.loads((tmp_path / "plan.json").read_text())
    assert (content["late"], content["lost_prizes"]) == ({"A": 5}, {"B": 7})
    assert sum(content["costs"].values()) == content["cost"] == 37
    assert read_solution(tmp_path / "plan.json", plan.instance) == plan
    write(plan, tmp_path / "plan.geojson")
    *_, late, left_out = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert (late["properties"]["due"], late["properties"]["late"]) == ("08:05", 5)
    assert left_out["properties"]["prize"] == 7


def test_the_workbook_and_the_page_give_the_parts_and_the_late_stops(plan, tmp_path):
    openpyxl = pytest.importorskip("openpyxl")
    write(plan, tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    write(plan, tmp_path / "plan.html")
    page, summary = (tmp_path / "plan.html").read_text(), str(list(book["Summary"].values))
    for words in ("distance 20.00, lateness 10.00, prizes 7.00", "A by 5 min", "its prize of 7"):
        assert words in summary
        assert words in page
    assert any(("08:00\u201308:05", "5 min") in pairwise(row) for row in book["Vehicle 1"].values)
    assert 'data-label="Late">5 min<' in page
    assert read_solution(tmp_path / "plan.xlsx", plan.instance) == plan


def test_a_plan_that_leaves_a_prize_out_passes_the_check(cli):
    options = "--speed", 60, "--capacity", "kg=10"
    solved = cli("solve", PRICES / "stops-prizes.csv", *options, "-o", "plan.csv")
    assert "customer D is left out for its prize of 15" in solved.stdout
    checked = cli("check", PRICES / "stops-prizes.csv", "plan.csv", *options)
    assert (solved.exit_code, checked.exit_code) == (0, 0)
    assert "Costs: distance 52.36, prizes 15.00\nLeft out for their prizes: D" in checked.stdout


def test_the_summary_gives_the_longest_and_the_shortest_day(cli):
    options = "--speed", 60, "--capacity", "kg=3", "--work-limit", 100_000
    run = cli("solve", PRICES / "stops-row.csv", *options)
    assert "the longest 2 h 16 min (vehicle" in run.stdout
    assert "the shortest 1 h 50 min (vehicle" in run.stdout
    refused = cli("solve", PRICES / "stops-row.csv", *options, "--balance", "stops", "--fleet-only")
    assert (refused.exit_code, "--fleet-only" in refused.stderr) == (2, True)


@pytest.mark.parametrize("cell", ["08:45", "4:30 pm", time(12, 30)])
def test_a_time_of_day_is_no_max_late(cell):
    with pytest.raises(InputError, match=r"max late.*looks like a time of day"):
        stops({"max late": [None, cell, None]})


def test_a_time_of_day_is_no_threshold_for_overtime():
    cost = {"overtime cost (per hour)": 6}
    with pytest.raises(InputError, match=r"overtime after.*time of day.*write 16 h"):
        van(**cost, **{"overtime after": "16:00"})
    assert van(**cost, **{"overtime after": "16 h"}).overtime_after == 960
    assert van(**cost, **{"overtime after": "8:30"}).overtime_after == 510


@pytest.mark.parametrize(("longest", "is_noted"), [("8 h", True), ("10 h", False)])
def test_overtime_that_no_day_can_reach_is_noted(longest, is_noted):
    fleet = {"max duration": [longest], "overtime after": ["9 h"], "overtime cost": [1]}
    assert any("no day can be longer" in note for note in stops(fleet=fleet).notes) == is_noted


def test_a_bare_price_of_time_is_refused_beside_an_hourly_one():
    with pytest.raises(InputError, match=r"'overtime cost': another price of time has a unit"):
        van(**{"wage (per hour)": 30, "overtime after": "8 h", "overtime cost": 15})


def test_a_prize_is_for_the_whole_stop():
    assert stops({"prize (EUR per order)": [None, 2, None]}).prize[1] == 2
    with pytest.raises(InputError, match=r"'prize \(per kg\)': the unit 'per kg'"):
        stops({"prize (per kg)": [None, 2, None]})


@pytest.mark.parametrize(
    ("title", "cell"), [("late cost", "30/h"), ("late cost", "€30 per hour"), ("Hourly fine", 30)]
)
def test_a_late_cost_is_hourly_by_its_cell_or_its_title(title, cell):
    day = stops({title: [None, cell, None]}, max_late=10, columns={"late_cost": title})
    assert day.late_cost[1] == 0.5


def test_a_row_of_units_may_have_only_those_of_prices():
    table = {title: [None, *cells] for title, cells in STOPS.items()}
    table |= {"max late": ["h", None, 1, None], "late cost": ["€/h", None, 60, None]}
    day = read(table, speed=60)
    assert (day.max_late[1], day.late_cost[1]) == (60, 1)
