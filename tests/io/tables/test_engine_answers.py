"""A routing engine's answer, held against the table."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vrptw import InputError
from vrptw.io.tables.options import MatrixOptions
from vrptw.io.tables.travel.matrices import read_matrices

# In the order of the table's rows, of which the second is the depot.
PLACES = {"north": (52.2, 13.0), "depot": (52.0, 13.0), "south": (51.8, 13.0)}
METRES_A_DEGREE = 111_195


def waypoints(places, moved=0.0, key="distance"):
    return [{"location": [lon, lat + moved / METRES_A_DEGREE], key: moved} for lat, lon in places]


def answer_for(places, **more):
    points = waypoints(places)
    table = (600 * (1 - np.eye(len(points)))).tolist()
    return {
        "durations": table,
        "distances": table,
        "sources": points,
        "destinations": points,
    } | more


def matrices(answer, places=PLACES, has_positions=True):
    names, notes = list(places), []
    order = [1, 0, *range(2, len(names))]
    ids = [names[row] for row in order]
    latlon = [places[name] for name in ids] if has_positions else None
    options = MatrixOptions(None, answer, None, None, None)
    return *read_matrices(options, ids, order, True, notes, latlon=latlon), notes


@given(st.permutations(range(6)), st.sampled_from([60, 500, 30_000]), st.booleans())
def test_only_the_tables_order_passes(order, spacing, says_how_far):
    places = {f"s{i}": (52.0, 13 + i * spacing / 68_460) for i in range(6)}
    asked = [places[f"s{i}"] for i in order]
    points = waypoints(asked, 15, "distance" if says_how_far else "other")
    answer = answer_for(asked, sources=points, destinations=points)
    if order == sorted(order):
        assert matrices(answer, places)[2] == []
    else:
        with pytest.raises(InputError, match="another order"):
            matrices(answer, places)


@pytest.mark.parametrize("has_positions", [True, False])
def test_the_destinations_are_checked_too(has_positions):
    answer = answer_for(PLACES.values(), destinations=waypoints([*PLACES.values()][::-1]))
    with pytest.raises(InputError, match=r'"destinations".*north is stop 1 .* but stop 3 here'):
        matrices(answer, has_positions=has_positions)


@pytest.mark.parametrize("key", ["distance", "other"])
def test_neighbours_that_share_a_road_are_not_taken_for_swapped(key):
    places = {"a": (52.0, 13.0), "b": (52.0, 13.0), "c": (52.001, 13.0), "d": (52.002, 13.0)}
    points = [
        {"location": [13.0, 52.002], key: (52.002 - lat) * METRES_A_DEGREE}
        for lat, _ in places.values()
    ]
    assert matrices(answer_for(places.values(), sources=points), places)[2] == []


@pytest.mark.parametrize("has_positions", [True, False])
@pytest.mark.parametrize("key", ["distance", "snapped_distance"])
def test_a_stop_far_from_its_road_is_noted_and_then_refused(key, has_positions):
    def moved_by(metres):
        points = waypoints([PLACES["north"]], metres, key) + waypoints([*PLACES.values()][1:])
        answer = answer_for(PLACES.values(), sources=points, destinations=points)
        return matrices(answer, has_positions=has_positions)[2]

    assert len(moved_by(200)) == (not has_positions)
    assert moved_by(800)[0].endswith("from these stops: north (0.8 km)")
    with pytest.raises(InputError, match=r"far from these stops: north \(5.0 km\);"):
        moved_by(5000)


def test_an_answer_for_other_stops_is_refused():
    with pytest.raises(InputError, match=r"far from these stops: north.*longitude first"):
        matrices(answer_for(place[::-1] for place in PLACES.values()))


@pytest.mark.parametrize(("unit", "km"), [(None, 0.6), ("m", 0.6), ("km", 600), ("mi", 965.6064)])
def test_the_unit_of_the_request_is_obeyed(unit, km):
    distance, duration, _ = matrices(
        answer_for(PLACES.values(), metadata={"query": {"units": unit}})
    )
    assert (distance[0, 1], duration[0, 1]) == (pytest.approx(km), 10)


def test_values_just_below_zero_and_estimates_are_noted_once():
    table = [[0, 60, -0.3], [60, 0, 60], [60, 60, 0]]
    answer = answer_for(PLACES.values(), distances=table, durations=table)
    distance, duration, notes = matrices(answer | {"fallback_speed_cells": [[1, 2], [2, 1]]})
    assert distance[1, 2] == duration[1, 2] == 0
    assert len(notes) == 3
    assert "2 legs, such as depot to south" in notes[1]
    assert notes[2] == "1 distance just below 0 became 0"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"durations": [[0, 1, -60], [1, 0, 1], [1, 1, 0]]}, "duration from .* is negative"),
        ({"distances": [[0, 1, -900], [1, 0, 1], [1, 1, 0]]}, "distance from .* is negative"),
        ({"sources": [{}]}, '"sources" must list the 3 stops'),
        ({"metadata": {"query": {"units": "yd"}}}, "'yd' is not one of m, km, mi"),
        ({"error": {"code": 6004, "message": "Too many routes"}}, "reported 'Too many routes'"),
        ({"fallback_speed_cells": [[0, 3]]}, "must list pairs"),
    ],
)
def test_a_bad_answer_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        matrices(answer_for(PLACES.values(), **change))


def test_waypoints_may_be_left_out():
    odd = [None, {"location": "here"}, {"location": [10**400, None]}]
    assert matrices(answer_for(PLACES.values(), sources=odd, destinations=None))[2] == []
