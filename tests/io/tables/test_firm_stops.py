"""Columns of stops that are known by their cells, or by words in their titles."""

import datetime
import io

import pytest

from vrptw import InputError, read, solve

from ...support.fleet_tables import STOPS, fleet_of, has_note, stops_with, workbook
from ...support.questions import asked

VANS = "Reg,Type,Driver,Chilled?\nV1,van,Early crew,N\nV2,van,Late crew,Y\nV3,bike,Rider,N"


FLAGGED = {"fleet_columns": {"skills": "Chilled?"}}


def names_for(day, node):
    """Of the vehicles that may serve it."""
    able = [v.name for v in day.fleet if day.needs.get(node, set()) <= v.skills]
    return [name for name in able if day.assigned.get(node, name) == name]


@pytest.mark.parametrize(
    ("title", "cell", "able"),
    [
        ("chilled", "yes", ["V2"]),
        ("Needs chilled", "x", ["V2"]),
        ("Chilled?", 1, ["V2"]),
        ("Handling", "chilled", ["V2"]),
        ("Assigned to", "v3", ["V3"]),
        ("Vehicle", "V1; V3", ["V1", "V3"]),
        ("Vehicle type", "van", ["V1", "V2"]),
        ("Excluded driver", "Rider", ["V1", "V2"]),
        ("FORBIDDEN_VEHICLES", "V1, V2", ["V3"]),
        ("Preferred driver", "Rider", ["V1", "V2", "V3"]),
        ("Bike?", "yes", ["V3"]),
        ("Notes", "V1", ["V1", "V2", "V3"]),
    ],
)
def test_a_column_says_who_may_serve_a_stop(title, cell, able):
    vans = VANS if title != "Bike?" else "Reg,Type\nV1,van\nV2,van\nV3,bike"
    is_named = title == "Bike?" or "chilled" in f"{title} {cell}".lower()
    day = fleet_of(vans, {title: [None, cell, None]}, **{} if is_named else FLAGGED)
    assert (names_for(day, 1), len(names_for(day, 2))) == (able, 3)


def test_a_slip_among_assigned_vehicles_is_refused():
    with pytest.raises(InputError, match=r"row 3, column 'assigned': 'V9' is no vehicle"):
        fleet_of(VANS, {"assigned": [None, "V1", "V9"]}, **FLAGGED)
    with pytest.raises(InputError, match=r"column 'assigned': the fleet has no 'V9'"):
        fleet_of(VANS, {"assigned": [None, "V1", "V9"]}, details="rest")


def test_drivers_under_an_unknown_title_are_asked_about():
    column = {"Regular": [None, "Late crew", None]}
    assert "--columns assigned=Regular" in asked(fleet_of, VANS, column, **FLAGGED)
    day = fleet_of(VANS, column, columns={"assigned": "Regular"}, **FLAGGED)
    assert day.assigned == {1: "V2"}


def test_two_flags_without_partners_are_refused_and_either_advice_works():
    cold = {"Cold": [None, "Y", "N"]}
    message = asked(fleet_of, VANS, cold)
    assert "--columns needs=Cold" in message
    assert "--fleet-columns 'details=Chilled?'" in message
    assert names_for(
        read(STOPS | cold, speed=60, fleet=io.StringIO(VANS), columns={"needs": "Cold"}), 1
    ) == ["V2"]
    assert not fleet_of(VANS, cold, fleet_columns={"details": "Chilled?"}, details="Cold").needs


@pytest.mark.parametrize(
    ("title", "marks", "collected"),
    [
        ("Job", ["Delivery", "Pick up"], 2),
        ("Order type", ["D", "C"], 2),
        ("is_pickup", [False, True], 2),
    ],
)
def test_rows_are_marked_as_pickups(title, marks, collected):
    day = stops_with({title: [None, *marks]}, capacity=9)
    assert day.demand.tolist() == [0, 1, 2 - collected]
    assert (0 if day.collect is None else day.collect[2]) == collected


def test_one_stop_outweighs_all_those_of_lower_priority():
    words = ["low", "Low", None, "medium", "normal", "HIGH", "high", "urgent"]
    stops = {"id": ["depot", *"abcdefgh"], "x": range(9), "y": [0] * 9, "priority": [None, *words]}
    weights = read(stops).priority[1:].tolist()
    assert weights[2] == weights[3] == weights[4]
    assert all(weights[first] > sum(weights[:first]) for first in (2, 5, 7))


def test_one_capacity_and_one_load_belong_together_unless_their_units_differ():
    cages = {"kg": None, "Cages": [0, 1, 2]}
    assert fleet_of("name,Load Capacity\nvan,5", cages).demand.sum() == 3
    assert fleet_of("name,Max cages\nvan,5", {"kg": None, "Qty": [0, 1, 2]}).demand.sum() == 3
    with pytest.raises(InputError, match="no column"):
        fleet_of("name,Payload kg\nvan,5", cages)


def test_a_workbooks_error_in_an_id_or_a_detail_is_noted():
    rows = [["id", "x", "y", "Phone"], ["depot", 0, 0, None], ["#N/A", 1, 1, "#REF!"]]
    assert has_note(read(workbook(Stops=rows)), "row 3, column 'id' (#N/A)")


def test_service_in_fractions_of_a_day_is_refused_but_a_real_timedelta_is_read():
    with pytest.raises(InputError, match="service"):
        stops_with({"service": [0, 10 / 1440, 15 / 1440]})
    assert stops_with({"service": [datetime.timedelta(minutes=9)] * 3}).service_time[1] == 9


def test_an_assigned_stop_is_served_by_its_driver():
    day = fleet_of(VANS, {"Driver": [None, "Rider", "Late crew"]}, **FLAGGED)
    plan = solve(day, work_limit=1000, threads=1).solution
    assert sorted(zip(plan.kinds, plan.routes, strict=True)) == [(1, (2,)), (2, (1,))]


@pytest.mark.parametrize(("x", "pairs"), [([0, 10, 0], ((2, 1),)), ([0, 10, 10], ())])
def test_two_ends_of_one_order_at_two_places_are_a_pair(x, pairs):
    order = {"Order": [None, "J1", "J1"], "Type": [None, "delivery", "pickup"], "kg": [0, 2, 2]}
    assert stops_with(order | {"x": x, "y": [0, 0, 0]}, capacity=9).pairs == pairs


def test_priorities_may_be_german():
    day = stops_with({"Priorität": [None, "hoch", None]})
    assert day.priority[1] > day.priority[2]
