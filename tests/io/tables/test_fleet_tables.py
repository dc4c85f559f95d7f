"""Fleet tables, measures and the options that stand in for a fleet."""

from datetime import datetime, time, timedelta
from math import inf

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError, Instance, Vehicle, read, write
from vrptw.cli.inputs import files_read

from ...support.fleet_tables import STOPS, fleet_of, has_note, stops_with, van, workbook
from ...support.paths import DATA, ROOT, SAMPLES
from ...support.questions import asked

RULES = SAMPLES / "rules"
SOLOMON = ROOT / "tests" / "fixtures" / "instance.txt"


# Columns


@pytest.mark.parametrize(
    ("title", "cell", "expected"),
    [
        ("Count", "3", {"count": 3}),
        ("count", "unlimited", {}),
        ("Capacity (kg)", "800 kg", {"capacity": (800,)}),
        ("capacity_KG", "1 500", {"capacity": (1500,)}),
        ("START", "Anywhere", {"start": "anywhere"}),
        ("end", "DEPOT", {"end": 0}),
        ("shift", "8am to 4pm", {"shift": (480, 960)}),
        ("shift", "16:00-00:00", {"shift": (960, 1440)}),
        ("shift", "until 12:00", {"shift": (-inf, 720)}),
        ("shift (h)", "8-16", {"shift": (480, 960)}),
        ("shift start", "9:30", {"shift": (570, inf)}),
        ("max_duration", "8 h", {"max_duration": 480}),
        ("Max Duration", "7:30", {"max_duration": 450}),
        ("max duration", "480", {"max_duration": 480}),
        ("max duration (h)", "7.5", {"max_duration": 450}),
        ("max_driving_s", "7200", {"max_driving": 120}),
        ("MaxDriving", "20 min", {"max_driving": 20}),
        ("max distance (km)", "150 km", {"max_distance": 150}),
        ("max stops", "12", {"max_stops": 12}),
        ("skills", "fridge; crane;", {"skills": {"fridge", "crane"}}),
        ("speed factor", "0,8", {"speed_factor": 0.8}),
        ("fixed cost (EUR)", "90", {"fixed_cost": 90}),
        ("distance cost per km", "0", {"distance_cost": 0}),
        ("driving cost", "2", {"driving_cost": 2}),
        ("driving cost (EUR/h)", "30", {"driving_cost": 0.5}),
    ],
)
def test_a_column_sets_its_rule(title, cell, expected):
    assert van(title, cell) == Vehicle(name="van", **expected)


@pytest.mark.parametrize(
    ("title", "cell", "cause"),
    [
        ("count", "1.5", "whole number"),
        ("count", "-1", "at least 0"),
        ("capacity kg", "-5", "at least 0"),
        ("capacity kg", "1.2 t", "not in kg"),
        ("capacity kg", "800; 6", "not a number"),
        ("start", "west", "'west' is neither anywhere nor the id of a stop: depot, A, B"),
        ("shift", "16:00-08:00", "closes at 08:00, before it opens at 16:00"),
        ("shift", "21:00-23:00", "leave no time"),
        ("shift", "1600-2000", "write it as a clock time"),
        ("shift", "8-16", "write it as a clock time"),
        ("max duration", "8", "write 8 h or 8 min"),
        ("max duration", "28800", "seconds may be meant"),
        ("max driving", "2025-03-31 08:00", "not a date"),
        ("max distance", "100 mi", "not a number"),
        ("speed factor", "0", "above 0"),
        ("fixed cost", "high", "not a number"),
    ],
)
def test_a_bad_cell_is_refused_by_file_row_and_column(title, cell, cause):
    with pytest.raises(InputError, match=f"fleet.csv: row 2, column '{title}': .*{cause}"):
        van(title, cell)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,max distnace\nvan,5", "row 1, column 'max distnace': .*\\n  - max distance: "),
        ("name,max distance (mi)\nvan,5", r"row 1, column 'max distance \(mi\)'"),
        ("name,,count\nvan,5,1", "row 1, column 'column 2'"),
        (
            "name,capacity litres\nvan,5",
            "row 1, column 'capacity litres': .*no column.*\\n.*litres=kg",
        ),
        ("name,capacity m3\nvan,5", "row 1, column 'capacity m3': .*no column"),
        ("count,Count\n1,2", r"both 'Count \(2\)' and 'count'"),
        ("capacity kg,capacity (kg)\n1,2", "both 'capacity kg' and"),
        ("shift,shift end\n8:00-9:00,9:00", "both 'shift' and 'shift end'"),
        ("name,count\nvan,0", "no vehicle"),
        ("name,count", "no rows"),
        ("name,count,max stops\nvan,1", "row 2 has 2 cells"),
        ("name,count\nvan,1\nPrinted on Monday,", "row 3 sets no rule"),
        ("capacity kg,end\n5,A", "row 2, column 'end': 'A' cannot be a depot.*demand of 1"),
        ("Which,Takes\n1,2", "column 'Which'"),
        ("Our vans\nred", "no row looks like the header"),
    ],
)
def test_a_bad_table_is_refused(text, message):
    with pytest.raises(InputError, match=f"fleet.csv: .*{message}"):
        fleet_of(text)


def test_an_unknown_column_goes_only_when_it_is_ignored():
    text = "name,year,start,notes\nvan,2019,anywhere,new"
    with pytest.raises(InputError, match="--fleet-columns FIELD=year"):
        fleet_of(text)
    # The stops' column of that title goes, and the fleet's rule stays.
    instance = fleet_of(text, {"start": [1, 2, 3]}, ignore="year,start")
    assert instance.fleet == (Vehicle(name="van", start="anywhere", details={"notes": "new"}),)


def test_what_a_fleet_table_leaves_open_is_noted():
    instance = fleet_of(
        "Our vans\n\nname;capacity kg;max stops\nvan;1,5;\nvan;unlimited;2\nTotal;1,5;2"
    )
    assert instance.fleet == (
        Vehicle(name="van", capacity=(1.5,)),
        Vehicle(name="van (2)", capacity=(inf,), max_stops=2),
    )
    for words in ("no count column", "only totals: 6", "van (2)"):
        assert has_note(instance, words)


def test_a_distance_limit_needs_distances():
    matrix = {"duration": [[0, 1, 1]] * 3, "duration_unit": "minutes", "speed": None}
    with pytest.raises(InputError, match="van has a max distance, but only driving times"):
        van("max distance", 50, {"x": None, "y": None}, **matrix)


# Sources


def test_every_kind_of_source_gives_the_same_fleet(tmp_path):
    records = [
        {"name": "van", "count": 2, "capacity kg": 8, "shift": (time(8), time(16))},
        {"name": "cold", "capacity kg": 5, "skills": {"ice"}, "max_duration": timedelta(hours=4)},
    ]
    expected = (
        Vehicle(name="van", count=2, capacity=(8,), shift=(480, 960)),
        Vehicle(name="cold", capacity=(5,), skills={"ice"}, max_duration=240),
    )
    rows = [
        ["name", "count", "capacity kg", "shift", "skills", "max duration"],
        ["van", 2, 8, "8:00-16:00"],
        ["cold", None, 5, None, "ice", time(4)],
    ]
    (tmp_path / "f.xlsx").write_bytes(workbook(Read_me=[["hello"]], Fleet=rows).read())
    frame = pd.DataFrame(records)
    sources = [records, iter(records), frame, frame.set_index("name"), frame.to_dict("list")]
    for source in [*sources, tmp_path / "f.xlsx", workbook(Any=rows)]:
        assert stops_with(fleet=source).fleet == expected


def test_a_list_of_vehicles_is_taken_as_it_is():
    fleet = [Vehicle(capacity=5, start=1, max_duration=8)]
    columns = {"id": ["east", "west", "A"], "kg": None, "demand": [0, 0, 1]}
    instance = stops_with(columns, fleet=fleet)
    assert (instance.fleet, instance.depots) == (tuple(fleet), 2)
    with pytest.raises(InputError, match="only node 0 is a depot"):
        stops_with(columns | {"demand": [0, 1, 1]}, fleet=fleet)
    with pytest.raises(InputError, match="does not name the measures"):
        stops_with(fleet=[Vehicle(capacity=(1, 2))])
    for wrong in ([], 5, [Vehicle(), 5]):
        with pytest.raises(InputError, match="fleet"):
            stops_with(fleet=wrong)


SHEET = [["Kunde", "pos_x", "pos_y", "Menge"], ["depot", 0, 0, 0], ["A", 1, 1, 2]]
VEHICLES = [["name", "start", "end", "capacity"], ["van", "depot", "anywhere", 7]]


def test_a_sheet_of_vehicles_is_found_unless_the_user_says_otherwise():
    def book():
        return workbook(Vehicles=VEHICLES, Monday=SHEET)

    assert read(book()).fleet == (Vehicle(name="van", capacity=7, end="anywhere"),)
    assert read(book(), sheet="Monday") == read(book())
    assert read(book(), fleet=[{"capacity": 3}]).fleet == (Vehicle(capacity=3),)
    plain = read(book(), capacity=9)
    assert (plain.capacity, plain.fleet) == (9, None)
    assert has_note(plain, "the sheet Vehicles is not used")
    assert read(book(), ignore=["Vehicles", "Menge"]).fleet is None


def test_a_sheet_that_is_only_called_so_is_no_fleet():
    bare = [row[:3] for row in SHEET]
    assert read(workbook(Fleet=bare, Notes=[["Name"]])).ids == ("depot", "A")
    assert read(workbook(Stops=bare, Fleet=[["name", "plate"], ["van", "X"]])).fleet is None
    with pytest.raises(InputError, match="sheet Fleet: row 1, column 'max stpos'"):
        read(workbook(Stops=bare, Fleet=[["name", "max stpos"], ["van", 1]]))
    with pytest.raises(InputError, match="could both be the fleet"):
        read(workbook(Stops=SHEET, Fleet=VEHICLES, Vehicles=VEHICLES))


# Measures


@pytest.mark.parametrize(
    ("titles", "measures"),
    [
        (("KG", "m³"), ("kg", "m3")),
        (("Weight (kg)", "Volume (m3)"), ("kg", "m3")),
        (("weight_kg", "cbm"), ("kg", "m3")),
        (("Weight", "Volume (m3)"), ("weight", "volume")),
        (("boxes", "cartons"), ("boxes", "cartons")),
    ],
)
def test_a_measure_finds_its_column(titles, measures):
    columns = {"kg": None, titles[1]: [None, 3, 4], titles[0]: [0, 1, 2]}
    instance = stops_with(columns, capacity=dict(zip(measures, (8, 6), strict=True)))
    assert (instance.measures, instance.capacity) == (measures, (8, 6))
    assert instance.demand.tolist() == [[0, 0], [1, 3], [2, 4]]


def test_a_plain_capacity_goes_with_the_demand():
    instance = fleet_of("capacity kg,capacity\n8,6", {"Quantity": [0, 3, 4]})
    assert (instance.measures, instance.fleet[0].capacity) == (("demand", "kg"), (6, 8))
    assert instance.demand.tolist() == [[0, 0], [3, 1], [4, 2]]


def test_a_measure_is_never_guessed():
    columns = {"kg": None, "Volume": [0, 3, 4]}
    with pytest.raises(InputError, match=r"in kg, but the stops have no column.*\n.*kg=Volume"):
        stops_with(columns, capacity={"kg": 8})
    named = read(
        STOPS | {"Mass": [0, 5, 6]}, capacity={"kg": 8}, columns={"demand": "Mass"}, details="kg"
    )
    assert named.demand.tolist() == [[0], [5], [6]]
    with pytest.raises(InputError, match="both 'gross kg' and 'net kg'"):
        stops_with({"kg": None, "net kg": [0, 1, 1], "gross kg": [0, 2, 2]}, capacity={"kg": 8})
    with pytest.raises(InputError, match="row 2, column 'kg': '1 lb' is not in kg"):
        stops_with({"kg": [0, "1 lb", 2]}, capacity={"kg": 8})
    with pytest.raises(InputError, match="row 3, column 'm3': the cell is empty"):
        stops_with({"m3": [0, 1, None]}, capacity={"kg": 8, "m3": 1})


def test_a_capacity_comes_from_one_place():
    assert fleet_of("name,count\nvan,2", capacity={"kg": 8}).fleet[0].capacity == (8,)
    with pytest.raises(InputError, match="not both"):
        fleet_of("capacity kg\n2", capacity={"kg": 8})
    with pytest.raises(InputError, match="give the fleet a column of capacities"):
        fleet_of("count\n2", {"demand": [0, 1, 1]})


@pytest.mark.parametrize("text", ["kg=", "kg=1,kg=2", "kg=1,KG=2", "m3=6,5", "=3", "kg=-1", "big"])
def test_a_bad_capacity_is_refused(cli, text):
    run = cli("solve", RULES / "stops.csv", "--capacity", text)
    assert (run.exit_code, "capacity" in run.stderr) == (2, True)


def test_needs_count_only_beside_a_fleet_table():
    needs = {"needs": [None, "Fridge; 7", "-"]}
    assert fleet_of("skills\nfridge", needs).needs == {1: {"fridge", "7"}}
    assert "only beside a fleet table" in asked(stops_with, needs)
    assert stops_with(needs, details="needs").needs == {}


def test_two_files_may_differ_in_their_spaces():
    columns = {"id": ["East yard", "A", "B"], "needs": [None, "tail  lift", None]}
    instance = fleet_of("start,skills\neast\u00a0yard,tail\u00a0lift\nEast yard,Tail lift", columns)
    assert instance.needs[1] == instance.fleet[0].skills == instance.fleet[1].skills


# Times


def test_the_time_unit_holds_for_the_fleet():
    text = "shift,max duration,max driving (min),driving cost\n8-16,7.5,90,30"
    instance = fleet_of(text, {"window": ["6-20", None, None]}, time_unit="hours")
    assert instance.fleet == (
        Vehicle(shift=(480, 960), max_duration=450, max_driving=90, driving_cost=0.5),
    )


def test_numbers_without_any_unit_stay_as_they_are():
    instance = fleet_of("shift,max duration\n2-9,5", {"window": ["0-10", "1-2", None]}, speed=None)
    assert (instance.fleet, instance.clock) == ((Vehicle(shift=(2, 9), max_duration=5),), None)


def test_a_shift_can_bring_the_clock():
    assert fleet_of("shift\n8:00-16:00", {"window": None}).clock == "time"
    with pytest.raises(InputError, match="write it as a clock time"):
        fleet_of("shift\n8:00-16:00", {"window": ["6-20", "9-10", None]})
    dated = fleet_of("shift\n2025-04-01 08:00 - 12:00\n2025-03-31 22:00 - 06:00", {"window": None})
    assert dated.clock == datetime(2025, 3, 31)
    assert [vehicle.shift for vehicle in dated.fleet] == [(1920, 2160), (1320, 1800)]


@pytest.mark.parametrize(
    ("hours", "shifts", "expected"),
    [
        ("22:00-06:00", ["23:00-05:00", "01:00-05:00"], [(1380, 1740), (1500, 1740)]),
        (None, ["22:00-06:00"], [(1320, 1800)]),
        ("from 06:00", ["22:00-06:00"], [(1320, 1800)]),
        (None, ["05:00-13:00", "22:00-06:00"], [(300, 780), (1320, 1800)]),
    ],
)
def test_night_shifts(hours, shifts, expected):
    instance = fleet_of("\n".join(["shift", *shifts]), {"window": [hours, "02:00-03:00", None]})
    assert [vehicle.shift for vehicle in instance.fleet] == expected
    assert instance.time_windows[1].tolist() == [1560, 1620]


def test_shifts_beside_dates():
    windows = {"window": ["31/03/2025 22:00 - 01/04/2025 06:00", None, None]}
    text = "shift\n23:00-05:00\n01:00-05:00\n01/04/2025 02:00 - 04:00"
    shifts = [vehicle.shift for vehicle in fleet_of(text, windows).fleet]
    assert shifts == [(1380, 1740), (1500, 1740), (1560, 1680)]


@given(st.integers(1, 1439), st.integers(1, 1200), st.integers(0, 1199))
def test_a_window_inside_a_shift_stays_inside_it(start, length, offset):
    def text(first, last):
        return "-".join(f"{t // 60 % 24:02}:{t % 60:02}" for t in (first, last))

    ready = start + offset % length
    windows = {"window": [None, text(ready, ready + 1), None]}
    instance = fleet_of(f"shift\n{text(start, start + length)}", windows)
    assert instance.fleet[0].shift == (start, start + length)
    assert instance.time_windows[1].tolist() == [ready, ready + 1]


# Options


@pytest.mark.parametrize("limit", [90, "90", "1.5h", "1:30", "1 h 30 min", timedelta(minutes=90)])
def test_max_duration(limit):
    instance = stops_with(capacity={"kg": 5}, max_duration=limit)
    assert instance.fleet == (Vehicle(capacity=(5,), max_duration=90),)


@pytest.mark.parametrize("limit", [8, -1, "soon", True, float("nan")])
def test_a_bad_max_duration_is_refused(limit):
    with pytest.raises(InputError, match="--max-duration"):
        stops_with(max_duration=limit)


def test_max_duration_lifts_no_limit():
    instance = fleet_of("name,max duration\nshort,60\nlong,600", max_duration="2 h")
    assert [vehicle.max_duration for vehicle in instance.fleet] == [60, 120]
    assert has_note(instance, "keep their own limit")


def test_the_options_on_other_files(tmp_path):
    plain = read(SOLOMON)
    assert read(SOLOMON, objective="cost") == plain.replace(objective="cost")
    limited = [Vehicle(capacity=7, max_duration=99)]
    assert read(SOLOMON, max_duration="99", capacity=7) == plain.replace(fleet=limited)
    assert read(SOLOMON, fleet=limited) == plain.replace(fleet=limited)
    for options, message in [
        ({"max_duration": "8 h"}, "the file's times have none"),
        ({"capacity": {"kg": 5}}, "measures are none"),
        ({"fleet": RULES / "fleet-open.csv"}, "applies only to a table"),
        ({"objective": "speed"}, "objective must be"),
    ]:
        with pytest.raises(InputError, match=message):
            read(SOLOMON, **options)
    path = tmp_path / "day.json"
    write(fleet_of("capacity kg,capacity m3\n1,2", {"m3": [0, 1, 1]}), path)
    changed = read(path, capacity={"m3": 6, "kg": 8}, max_duration="2h")
    assert changed.fleet == (Vehicle(capacity=(8, 6), max_duration=120),)
    write(fleet_of("capacity kg\n1\n2"), path)
    with pytest.raises(InputError, match="vehicles differ"):
        read(path, capacity={"kg": 8})


def test_a_speed_is_refused_beside_durations(tmp_path):
    write(Instance(duration=[[0, 1], [1, 0]]), tmp_path / "day.json")
    with pytest.raises(InputError, match="speed or duration"):
        read(tmp_path / "day.json", speed=30)


def test_the_fleet_is_among_the_files_read():
    options = {"distance": None, "duration": "d.json", "fleet": "f.csv", "depots": "y.csv"}
    assert files_read("s.csv", options) == ["s.csv", "d.json", "f.csv", "y.csv"]


def test_a_plain_table_stays_plain():
    instance = read(DATA / "stops.csv", capacity=90, speed=30)
    assert (instance.fleet, instance.measures, instance.demand.ndim) == (None, (), 1)
