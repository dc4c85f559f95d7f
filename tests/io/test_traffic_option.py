"""The `traffic` of `read`, on each kind of clock."""

import json
import math
from datetime import datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest

from vrptw import InputError, Vehicle, read, write
from vrptw.experiments import generate

from ..support.paths import DATA, ROOT, SAMPLES

RUSH = SAMPLES / "hours" / "rush.csv"
SOLOMON = ROOT / "tests" / "fixtures" / "instance.txt"
TWO = ((420, 540, 0.7), (960, 1080, 0.7))


def day(hours, traffic, **options):
    stops = {"id": ["depot", "A"], "x": [0, 10], "y": [0, 0], "window": [hours, None]}
    return read(stops, **{"speed": 60, "traffic": traffic} | options)


@pytest.mark.parametrize(
    "traffic",
    [
        "07:00-09:00=0.7,16:00-18:00=70%",
        " 4pm to 6pm = 70 % ; 7:00 \u2013 9:00 = .7, ",
        "07.00-09.00=0,7,16-18 Uhr=0,7",
        "0700-0900=0.7, 960-1080=0.7",
        ["07:00-09:00=0.7", ("16:00", "18:00", "70%")],
        [(time(7), time(9), 0.7), (timedelta(hours=16), timedelta(hours=18), 0.7)],
        {"07:00-09:00": 0.7, "16:00-18:00": "70%"},
        TWO,
    ],
)
def test_periods_as_people_give_them(traffic):
    assert day("08:00-18:00", traffic).traffic == TWO


@pytest.mark.parametrize(
    ("hours", "traffic", "periods"),
    [
        ("22:00-08:00", "07:00-09:00=0.5", [(420, 540), (1860, 1980)]),
        ("01:00-23:30", "23:00-02:00=0.5", [(-60, 120), (1380, 1560)]),
        ("08:00-18:00", "before 9:00=0.5,16:00-00:00=0.5", [(0, 540), (960, 1440)]),
        (None, "07:00-09:00=0.5", [(420 + 1440 * n, 540 + 1440 * n) for n in range(7)]),
        ("2027-03-09 06:00 to 2027-03-10 18:00", "7:00-9:00=0.5", [(420, 540), (1860, 1980)]),
        ("2027-03-09 06:00 to 2027-03-10 18:00", "2027-03-10 7:00-9:00=0.5", [(1860, 1980)]),
        ("0-900", [(-math.inf, 100, 0.5), (800, None, 0.5)], [(-math.inf, 100), (800, math.inf)]),
    ],
)
def test_clock_times_hold_on_each_day_and_other_times_once(hours, traffic, periods):
    assert [period[:2] for period in day(hours, traffic).traffic] == periods


def test_a_rush_keeps_to_the_wall_clock_when_summer_time_begins():
    hours = [datetime(2027, 3, date, 12, tzinfo=ZoneInfo("Europe/Berlin")) for date in (27, 28)]
    assert day(hours, "7:00-9:00=0.5").traffic == ((420, 540, 0.5), (1800, 1920, 0.5))


def test_plain_numbers_are_in_the_unit_of_the_file():
    assert day("0-36000", "3600-10800=0.7", time_unit="seconds").traffic == ((60, 180, 0.7),)
    assert read(SOLOMON, traffic="10-20=0.5").traffic == ((10, 20, 0.5),)
    assert read(DATA / "shortcut.vrp", traffic="10-20=150%").traffic == ((10, 20, 1.5),)
    assert read(DATA / "bakery.json", traffic="3600-10800=0.7").traffic == ((3600, 10800, 0.7),)


def test_what_may_surprise_gets_a_note():
    vroom = read(DATA / "bakery.json", traffic="07:00-09:00=0.7")
    assert vroom.traffic == ((25200, 32400, 0.7),)
    assert "time 0 is midnight" in vroom.notes[-1]
    assert "11:40" in day("08:00-18:00", "700-900=0.7").notes[-1]
    assert "changes nothing" in day("08:00-18:00", "4:00-6:00=0.7").notes[-1]


@pytest.mark.parametrize(
    ("traffic", "cause"),
    [
        ("07:00-09:00=0.7,08:30-10:00=0.5", "07:00 to 09:00 and from 08:30 to 10:00 overlap"),
        ("22:00-02:00=0.7,01:00-03:00=0.5", "overlap"),
        ("07:00-09:00=0", "has the share 0 .* from 0.01"),
        ("07:00-09:00=-0.5", "has the share -0.5"),
        ("07:00-09:00=70", "write 70% or 0.7"),
        ("07:00-09:00=10", "write 10% or 0.1"),
        ([("07:00", "09:00", 70)], "70% is 0.7"),
        ("07:00-09:00", "'07:00-09:00' is not FROM-TO=SHARE"),
        ("07:00-09:00=slow", "is not FROM-TO=SHARE"),
        ("07:00-09:00=0.7 16:00-18:00=0.7", "is not FROM-TO=SHARE"),
        ("07:00-09:00,16:00-18:00=0.7", "give each its own share"),
        ("morning=0.7", "not a range of times"),
        ("07:00-07:00=0.7", "has no length"),
        ("09:00-07:00=0.7", "ends before it starts"),
        ("7-9=0.7", "write clock times"),
        ("25200-32400=0.7", "write clock times"),
        ("07:00-540=0.7", "at both ends"),
        ("2027-03-09 07:00-09:00=0.7", "has a date"),
        ([(420, 540)], r"\(start, end, share\)"),
        ([(420, 540, "slow")], "not a share"),
        (0.7, "must be a text"),
    ],
)
def test_a_refusal_names_its_cause(traffic, cause):
    with pytest.raises(InputError, match=rf"traffic \(--traffic\): .*{cause}"):
        day("08:00-18:00", traffic)


def test_clock_times_need_a_unit():
    with pytest.raises(InputError, match="times have no unit; give plain numbers"):
        read(SOLOMON, traffic="07:00-09:00=0.7")


def test_it_replaces_the_periods_of_a_file(tmp_path):
    write(generate("r1", 5, rules="traffic"), path := tmp_path / "day.json")
    assert read(path, traffic="1-2=0.5").traffic == ((1, 2, 0.5),)
    assert read(path, traffic="none").traffic == read(path, traffic=[]).traffic == ()


@pytest.mark.parametrize(
    "value",
    [
        '"07:00-09:00=0.7,16:00-18:00=70%"',
        '["07:00-09:00=0.7", "16:00-18:00=70%"]',
        '{"07:00-09:00" = 0.7, "16:00-18:00" = "70%"}',
        '[["07:00", "09:00", 0.7], [16:00:00, 18:00:00, 0.7]]',
    ],
)
def test_in_a_file_of_options(cli, tmp_path, value):
    (config := tmp_path / "vrptw.toml").write_text(f"speed = 60\ntraffic = {value}")
    assert read(RUSH, config=config).traffic == TWO
    assert "Traffic:  70% from 07:00 to 09:00" in cli("inspect", RUSH).stdout
    assert "70%" not in cli("inspect", RUSH, "--traffic", "08:00-09:00=0.5").stdout


def test_the_commands(cli, tmp_path):
    options = ("--speed", 60, "--traffic", "08:00-09:00=0.5", "--traffic", "16:00-18:00=0.7")
    quickly = ("--work-limit", 5000, "--threads", 1)
    assert cli("solve", RUSH, "--speed", 60, *quickly, "-o", "plan.json").exit_code == 0
    assert cli("check", RUSH, "plan.json", *options).exit_code == 1
    run = cli("replan", RUSH, "plan.json", "--now", "07:00", *options, *quickly)
    assert "Vehicles: 2" in run.stdout
    assert "FROM-TO=SHARE" in cli("explain", RUSH, "--traffic", "x").stderr
    (tmp_path / "vrptw.toml").write_text('traffic = "07:00-09:00"')
    assert "vrptw.toml: traffic: '07:00-09:00' is not" in cli("solve", RUSH).stderr


@pytest.mark.parametrize("profiles", [["bike"], ["foot", "truck"], ["car", "Bicycle"]])
def test_vrooms_bicycles_and_walkers_have_none(tmp_path, profiles):
    problem = {
        "vehicles": [{"id": n, "start_index": 0, "profile": p} for n, p in enumerate(profiles)],
        "jobs": [{"id": 1, "location_index": 1}],
        "matrices": {name: {"durations": [[0, 60], [60, 0]]} for name in profiles},
    }
    (tmp_path / "day.json").write_text(json.dumps(problem))
    kinds = read(tmp_path / "day.json", traffic="0-3600=0.5")._rules.kinds(0.0)
    assert [bool(kind.traffic) for kind in kinds] == [p in ("car", "truck") for p in profiles]


@pytest.mark.parametrize(
    ("fleet", "are_slowed"),
    [
        ({"name": ["a", "b"], "profile": ["car", "Bike"], "speed": [40, 15]}, [True, False]),
        ({"name": ["a", "b"], "profile": [None, "foot"], "speed factor": [1, 0.1]}, [True, False]),
        ({"name": ["a"], "profile": ["bicycle"], "speed factor": [1]}, [False]),
        ([Vehicle(), Vehicle(profile="bike", speed_factor=0.3)], [True, False]),
    ],
)
def test_nor_have_those_of_a_table_without_roads(fleet, are_slowed):
    kinds = day("08:00-18:00", "08:00-09:00=0.5", fleet=fleet)._rules.kinds(0.0)
    assert [bool(kind.traffic) for kind in kinds] == are_slowed
