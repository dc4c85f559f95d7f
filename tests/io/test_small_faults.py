"""Messages and outputs at the edges: the antimeridian, locked files, remarks, and the build."""

import ast
import json
import sys
from pathlib import Path

import pytest
from matplotlib.figure import Figure

from vrptw import (
    InputError,
    Instance,
    Solution,
    UnservableError,
    Vehicle,
    read,
    read_solution,
    solve,
    write,
)
from vrptw.plotting import plot_routes

from ..support.paths import DATA, ROOT, SAMPLES

QUICKLY = {"work_limit": 2000, "threads": 1}


def test_a_line_is_cut_at_the_antimeridian(tmp_path):
    day = Instance(latlon=[(-16, 179), (-18, -179)], speed=50)
    write(Solution(day, [[1]]), path := tmp_path / "plan.geojson")
    shapes = [feature["geometry"] for feature in json.loads(path.read_text())["features"]]
    [parts] = [shape["coordinates"] for shape in shapes if shape["type"] == "MultiLineString"]
    assert parts == [
        [[179, -16], [180, -17]],
        [[-180, -17], [-179, -18], [-180, -17]],
        [[180, -17], [179, -16]],
    ]


def test_a_plan_that_cannot_replace_an_open_file_is_kept_beside_it(stops, tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError(13, "Access is denied")

    plan = solve(stops, **QUICKLY).solution
    (path := tmp_path / "plan.sol").write_text("old")
    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(OSError, match=r"saved as .*plan \(2\)\.sol"):
        write(plan, path)
    assert (path.read_text(), read_solution(tmp_path / "plan (2).sol", stops)) == ("old", plan)


def test_json_with_a_comment_is_refused_as_json(tmp_path):
    (path := tmp_path / "day.json").write_text("// Monday\n" + (DATA / "bakery.json").read_text())
    with pytest.raises(InputError, match="JSON") as refusal:
        read(path)
    assert "header" not in str(refusal.value)


def test_vrplib_needs_no_capacity(tmp_path):
    text = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n"
    (path := tmp_path / "a.vrp").write_text(
        text + "DEMAND_SECTION\n1 0\n2 9\nDEPOT_SECTION\n1\n-1\nEOF"
    )
    assert solve(read(path), **QUICKLY).solution.distance == 10


def test_a_bound_names_the_vehicles_whose_capacities_it_adds():
    fleet = [Vehicle(count=1, capacity=15), Vehicle(count=9, capacity=5)]
    day = Instance(coords=[(n, 0) for n in range(6)], demand=[0, 5, 5, 5, 5, 5], fleet=fleet)
    assert "1 of capacity 15, 2 of capacity 5" in solve(day, **QUICKLY).bound_reason


def test_a_pair_that_fails_on_its_service_time_says_so():
    day = Instance(
        coords=[(0, 0), (1, 0), (2, 0)],
        time_windows=[(0, 99), (0, 99), (0, 10)],
        service_time=[0, 30, 0],
        pairs=[(1, 2)],
    )
    with pytest.raises(UnservableError, match="takes 30 to serve"):
        solve(day)


def test_an_edited_schedule_frame_is_a_plan(stops):
    import pandas as pd

    plan = solve(stops, **QUICKLY).solution
    frame = pd.DataFrame(plan.schedule_columns())
    assert read_solution(frame, stops) == plan
    without = frame.drop(index=1)
    assert len(read_solution(without, stops).unserved) == 1
    assert solve(stops, initial=without, **QUICKLY).solution.is_feasible


@pytest.mark.parametrize(
    "rule", [{"shift": ("07:00", "15:00")}, {"start": "North yard"}, {"capacity": {"kg": 5}}]
)
def test_what_only_read_takes_points_to_read(rule):
    with pytest.raises(InputError, match=r"read\("):
        Vehicle(**rule)


def test_a_vroom_day_moves_up_to_its_late_break(tmp_path):
    result = solve(read(SAMPLES / "firms" / "vroom-late-break.json"), **QUICKLY)
    write(result, path := tmp_path / "a.vroom.json")
    assert json.loads(path.read_text())["summary"]["waiting_time"] == 0


def test_long_names_keep_the_legend_inside_the_picture():
    fleet = [Vehicle(name=f"Refrigerated long wheelbase panel van number {k}") for k in range(8)]
    day = Instance(coords=[(n, n % 3) for n in range(9)], fleet=fleet)
    figure = Figure(layout="constrained")
    ax = plot_routes(Solution(day, [[n + 1] for n in range(8)], range(8)), figure.subplots())
    figure.draw_without_rendering()
    box = ax.get_legend().get_window_extent()
    assert 0 <= box.x0 < box.x1 <= figure.bbox.width


def test_the_build_tries_apples_openmp_flags_after_the_usual_one():
    tree = ast.parse((ROOT / "setup.py").read_text())
    tree.body = [node for node in tree.body if getattr(node, "name", "") == "openmp_choices"]
    exec(compile(tree, "setup.py", "exec"), names := {"sys": sys})
    usual, *apples = names["openmp_choices"](False)
    assert usual == (["-fopenmp"], ["-fopenmp"])
    assert all(
        flags[:2] == ["-Xpreprocessor", "-fopenmp"] and "-lomp" in link for flags, link in apples
    )
    assert any("/opt/homebrew" in flags[2] for flags, _ in apples)
