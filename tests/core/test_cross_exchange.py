"""Trades of whole strands against slices of lists."""

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from vrptw import Instance

from ..support import random_days
from ..support import reference as ref
from ..support.probes import assert_sound, model_of, plain_probe, probe_of, random_plan

seeds = st.integers(0, 2**32)


def random_strands(routes, rng):
    """Two that are apart, or one twice."""
    first, second = rng.integers(len(routes), size=2).tolist()
    turns = (rng.random(2) < 0.5).tolist()
    if first != second:
        cuts = [sorted(rng.integers(len(routes[i]) + 1, size=2).tolist()) for i in (first, second)]
        return (first, *cuts[0], turns[0]), (second, *cuts[1], turns[1])
    a, b, c, d = sorted(rng.integers(len(routes[first]) + 1, size=4).tolist())
    if b == c:
        return (first, a, d, True), (first, a, d, True)
    return ((first, a, b, turns[0]), (first, c, d, turns[1]))[:: rng.choice([1, -1])]


def traded(routes, one, other):
    def stops(index, first, stop, turns):
        return routes[index][first:stop][:: -1 if turns else 1]

    result = [list(route) for route in routes]
    for (index, first, stop, _), guest in sorted({(one, other), (other, one)}, reverse=True):
        result[index][first:stop] = stops(*guest)
    return [route for route in result if route]


@given(ref.instances(4, 14), seeds)
def test_a_trade_is_made_exactly_if_it_is_feasible(instance, seed):
    rng = np.random.default_rng(seed)
    _, probe, routes = plain_probe(instance, ref.feasible_routes(instance, rng), seed)
    assume(routes())
    for _ in range(30):
        before = routes()
        strands = random_strands(before, rng)
        wanted = traded(before, *strands)
        foreseen, is_made = probe.exchange(*strands)
        assert is_made == ref.feasible(instance, *wanted)
        assert sorted(routes()) == sorted(wanted if is_made else before)
        assert probe.distance == approx(ref.length(instance, routes()))
        if is_made and instance.distance is None:
            assert foreseen == approx(probe.distance - ref.length(instance, before), abs=1e-6)


@given(random_days.days(3, 9), seeds)
def test_a_trade_on_a_real_day_breaks_no_rule(instance, seed):
    model, rng = model_of(instance), np.random.default_rng(seed)
    assume(model.ruled is not None)
    probe = probe_of(model, seed, model.tour_of(*random_plan(instance, rng)))
    for _ in range(20):
        before, faults = probe.plan.tour(), np.sum(probe.verdicts, axis=0)[:2]
        routes = [[n for n in r if n >= instance.depots] for r in model.routes_of(before)]
        _, is_made = probe.exchange(*random_strands(routes, rng))
        assert not assert_sound(model, probe).unserved
        assert (np.sum(probe.verdicts, axis=0)[:2] <= faults + 1e-9).all()
        assert is_made or probe.plan.tour().tolist() == before.tolist()


def test_the_descent_untwists_a_long_route():
    angles = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    circle = 100 * np.column_stack([np.cos(angles), np.sin(angles)])
    instance = Instance(coords=circle, demand=[0] + [1] * 39, capacity=39)
    twisted = [*range(1, 10), *range(29, 9, -1), *range(30, 40)]
    _, probe, routes = plain_probe(instance, [twisted], 0)
    probe.descend(9)
    assert routes()[0] in (list(range(1, 40)), list(range(39, 0, -1)))
