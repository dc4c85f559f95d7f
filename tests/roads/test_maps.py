"""From a map file to matrices, plans and lines, with the real engine."""

import json
import pickle
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from vrptw import InputError, Solution, UnservableError, Vehicle, read, solve, write

from ..support.browser import Tab, chromium
from ..support.scripts import run_script
from ..support.town import at, stops_at, write_town

QUICKLY = {"work_limit": 20_000, "threads": 1}
ACROSS = stops_at(east=(6, 8))
BLOCK = 0.218  # km, about


def test_a_car_takes_the_bridge_and_a_bicycle_the_cycle_path(town):
    fleet = [{"name": "van", "profile": "car"}, {"name": "cargo", "profile": "Bicycle"}]
    day = read(ACROSS, roads=town, fleet=fleet)
    assert [vehicle.profile for vehicle in day.fleet] == [None, "bicycle"]
    assert day.distance[0, 1] == pytest.approx(19 * BLOCK, rel=0.03)
    assert day.profiles["bicycle"]["distance"][0, 1] == pytest.approx(3 * BLOCK, rel=0.03)
    assert 5 < day.duration[0, 1] < 15
    assert solve(day, **QUICKLY).solution.kinds == (1,)


def test_a_one_way_street_makes_the_matrix_asymmetric(town):
    day = read(stops_at(west=(1, 4), east=(3, 4), twin=(3, 4)), roads=town)
    assert day.distance[[1, 2, 2], [2, 1, 3]] == pytest.approx([2 * BLOCK, 4 * BLOCK, 0], rel=0.03)


def test_a_stop_that_no_road_reaches_is_named_with_the_cause(town):
    day = read(stops_at(near=(0, 0), isle=(18, 4)), roads=town)
    assert any("no road on the map leads from a depot to isle" in note for note in day.notes)
    with pytest.raises(UnservableError, match=r"customer isle .*road"):
        solve(day)


def test_a_stop_off_the_map_is_refused_by_name(town):
    with pytest.raises(InputError, match=r"far from these stops: lost \(9.\d km\).*map covers"):
        read(stops_at(near=(0, 0), lost=(0, 50)), roads=town)


@pytest.mark.parametrize(
    "content", [b"id,lat\n", b"\0\0\0\r\n\tOSMHeader\x18junk", b'<osm version="0.6"></osm>']
)
def test_a_file_that_is_no_map_gets_one_line(town, cli, content):
    Path("bad.osm.pbf").write_bytes(content)
    Path("s.csv").write_text("id,lat,lon\ndepot,50,10\nA,50.01,10\n")
    run = cli("solve", "s.csv", "--roads", "bad.osm.pbf")
    [error] = [line for line in run.stderr.splitlines() if not line.startswith("reading")]
    assert (run.exit_code, "bad.osm.pbf: this is not a" in error) == (2, True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"speed": 30}, "leave out speed"),
        ({"fleet": [Vehicle(profile="moped")]}, "--roads moped=URL or moped=FILE.lua"),
        ({"columns": {"x": "lon", "y": "lat"}}, "no latitude and longitude, which a map"),
    ],
)
def test_what_does_not_go_with_roads_is_refused(town, options, cause):
    with pytest.raises(InputError, match=cause):
        read(ACROSS, roads=town, **options)


def test_a_source_that_no_vehicle_uses_is_refused(town):
    with pytest.raises(InputError, match="names the profile 'truk', but no vehicle"):
        read(ACROSS, roads={"car": town, "truk": "truck.lua"})


def test_a_depot_that_is_cut_off_is_named_in_place_of_every_stop(town):
    day = read(stops_at(a=(0, 0), b=(1, 1), isle=(18, 4)), roads=town, depot="isle")
    assert any(note.startswith("the depot is cut off") and "isle" in note for note in day.notes)


def test_a_profile_needs_roads():
    with pytest.raises(InputError, match=r"column 'profile': a profile needs a map"):
        read(ACROSS, speed=30, fleet=[{"name": "cargo", "profile": "bicycle"}])


def test_a_map_is_refused_on_python_3_11_with_the_reason(town_file, monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 11, 9))
    with pytest.raises(ImportError, match=r"needs Python 3\.12"):
        read(ACROSS, roads=town_file)


def test_a_profile_may_be_a_lua_file(town, tmp_path):
    import osrm

    car = (Path(osrm.__file__).parent / "share" / "profiles" / "car.lua").read_text()
    (lua := tmp_path / "slow.lua").write_text(
        car.replace("residential     = 25", "residential = 5")
    )
    fleet = [Vehicle(), Vehicle(profile="slow")]
    day = read(ACROSS, roads={"car": town, "slow": lua}, fleet=fleet)
    assert day.profiles["slow"]["duration"][0, 1] > 3 * day.duration[0, 1]
    lua.write_text("this is no Lua")
    with pytest.raises(InputError, match=r"could not prepare it with the profile slow\.lua"):
        read(ACROSS, roads={"car": town, "slow": lua}, fleet=fleet)


def test_a_large_map_is_cut_and_tomorrow_finds_the_same_cache(town, cache, tmp_path):
    state = write_town(tmp_path / "state.osm", copies=[400, 800, 1200])
    day = read(ACROSS, roads=state)
    assert any("was cut to latitudes 49.75 to 50.25" in note for note in day.notes)
    kept = sorted(cache.iterdir())
    read(stops_at(other=(9, 1), more=(0, 0)), roads=state)
    assert sorted(cache.iterdir()) == kept
    assert np.array_equal(day.duration, read(ACROSS, roads=town).duration)


@pytest.mark.parametrize("copies", [(), (400, 800)])
def test_a_map_may_have_its_ways_first_and_a_cut_keeps_its_barriers(town, tmp_path, copies):
    tags = {(4, 7): {"barrier": "bollard"}}
    stops = stops_at(behind=(4, 6)) | {"lon": [at(4, 8)[1]] * 2}
    day = read(stops, roads=write_town(tmp_path / "a.osm", copies, tags, is_sorted=False))
    assert day.distance[0, 1] == pytest.approx(4 * BLOCK, rel=0.03)
    write(Solution(day, [[1]]), tmp_path / "plan.svg")


@pytest.mark.skipif(sys.platform != "linux", reason="the unit of a peak differs")
def test_a_cut_takes_little_memory_whatever_the_ids(town, cache, tmp_path):
    state = write_town(tmp_path / "state.osm", copies=[400, 800])
    script = f"""
        import resource
        vrptw.read({ACROSS}, roads={str(state)!r})
        print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
    """
    assert int(run_script(script)) < 300_000


def test_paths_may_have_spaces_and_commas(town, tmp_path, monkeypatch):
    import osrm

    expected = read(ACROSS, roads=town).duration
    (folder := tmp_path / "Smith, Sons and Co").mkdir()
    (folder / "osrm").symlink_to(Path(osrm.__file__).parent)
    monkeypatch.setattr(osrm.__spec__, "origin", str(folder / "osrm" / "__init__.py"))
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("XDG_CACHE_HOME", str(folder))
    lua = shutil.copy(folder / "osrm" / "share" / "profiles" / "car.lua", folder / "my van.lua")
    roads = {"car": write_town(folder / "my town.osm"), "van": lua}
    day = read(ACROSS, roads=roads, fleet=[Vehicle(), Vehicle(profile="van")])
    assert np.array_equal(day.duration, expected)
    assert np.array_equal(day.profiles["van"]["duration"], expected)
    assert list(tmp_path.iterdir()) == [folder]


def test_lines_follow_the_roads_in_geojson_and_a_saved_instance_needs_no_map(town, tmp_path):
    day = pickle.loads(pickle.dumps(read(ACROSS, roads=town).replace(name="day")))
    write(Solution(day, [[1]]), tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    [line] = [f["geometry"]["coordinates"] for f in features if f["properties"]["kind"] == "route"]
    assert list(at(4, 0)[::-1]) in line
    assert "OpenStreetMap" in json.loads((tmp_path / "plan.geojson").read_text())["attribution"]
    kilometres = np.hypot(*(np.diff(line, axis=0) * (71.6, 111.2)).T).sum()
    assert kilometres == pytest.approx(Solution(day, [[1]]).distance, rel=0.01)
    write(day, tmp_path / "day.json")
    assert read(tmp_path / "day.json") == day


def test_vrooms_file_with_only_coordinates_gets_times_and_a_geometry(town, cli):
    depot, job = list(at(3, 8)[::-1]), {"id": 1, "location": list(at(6, 8)[::-1])}
    vehicles = [{"id": 1, "start": depot}, {"id": 2, "start": depot, "profile": "bicycle"}]
    Path("day.json").write_text(json.dumps({"vehicles": vehicles, "jobs": [job]}))
    assert (
        cli(
            "solve", "day.json", "--roads", town, "--work-limit", 1e4, "-o", "a.vroom.json"
        ).exit_code
        == 0
    )
    [route] = json.loads(Path("a.vroom.json").read_text())["routes"]
    assert (route["vehicle"], route["distance"]) == (2, pytest.approx(3000 * BLOCK, rel=0.03))
    # 50.016, 10.009, and then three times 0.003 to the east.
    assert route["geometry"] == "_wgpHg{a|@?wQ?wQ?wQ"
    for command in (("check", "day.json", "a.vroom.json"), ("inspect", "day.json")):
        assert cli(*command, "--roads", town).exit_code == 0


def test_the_page_has_the_roads_the_streets_and_their_credit(town, tmp_path):
    result = solve(read(ACROSS, roads=town), **QUICKLY)
    assert "km, along roads" in str(result)
    write(result, tmp_path / "plan.html")
    write(result, tmp_path / "plan.svg")
    assert "OpenStreetMap" in (tmp_path / "plan.svg").read_text()
    with chromium() as browser:
        tab = Tab(browser, tmp_path / "plan.html")
        [(xs,)] = tab.layer("lines", "x")
        assert len(xs) > 15 and len(tab.layer("small streets", "x")) > 50
        assert tab.texts("#credit") == ["\N{COPYRIGHT SIGN} OpenStreetMap contributors"]
        assert (tab.errors, tab.requests) == ([], [])


def test_a_plan_on_straight_lines_points_to_roads():
    summary = str(solve(read(ACROSS, speed=30), **QUICKLY))
    assert "the fewest possible for straight lines" in summary and "--roads" in summary


@pytest.mark.parametrize("place", ["lauf", "liechtenstein"])
def test_real_places_have_the_reference_times(town, benchmarks, place):
    maps = benchmarks / "maps"
    day = read(maps / f"{place}.csv", roads=maps / f"{place}.osm.pbf")
    seconds = np.loadtxt(maps / f"{place}-seconds.csv", delimiter=",")
    assert 60 * day.duration == pytest.approx(seconds.clip(0), abs=0.11)


def test_vrooms_own_durations_get_their_distances_and_lines_from_the_map(town, tmp_path):
    depot, place = list(at(3, 8)[::-1]), list(at(6, 8)[::-1])
    problem = {
        "vehicles": [{"id": 1, "start": depot, "start_index": 0, "profile": "bicycle"}],
        "jobs": [{"id": 1, "location": place, "location_index": 1}],
        "matrices": {"bicycle": {"durations": [[0, 777], [777, 0]]}},
    }
    write(solve(read(problem, roads=town), **QUICKLY), tmp_path / "a.vroom.json")
    [route] = json.loads((tmp_path / "a.vroom.json").read_text())["routes"]
    assert (route["duration"], route["distance"]) == (777, pytest.approx(3000 * BLOCK, rel=0.03))
    assert route["geometry"] == "_wgpHg{a|@?wQ?wQ?wQ"
