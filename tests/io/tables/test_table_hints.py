"""Columns and rows that seem to hold a rule are used, noted or refused."""

import pytest

from vrptw import InputError, read

from ...support.fleet_tables import fleet_of, has_note, stops_with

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
    ("column", "note"),
    [
        ({"Pick-up qty": [0, 3, 0]}, "--columns 'collect=Pick-up qty'"),
        ({"Leergut": [None, 3, None]}, "--columns collect=Leergut"),
        ({"Prio": [None, 1, 2]}, "--columns priority=Prio"),
        ({"id": ["N", "S", "A"], "demand": [0, 0, 1], "Depot": [None, "S", "N"]}, "one of N, S"),
        ({"id": ["Lager 1", "Lager 2", "A"], "demand": [0, 0, 1]}, "one of Lager 1, Lager 2"),
    ],
)
def test_a_likely_rule_is_noted(column, note):
    assert has_note(stops_with(LOADS | column, capacity=9), note)


def test_an_order_with_two_places_is_refused():
    orders = {"id": ["a", "b"], "pickup lat": [52.1, 52.2], "pickup lon": [13.1, 13.2]}
    orders |= {"delivery lat": [52.3, 52.4], "delivery lon": [13.3, 13.4]}
    with pytest.raises(InputError, match="'pickup lat' gives a row a second place"):
        read(orders, speed=30, depot=(52, 13))
    assert len(read(orders, speed=30, depot=(52, 13), ignore="pickup lat,pickup lon").ids) == 3


def test_depots_in_german():
    columns = LOADS | {"id": ["Depot Nord", "Depot Süd", "A"], "demand": [None, None, 1]}
    assert stops_with(columns, capacity=9).depots == 2
    with pytest.raises(InputError, match="if 'Lager Süd' is a depot, end the id"):
        stops_with(columns | {"id": ["Lager Nord", "Lager Süd", "A"]}, capacity=9)


def test_a_fraction_of_a_day_among_clock_times_is_refused():
    with pytest.raises(InputError, match=r"0\.375 stands among clock times"):
        stops_with({"window": None, "from": ["7:00", 0.375, None], "to": ["18:00", "12:00", None]})
