"""Tables that have one row for a trip."""

import math

import numpy as np
import pytest

from vrptw import InputError, read

from ...support.paths import SAMPLES
from ...support.questions import asked

PLACES = {"pickup x": [10, 20], "pickup y": [1, 2], "dropoff x": [40, 30], "dropoff y": [3, 4]}
IDS = ("depot", "7 pickup", "7 dropoff", "8 pickup", "8 dropoff")
COORDS = [[0, 0], [10, 1], [40, 3], [20, 2], [30, 4]]


def trips(columns=None, places=PLACES, **options):
    table = {"id": [7, 8], **places, "demand": [1, 2]} | (columns or {})
    return read(table, **{"speed": 60, "capacity": 4, "depot": (0, 0)} | options)


def test_a_row_becomes_a_pair():
    day = trips({"service": [5, 6], "max ride": [40, None], "prize": [100, None]})
    assert (day.ids, day.pairs, day.coords.tolist()) == (IDS, ((1, 2), (3, 4)), COORDS)
    assert day.demand.tolist() == [0, 1, 0, 2, 0]
    assert day.service_time.tolist() == [0, 5, 5, 6, 6]
    assert day.max_ride.tolist() == [math.inf, 40, 40, math.inf, math.inf]
    assert day.prize.sum() == 100


@pytest.mark.parametrize(
    ("pickup", "dropoff"),
    [
        ("Pick-up {}", "Drop off {}"),
        ("pickup_{}", "delivery_{}"),
        ("{}Pickup", "{}Dropoff"),
        ("Origin {}", "dest.{}"),
        ("Abholung {}", "Ziel {}"),
        ("{} d'enlèvement", "{} de livraison"),
        ("{} de recogida", "{} de entrega"),
        ("{} odbioru", "{} dostawy"),
    ],
)
def test_the_titles_of_the_ends(pickup, dropoff):
    titles = [end.format(axis) for end in (pickup, dropoff) for axis in "xy"]
    columns = [*zip(titles, PLACES.values(), strict=True)]
    assert trips(places=dict(columns)) == trips(places=dict(columns[::-1])) == trips()


def test_other_titles_can_be_named():
    places = dict(zip("abcd", PLACES.values(), strict=True))
    table = {"Trip": [7, 8], **places, "demand": [1, 2]}
    columns = dict(zip(PLACES, places, strict=True))
    assert read(table, speed=60, capacity=4, depot=(0, 0), columns=columns) == trips()


def test_each_end_has_its_own_times_in_its_own_form():
    columns = {"pickup window": ["8:00-9:00; 12:00-13:00", None], "dropoff by": [None, "11:00"]}
    columns |= {"pickup service": [2, 3], "dropoff service": [4, None]}
    depots = {"id": ["Yard"], "x": [0], "y": [0], "window": ["7:00-18:00"]}
    day = trips(columns, depot=None, depots=depots)
    always = [0, math.inf]
    assert day.time_windows.tolist() == [[420, 1080], [480, 540], always, always, [0, 660]]
    assert dict(day.other_windows) == {1: ((720, 780),)}
    assert day.service_time.tolist() == [0, 2, 4, 3, 0]


def test_details_follow_their_end():
    columns = {"Pickup address": ["Depot", "b"], "Dropoff address": ["c", "d"]}
    day = trips(columns | {"Pickup name": ["e", "f"], "Passenger name": ["g", "h"]})
    assert day.ids == IDS
    assert dict(day.details) == {
        "address": ("", "Depot", "c", "b", "d"),
        "Pickup name": ("", "e", "", "f", ""),
        "Passenger name": ("", "g", "g", "h", "h"),
    }


def test_what_is_said_of_a_trip_holds_for_both_ends():
    fleet = {"name": ["bus", "car"], "skills": ["ramp", None], "count": [1, 1]}
    assert dict(trips({"needs": [None, "ramp"]}, fleet=fleet).needs) == {3: {"ramp"}, 4: {"ramp"}}
    day = trips({"Delivery status": ["Cancelled", "Open"], "dropoff x": ["?", 30]})
    assert (day.ids, day.pairs) == ((IDS[0], *IDS[3:]), ((1, 2),))
    assert "left out, as cancelled: row 1" in day.notes
    assert trips({"pickup zone": ["N", "S"]}, only={"pickup zone": "N"}).ids == IDS[:3]
    assert trips({"date": ["Mon", "Tue"]}, date="Mon").ids == IDS[:3]
    done = trips({"status": ["done", "open"]}, delivered="done").details["done"]
    assert done == ("", "yes", "yes", "", "")


def test_ids_may_be_absent_or_repeated():
    assert read(PLACES, depot=(0, 0)).ids[1::2] == ("0 pickup", "1 pickup")
    assert trips({"id": [7, 7]}).pairs == ((1, 2), (3, 4))


@pytest.mark.parametrize("depot", ["depot,0,0,,,", "Depot,0,0,0,0,0", "depot,,,0,0,"])
def test_a_depot_may_have_a_row(table, depot):
    header = "id,pickup x,pickup y,dropoff x,dropoff y,demand"
    day = table(header, "7,10,1,40,3,1", depot, "8,20,2,30,4,2", "Total,,,,,3")
    assert (day.coords.tolist(), day.pairs) == (COORDS, ((1, 2), (3, 4)))


def test_a_total_is_no_trip(table):
    lines = ("id,pickup x,pickup y,dropoff x,dropoff y,demand", "7,10,1,40,3,1", "8,20,2,30,4,2")
    assert table(*lines, "Total,30,3,70,7,3", depot=(0, 0)).ids == IDS


def test_a_matrix_has_a_row_for_each_end():
    places = {"pickup address": ["Yard 1", "a", "b"], "dropoff address": [None, "c", "d"]}
    columns, matrix = {"id": ["depot", 7, 8], "demand": [0, 1, 2]}, 1.0 - np.eye(5)
    matrix[1, 2] = 9
    day = trips(columns, places, depot=None, speed=None, duration=matrix)
    assert (day.ids, day.duration[1, 2]) == (IDS, 9)
    assert "no latitude and longitude" in asked(trips, columns, places, depot=None)


def test_two_addresses_beside_one_position_are_no_trip():
    places = {"x": [1, 2], "y": [0, 0], "pickup address": ["a", "a"]}
    assert trips({"delivery address": ["c", "d"]}, places, details="rest").pairs == ()


@pytest.mark.parametrize(
    ("columns", "options", "cause"),
    [
        ({"dropoff y": [3, "?"]}, {}, r"^row 2, column 'dropoff y': '\?'"),
        ({"service": [5, "?"]}, {}, r"^row 2, column 'service': [^\n]*$"),
        ({"dropoff x": [40, None], "dropoff y": [3, None]}, {}, "row 2: '8' is no depot"),
        ({"pickup window": [None, "9:00-8:00"]}, {}, "row 2: customer 8 pickup"),
        ({}, {"depot": None}, "the rows are trips, and none is called depot"),
        ({}, {"depot": "7 dropoff"}, "row 1: '7 dropoff' is an end of a trip"),
        ({"window": ["8:00-9:00"] * 2}, {}, "one end(.|\n)*'dropoff window=window'"),
        ({"Pickup time": ["8:00", "9:00"]}, {}, "column 'Pickup time'"),
        ({"service": [1, 2], "pickup service": [3, 4]}, {}, "beside 'pickup service'"),
        ({"collect": [1, 2]}, {}, "column 'collect': a table of trips cannot have"),
        ({"pickup service": [1, 2], "dropoff service (s)": [3, 4]}, {}, "its unit is not that"),
        ({"Bay": [1, 2]}, {}, "column 'Bay': its meaning is unknown"),
    ],
)
def test_a_fault_is_laid_at_its_row_and_column(columns, options, cause):
    with pytest.raises(InputError, match=cause):
        trips(columns, **options)


def test_the_answers_to_its_questions_work():
    table = {"id": [7, 8], **PLACES, "window": ["8:00-9:00", None], "Pickup time": ["7:00", None]}
    columns = {"dropoff window": "window", "appointment": "Pickup time"}
    day = read(table, speed=60, depot=(0, 0), columns=columns)
    assert day.time_windows[1:3].tolist() == [[420, 420], [480, 540]]
    degrees = {title: [50.11 + cell / 100 for cell in cells] for title, cells in PLACES.items()}
    answer = "lat=pickup y,lat=dropoff y,lon=pickup x,lon=dropoff x"
    assert answer in asked(trips, places=degrees)
    columns = {"lat": ["pickup y", "dropoff y"], "lon": ["pickup x", "dropoff x"]}
    assert len(read(degrees, speed=60, depot=(50, 50), columns=columns).latlon) == 5


def test_inspect_shows_the_files_own_columns(cli):
    run = cli("inspect", SAMPLES / "hours" / "trips.csv", "--capacity", 4, "--depot", "0,0")
    lines = [" ".join(line.split()) for line in run.stdout.splitlines()]
    assert lines[0].endswith("trips.csv: 2 rows")
    assert "dropoff x x (dropoff) 40" in lines
    assert "Max ride time (min) longest time on board (min) 30" in lines
