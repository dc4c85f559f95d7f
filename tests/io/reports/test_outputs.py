"""Schedules, maps and pictures, and that a file is written whole or not at all."""

import csv
import errno
import json
import os
from datetime import time

import openpyxl
import pytest
from matplotlib.figure import Figure

from vrptw import InputError, RouteMinimizer, Solution, plotting, read, read_solution, write

from ...support.paths import DATA


@pytest.fixture
def plan(stops):
    return Solution(stops.replace(ids=["depot", "=1+1", r"$\x$", *stops.ids[3:]]), [[2, 1], [7]])


def test_a_csv_schedule_has_clock_times_safe_ids_and_the_unserved(plan, tmp_path):
    write(plan, tmp_path / "day.csv")
    with (tmp_path / "day.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.reader(file))
    assert rows[0][:7] == ["vehicle", "stop", "arrival", "wait", "start", "departure", "load"]
    assert rows[2][:7] == ["1", r"$\x$", "08:00", "0", "08:00", "08:15", "14"]
    assert rows[0][7:] == [
        "activity",
        "picked up",
        "dropped",
        "ready",
        "due",
        "leg distance",
        "slack",
    ]
    assert rows[2][7:-1] == ["stop", "0", "6", "08:00", "08:30", "0.447"]
    assert rows[3][1] == "'=1+1"
    assert [row[0] for row in rows[-10:]] == ["2"] + ["unserved"] * 9


def test_a_workbook_has_time_cells_and_no_formula(plan, tmp_path):
    write(plan, tmp_path / "day.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "day.xlsx").active
    assert (sheet["B4"].value, sheet["B4"].data_type, sheet["C3"].value) == ("=1+1", "s", time(8))


@pytest.mark.parametrize("name", ["day.csv", "day.xlsx"])
def test_a_schedule_reads_back_as_its_plan(plan, tmp_path, name):
    write(plan, tmp_path / name)
    assert read_solution(tmp_path / name, plan.instance) == plan


def test_geojson_puts_longitude_first(plan, tmp_path):
    write(plan, tmp_path / "day.geojson")
    features = json.loads((tmp_path / "day.geojson").read_text())["features"]
    assert features[0]["geometry"]["coordinates"] == [18.6714, 50.2945]
    assert features[1]["properties"]["stops"] == [r"$\x$", "=1+1"]
    assert len(features) == 1 + 12 + 2


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_pictures_are_written_even_with_ids_that_look_like_bad_maths(plan, tmp_path, suffix, start):
    write(plan, tmp_path / f"day.{suffix}")
    assert (tmp_path / f"day.{suffix}").read_bytes().startswith(start)


def test_plots_draw_on_the_given_axes(plan, medium, tmp_path):
    axes = Figure().subplots(4)
    assert {text.get_text() for text in plotting.plot_routes(plan, axes[0]).texts} == set(
        plan.instance.ids
    )
    assert plotting.plot_timeline(plan, axes[1]).get_yticklabels()[1].get_text() == "1: =1+1"
    result = RouteMinimizer(threads=1).run(medium, work_limit=10**6)
    assert (
        plotting.plot_history(result, axes[2]).lines[0].get_ydata()[-1]
        == result.solution.num_routes
    )
    no_map = Solution(read(DATA / "shortcut.vrp"), [])
    with pytest.raises(InputError, match="needs coordinates"):
        plotting.plot_routes(no_map, axes[3])
    for content in (result, no_map):
        write(content, tmp_path / "all.png")


def test_a_full_disk_leaves_the_old_file_and_no_other(plan, tmp_path, monkeypatch):
    def no_space(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (tmp_path / "plan.sol").write_text("old")
    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(OSError, match=r"No space.*plan\.sol"):
        write(plan, tmp_path / "plan.sol")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_link_and_permissions_survive(plan, tmp_path):
    (tmp_path / "real.sol").touch(0o600)
    (tmp_path / "link.sol").symlink_to("real.sol")
    write(plan, tmp_path / "link.sol")
    assert (tmp_path / "link.sol").is_symlink()
    assert (tmp_path / "real.sol").read_text().startswith("Route #1: 2 1\n")
    assert (tmp_path / "real.sol").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("name", ["stops.txt", "stops.vrp", "stops.sol"])
def test_a_format_that_cannot_hold_an_instance_is_refused(stops, tmp_path, name):
    with pytest.raises(InputError, match=r"\.json"):
        write(stops, tmp_path / name)
