"""A plan as ids, as columns, and in a notebook."""

import math
from xml.etree import ElementTree

import pandas as pd
import polars as pl
import pytest
from hypothesis import given

from vrptw import Break, Instance, Solution, Vehicle

from ..support.shown_plans import plans


def day(**changes):
    """On a line, so that each figure can be worked out by hand."""
    arguments = {
        "ids": ["yard", "a", "b", "from", "to", "far"],
        "coords": [(x, 0) for x in (0, 10, 20, 30, 40, 50)],
        "measures": ("kg", "m3"),
        "demand": [(0, 0), (4, 1), (6, 1), (2, 3), (0, 0), (1, 1)],
        "collect": [(0, 0), (1, 0), (0, 0), (0, 0), (0, 0), (0, 0)],
        "time_windows": [(0, 500), (0, 10), (0, 5), (0, 500), (0, math.inf), (7, 9)],
        "other_windows": {2: [(70, 90)]},
        "service_time": 5,
        "pairs": [(3, 4)],
        "fleet": [
            Vehicle(name="van", capacity=(8, 4), reloads=1, breaks=[Break(10, 15, 15)]),
            Vehicle(name="bike", capacity=(8, 4), end="anywhere", fixed_cost=7, distance_cost=2),
        ],
        "details": {"address": [f"{n} High St" for n in range(6)], "Vehicle": list("uvwxyz")},
    }
    return Solution(Instance(**arguments | changes), [[1, 0, 2], [3, 4]], [0, 1])


def test_routes_as_ids():
    assert day().route_ids == (("a", "yard", "b"), ("from", "to"))


def test_the_schedule_by_hand():
    columns = day().schedule_columns()
    titles = ("vehicle", "activity", "start", "ready", "due", "leg distance", "dropped kg")
    assert list(zip(*map(columns.get, (*titles, "address")), strict=True)) == [
        (1, "start", 0, 0, 500, 0, 0, "0 High St"),
        (1, "stop", 10, 0, 10, 10, 4, "1 High St"),
        (1, "break", 15, 15, 15, None, None, ""),
        (1, "reload", 35, 0, 500, 10, 1, "0 High St"),
        (1, "stop", 70, 70, 90, 20, 6, "2 High St"),
        (1, "end", 95, 0, 500, 20, 0, "0 High St"),
        (2, "start", 0, 0, 500, 0, 0, "0 High St"),
        (2, "pickup", 30, 0, 500, 30, 0, "3 High St"),
        (2, "delivery", 45, 0, math.inf, 10, 2, "4 High St"),
        (2, "end", 50, 0, 500, 0, 0, ""),
        (None, "unserved", None, 7, 9, None, None, "5 High St"),
    ]
    assert columns["windows"][4] == "0 to 5; 70 to 90"
    assert columns["pair"][7:9] == ["to", "from"]
    assert columns["Vehicle (detail)"][:2] == ["u", "v"]


def test_the_summary_by_hand():
    assert day().summary_columns() == {
        "vehicle": [1, 2],
        "kind": ["van", "bike"],
        "stops": [2, 2],
        "start": [0, 0],
        "end": [95, 50],
        "duration": [95, 50],
        "driving": [60, 40],
        "wait": [15, 0],
        "distance": [60, 40],
        "load kg": [6, 2],
        "load m3": [1, 3],
        "fill": [0.75, 0.75],
        "cost": [60, 87],
    }


def test_a_wait_that_a_later_start_absorbs_is_exactly_zero():
    windows = [(0, 1000), (0, 1000), (0, 1000), (480, 1000)]
    for x in range(1, 50):
        coords = [(0, 0), (x, 2), (4, 7), (9, x)]
        instance = Instance(coords=coords, time_windows=windows, service_time=10)
        assert Solution(instance, [[1, 2, 3]]).summary_columns()["wait"] == [0]


@pytest.mark.parametrize("frame", [pd.DataFrame, pl.DataFrame])
def test_frames_take_the_columns(frame, stops):
    no_limit = Solution(Instance(coords=[(0, 0), (3, 4)]), [[1]])
    for plan in (day(), Solution(stops, [[1, 2], [3]]), Solution(stops, []), no_limit):
        schedule, summary = frame(plan.schedule_columns()), frame(plan.summary_columns())
        assert len(schedule) == sum(map(len, plan.schedule)) + len(plan.unserved)
        assert len(summary) == plan.num_routes
        if plan.routes:
            assert schedule["leg distance"].sum() == pytest.approx(plan.distance)
            assert summary["cost"].sum() == pytest.approx(plan.cost)


@given(plans())
def test_under_any_rules_the_columns_agree_with_the_check(plan):
    schedule, summary = pl.DataFrame(plan.schedule_columns()), plan.summary_columns()
    assert schedule["leg distance"].fill_null(0).cast(float).sum() == pytest.approx(plan.distance)
    assert sum(summary["cost"]) + plan.costs["prizes"] == pytest.approx(plan.cost)
    for route, kind in enumerate(plan.kinds):
        broken = {fault.kind for fault in plan.violations if fault.route == route}
        assert ((summary["fill"][route] or 0) > 1) == ("overloaded" in broken)
        if not broken & {"late", "no_road", "no_break"}:
            limit = plan.instance.fleet[kind].max_duration
            is_long = limit is not None and summary["duration"][route] > limit + 1e-9
            assert is_long == ("too_long" in broken)
            for row in schedule.filter(vehicle=route + 1).iter_rows(named=True):
                assert (
                    row["ready"] - 1e-9
                    <= row["start"]
                    <= row["due"] + (row.get("late") or 0) + 1e-9
                )


def test_a_notebook_shows_every_name_as_text():
    bad = "</table><script>&"
    fleet = [Vehicle(name=bad, capacity=(1, 1), reloads=1), Vehicle()]
    plan = day(ids=[f"{bad}{n}" for n in range(6)], measures=(bad, "m3"), fleet=fleet)
    page = ElementTree.fromstring(plan._repr_html_())
    assert "script" not in {element.tag for element in page.iter()}
    assert f"load {bad}" in [cell.text for cell in page.iter("th")]
    assert page.findall(".//tbody/tr")[1][-1].text == f"{bad}3, {bad}4"
    remarks = [p.text for p in page.iter("p")]
    assert f"Unserved: {bad}5" in remarks
    assert plan.violations[0].message in remarks


def test_a_notebook_rounds_times_down_as_the_drivers_sheets_do():
    instance = Instance(
        coords=[(0, 0), (10.3, 0)], time_windows=[(0, 999), (540, 540)], clock="time"
    )
    cells = ElementTree.fromstring(Solution(instance, [[1]])._repr_html_()).iter("td")
    assert [cell.text for cell in cells if ":" in (cell.text or "")] == ["08:49", "09:10"]


def test_a_notebook_cuts_a_large_plan():
    plan = Solution(Instance(coords=[(n, 0) for n in range(101)]), [[n] for n in range(1, 101)])
    assert plan._repr_html_().count("<tr>") == 31
    assert "70 more vehicles" in plan._repr_html_()
