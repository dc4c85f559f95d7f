"""Breaks and several windows, joined in constant time, against the slow reference."""

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st

from vrptw import Plan

from ..support import random_days
from ..support import reference_rules as ref
from ..support.probes import (
    assert_sound,
    insertions_into,
    model_of,
    probe_of,
    random_plan,
    requests_of,
)
from ..support.reference import TRAVEL_KINDS

seeds = st.integers(0, 2**32)


def days(*extras):
    """None of these rules makes the length of a day matter, which would call for the walk."""
    choices = st.sampled_from([{"breaks"}, {"windows"}, {"breaks", "windows"}])
    rules = st.builds(set.union, choices, st.sets(st.sampled_from(extras)))
    return st.builds(
        random_days.random_day, seeds, st.integers(4, 9), st.sampled_from(TRAVEL_KINDS), rules
    )


@given(days("kinds", "shifts", "setup", "pairs", "reloads", "depots"), seeds)
def test_the_timetables_stay_true_through_changes_that_are_made_or_undone(instance, seed):
    model, rng = model_of(instance), np.random.default_rng(seed)
    assume(model.ruled is not None)
    probe = probe_of(model, seed, model.tour_of(*random_plan(instance, rng)))
    for customer in range(1, instance.num_customers + 1):
        probe.ruin(customer)
        probe.swap_tails()
        probe.recreate(2.0)
        assert_sound(model, probe)
        probe.rollback()
        probe.make_move(rng.integers(6), customer, customer % instance.num_customers + 1, 1.5)
        assert_sound(model, probe)


@given(days("kinds", "shifts", "setup", "pairs", "depots"), seeds)
def test_each_request_in_turn_is_offered_exactly_its_feasible_places(instance, seed):
    plan, rng = Plan(instance, seed=seed), np.random.default_rng(seed)
    for request in requests_of(instance):
        routes, kinds = plan.solution.routes, plan.solution.kinds
        places = plan.insertions(request[0])
        assert {place[:2] for place in places} == {
            (index, position)
            for index, (route, kind) in enumerate(zip(routes, kinds, strict=True))
            for position, trial in insertions_into(route, request)
            if ref.route_is_feasible(instance, trial, kind)
        }
        if places:
            assert plan.insert(request[0], *places[rng.integers(len(places))][:2])
        else:
            plan.open_route(request[0], kind=int(rng.integers(len(ref.fleet_of(instance)))))
