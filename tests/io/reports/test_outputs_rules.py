"""Everything that shows a plan, under the rules of a real day."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from matplotlib.figure import Figure

from vrptw import InputError, Instance, Solution, plotting, read_solution, write

from ...support.shown_plans import DAY, PLAN, plans


def rows_of(plan, path):
    write(plan, path)
    return list(csv.reader(path.read_text().splitlines()))


def read_rows(rows, path, instance=DAY):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return read_solution(path, instance)


def test_a_schedule_says_what_happens_at_each_line(tmp_path):
    header, *rows = rows_of(PLAN, tmp_path / "day.csv")
    assert ",".join(header) == (
        "vehicle,stop,arrival,wait,start,departure,load kg,load m3,kind,activity,"
        "picked up kg,picked up m3,dropped kg,dropped m3,pair,ready,due,windows,leg distance,slack"
    )
    assert [",".join([row[1], *row[6:15]]) for row in rows] == [
        "north,5,1,van,start,5,1,0,0,",
        "A,2,0,van,stop,2,0,5,1,",
        "north,5,3,van,reload,5,3,2,0,",
        "break,5,3,van,break,,,,,",
        "B,1,1,van,stop,0,0,4,2,",
        "E,0,0,van,stop,0,0,1,1,",
        "north,0,0,van,end,0,0,0,0,",
        "south,0,0,'=bike,start,0,0,0,0,",
        "C,3,1,'=bike,pickup,3,1,0,0,D",
        "D,0,0,'=bike,delivery,0,0,3,1,C",
        "anywhere,0,0,'=bike,end,0,0,0,0,",
    ]
    write(PLAN, tmp_path / "day.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "day.xlsx").active
    assert [cell.value for cell in sheet[1]] == header
    assert (sheet["I9"].value, sheet["I9"].data_type, sheet["G2"].value) == ("=bike", "s", 5)


@pytest.mark.filterwarnings("error")
@given(plans())
def test_any_schedule_reads_back_and_its_loads_add_up(tmp_path_factory, plan):
    for suffix in ("xlsx", "csv"):
        write(plan, path := tmp_path_factory.getbasetemp() / f"day.{suffix}")
        assert read_solution(path, plan.instance) == plan
    unit, loads = " m3" if plan.instance.measures else "", {}
    for row in csv.DictReader(path.read_text("utf-8-sig").splitlines()):
        if row.get("dropped" + unit):
            change = float(row["picked up" + unit]) - float(row["dropped" + unit])
            loads[row["vehicle"]] = loads.get(row["vehicle"], 0) + change
            assert loads[row["vehicle"]] == float(row["load" + unit])


def test_rows_may_be_moved_or_given_to_another_vehicle(tmp_path):
    rows = rows_of(PLAN, path := tmp_path / "day.csv")
    rows[6][0] = "2"  # E stays where it is, above that vehicle's start, and keeps its old kind
    rows.append(rows.pop(2))  # A goes below its own vehicle's end
    assert read_rows(rows, path) == Solution(DAY, [[0, 3, 2], [6, 4, 5]], [0, 1])


def test_two_columns_are_enough_where_the_ends_tell_the_kind(tmp_path):
    rows = rows_of(PLAN, path := tmp_path / "day.csv")
    assert read_rows([row[:2] for row in rows], path) == PLAN
    with pytest.raises(InputError, match="row 2: vehicle 1 needs its kind"):
        read_rows([["vehicle", "stop"], [1, "A"]], path)


@pytest.mark.parametrize(
    ("row", "column", "cell", "message"),
    [
        (3, 1, "Z", "row 3: the instance has no stop 'Z'"),
        (2, 8, "bus", "row 2: the fleet has no kind 'bus'"),
        (8, 8, "=bike", "row 8: vehicle 1 is of the kind '=bike', but in row 2 of 'van'"),
        (2, 1, "south", "row 2: vehicle 1 has its start at 'south', but its kind has it at 'no"),
        (9, 0, "1", "row 9: vehicle 1 has its start in row 2 already"),
        (3, 1, "anywhere", "row 3: only a start or an end can be anywhere"),
    ],
)
def test_a_bad_schedule_is_refused_by_its_row(tmp_path, row, column, cell, message):
    rows = rows_of(PLAN, path := tmp_path / "day.csv")
    rows[row - 1][column] = cell
    with pytest.raises(InputError, match=f"day.csv: {message}"):
        read_rows(rows, path)


def test_a_reload_that_no_vehicle_may_make_is_refused_by_its_row(tmp_path):
    rows = rows_of(PLAN, path := tmp_path / "day.csv")
    without = DAY.replace(fleet=[replace(vehicle, reloads=0) for vehicle in DAY.fleet])
    with pytest.raises(InputError, match="row 4: vehicle 1 passes the depot"):
        read_rows(rows, path, without)


def test_geojson_has_every_depot_and_no_place_for_anywhere_or_a_break(tmp_path):
    roaming = [DAY.fleet[0], replace(DAY.fleet[1], start="anywhere")]
    day = DAY.replace(coords=None, latlon=DAY.coords[:, ::-1] / 111.195, speed=60, fleet=roaming)
    write(Solution(day, [[2, 0, 3], [6]], [0, 1]), tmp_path / "day.geojson")
    features = json.loads((tmp_path / "day.geojson").read_text())["features"]
    assert " ".join(feature["properties"]["kind"] for feature in features) == (
        "depot depot route stop reload break stop route stop unserved unserved"
    )
    van, pause, bike = features[2], features[5], features[7]
    assert (van["properties"]["stops"], van["properties"]["vehicle_kind"]) == (["A", "B"], "van")
    assert (len(van["geometry"]["coordinates"]), pause["geometry"]) == (5, None)
    assert bike["geometry"]["coordinates"] == [day.latlon[6, ::-1].tolist()] * 2


def test_the_map_draws_each_leg_that_is_driven_and_no_other():
    ax = plotting.plot_routes(PLAN, Figure().subplots())
    legs = [
        (*xs[i : i + 2], line.get_linestyle())
        for line in ax.lines
        for xs in [np.asarray(line.get_xdata()).tolist()]
        for i in range(len(xs) - 1)
        if line.get_linestyle() != "None" and np.isfinite(xs[i : i + 2]).all()
    ]
    van = [(0, 10, "-"), (10, 0, ":"), (0, 20, ":"), (20, 30, "-"), (30, 0, "--")]
    assert sorted(legs) == sorted([*van, (100, 90, "-"), (90, 80, "-")])
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert labels[:3] == ["vehicle 1 (van)", "vehicle 2 (=bike)", "depot"]
    assert ax.get_title() == "2 vehicles, distance 100.00, cost 107.00"
    many = Solution(DAY, [[2]] * 7 + [[3]] * 2, [0] * 7 + [1] * 2)
    legend = plotting.plot_routes(many, Figure().subplots()).get_legend()
    assert [text.get_text() for text in legend.get_texts()[-2:]] == ["7 x van", "2 x =bike"]


def test_the_map_has_arrows_that_point_the_way_that_is_driven():
    [arrows] = plotting.plot_routes(PLAN, Figure().subplots()).collections
    legs = [(0, 10), (10, 0), (0, 20), (20, 30), (30, 0), (100, 90), (90, 80)]
    assert arrows.X.tolist() == pytest.approx([a + 0.55 * (b - a) for a, b in legs])
    assert arrows.U.tolist() == [np.sign(b - a) for a, b in legs]


def test_a_map_of_sixty_stops_has_their_order_and_a_legend_and_leaves_out_a_far_one():
    day = Instance(coords=[*((x, x % 7) for x in range(61)), (30, 9), (9000, 0)])
    ax = plotting.plot_routes(Solution(day, [range(1, 31), range(60, 30, -1)]), Figure().subplots())
    assert [(text.get_text(), text.xy[0]) for text in ax.texts[29:31]] == [("30", 30), ("1", 60)]
    labels = [text.get_text() for text in ax.get_legend().get_texts()]
    assert labels == ["vehicle 1", "vehicle 2", "depot", "unserved (1 off the map)"]
    assert ax.get_xlim()[1] < 100


def test_the_timeline_has_breaks_reloads_and_every_window():
    ax = plotting.plot_timeline(PLAN, Figure().subplots())
    labels = [label.get_text() for label in ax.get_yticklabels()]
    assert labels == ["1: A", "1: reload", "1: break", "1: B", "1: E", "2: C", "2: D"]
    bars = {
        bars.get_label(): [tuple(path.vertices[:2, 0]) for path in bars.get_paths()]
        for bars in ax.collections
    }
    reload = PLAN.schedule[0][2]
    assert (bars["break"], bars["reload"]) == ([(60, 70)], [(reload.start, reload.start + 5)])
    assert next(iter(bars.values()))[:2] == [(0, 10), (30, 40)]


@settings(max_examples=settings.default.max_examples // 4)
@given(plans())
def test_any_plan_can_be_drawn(plan):
    axes = Figure().subplots(2)
    rows = sum(len(stops) - 2 for stops in plan.schedule)
    assert len(plotting.plot_timeline(plan, axes[0]).get_yticks()) == rows
    if plan.instance.coords is not None:
        assert len(plotting.plot_routes(plan, axes[1]).texts) == len(plan.instance.ids)


def test_check_gives_the_cost_and_each_break_and_reload(cli):
    write(DAY, "day.json")
    write(PLAN, "plan.csv")
    reload = PLAN.schedule[0][2].start
    assert cli("check", "day.json", "plan.csv").stdout.splitlines() == [
        "Feasible: 2 vehicles, distance 100.00, cost 107.00",
        f"Vehicle 1 (van) reloads at north, {reload:g} to {reload + 5:g}, after A",
        "Vehicle 1 (van) takes a break, 60 to 70, after its reload",
    ]
    write(Solution(DAY, [[2, 3, 6], [4, 5]], [0, 1]), "plan.csv")
    run = cli("check", "day.json", "plan.csv")
    assert (run.exit_code, "carries 10 kg" in run.stdout) == (1, True)


def test_solve_prints_kinds_ends_breaks_and_reloads(cli):
    write(DAY.replace(fleet=[replace(vehicle, count=1) for vehicle in DAY.fleet]), "day.json")
    write(PLAN, "plan.csv")
    run = cli("solve", "day.json", "--initial", "plan.csv", "--work-limit", 1, "--threads", 1)
    van, bike = sorted(run.stdout.splitlines()[-2:], key=lambda line: "bike" in line)
    assert "(van), " in van
    assert all(part in van for part in (": [north] > ", "[reload at ", "[break at 60]"))
    assert bike.endswith("(=bike), 0 to 20: [south] > C (pickup) > D (delivery) > [anywhere]")
    assert "cost 107.00" in run.stderr


@pytest.mark.parametrize("suffix", ["json", "csv", "xlsx"])
@pytest.mark.parametrize("gone", ["A", "C", "CD"])
def test_solve_starts_from_a_plan_whose_customer_has_cancelled(cli, suffix, gone):
    write(PLAN, name := f"plan.{suffix}")
    kept = [node for node, one in enumerate(DAY.ids) if one not in gone]
    arrays = ("ids", "coords", "demand", "collect", "time_windows", "service_time")
    today = DAY.replace(
        **{key: np.array(getattr(DAY, key))[kept] for key in arrays},
        pairs=[(3, 4)] if gone == "A" else [],
        other_windows=None if gone == "A" else DAY.other_windows,
        fleet=DAY.fleet[::-1],
    )
    write(today, "today.json")
    run = cli("solve", "today.json", "--initial", name, "--work-limit", 10**4, "--json")
    answer = json.loads(run.stdout)
    assert (run.exit_code, answer["unserved"]) == (0, [])
    assert answer["notes"][0].endswith(f"does not, now left out: {', '.join(gone)}")
    assert "van" in answer["kind_names"]
    refusal = cli("check", "today.json", name)
    assert (refusal.exit_code, Path(name).name in refusal.stderr) == (2, True)


@pytest.mark.parametrize("suffix", ["json", "csv"])
def test_a_start_whose_kinds_are_gone_gets_others(cli, suffix):
    write(PLAN, name := f"plan.{suffix}")
    write(DAY.replace(fleet=[replace(v, name=f"new {v.name}") for v in DAY.fleet]), "today.json")
    run = cli("solve", "today.json", "--initial", name, "--work-limit", 1, "--json")
    assert (run.exit_code, json.loads(run.stdout)["notes"]) == (0, [])
    assert cli("check", "today.json", name).exit_code == 2
