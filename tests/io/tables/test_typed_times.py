"""Windows, times and units as people type them, with their right values."""

from datetime import datetime
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError

from ...support.questions import asked, is_each_asked_about
from ...support.typed_tables import HEADER, MATRIX, WINDOWS, noted, with_columns

# Windows


@pytest.mark.parametrize(
    ("cell", "window"),
    [
        *((c, [480, 720]) for c in ("8:00-12:00", "08.00-12.00", "8.00 \u2014 12.00", "0800-1200")),
        *((c, [480, 720]) for c in ("8am to noon", "8-12 Uhr", "8h-12h", "8-12pm", "8:00/12:00")),
        *((c, [480, 720]) for c in ("von 8 bis 12 Uhr", "de 8h à midi", "od 8:00 do 12:00")),
        *((c, [480, 720]) for c in ("between 8 a.m. and 12 noon", "[480, 720]", (480, "12:00"))),
        ("8h15 - 9h", [495, 540]),
        ("8.30-9.45 Uhr", [510, 585]),
        ("8.30-11am", [510, 660]),
        ("9-5pm", [540, 1020]),
        ("12-2pm", [720, 840]),
        ("2:00-4:00 PM", [840, 960]),
        ("02:00-4:00 PM", [120, 960]),
        ("10:00-00:00", [600, 1440]),
        ("6pm to midnight", [1080, 1440]),
        ("before noon", [0, 720]),
        ("ab 14 Uhr", [840, inf]),
        ("14:00-", [840, inf]),
        *((c, [0, inf]) for c in (None, "any time", "-")),
    ],
)
def test_a_range_in_one_cell(cell, window):
    instance = with_columns({"slot": ["7:00-18:00", cell, None]})
    assert instance.time_windows[1].tolist() == window


@pytest.mark.parametrize(
    "title",
    ["Time Window", "tw", "Opening hours", "Zeitfenster", "Von-Bis", "Créneau", "Okno czasowe"],
)
def test_titles_of_a_range(title):
    cells = ["7.00-18.00", "8.00-8.15", "9.00-12.00"]
    assert with_columns({title: cells}).time_windows.tolist() == WINDOWS


def test_ranges_of_date_times_and_of_decimal_hours():
    cells = ["2025-03-03 07:00 - 2025-03-04 07:00", "2025-03-03 23:00-01:00", None]
    assert with_columns({"window": cells}).time_windows[:2].tolist() == [[420, 1860], [1380, 1500]]
    hours = with_columns({"window": ["7-18", "8-8.25", "9-12"]}, time_unit="hours")
    assert hours.time_windows.tolist() == WINDOWS


@given(st.integers(0, 1438), st.integers(1, 1439), st.data())
def test_any_range_reads_back(start, length, data):
    end = min(start + length, 1439)
    form = data.draw(
        st.sampled_from(["%H:%M", "%H.%M", "%Hh%M", "%I:%M %p", "%I.%M%p", "%H:%M Uhr"])
    )
    between = data.draw(st.sampled_from(["-", " - ", "\u2013", " to ", " bis ", ".."]))
    cell = between.join(datetime(2025, 1, 1, *divmod(t, 60)).strftime(form) for t in (start, end))
    instance = with_columns({"window": ["0:00-24:00", cell, None]})
    assert instance.time_windows[1].tolist() == [start, end]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("morning", "is not a range"),
        ("9:00", "is not a range"),
        ("8:00-8:75", "not a valid clock time"),
        ("8:00-10:00 14:00-16:00", "several windows; put semicolons"),
        ("8-12", "--time-unit"),
    ],
)
def test_a_bad_range_is_refused(cell, message):
    with pytest.raises(InputError, match=f"row 2, column 'window': .*{message}"):
        with_columns({"window": ["7:00-18:00", cell, None]})


@pytest.mark.parametrize(
    "columns",
    [
        {"gate": [None, "8:00-9:00", None]},
        {"gate": ["7-18", "8-12", "9-12"]},
        {"gate": [None, "Mo-Fr 8:00-12:00", "Sa 9:00-10:00"]},
        {"slot": [None, "morning", "PM"]},
        {"gate 1": ["7:00-18:00"] * 3, "gate 2": [None, "1pm-2pm", None]},
        {"B": ["18:00", "9:00", "noon"], "C": ["7:00", "8:00", "9am"]},
        {"B": ["22:00", "23:00", "2:00"], "C": ["6:00", "1:00", "3:00"]},
        {"B": ["07.00", "08.00", "13.00"], "C": ["18.00", "09.30", "14.00"]},
        {"B": ["01/02/2025 8:00"] * 3, "C": ["01/02/2025 9:00"] * 3},
        {"gate time from": [0, 480, 500], "gate time to": [900, 490, 600]},
    ],
)
def test_what_looks_like_a_window_is_not_dropped(columns):
    for empty in ({}, {"ready": ["7:00", None, None], "due": [None] * 3}):
        assert is_each_asked_about(columns, asked(with_columns, empty | columns))
    for ignore in (list(columns), ", ".join(columns).upper()):
        instance = with_columns(columns, ignore=ignore)
        assert instance == with_columns({})
        assert not instance.details


@pytest.mark.parametrize(
    "columns",
    [
        {"phone": ["555-1234"] * 3, "house": ["12-14", "3", "7a"], "zip": ["01067", "0815", "9"]},
        {"ordered": ["2025-03-01"] * 3, "paid": ["2025-03-02"] * 3},
        {"price from": [1, 2, 3], "price to": [4, 5, 6], "deliver to": [None, 2, 1]},
        {"lead time": ["1-2 days"] * 3, "prep": ["10-15 min"] * 3, "size": ["1-2"] * 3},
        {"early": [0, 0, 1], "late": [1, 0, 1], "range": ["10-200"] * 3, "stand": [4, 5, 6]},
        {"walk": ["5 min"] * 3, "drive": ["9 min"] * 3, "slot": [1, 2, 3]},
    ],
)
def test_other_columns_set_no_window(columns):
    instance = with_columns(columns, details="rest")
    assert instance == with_columns({})
    assert list(instance.details) == list(columns)


def test_half_a_window_is_not_inferred_without_the_other():
    with pytest.raises(InputError, match="--columns 'due=gate B'"):
        with_columns({"tw_from": ["8:00"] * 3, "gate B": ["9:00"] * 3})


def test_a_lone_column_of_times_is_a_question():
    assert "--columns due=eta" in asked(with_columns, {"eta": [None, "8:00", "9:00"]})


def test_ignore_settles_an_ambiguity_and_checks_its_titles():
    assert with_columns({"load": [0, 5, 5]}, ignore="demand").demand.tolist() == [0, 5, 5]
    with pytest.raises(InputError, match="no column 'lod' to ignore"):
        with_columns({}, ignore=["lod"])


@pytest.mark.parametrize(
    ("depot", "customer", "windows"),
    [
        ("7:00,23:00", "noon,midnight", [[420, 1380], [720, 1440]]),
        ("7:00,23:00", ",12am", [[420, 1380], [0, 1440]]),
        ("00:00,00:00", "8h,8h15", [[0, 1440], [480, 495]]),
        ("7:00,00:00", "6:00,", [[420, 1440], [360, inf]]),
        ("7:00,00:00", "22:00,02:00", [[420, 1440], [1320, 1560]]),
        ("7 Uhr,18.30 Uhr", "8.5 h,600 min", [[420, 1110], [510, 600]]),
        ("0 days 07:00:00,1 days 01:00:00", "0,600", [[420, 1500], [0, 600]]),
    ],
)
def test_times_as_typed(table, depot, customer, windows):
    instance = table(HEADER, f"depot,52,13,0,{depot}", f"A,52.2,13,1,{customer}")
    assert instance.time_windows.tolist() == windows


@pytest.mark.parametrize(
    "cell", ["75 min", "75m", "1.25 h", "1,25 Std.", "1h15", "1 h 15 min", "4500s"]
)
def test_lengths_as_typed(cell):
    assert with_columns({"service": [None, cell, 0]}).service_time[1] == 75


# Units


@pytest.mark.parametrize(
    ("ready", "due", "words"),
    [
        ([25200, 28800, 32400], [64800, 29700, 43200], "25,200 to 64,800.*seconds"),
        ([0, 600, 0], [36000, 1200, 900], "600 to 36,000.*seconds"),
        ([7, 8, 9], [18, 8.25, 12], "7 to 18.*hours"),
        ([0, 8, 9], [9999, 10, 12], "8 to 12.*hours"),
        ([22, 23, 25], [30, 24, 26], "22 to 30.*hours"),
        ([0.25, 0.3, 0.4], [0.75, 0.5, 0.5], "without their format"),
        ([700, 800, 900], [1800, 815, 1200], "without a colon"),
        (["7:00", 14, "9:00"], ["18:00", "16:00", None], "row 2, column 'ready': 14 "),
        (["7:00", "8:00", "9:00"], ["18:00", None, 1430], "row 3, column 'due': 1430 "),
        (["7:00", "8:00", "9:00"], [18, None, None], "row 1, column 'due': 18 "),
        ([7, "8:00", "9:00"], ["18:00", None, None], "row 1, column 'ready': 7 "),
        ([None, 14, None], [None, "16:00", None], "row 2, column 'ready': 14 "),
    ],
)
def test_an_implausible_unit_is_not_guessed(ready, due, words):
    with pytest.raises(InputError, match=f"{words}.*--time-unit"):
        with_columns({"ready": ready, "due": due})


@pytest.mark.parametrize(
    ("ready", "due"),
    [
        ([420, 480, 540], [1080, 495, 720]),
        ([0, 5, 10], [240, 20, 24]),
        ([0, 500, 800], [1500, 600, 900]),
        ([0, 1500, 3000], [4320, 1600, 3100]),
        ([0, 480, 0], [99999, 495, 1e6]),
    ],
)
def test_minutes_that_make_sense_are_minutes(ready, due):
    assert with_columns({"ready": ready, "due": due}).time_windows.T.tolist() == [ready, due]


def test_without_real_driving_times_any_unit_will_do():
    plane = {"lat": None, "lon": None, "x": [0, 1, 2], "y": [0, 1, 2], "due": [18, 9, 12]}
    assert with_columns(plane, speed=None).time_windows[0, 1] == 18
    osrm = {"durations": MATRIX["duration"]}
    for options in ({}, MATRIX, {"speed": None, "duration": osrm}):
        with pytest.raises(InputError, match="--time-unit"):
            with_columns(plane, **options)


def test_time_unit_holds_where_neither_cell_nor_title_has_one():
    times = {
        "ready": [7, "8:00", 9],
        "due (s)": [64800, 29700, 43200],
        "service": [0, 0.5, "5 min"],
    }
    instance = with_columns(times, time_unit="hours")
    assert instance.time_windows.tolist() == WINDOWS
    assert instance.service_time.tolist() == [0, 30, 5]
    assert with_columns({"due": [18, 9, 12]}, time_unit="minutes").time_windows[0, 1] == 18
    assert with_columns({"due": [18, 9, 12]}, time_unit="hours").clock == "time"
    with pytest.raises(InputError, match="time_unit must be one of"):
        with_columns({}, time_unit="days")


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"window": ["7:00-18:00", "2:00-4:00 PM", None]}, "both times"),
        ({"service": [0, 300, 5]}, "row 2 (5 hours)"),
        ({"due": [None, "9:00", None]}, "depot has no hours"),
        ({"lat": [52, 52.2, 40]}, "customer B is far from the others"),
        ({"lat": [52, 52.2, 13], "lon": [13, 13, 51.8]}, "may be swapped"),
    ],
)
def test_what_is_merely_odd_gets_a_note(columns, words):
    assert noted(with_columns(columns), words)
    assert not noted(with_columns({"due": ["18:00"] * 3, "service": [0, 299, 5]}), words)


def test_loads_keep_to_one_unit():
    loads = with_columns({"demand": ["0 t", "1.250 kg", "2,5 Kilo"]}).demand
    assert loads.tolist() == [0, 1250, 2.5]
    for columns in (
        {"demand": [0, "6 kg", "1 t"]},
        {"demand": None, "weight (kg)": [0, 6, "1 t"]},
        {"demand": [0, 6, "2 dozen"]},
    ):
        with pytest.raises(InputError, match="row 3, column"):
            with_columns(columns)


def test_a_table_without_demands_needs_no_capacity():
    instance = with_columns({"demand": None}, capacity=None)
    assert (instance.demand.tolist(), instance.capacity) == ([0, 0, 0], None)
