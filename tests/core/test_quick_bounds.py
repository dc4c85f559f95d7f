"""No quick bound exceeds the exact verdict. One that did would hide good moves without a trace."""

import numpy as np
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from pytest import approx

from ..support import random_days
from ..support import reference as plain
from ..support import reference_rules as ref
from ..support.probes import insertions_into, model_of, probe_of, random_plan, requests_of

seeds = st.integers(0, 2**32)
often = settings(max_examples=4 * settings.default.max_examples)
RELOCATIONS_AND_EXCHANGES = 6  # the next move changes a vehicle, which is filtered by a guess


@often
@given(st.one_of(random_days.days(3, 8), plain.instances(3, 8)), seeds, st.sampled_from([0.1, 10]))
def test_no_move_is_cut_short_below_its_exact_penalty(instance, seed, alpha):
    model = model_of(instance)
    probe = probe_of(
        model, seed, model.tour_of(*random_plan(instance, np.random.default_rng(seed)))
    )
    customers = range(1, instance.num_customers + 1)
    for which in range(RELOCATIONS_AND_EXCHANGES):
        for move in ((which, a, b, alpha) for a in customers for b in customers if a != b):
            if (exact := probe.penalty_change(*move, np.inf)) is not None:
                assert probe.penalty_change(*move, exact + 1e-4) == approx(exact, abs=1e-5), move


def with_one_more_reload(route, request, vehicle):
    """The route itself, and each way to reload beside the request's first stop."""
    yield route
    if len(request) == 1 and vehicle.reloads != 0:
        spare = vehicle.reloads is None or route.count(vehicle.start) < vehicle.reloads
        for at in (route.index(request[0]), route.index(request[0]) + 1) if spare else ():
            if 0 < at < len(route) and vehicle.start not in route[at - 1 : at + 1]:
                yield [*route[:at], vehicle.start, *route[at:]]


@often
@given(random_days.days(3, 8), seeds, st.sampled_from([0.1, 10]))
def test_the_scan_for_a_place_passes_over_none_that_is_cheaper(instance, seed, price):
    model, rng = model_of(instance), np.random.default_rng(seed)
    assume(model.ruled is not None)
    # A shortcut may pay for lateness that is this cheap, and the scan says that it guesses there.
    price = price if model.problem.is_metric else 1000
    request = requests_of(instance)[0]
    routes, kinds = random_plan(instance, rng)
    route, kind = [node for node in routes[0] if node not in request], kinds[0]
    tour = model.tour_of([route], [kind])
    assume(len(tour))
    route, vehicle = model.routes_of(tour)[0], ref.fleet_of(instance)[kind]

    # That a late route stays as late is a guess too, where its timetable has choices.
    has_choices = vehicle.reloads != 0 or vehicle.breaks or instance.other_windows
    assume(not has_choices or probe_of(model, 0, tour).verdicts[0][1] == 0)

    def price_of(stops):
        ((excess, warp, cost),) = probe_of(model, 0, model.tour_of([stops], [kind])).verdicts
        return cost + price * (excess + warp)

    least = min(
        price_of(stops)
        for _, trial in insertions_into(route, request)
        for stops in with_one_more_reload(trial, request, vehicle)
    )
    found = probe_of(model, seed, tour).least_rise(request[0] - instance.depots + 1, 0, price)
    assert found <= least - price_of(route) + 1e-5 * (1 + price)
