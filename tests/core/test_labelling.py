"""The heaviest route of a sketch, against brute force."""

from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from vrptw._search.proofs import weighing
from vrptw._search.proofs.precedence import find_precedence
from vrptw._search.proofs.sketch import sketch_of
from vrptw._search.proofs.unservable import find_unservable
from vrptw._search.proofs.weighing import Scales

from ..support import random_days
from ..support import reference as plain
from ..support import reference_rules as ref

seeds = st.integers(0, 2**32)
days = random_days.days(2, 6) | plain.instances(2, 6)


def outcome_of(pieces):
    try:
        while True:
            next(pieces)
    except StopIteration as end:
        return end.value


def sketched(instance, seed):
    """The sketch, its nodes, and weights of which some are 0."""
    left_out = [customer.node for customer in find_unservable(instance)]
    customers = np.setdiff1d(ref.customers_of(instance), left_out)
    assume(len(customers))
    precedence = outcome_of(find_precedence(instance, customers))
    assume(len(precedence.nodes))
    weights = np.random.default_rng(seed).integers(-5, 30, len(precedence.nodes)).clip(0)
    return sketch_of(instance._rules, precedence), precedence.nodes, weights.astype(np.intc)


def obeys(sketch, route):
    burdens, first, last, room = sketch.limit
    time, burden = sketch.earliest[route[0]], first[route[0]] + last[route[-1]]
    for a, b in pairwise(route):
        time, burden = max(time + sketch.gaps[a, b], sketch.earliest[b]), burden + burdens[a, b]
        if time > sketch.latest[b]:
            return False
    return burden <= room


def heaviest_in(sketch, weights):
    stops = np.flatnonzero(weights).tolist()
    routes = (route for count in range(len(stops)) for route in permutations(stops, count + 1))
    return max((weights[list(route)].sum() for route in routes if obeys(sketch, route)), default=0)


@given(days, seeds)
def test_no_true_route_is_heavier_than_the_labelling_allows(instance, seed):
    sketch, nodes, weights = sketched(instance, seed)
    weight_of = dict(zip(nodes.tolist(), weights.tolist(), strict=True))
    heaviest = max(
        (
            sum(weight_of.get(node, 0) for node in stops)
            for kind, vehicle in enumerate(ref.fleet_of(instance))
            if vehicle.count != 0
            for stops in ref.feasible_routes(instance, kind)
        ),
        default=0,
    )
    assume(heaviest)
    assert outcome_of(Scales(sketch).reaching(weights, heaviest)) != []


@given(days, seeds, st.booleans())
def test_the_labelling_finds_exactly_the_heaviest_route_of_the_sketch(instance, seed, is_alone):
    sketch, _, weights = sketched(instance, seed)
    assume(heaviest := heaviest_in(sketch, weights))
    scales = Scales(sketch)
    # A pair's order breaks the triangle inequality of the gaps, so the labelling may give up.
    assert outcome_of(scales.reaching(weights, heaviest + 1)) in (
        [],
        *[None] * bool(instance.pairs),
    )
    with pytest.MonkeyPatch.context() as patch:
        if is_alone:  # so that the quick search cannot do the labelling's work
            patch.setattr(scales, "_search", AsItIs(sketch))
        routes = outcome_of(scales.reaching(weights, heaviest))
    assert max(weights[list(route)].sum() for route in routes) == heaviest
    assert all(obeys(sketch, route) for route in routes if route)


class AsItIs:
    work = 0

    def __init__(self, sketch):
        self._sketch = sketch

    def improved(self, weights, walk, trials):
        return tuple(walk) if len({*walk}) == len(walk) and obeys(self._sketch, walk) else ()


@given(days, seeds)
def test_the_quick_search_returns_routes_of_the_sketch(instance, seed):
    sketch, nodes, weights = sketched(instance, seed)
    starts = np.random.default_rng(seed).integers(len(nodes), size=(5, 8)).tolist()
    for route in outcome_of(Scales(sketch).improved(weights, starts, 10)):
        assert len({*route}) == len(route) and (not route or obeys(sketch, route))


def test_a_pass_that_runs_out_of_room_proves_nothing(monkeypatch, medium):
    sketch = sketch_of(medium._rules, outcome_of(find_precedence(medium, np.arange(1, 121))))
    weights = np.arange(1, 121, dtype=np.intc)
    assert outcome_of(Scales(sketch).reaching(weights, 5_000)) == []
    monkeypatch.setattr(weighing, "_MOST_LABELS", 200)
    assert outcome_of(Scales(sketch).reaching(weights, 5_000)) is None
