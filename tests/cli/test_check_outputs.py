"""`check -o` writes a plan that was edited by hand, as it is."""

import csv
import json

import openpyxl
import pytest

from vrptw import read, read_solution, write

STOPS = """id,lat,lon,demand,window
depot,50,10,0,8:00-18:00
A,50.1,10,4,8:00-8:30
B,50.2,10,4,
C,50,10.1,4,
D,50,10.2,1,
"""
READING = ("--capacity", 8, "--speed", 60)


@pytest.fixture
def edit(tmp_path):
    (tmp_path / "day.csv").write_text(STOPS)
    (tmp_path / "old.csv").write_text("vehicle,stop\n1,A\n1,B\n2,C\n3,D\n")

    def edit(stop, vehicle):
        write(read_solution(tmp_path / "old.csv", edit.day), tmp_path / "plan.xlsx")
        book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
        header, *rows = book["Schedule"].rows
        titles = [cell.value for cell in header]
        (row,) = (row for row in rows if row[titles.index("stop")].value == stop)
        row[titles.index("vehicle")].value = vehicle
        book.save(tmp_path / "plan.xlsx")

    edit.day = read(tmp_path / "day.csv", capacity=8, speed=60)
    return edit


@pytest.mark.parametrize("name", ["new.csv", "new.xlsx", "new.json"])
def test_the_stop_stays_where_it_was_put_and_vehicles_keep_their_numbers(cli, edit, tmp_path, name):
    edit("C", 3)
    assert cli("check", "day.csv", "plan.xlsx", *READING, "-o", name).exit_code == 0
    assert read_solution(tmp_path / name, edit.day).route_ids == (("A", "B"), ("C", "D"))
    run = cli("replan", "day.csv", name, *READING, "--json")
    assert json.loads(run.stdout)["vehicle_numbers"] == [1, 3]


def test_what_it_breaks_is_marked_in_each_output(cli, edit, tmp_path):
    edit("C", 1)
    names = [f"new.{suffix}" for suffix in ("csv", "xlsx", "json", "geojson", "html", "svg")]
    run = cli("check", "day.csv", "plan.xlsx", *READING, *(x for n in names for x in ("-o", n)))
    fault = run.stdout.splitlines()[1].strip()
    assert run.exit_code == 1 and "vehicle 1" in fault
    rows = list(csv.DictReader((tmp_path / "new.csv").read_text().splitlines()))
    assert [(row["vehicle"], row["broken rule"]) for row in rows if row["broken rule"]] == [
        ("1", fault)
    ]
    assert [row["stop"] for row in rows[:5]] == ["depot", "A", "B", "C", "depot"]
    for name in names[2:]:
        assert fault in (tmp_path / name).read_text()
    sheet = openpyxl.load_workbook(tmp_path / "new.xlsx")["Vehicle 1"]
    assert f"Not feasible: {fault}" in [row[0] for row in sheet.values]
    assert cli("check", "day.csv", "new.xlsx", *READING).stdout == run.stdout


def test_the_plan_itself_is_never_replaced(cli, edit, tmp_path):
    edit("C", 3)
    before = (tmp_path / "plan.xlsx").read_bytes()
    assert cli("check", "day.csv", "plan.xlsx", *READING, "-o", "plan.xlsx").exit_code == 2
    assert (tmp_path / "plan.xlsx").read_bytes() == before


def test_the_help_leads_with_the_usual_options(cli):
    lines = cli("solve", "--help").stdout.split("The usual options:")[1].split("The day:")[0]
    flags = [line.split()[0] for line in lines.splitlines() if line.startswith("  -")]
    assert flags == ["-o,", "--capacity", "--fleet", "--speed", "--roads", "--time-limit"]


@pytest.mark.parametrize(("typed", "kind"), [(7, "large"), ("small", "small"), ("ada", "small")])
def test_a_stop_can_be_given_to_an_idle_vehicle(cli, tmp_path, typed, kind):
    (tmp_path / "day.csv").write_text(STOPS)
    (tmp_path / "vans.csv").write_text(
        "name,count,capacity,driver\nfirst,1,20,Bo\nsmall,1,1,Ada\nlarge,1,9,Cy\n"
    )
    rows = [(1, "depot", "start"), *((1, x, "stop") for x in "ABD"), (typed, "C", "stop")]
    lines = (f"{vehicle},{stop},{activity},first\n" for vehicle, stop, activity in rows)
    (tmp_path / "plan.csv").write_text("vehicle,stop,activity,kind\n" + "".join(lines))
    cli("check", "day.csv", "plan.csv", "--fleet", "vans.csv", "--speed", 60, "-o", "new.csv")
    rows = csv.DictReader((tmp_path / "new.csv").read_text().splitlines())
    assert [row["kind"] for row in rows if row["stop"] == "C"] == [kind]
