"""Each vehicle keeps to the roads that it may drive."""

import numpy as np
import pytest

from vrptw import InputError, UnservableError, Vehicle, read, solve

from ..support.town import at, stops_at, write_town

QUICKLY = {"work_limit": 20_000, "threads": 1}
BLOCK = 0.218  # km, about
# From the depot at (3, 8), each is one block away if its piece of street is open.
NEXT_DOOR, PIECE = stops_at(a=(2, 8)), ((2, 8), (3, 8))
LOADED = NEXT_DOOR | {"weight (kg)": [0, 500]}


def blocks(day):
    """To the first stop, for each vehicle."""
    tables = (
        day.profiles.get(vehicle.profile, {"distance": day.distance}) for vehicle in day.fleet
    )
    return [round(own["distance"][0, 1] / BLOCK) for own in tables]


@pytest.fixture
def signed(town, tmp_path):
    return lambda tags: write_town(tmp_path / "signed.osm", tags=tags)


@pytest.mark.parametrize(
    "sign",
    ["hgv=no", "maxheight=3.8", "maxweight=7.5", "maxweightrating:hgv=12", "maxwidth=2.2"],
)
def test_a_truck_goes_round_what_a_car_may_take(signed, sign):
    roads = signed({PIECE: dict([sign.split("=")])})
    assert blocks(read(NEXT_DOOR, roads=roads, fleet=[Vehicle(), Vehicle(profile="HGV")])) == [1, 3]


def test_a_limit_on_a_node_holds_too(signed):
    fleet = [Vehicle(), Vehicle(profile="lorry")]
    day = read(stops_at(a=(1, 8)), roads=signed({(2, 8): {"maxheight": "3"}}), fleet=fleet)
    assert blocks(day) == [2, 4]


@pytest.mark.parametrize(("limit", "speed"), [({}, 80), ({"maxspeed:hgv": "50"}, 40)])
def test_a_truck_has_its_own_top_speed(signed, limit, speed):
    roads = signed({PIECE: {"highway": "primary", "maxspeed": "130", **limit}})
    day = read(NEXT_DOOR, roads=roads, fleet=[Vehicle(profile="truck")])
    assert 60 * day.distance[0, 1] / day.duration[0, 1] == pytest.approx(speed, rel=0.03)


def test_a_vehicle_has_its_own_size(signed):
    limits = {"maxheight": "3", "maxweight": "7.5", "maxwidth": "2.6", "maxlength": "10"}
    fleet = {
        "name": ["fits", "high", "heavy", "wide", "long", "van"],
        "Gross weight (kg)": [7_490, 3_000, "12 t", 3_000, 3_000, None],
        "Height": [2.9, "310 cm", 2.9, 2, 2, None],
        "Width (m)": [None, None, None, 2.7, None, 1.8],
        "Length": [None, None, None, None, 11, None],
    }
    day = read(NEXT_DOOR, roads=signed({PIECE: limits}), fleet=fleet)
    assert blocks(day) == [1, 3, 3, 3, 3, 1]
    assert day.fleet[0].profile == "truck of 7.49 t, 2.9 m high"


def test_a_heavy_load_makes_a_truck_unless_it_names_a_profile(signed):
    roads = signed({PIECE: {"hgv": "no"}})
    fleet = {"name": [*"abcd"], "max weight (kg)": [3_500, 9_000, 9_000, 24_000]}
    day = read(LOADED, roads=roads, fleet=fleet | {"profile": [None, None, "car", None]})
    assert [vehicle.profile for vehicle in day.fleet] == [None, "truck", None, "truck of 40 t"]
    assert blocks(day) == [1, 3, 1, 3]
    assert "over 3.5 t, and so kept to a truck's roads: b, d" in day.notes
    assert blocks(read(LOADED, roads=roads, capacity=9_000)) == [3]
    assert read(NEXT_DOOR | {"demand": [0, 5]}, roads=roads, capacity=9_000).fleet is None


def test_a_stop_that_only_a_van_can_reach_goes_to_a_van_or_is_named(signed):
    roads = signed({PIECE: {"maxweight": "3.5"}})
    stops = stops_at(lane=(2.5, 8)) | {"weight (kg)": [0, 500]}
    lorry = Vehicle(name="lorry", capacity=9_000)
    day = read(stops, roads=roads, fleet=[lorry, Vehicle(capacity=900, fixed_cost=99)])
    assert solve(day, **QUICKLY).solution.kinds == (1,)
    day = read(stops, roads=roads, fleet=[lorry])
    assert "a truck is too large or heavy for the roads to lane" in day.notes
    with pytest.raises(UnservableError, match=r"customer lane .*road"):
        solve(day)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"gross weight": 7_500}, "no vehicle has a gross weight of 7500 t"),
        ({"height": "3 yd"}, "the unit of '3 yd' is unknown"),
        ({"gross weight": 3.5, "payload (kg)": 4_000}, "3.5 t is not more than the 4 t"),
    ],
)
def test_a_size_that_cannot_be_is_refused_by_its_row(town, cells, cause):
    fleet = [{"name": "a", "payload (kg)": 900} | cells]
    with pytest.raises(InputError, match=f"row 1, column .*: {cause}"):
        read(LOADED, roads=town, fleet=fleet)


def test_a_gross_weight_is_not_taken_for_a_capacity_nor_passed_over():
    stops, fleet = LOADED | {"pallets": [0, 1]}, [{"pallets": 8, "gross weight": 7.5}]
    with pytest.raises(InputError, match="the fleet's only weight"):
        read(stops, speed=30, fleet=fleet)
    day = read(stops, speed=30, fleet=fleet, fleet_columns={"gross weight": "gross weight"})
    assert np.ravel(day.fleet[0].capacity).tolist() == [8]


def test_sizes_without_a_map_get_a_note():
    day = read(NEXT_DOOR, speed=30, fleet=[{"name": "a", "height": 3}])
    assert any("count only on a map" in note for note in day.notes)


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("driving-hgv", "truck"),
        ("cycling-road", "bicycle"),
        ("cycling-electric", "bicycle"),
        ("foot-hiking", "foot"),
    ],
)
def test_each_of_vrooms_profiles_gets_the_nearest(town, theirs, ours):
    def day(profile):
        vehicle = {"id": 1, "start": list(at(3, 8)[::-1]), "profile": profile, "capacity": [9_000]}
        job = {"id": 1, "location": list(at(6, 8)[::-1]), "delivery": [5_000]}
        return read({"vehicles": [vehicle], "jobs": [job]}, roads=town)

    assert np.array_equal(day(theirs).duration, day(ours).duration)
