"""Columns and rows that seem to hold a rule are used or asked about."""

import pytest

from vrptw import InputError, read

from ...support.fleet_tables import fleet_of, stops_with
from ...support.questions import asked

LOADS = {"kg": None, "demand": [0, 1, 2]}


@pytest.mark.parametrize("title", ["Skills", "required_skills", "Anforderungen"])
def test_needs_under_other_titles(title):
    fleet, column = "name,skills\nvan,fridge", {title: [None, "fridge", None]}
    assert fleet_of(fleet, column).needs == {1: {"fridge"}}
    assert fleet_of(fleet, column | {"needs": [None, None, "fridge"]}).needs == {
        1: {"fridge"},
        2: {"fridge"},
    }


@pytest.mark.parametrize(
    ("column", "answer"),
    [
        ({"Pick-up qty": [0, 3, 0]}, "--columns 'collect=Pick-up qty'"),
        ({"Leergut": [None, 3, None]}, "--columns collect=Leergut"),
        ({"Prio": [None, 1, 2]}, "--columns priority=Prio"),
        ({"id": ["N", "S", "A"], "demand": [0, 0, 1], "Depot": [None, "S", "N"]}, "--depot S"),
        ({"id": ["Lager 1", "Lager 2", "A"], "demand": [0, 0, 1]}, "--depot 'Lager 2'"),
    ],
)
def test_a_likely_rule_is_offered(column, answer):
    assert answer in asked(stops_with, LOADS | column, capacity=9)


def test_an_order_with_two_places_is_a_trip():
    orders = {"id": ["a", "b"], "pickup lat": [52.1, 52.2], "pickup lon": [13.1, 13.2]}
    orders |= {"delivery lat": [52.3, 52.4], "delivery lon": [13.3, 13.4]}
    assert read(orders, speed=30, depot=(52, 13)).pairs == ((1, 2), (3, 4))
    assert len(read(orders, speed=30, depot=(52, 13), ignore="pickup lat,pickup lon").ids) == 3


def test_depots_in_german():
    columns = LOADS | {"id": ["Depot Nord", "Depot Süd", "A"], "demand": [None, None, 1]}
    assert stops_with(columns, capacity=9).depots == 2
    with pytest.raises(
        InputError, match=r"(?s)'Lager Süd' in row 2 could be the depot.*end the id"
    ):
        stops_with(columns | {"id": ["Lager Nord", "Lager Süd", "A"]}, capacity=9)


def test_a_fraction_of_a_day_among_clock_times_is_refused():
    with pytest.raises(InputError, match=r"0\.375 stands among clock times"):
        stops_with({"window": None, "from": ["7:00", 0.375, None], "to": ["18:00", "12:00", None]})
