"""Times on a later day, and across a change of the clocks, in every output."""

import json
from datetime import datetime, time
from zoneinfo import ZoneInfo

import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure

from vrptw import Instance, Solution, plotting, read, write
from vrptw._model.display.words import time_text

WARSAW = ZoneInfo("Europe/Warsaw")


def night(clock, windows=((1380, 1800), (1560, 1570))):
    return Instance(
        demand=[0, 1],
        capacity=1,
        latlon=[[50, 19], [50, 20]],
        duration=[[0, 150], [150, 0]],
        time_windows=windows,
        clock=clock,
    )


@pytest.mark.parametrize(
    ("clock", "minutes", "text"),
    [
        ("time", 1439, "23:59"),
        ("time", 1439.9999, "00:00 (day 2)"),
        ("time", 2 * 1440 + 90.5, "01:30:30 (day 3)"),
        (datetime(2025, 3, 30, tzinfo=WARSAW), 7 * 60, "2025-03-30 08:00+02:00"),
        (datetime(2025, 10, 26, tzinfo=WARSAW), 150, "2025-10-26 02:30+02:00"),
        (datetime(2025, 10, 26, tzinfo=WARSAW), 210, "2025-10-26 02:30+01:00"),
        (pd.Timestamp("2025-03-30", tz="Europe/Warsaw"), 7 * 60, "2025-03-30 08:00+02:00"),
    ],
)
def test_a_time_in_words(clock, minutes, text):
    assert time_text(clock, minutes) == text


def test_every_output_shows_a_later_day(cli, tmp_path):
    write(night("time"), "night.json")
    outputs = ("-o", "plan.csv", "-o", "plan.xlsx", "-o", "plan.geojson")
    assert "23:30 to 04:30 (day 2)" in cli("solve", "night.json", "--threads", 1, *outputs).stdout
    for name in ("plan.csv", "plan.geojson"):
        assert "02:00 (day 2)" in (tmp_path / name).read_text()
    sheet = openpyxl.load_workbook("plan.xlsx").active
    assert (sheet["C2"].value, sheet["C3"].value) == (time(23, 30), "02:00 (day 2)")
    ax = plotting.plot_timeline(Solution(night("time"), [[1]]), Figure().subplots())
    assert "02:00\n(day 2)" in [label.get_text() for label in ax.get_xticklabels()]


def test_json_keeps_the_zone(tmp_path):
    instance = night(datetime(2025, 3, 30, tzinfo=WARSAW), [[0, 900], [420, 430]])
    write(instance, path := tmp_path / "day.json")
    content, copy = json.loads(path.read_text()), read(path)
    assert (content["time_zone"], content["clock"]) == (
        "Europe/Warsaw",
        "2025-03-30T00:00:00+01:00",
    )
    assert (copy, copy.notes) == (instance, ())
    assert time_text(copy.clock, 420) == "2025-03-30 08:00+02:00"

    path.write_text(path.read_text().replace("Warsaw", "Atlantis"))
    assert read(path).notes == ("time zone: Europe/Atlantis",)
    assert time_text(read(path).clock, 420) == "2025-03-30 07:00+01:00"
