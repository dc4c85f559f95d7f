"""`Plan` with kinds, reloads and pairs, on a line where sums can be done by hand."""

import copy
import pickle

import pytest

from vrptw import Ejection, Insertion, Plan

from ..support.line_day import day, in_words, yesterday

A, B, C, D, P, Q = range(2, 8)


def test_a_route_gets_the_cheapest_idle_vehicle_that_fits_or_the_one_asked_for():
    plan = Plan(day())
    assert not plan.open_route(C, kind=0)  # no fridge
    assert plan.open_route(D)  # 40 from E, and 160 from the other depot
    assert not plan.open_route(C)  # the only cold van is out
    assert plan.open_route(A, kind=0)
    assert (in_words(plan.solution), plan.solution.cost) == ({"d": "cold", "a": "van"}, 60)


def test_a_reload_comes_and_goes_with_the_load_that_needs_it():
    plan = Plan(day(), [[A]])
    assert plan.insertions(B) == [Insertion(0, 0, 40), Insertion(0, 1, 40)]
    assert plan.insert(B, 0, 1)
    assert (plan.routes, plan.solution.cost) == (((A, 0, B),), 60)
    assert plan.insertions(D) == []  # a third trip
    assert plan.remove(A)
    assert (plan.routes, plan.solution.cost) == (((B,),), 40)


@pytest.mark.parametrize("end", [P, Q])
def test_either_end_moves_the_whole_pair(end):
    plan = Plan(day(), [[B]])
    assert plan.insertions(end) == [Insertion(0, 0, 40), Insertion(0, 1, 40)]
    assert plan.insert(end, 0, 1)
    assert (plan.routes, plan.solution.cost) == (((B, P, Q),), 80)
    assert plan.remove(end)
    assert plan.routes == ((B,),)


def test_an_ejection_names_who_makes_room():
    plan = Plan(day(), [[A, 0, B]])
    ejection = plan.find_ejection(D, penalties={A: 5})
    assert (ejection.route, ejection.ejected) == (0, (B,))
    assert not plan.apply_ejection(D, Ejection(0, 0, ()))
    assert plan.apply_ejection(D, ejection)
    assert (plan.solution.cost, plan.solution.unserved) == (180, (B, C, P, Q))


@pytest.mark.parametrize(
    "copied", [copy.copy, copy.deepcopy, lambda plan: pickle.loads(pickle.dumps(plan))]
)
def test_a_copy_keeps_the_vehicles_and_shares_no_state(copied):
    plan = Plan(day(), yesterday())
    twin = copied(plan)
    assert twin.solution == plan.solution == yesterday()
    assert twin.remove(Q)
    assert plan.remove(C)
    assert in_words(twin.solution) == {"aDb": "van", "cd": "cold"}
    assert in_words(plan.solution) == {"aDpqb": "van", "d": "cold"}


def test_a_copy_keeps_a_vehicle_that_is_not_the_cheapest():
    plan = Plan(day())
    assert plan.open_route(D, kind=0)
    assert copy.copy(plan).solution.cost == 160
