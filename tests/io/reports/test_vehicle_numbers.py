"""A vehicle keeps the number that a plan's file gives it, also after an edit."""

import csv
from pathlib import Path

import openpyxl
import pytest

from vrptw import Solution, read, read_solution, write

DAY = "id,x,y,demand\ndepot,0,0,0\nA,1,0,6\nB,2,0,4\nC,0,1,6\nD,0,2,4\nE,-1,0,6\nF,-2,0,4\n"


@pytest.fixture
def day(cli):
    Path("day.csv").write_text(DAY)
    return read("day.csv", capacity=10)


@pytest.fixture(params=["plan.csv", "plan.xlsx"])
def edited(request, day):
    """A schedule with A B, C D and E F, in which some stops then get another vehicle."""

    def edit(**vehicles):
        write(Solution(day, [[1, 2], [3, 4], [5, 6]]), path := Path(request.param))
        if path.suffix == ".csv":
            rows = list(csv.reader(path.read_text().splitlines()))
            with path.open("w", newline="") as file:
                csv.writer(file).writerows([vehicles.get(r[1], r[0]), *r[1:]] for r in rows)
        else:
            book = openpyxl.load_workbook(path)
            for vehicle, stop, *_ in book["Schedule"].rows:
                vehicle.value = vehicles.get(stop.value, vehicle.value)
            book.save(path)
        return path

    return edit


@pytest.mark.parametrize(("vehicle", "routes"), [(3, "A CD BEF"), (4, "A CD EF B")])
def test_the_other_vehicles_keep_their_places_when_a_stop_gets_another(
    day, edited, vehicle, routes
):
    plan = read_solution(edited(B=vehicle), day)
    assert list(map("".join, plan.route_ids)) == routes.split()


def test_without_activities_the_vehicles_are_in_the_order_of_their_first_rows(day):
    Path("plan.csv").write_text("vehicle,stop\n2,A\n1,depot\n1,C\n1,depot\n2,B\n")
    assert read_solution("plan.csv", day).route_ids == (("A", "B"), ("C",))


def faults(cli, plan, *options):
    lines = cli("check", "day.csv", plan, *(options or ("--capacity", 10))).stdout.splitlines()
    return [line.strip().partition(",")[0] for line in lines[1:]]


@pytest.mark.parametrize(
    ("edit", "fault"),
    [
        ({"B": 3}, "vehicle 3 carries 14"),
        ({"A": 3, "B": 3}, "vehicle 3 carries 20"),
        ({"A": "hired", "C": "hired"}, "vehicle hired carries 12"),
    ],
)
def test_check_calls_a_vehicle_what_the_schedule_does(cli, edited, edit, fault):
    assert faults(cli, edited(**edit)) == [fault]


@pytest.mark.parametrize(("first", "second", "blamed"), [(2, 7, 7), (1, 0, 0), (5, 5, 2)])
def test_check_uses_the_numbers_of_a_list_of_routes_unless_they_repeat(
    cli, day, first, second, blamed
):
    Path("plan.sol").write_text(f"Route #{first}: 1 2\nRoute #3:\nRoute #{second}: 3 4 5 6\n")
    assert faults(cli, "plan.sol") == [f"vehicle {blamed} carries 20"]


def test_idle_vehicles_of_a_counted_fleet_shift_no_number(cli, day):
    Path("fleet.csv").write_text("name,count,capacity,reloads\nvan,2,10,0\nlorry,2,15,1\n")
    Path("plan.sol").write_text("Route #2: 1 2\nRoute #4: 3 4 5 0 6\n")
    assert faults(cli, "plan.sol", "--fleet", "fleet.csv") == [
        "vehicle 4 (lorry) carries 16",
        "Vehicle 4 (lorry) reloads at depot",
    ]
