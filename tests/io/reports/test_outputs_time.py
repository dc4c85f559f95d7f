"""Everything that shows a plan, under traffic, recurring breaks, rides and a call to unload."""

import csv
import json
import math

import openpyxl
import pytest
from matplotlib.figure import Figure

from vrptw import Break, Instance, Solution, Vehicle, plotting, read_solution, write

from ...support.browser import Tab, chromium

# The places lie along one road, at a minute for each unit, and the rush halves the speed.
LORRY = Vehicle(name="lorry", breaks=[Break(30, after_work=180)], reload_at=[1])
WORK = Instance(
    ids=["yard", "<b>tip", "Mill", "Farm"],
    coords=[(0, 0), (20, 0), (80, 0), (40, 0)],
    depots=2,
    collect=[0, 0, 3, 4],
    service_time=[0, 10, 200, 10],
    time_windows=[(360, 1200), (360, 1200), (360, 460), (360, 1200)],
    traffic=[(420, 480, 0.5)],
    fleet=[LORRY],
    clock="time",
)
# It covers 60 by 07:00, and takes 40 for the other 20. Its 180 of work are over at 09:00.
LONG_DAY = Solution(WORK, [[2, 3, 1]])
RIDES = Instance(
    ids=["yard", "Home", "Clinic", "Lab"],
    coords=[(0, 0), (10, 0), (30, 0), (35, 0)],
    pairs=[(1, 2)],
    capacity=4,
    collect=[0, 0, 0, 1],
    max_ride=[math.inf, 45, math.inf, 90],
    service_time=[0, 5, 5, 5],
    time_windows=[(405, 1200), (415, 415), (405, 1200), (405, 1200)],
    traffic=[(420, 440, 0.5)],
    clock="time",
    details={"Ride": ["", "wheelchair", "", ""]},
)
# It leaves Home at 07:00, covers 10 by 07:20, and reaches the clinic at 07:30.
TRIP = Solution(RIDES, [[1, 2, 3]])


def sheet_of(plan, path):
    write(plan, path)
    rows = list(openpyxl.load_workbook(path).worksheets[2].values)
    first = next(place for place, row in enumerate(rows) if row[0] == "No.")
    return dict(zip(rows[first], zip(*rows[first + 1 : -2], strict=True), strict=True))


@pytest.mark.parametrize("plan", [LONG_DAY, TRIP])
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_schedule_reads_back(tmp_path, plan, suffix):
    assert plan.is_feasible
    write(plan, path := tmp_path / f"day.{suffix}")
    assert read_solution(path, plan.instance) == plan


def test_a_schedule_rounds_driving_and_rides(tmp_path):
    plan = Solution(RIDES.replace(traffic=[(420, 1200, 0.7)]), TRIP.routes)
    write(plan, path := tmp_path / "day.csv")
    clinic = list(csv.DictReader(path.read_text().splitlines()))[2]
    assert (clinic["driving"], clinic["ride"]) == ("28.57", "28.57")


def test_a_workbook_has_the_slower_legs_each_break_and_the_unloading(tmp_path):
    sheet = sheet_of(LONG_DAY, path := tmp_path / "day.xlsx")
    inside = "Break, 30 min, during the stop above"
    assert sheet["Task"][1:3] == ("Collect 3", inside)
    assert sheet["Task"][-2:] == ("Unload 7", "End")
    assert (sheet["Drive"][1], *filter(None, sheet["Traffic"])) == ("1 h 40 min", "+20 min")
    titles, own, *rest = openpyxl.load_workbook(path)["Summary"].values
    assert own[titles.index("hours driving")] == 3
    assert ("Traffic", "adds 20 min of driving") in [row[:2] for row in rest]


def test_a_workbook_has_each_ride_against_its_limit(tmp_path):
    sheet = sheet_of(TRIP, tmp_path / "day.xlsx")
    assert sheet["Ride"] == (None, None, "30 min\nof 45 min", "35 min\nof 1 h 30 min", None)
    assert sheet["Ride (detail)"][1] == "wheelchair"


def test_geojson_has_driving_rides_and_the_unloading(tmp_path):
    def properties(plan):
        day = plan.instance
        distance = abs(day.coords[:, :1] - day.coords[:, 0])
        on_earth = day.replace(coords=None, latlon=day.coords / 100, duration=distance)
        write(Solution(on_earth, plan.routes), path := tmp_path / "day.geojson")
        return [feature["properties"] for feature in json.loads(path.read_text())["features"]]

    assert properties(LONG_DAY)[-1]["kind"] == "unload"
    clinic = properties(TRIP)[-2]
    assert [clinic[name] for name in ("driving", "ride", "max_ride")] == [30, 30, 45]


def test_check_tells_a_break_inside_a_service_and_the_unloading(cli):
    write(WORK, "day.json")
    write(LONG_DAY, "plan.csv")
    _, traffic, pause, *_, call = cli("check", "day.json", "plan.csv").stdout.splitlines()
    assert traffic == "Traffic: adds 20 min of driving"
    assert pause == "Vehicle 1 (lorry) takes a break, 09:00 to 09:30, during Mill"
    assert call.startswith("Vehicle 1 (lorry) unloads at <b>tip, ")


def test_solve_prints_rides_and_the_depot_of_each_call(cli):
    write(RIDES, "rides.json")
    write(WORK, "work.json")
    rides, work = (
        cli("solve", name, "--work-limit", 10**4, "--threads", 1).stdout
        for name in ("rides.json", "work.json")
    )
    assert "Rides:    the tightest is that of Clinic, on vehicle 1, with " in rides
    assert "Clinic (delivery, ride 3" in rides
    assert ("[unload at <b>tip, " in work, "reload" in work) == (True, False)


def marks(ax, label):
    return [list(line.get_xdata()) for line in ax.lines if line.get_label() == label]


def test_the_pictures_have_the_rush_the_rides_and_the_unloading():
    ax = plotting.plot_timeline(LONG_DAY, Figure().subplots())
    assert ax.get_yticklabels()[-1].get_text() == "1: unload"
    assert marks(ax, "slow") == [[420, 460]]
    times = list(ax.lines[0].get_xdata())
    assert times == sorted(times)  # the break inside the service leads nowhere
    assert "rush hours" in ax.get_title()
    assert marks(plotting.plot_timeline(TRIP, Figure().subplots()), "ride") == [
        [420, 450],
        [465, 500],
    ]
    legend = plotting.plot_routes(LONG_DAY, Figure().subplots()).get_legend()
    assert [text.get_text() for text in legend.get_texts()][1:] == ["depot", "to unload"]


def test_a_bicycle_has_no_rush_hour():
    day = RIDES.replace(
        capacity=None,
        fleet=[Vehicle(profile="bike")],
        profiles={"bike": {"duration": abs(RIDES.coords[:, :1] - RIDES.coords[:, 0])}},
    )
    title = plotting.plot_timeline(Solution(day, TRIP.routes), Figure().subplots()).get_title()
    assert ("rush" in title, "rides" in title) == (False, True)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


def bars(tab, name):
    """The times of each, from its place on the axis."""
    script = """(bars) => {
        const { first, last } = JSON.parse(document.getElementById("plan").textContent).axis;
        const minutes = (share) => parseFloat(share) / 100 * (last - first);
        return bars.map(({ style }) => [first + minutes(style.left), minutes(style.width)]);
    }"""
    spans = tab.page.eval_on_selector_all(f"#timeline .{name}", script)
    return [(round(left), round(left + width)) for left, width in spans]


def test_the_page_has_the_rush_and_no_driving_inside_a_service(browser, tmp_path):
    write(LONG_DAY, path := tmp_path / "plan.html")
    tab = Tab(browser, path)
    assert (set(bars(tab, "rush")), bars(tab, "slow")) == ({(420, 480)}, [(420, 460)])
    assert sum(last - first for first, last in bars(tab, "drive")) == 180
    assert bars(tab, "break")[0] == (540, 570)
    assert [tab.layer(name, "x") for name in ("reloads", "returns")] == [
        [([40, 20],)],
        [([20, 0],)],
    ]
    tab.page.select_option("#vehicle", index=1)
    assert {"during the stop above", "unload"} <= set(tab.texts(".sheet .remark"))
    assert "<b>tip" in tab.texts(".sheet .name")
    assert "reload" not in tab.page.inner_text("main")
    assert (tab.printed_pages(), tab.errors, tab.requests) == (1, [], [])


def test_the_page_has_each_ride_against_its_limit(browser, tmp_path):
    tight = RIDES.replace(max_ride=[math.inf, 45, math.inf, 30])
    write(Solution(tight, TRIP.routes), path := tmp_path / "plan.html")
    tab = Tab(browser, path)
    assert bars(tab, "ride") == [(420, 450), (465, 500)]
    assert bars(tab, "ride-limit") == [(420, 465), (465, 495)]
    assert bars(tab, "over") == [(465, 500)]
    tab.page.select_option("#vehicle", index=1)
    assert "30 min\nof 45 min" in tab.texts('[data-label="Ride"]')
    tab.page.emulate_media(media="print")
    tab.page.set_viewport_size({"width": 703, "height": 1000})  # A4, inside its margins
    assert tab.page.evaluate("document.documentElement.scrollWidth") == 703
    assert (tab.errors, tab.requests) == ([], [])
