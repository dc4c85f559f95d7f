"""Breaks, reloads, several windows, collections, release times and priorities in tables."""

from datetime import datetime
from math import inf

import pytest

from vrptw import Break, InputError, read

from ...support.fleet_tables import STOPS, fleet_of, stops_with, van
from ...support.questions import asked, is_each_asked_about

KG = {"capacity": {"kg": 9}}


def breaks_of(lengths, windows, hours="06:00-20:00", shift="", **options):
    text = f'name,shift,break,break window\nvan,{shift},"{lengths}","{windows}"'
    return fleet_of(text, {"window": [hours, None, None]}, **options).fleet[0].breaks


# Breaks and reloads


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (("30", "11:30-13:30"), [Break(30, 690, 810)]),
        (("0:15; 0,75 h", "9:00-10:00; noon to 2pm"), [Break(15, 540, 600), Break(45, 720, 840)]),
        (("0;30", ""), [Break(30, after_work=360)]),
        (("15;30", "any; after 12:00"), [Break(15), Break(30, 720)]),
        (("0", "7:00-8:00"), []),
        (("30", "01:00-02:00", "22:00-06:00"), [Break(30, 1500, 1560)]),
        (("30", "23:30-00:30", None, "22:00-06:00"), [Break(30, 1410, 1470)]),
        (("30", "01:00-02:00", "2025-03-31 22:00 - 06:00"), [Break(30, 1500, 1560)]),
        (("30", "690-810"), [Break(30, 690, 810)]),
    ],
)
def test_breaks(arguments, expected):
    assert list(breaks_of(*arguments)) == expected


def test_breaks_take_the_time_unit():
    assert breaks_of("0.5", "11-13", "6-20", time_unit="hours") == (Break(30, 660, 780),)


@pytest.mark.parametrize(
    ("arguments", "column", "cause"),
    [
        (("30", "13:30-11:30"), "break window", "closes at 11:30, before it opens at 13:30"),
        (("30", "02:00-01:00", "22:00-06:00"), "break window", "closes at 01:00"),
        (("30", "13:30-11:30", "2025-03-31 06:00 - 20:00"), "break window", "closes at 11:30"),
        (("30", "17:00-18:00", "06:00-20:00", "8:00-16:00"), "break window", "does not fit"),
        (("30;30", "9:00-10:00"), "break window", "2 breaks and 1 window"),
        (("", "9:00-10:00"), "break window", "0 breaks and 1 window"),
        (("30", "11-13"), "break window", "write it as a clock time"),
        (("0.5", ""), "break", "write 0.5 h"),
        (("1800", ""), "break", "seconds may be meant"),
        (("-30", ""), "break", "at least 0"),
        (("lunch", ""), "break", "not a number"),
    ],
)
def test_a_bad_break_is_refused(arguments, column, cause):
    with pytest.raises(InputError, match=f"fleet.csv: row 2, column '{column}': .*{cause}"):
        breaks_of(*arguments)


def test_reloads():
    assert [van("reloads", cell).reloads for cell in (2, "unlimited", "no", "")] == [2, None, 0, 0]
    with pytest.raises(InputError, match=r"row 2, column 'reloads': .*need a start depot"):
        fleet_of("start,reloads\nanywhere,1")
    with pytest.raises(InputError, match="row 2, column 'reloads': 'yes' is not a number"):
        van("reloads", "yes")


# Several windows


@pytest.mark.parametrize(
    "cell",
    [
        "8:00-10:00; 14:00-16:00",
        "08.00-10.00;14.00-16.00;",
        "8am to 9am\n2-4pm\n8:30-10:00",
        [(480, 600), (840, 960)],
        ["8:00-10:00", "14:00-16:00"],
        "; ".join(["8:00-10:00", "14:00-16:00"] * 9),
    ],
)
def test_several_windows(cell):
    instance = stops_with({"window": ["6:00-20:00", None, cell]})
    assert instance.time_windows[2].tolist() == [480, 600]
    assert instance.other_windows == {2: ((840, 960),)}


def test_other_windows_get_their_unit_and_their_day():
    night = stops_with({"window": [None, "23:00-23:30; 2:00-3:00", None]}, shift="22:00-06:00")
    assert night.other_windows == {1: ((1560, 1620),)}
    hours = stops_with({"window": [None, "8-10; 14-16", "1-2; 3-4"]}, time_unit="hours")
    assert hours.other_windows == {1: ((840, 960),), 2: ((180, 240),)}


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["6:00-20:00", None, "8:00-9:00; 16:00-14:00"], "row 3: customer B: .*closes at 14:00"),
        (["6:00-20:00", None, "8:00-9:00; later"], "row 3, column 'window': 'later' is not"),
        (["6:00-20:00", None, "8:00-9:00; 14-16"], "row 3, column 'window': 14 stands among"),
        (["6:00-9:00; 12:00-20:00", None, None], "row 1: the depot: only a customer"),
    ],
)
def test_a_bad_window_among_several_is_refused(cells, message):
    with pytest.raises(InputError, match=message):
        stops_with({"window": cells})


# Collections


@pytest.mark.parametrize("title", ["collect kg", "Collect (kg)", "COLLECT_KG", "collect"])
def test_collections(title):
    instance = stops_with({title: [None, "3 kg", None], "kg": [0, None, 2]}, **KG)
    assert (instance.collect.tolist(), instance.demand.tolist()) == (
        [[0], [3], [0]],
        [[0], [0], [2]],
    )
    plain = stops_with({title: [0, 3, 0], "kg": None, "Weight (kg)": [0, 1, 2]}, capacity=9)
    assert plain.collect.tolist() == [0, 3, 0]


def test_a_measure_may_only_be_collected():
    instance = stops_with({"collect crates": [0, 3, 4]}, capacity={"crates": 5, "kg": 9})
    assert instance.demand.tolist() == [[0, 0], [0, 1], [0, 2]]
    assert instance.collect.tolist() == [[0, 0], [3, 0], [4, 0]]


def test_a_bad_collection_is_refused():
    with pytest.raises(InputError, match="row 3, column 'collect kg': '2 lb' is not in kg"):
        stops_with({"collect kg": [0, 1, "2 lb"]}, **KG)
    with pytest.raises(InputError, match="row 3: customer B: collect in kg is negative"):
        stops_with({"collect kg": [0, 1, -2]}, **KG)


# Release times and priorities


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"release": [None, "9:00", None]}, [0, 540, 0]),
        ({"Release time (h)": [None, 9, None]}, [0, 540, 0]),
        ({"release": [None, 90, 0], "window": ["0-500", None, None]}, [0, 90, 0]),
        (
            {"release": [None, "1:00", "21:00"], "window": ["22:00-6:00", None, None]},
            [0, 1500, 1260],
        ),
        ({"release": [None, "9:00", None], "window": None}, [0, 540, 0]),
        (
            {
                "release": [None, "01/04/2025 01:00", datetime(2025, 3, 30, 9)],
                "window": ["31/03/2025 22:00 - 06:00", None, None],
            },
            [0, 1500, 0],
        ),
    ],
)
def test_release_times(columns, expected):
    assert stops_with(columns).release.tolist() == expected


def test_a_bad_release_time_is_refused():
    with pytest.raises(InputError, match="row 1: the depot: only a customer's goods"):
        stops_with({"release": ["8:00", "9:00", None]})
    with pytest.raises(InputError, match="row 3, column 'release': 'soon' is not"):
        stops_with({"release": [None, "9:00", "soon"]})
    with pytest.raises(InputError, match="row 2, column 'release': other times have a date"):
        stops_with(
            {"release": [None, "9:00", None], "window": ["2025-03-31 6:00-9:00", None, None]}
        )


def test_priorities():
    assert stops_with({"Priority": [1, "2,5", None]}).priority.tolist() == [0, 2.5, 0]
    assert read(STOPS | {"Rank": [0, 1, 2]}, columns={"priority": "Rank"}).priority[2] == 2
    for cell, cause in (("high", "not a number"), (-1, "at least 0")):
        with pytest.raises(InputError, match=f"row 3, column 'priority': .*{cause}"):
            stops_with({"priority": [None, 1, cell]})


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("priority", ["gold", "silver"]),
        ("priority", [True, False]),
        ("release", ["yes", "no"]),
        ("release", [4711, 4712]),
        ("release", ["2025-03-30 16:32", "2025-03-30 17:01"]),
        ("collect", ["yes", "no"]),
    ],
)
def test_a_column_that_is_not_of_its_kind_is_a_question(title, cells):
    assert is_each_asked_about([title], asked(stops_with, {title: [None, *cells]}, **KG))
    assert stops_with({title: [None, *cells]}, details=title, **KG) == stops_with(**KG)


def test_a_collection_that_no_vehicle_limits_is_a_detail():
    assert stops_with({"collect m3": [None, 1, 2]}, **KG) == stops_with(**KG)


def test_a_row_of_units_holds_for_the_rules():
    rows = {"id": [None, *STOPS["id"]], "x": [None, 0, 1, 2], "y": [None, 0, 0, 0]}
    instance = read(rows | {"service": ["min", 0, 5, 5], "release": ["h", None, 9, None]})
    assert (instance.release.tolist(), instance.time_windows[1, 1]) == ([0, 540, 0], inf)
