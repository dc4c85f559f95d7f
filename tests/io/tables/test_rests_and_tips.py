"""The fleet's columns break after driving, break after work and reload at."""

import math

import pytest

from vrptw import Break, InputError, Vehicle, read

from ...support.questions import asked

STOPS = {"id": ["depot", "A"], "x": [0, 10], "y": [0, 0], "window": ["06:00-20:00", None]}
BINS = {"id": ["depot", "A", "Tip 1", "Tip, north"], "x": range(4), "y": [0] * 4}
BINS |= {"collect": [None, 5, None, None]}
DRIVING, WORK = Break(45, after_driving=270), Break(30, after_work=360)
LUNCH = Break(30, 690, 780)


def with_fleet(cells, stops=STOPS, **options):
    return read(stops, fleet=[{"name": "lorry", "count": 1} | cells], **{"speed": 60} | options)


@pytest.mark.parametrize(
    "title",
    [
        *("break after driving", "Break_After_Driving_Time", "Rest after driving"),
        *("Max continuous driving", "max driving without break", "Pause nach Lenkzeit"),
        *("Pause après conduite", "Descanso tras conducción", "Przerwa po jeździe"),
    ],
)
def test_the_titles_of_a_break_after_driving(title):
    assert with_fleet({"break": 45, title: "4.5 h"}).fleet[0].breaks == (DRIVING,)
    assert with_fleet({"break": 45, f"{title} (h)": 4.5}).fleet[0].breaks == (DRIVING,)


@pytest.mark.parametrize(
    "title",
    [
        *("break after work", "Max work before break", "Pause nach Arbeitszeit"),
        *("Pause après travail", "Descanso tras trabajo", "Przerwa po pracy"),
    ],
)
def test_the_titles_of_a_break_after_work(title):
    assert with_fleet({"break": 30, title: "6:00"}).fleet[0].breaks == (WORK,)


def cells(length, window=None, driving=None, work=None):
    titles = ("break", "break window", "break after driving", "break after work")
    return dict(zip(titles, (length, window, driving, work), strict=True))


@pytest.mark.parametrize(
    ("row", "breaks"),
    [
        (cells("30; 45", "11:30-13:00;", "; 4.5 h"), (LUNCH, DRIVING)),
        (cells("30; 45", "11:30-13:00", "-; 270"), (LUNCH, DRIVING)),
        (cells("45; 30", "; 11:30-13:00", "4:30"), (DRIVING, LUNCH)),
        (cells("45; 30", None, "4h30", "; 6 h"), (DRIVING, WORK)),
        (cells((45, 30), None, (270, None), (None, 360)), (DRIVING, WORK)),
        (cells(45, None, 270, 360), (Break(45, after_driving=270, after_work=360),)),
        (cells("45; 30", None, "270"), (DRIVING, WORK)),
        (cells(30), (WORK,)),
        (cells("30; 5", "11:30-13:00; any"), (LUNCH, Break(5))),
        (cells(0, None, 270), ()),
        (cells(45, None, "unlimited"), ()),
        (
            cells("45; 30", None, "270;") | {"break earliest": "11:30", "break latest": "13:00"},
            (DRIVING, LUNCH),
        ),
    ],
)
def test_a_row_lists_its_breaks_side_by_side(row, breaks):
    row = {title: cell for title, cell in row.items() if cell is not None}
    assert with_fleet(row).fleet[0].breaks == breaks


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (cells("30; 45", "11:30-13:00", "4.5 h"), "row 1, .*not both; give two breaks"),
        (cells(None, None, "4.5 h"), "row 1, .*needs a length"),
        (cells(45, None, "2 h; 4 h"), "row 1, .*needs a length"),
        (cells(45, None, 4.5), "'break after driving': 4.5 minutes would be very short"),
        (cells(45, None, None, 21600), "'break after work': .* seconds may be meant"),
        (cells(45, None, None, "12:30"), "'break after work': this looks like a time of day"),
        (cells(45, None, 0), "'break after driving': it must be above 0"),
        (cells(45, None, -60), "row 1, column 'break after driving'"),
        (cells("9;9;9;9", None, "1h;2h;3h;4h"), "row 1, .*above the limit of 3"),
        (cells("15; 30"), "row 1, column 'break': 2 breaks have only a length"),
        ({"break": 45, "Break after": "4.5 h"}, "break after driving or break after work"),
    ],
)
def test_a_doubtful_break_is_refused(row, cause):
    with pytest.raises(InputError, match=cause):
        with_fleet(row)


def test_a_lone_break_comes_after_six_hours_in_any_unit():
    assert any("after each 6 h of work" in note for note in with_fleet({"break": 30}).notes)
    bare = STOPS | {"window": ["0-50000", None]}
    assert with_fleet({"break": 1800}, bare, time_unit="seconds").fleet[0].breaks == (WORK,)
    assert "--time-unit" in asked(with_fleet, {"break": 30}, bare, speed=None)
    assert with_fleet(cells(45, None, 270), bare, speed=None).fleet[0].breaks == (DRIVING,)
    assert read(STOPS, fleet=[Vehicle(breaks=[Break(45)])]).fleet[0].breaks == (Break(45),)


def tipping(cells, stops=BINS, **options):
    day = with_fleet({"capacity": 9} | cells, stops, **options)
    vehicle = day.fleet[0]
    return day, [day.ids[node] for node in vehicle.reload_at], vehicle.reloads


@pytest.mark.parametrize(
    "title",
    [
        *("reload at", "Tip At", "Reload depots", "Disposal site", "Unload at", "Entladestelle"),
        *("Lieu de vidage", "Punto de descarga", "Miejsce rozładunku"),
    ],
)
def test_the_rows_that_it_names_become_depots(title):
    day, tips, reloads = tipping({title: "tip 1; Tip, north"})
    assert (day.ids[: day.depots], reloads) == (("depot", *tips), None)
    assert (tips, day.fleet[0].start) == (["Tip 1", "Tip, north"], 0)
    assert not [note for note in day.notes if "depot" in note]


@pytest.mark.parametrize(
    ("row", "reloads"), [({"reloads": 0}, 0), ({"trips": 3}, 2), ({"trips": None}, None)]
)
def test_a_limit_on_reloads_holds(row, reloads):
    assert tipping({"tip at": "Tip 1, depot"} | row)[1:] == (["depot", "Tip 1"], reloads)


def test_a_tip_may_stand_among_the_depots_and_is_no_start():
    depots = {"id": ["Landfill", "Yard"], "x": [7, 8], "y": [0, 0]}
    stops = {title: column[1:2] for title, column in BINS.items()}
    day, tips, _ = tipping({"tip at": "landfill"}, stops, depots=depots)
    assert (day.ids[day.fleet[0].start], tips) == ("Yard", ["Landfill"])
    first = BINS | {"id": ["Tip 1", "A", "B", "C"]}
    assert "vehicles reload or tip there" in asked(tipping, {"tip at": "Tip 1"}, first)


def test_a_tip_keeps_its_own_hours():
    stops = BINS | {"window": [None, None, "01:00-05:00", None]}
    day = tipping({"tip at": "Tip 1"}, stops, shift="22:00-06:00")[0]
    assert day.time_windows[:2].tolist() == [[1320, 1800], [1500, 1740]]


def test_vehicles_in_python_name_their_tips_by_number():
    stops = BINS | {"collect": [None, None, 5, 5]}
    assert read(stops, fleet=[Vehicle(capacity=9, reload_at=[1])]).depots == 2


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("Tip 2", "row 1, column 'tip at': 'Tip 2' is not the id of a stop"),
        ("anywhere", "row 1, column 'tip at': 'anywhere' is not the id"),
        ("A", "row 2: .*collect"),
        ("yes", "'yes' is not a depot's id"),
    ],
)
def test_a_bad_tip_is_refused(cell, cause):
    with pytest.raises(InputError, match=cause):
        tipping({"tip at": cell})


@pytest.mark.parametrize(
    "title",
    [
        *("max ride", "Max ride time (min)", "max_time_on_board", "Ride limit", "max Fahrzeit"),
        *("Max time in vehicle", "Durée max du trajet", "Tiempo máximo de viaje"),
        "Maks czas przejazdu",
    ],
)
def test_the_titles_of_a_ride(title):
    stops = BINS | {title: [None, 30, "1 h", "unlimited"]}
    assert read(stops, capacity=9, speed=60).max_ride.tolist() == [math.inf, 30, 60, math.inf]


@pytest.mark.parametrize(("cell", "cause"), [(1.5, "very short"), ("8:30", "time of day")])
def test_a_doubtful_ride_is_refused(cell, cause):
    with pytest.raises(InputError, match=f"row 2, column 'max ride': .*{cause}"):
        read(BINS | {"max ride": [None, cell, None, None]}, capacity=9, speed=60)
