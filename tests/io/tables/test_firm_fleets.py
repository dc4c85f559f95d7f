"""Fleet tables as firms keep them: a row for each vehicle, under titles of their own."""

import math

import pytest

from vrptw import Break, InputError, Vehicle, read, solve

from ...support.fleet_tables import STOPS, fleet_of, has_note, stops_with, van, workbook
from ...support.questions import asked


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("vehicle_id,max stops\nvan,1\nlorry,2", 1),
        ("type,Reg No,max stops\nvan,a,1\nlorry,b,2", 1),
        ("type,Driver,max stops\nvan,first,1\nlorry,second,2", 1),
        ("name,max stops\nB-XX 123,1\nHH-XX 45,2", 1),
        ("name,max stops\nVan 1,1\nVan 2,2", 1),
        ("name,max stops\nVan 101,1\nVan 205,2", 1),
        ("name,max stops\nred,1\nblue,1", 1),
        ("No,max stops\n1,1\n2,2", 1),
        ("name,max stops\nvan,1\nlorry,2", None),
        ("type,max stops\nType 1,1\nType 2,2", None),
        ("name,max stops\nSprinter 314,1\nTransit 350,2", None),
        ("name,capacity\nTruck 12,12000\nTruck 18,18000", None),
        ("id,count,max stops\nVan 1,,1\nVan 2,,1", None),
    ],
)
def test_rows_are_single_vehicles_or_kinds(text, count):
    assert [vehicle.count for vehicle in fleet_of(text).fleet] == [count, count]


def test_the_summary_says_that_a_row_was_used_twice():
    result = solve(fleet_of("name,max stops\nvan,1"), work_limit=1000, threads=1)
    assert any(line.startswith("Reused:") and "van" in line for line in str(result).split("\n"))
    counted = solve(fleet_of("name,count,max stops\nvan,2,1"), work_limit=1000, threads=1)
    assert "Reused" not in str(counted)


@pytest.mark.parametrize(
    ("title", "cell", "rule", "value"),
    [
        ("Load Capacity", "5", "capacity", 5),
        ("VEHICLE_TOTAL_WEIGHT_KG", "5", "capacity", (5,)),
        ("Weight limit (kg)", "5", "capacity", (5,)),
        ("kg", "5", "capacity", (5,)),
        ("No. of vehicles", "3", "count", 3),
        ("Lunch (min)", "30", "breaks", (Break(30, after_work=360),)),
        ("Lunch", "12:00-12:45", "breaks", (Break(45, 720, 720),)),
        ("Work time from", "07:00", "shift", (420, math.inf)),
        ("Start", "07:00", "shift", (420, math.inf)),
        ("Driver hours", "07:00-15:00", "shift", (420, 900)),
        ("Working hours", "8", "max_duration", 480),
        ("Shift length (h)", "8", "max_duration", 480),
        ("Max daily driving (hours)", "4.5", "max_driving", 270),
        ("Range (km)", "200", "max_distance", 200),
        ("Max orders per route", "9", "max_stops", 9),
        ("Max trips", "3", "reloads", 2),
        ("startup_cost", "40", "fixed_cost", 40),
        ("Return to depot?", "no", "end", "anywhere"),
        ("Vehicle features", "lift", "skills", {"lift"}),
        ("Speed (mph)", "30", "speed_factor", pytest.approx(48.28032 / 60)),
        ("Average speed", "30 km/h", "speed_factor", 0.5),
        ("Mobile", "07700900123", "details", {"Mobile": "07700900123"}),
        ("Colour", "red", "details", {"Colour": "red"}),
    ],
)
def test_a_title_is_read_by_its_words(title, cell, rule, value):
    assert getattr(van(title, cell), rule) == value


def test_a_break_lies_between_from_and_to():
    fleet = fleet_of("name,Lunch (min),Lunch from,Lunch to\nvan,30,11:30,13:30").fleet
    assert fleet[0].breaks == (Break(30, 690, 780),)
    with pytest.raises(InputError, match=r"row 2, column 'Lunch from': the break is longer"):
        fleet_of("name,Lunch (min),Lunch from,Lunch to\nvan,60,12:00,12:30")


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("Takes", "800"),
        ("Takes", "800 kg"),
        ("Axle load", "3500"),
        ("Knocks off", "16:00"),
        ("Shift pattern", "early"),
        ("Lunch?", "yes"),
        ("Status", "pending"),
        ("Start address", "1 High Street"),
        ("Doors", "1"),
        ("Mon", "Y"),
        ("Tail lift (Y/N)", "Y"),
        ("skils", "fridge"),
    ],
)
def test_what_may_be_a_rule_is_refused_and_never_to_be_ignored(title, cell):
    with pytest.raises(InputError, match="--fleet-columns") as refusal:
        van(title, cell)
    message = str(refusal.value)
    assert repr(title) in message
    assert "--ignore" not in message
    assert title != "skils" or message.split("\n")[1].endswith("--fleet-columns skills=skils")


def test_fleet_columns_names_any_title():
    text = "Unit,Tag,Takes,Off by,Card,Pin\none,x,5,16:00,4411,7"
    named = {"id": ["Unit", "Tag"], "capacity kg": "Takes", "shift end": "Off by"}
    (vehicle,) = fleet_of(text, fleet_columns=named | {"details": ["Card", "Pin"]}).fleet
    details = {"Tag": "x", "Card": "4411", "Pin": "7"}
    assert vehicle == Vehicle(
        name="one", count=1, capacity=(5,), shift=(-math.inf, 960), details=details
    )
    for wrong, cause in (
        ({"load": "Takes"}, "not one of the fields"),
        ({"id": "Un"}, "'Un' for id"),
    ):
        with pytest.raises(InputError, match=cause):
            fleet_of("name,Takes\nvan,5", fleet_columns=wrong)
    with pytest.raises(InputError, match="only to a fleet table"):
        stops_with(fleet_columns=named)


def test_a_row_of_units_is_used_and_an_unknown_unit_refused():
    (vehicle,) = fleet_of("name,capacity,max duration\n,kg,h\nvan,5,8").fleet
    assert (vehicle.capacity, vehicle.max_duration) == ((5,), 480)
    with pytest.raises(InputError, match="not converted"):
        fleet_of("name,max distance\n,miles\nvan,5")


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Active", "x,"),
        ("Available", ",no"),
        ("Status", "OK,Workshop"),
        ("Off road", "N,Y"),
        ("On holiday", ",Y"),
    ],
)
def test_a_vehicle_can_be_taken_out_of_the_day(title, cells):
    first, second = cells.split(",")
    day = fleet_of(f"id,max stops,{title}\na,1,{first}\nb,2,{second}")
    assert [vehicle.count for vehicle in day.fleet] == [1, 0]
    assert has_note(day, "left out of the day: b")


def test_speeds_need_no_other_but_are_refused_beside_driving_times():
    day = fleet_of("name,km/h\nbike,15\nvan,60", speed=None)
    assert (day.speed, [vehicle.speed_factor for vehicle in day.fleet]) == (60, [0.25, 1])
    with pytest.raises(InputError, match=r"row 3, column 'speed'.*--speed"):
        fleet_of("name,count,speed\nbike,1,15\nvan,1,", speed=None)
    with pytest.raises(InputError, match="driving times are given"):
        fleet_of("name,speed\nbike,15", speed=None, duration=[[0, 1, 1]] * 3)


@pytest.mark.parametrize(
    "text",
    [
        "id,start x,start y,end x,end y\na,0,0,,\nb,7,8,0,0\nc,7,8,,",
        'id,start,end\na,depot,\nb,"7, 8",depot\nc,7 8,',
    ],
)
def test_a_start_may_be_a_position(text):
    day = fleet_of(text)
    places = [tuple(day.coords[v.start]) for v in day.fleet]
    assert (day.depots, places) == (2, [(0, 0), (7, 8), (7, 8)])
    assert day.ids[day.fleet[1].end] == "depot"


ORDERS = [["Order", "x", "y", "kg"], ["A", 10, 0, 1], ["B", 110, 0, 1]]
YARDS = [["Depot", "x", "y", "Open", "Close"], ["West", 0, 0, "07:00", "16:00"]]
YARDS += [["East", 100, 0, "08:00", "17:00"]]


@pytest.mark.parametrize("sheet", ["Vehicles", "Our vans"])
def test_depots_stand_on_their_own_sheet_and_the_fleet_names_them_under_any_title(sheet):
    vans = [["Reg", "Payload (kg)", "Kept in"], ["a", 1, "east"], ["b", 1, "West"]]

    def day_with(**options):
        return read(workbook(Orders=ORDERS, Depots=YARDS, **{sheet: vans}), speed=60, **options)

    assert "where it starts: --fleet-columns 'start=Kept in'" in asked(day_with)
    day = day_with(fleet_columns={"start": "Kept in"})
    assert [day.ids[vehicle.start] for vehicle in day.fleet] == ["East", "West"]
    assert day.time_windows[:2].tolist() == [[420, 960], [480, 1020]]
    assert solve(day, work_limit=100_000, threads=1).solution.distance == 40


def test_depots_stand_in_a_table_of_their_own():
    yards = [dict(zip(YARDS[0], row, strict=True)) for row in YARDS[1:]]
    stops = {title: cells[1:] for title, cells in STOPS.items()}
    assert read(stops, depots=yards, speed=60).ids == ("West", "East", "A", "B")
    total = {"Depot": "Total", "x": 100, "y": 0}
    assert read(stops, depots=[*yards, total], speed=60).depots == 2
    assert read(stops, depots=yards, depot="East", speed=60).ids == ("East", "A", "B")
    with pytest.raises(InputError, match=r"the depots: row 2.*two depots have the id 'West'"):
        read(stops, depots=yards[:1] * 2, speed=60)


@pytest.mark.parametrize(
    ("field", "title"), [("max distance", "Max miles"), ("capacity kg", "Payload (lbs)")]
)
def test_naming_a_column_does_not_change_its_unit(field, title):
    with pytest.raises(InputError, match="not converted"):
        van(title, "15", fleet_columns={field: title})
