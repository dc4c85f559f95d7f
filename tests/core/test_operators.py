"""The core's operators against full recomputation."""

import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

from ..support import reference as ref
from ..support.probes import plain_probe

seeds = st.integers(0, 2**32)
# Without missing roads, whose infinite time warp the core replaces by a large one.
finite = ref.instances(3, 12, ("plane", "rounded", "matrix", "globe"))


@given(finite, seeds)
def test_each_move_changes_penalty_and_distance_as_foreseen(instance, seed):
    rng = np.random.default_rng(seed)
    _, probe, routes = plain_probe(instance, ref.random_routes(instance, rng), seed)
    for _ in range(25):
        before = routes()
        customer, neighbour = rng.choice(ref.everyone(instance), 2, replace=False)
        foreseen = probe.make_move(rng.integers(6), customer, neighbour, 1.5)
        after = routes()
        assert ref.served(after) == ref.everyone(instance)
        assert len(after) == len(before)
        assert probe.distance == approx(ref.length(instance, after))
        change = (
            ref.penalty(instance, after, 1.5) - ref.penalty(instance, before, 1.5),
            ref.length(instance, after) - ref.length(instance, before),
        )
        assert change == approx(foreseen or (0, 0), abs=1e-6)


@given(ref.instances(3, 12, ("plane", "matrix")), seeds)
def test_the_least_penalised_insertion_is_the_least_of_all(instance, seed):
    routes = ref.feasible_routes(instance, np.random.default_rng(seed), without=[1])
    assume(routes)
    _, probe, current = plain_probe(instance, routes, seed)
    probe.insert_least_penalised(1, 0.7)
    trials = ([*route[:i], 1, *route[i:]] for route in routes for i in range(len(route) + 1))
    least = min(ref.penalty(instance, [trial], 0.7) for trial in trials)
    assert ref.penalty(instance, current(), 0.7) == approx(least, abs=1e-6)


@given(ref.instances(3, 14), seeds)
def test_perturbation_and_descent_keep_the_plan_feasible(instance, seed):
    start = ref.feasible_routes(instance, np.random.default_rng(seed))
    _, probe, routes = plain_probe(instance, start, seed)
    probe.perturb(1)
    perturbed = routes()
    probe.descend()
    for plan in (perturbed, routes()):
        assert ref.feasible(instance, *plan)
        assert (ref.served(plan), len(plan)) == (ref.served(start), len(start))
    assert ref.length(instance, routes()) <= ref.length(instance, perturbed) + 1e-9


@given(finite, seeds)
def test_ruin_tail_swap_and_recreation_keep_each_customer_once(instance, seed):
    start = ref.random_routes(instance, np.random.default_rng(seed))
    _, probe, routes = plain_probe(instance, start, seed)
    for step in (lambda: probe.ruin(1), probe.swap_tails):
        step()
        assert ref.served([*routes(), probe.removed]) == ref.everyone(instance)
        assert probe.distance == approx(ref.length(instance, routes()), abs=1e-6)
    probe.recreate(2.0)
    assert ref.served(routes()) == ref.everyone(instance)
    assert probe.distance == approx(ref.length(instance, routes()))
    probe.rollback()
    assert sorted(routes()) == sorted(start)
    assert probe.distance == approx(ref.length(instance, start))


@given(finite, seeds, st.booleans())
def test_each_child_has_each_customer_once_and_its_parents_fleet(instance, seed, block):
    rng = np.random.default_rng(seed)
    parent = ref.random_routes(instance, rng)
    mate = ref.random_routes(instance, rng, len(parent))
    model, probe, routes = plain_probe(instance, parent, seed)
    children = probe.children(model.tour_of(mate), block)
    assert bool(children) == (sorted(parent) != sorted(mate))
    for tour, distance in children:
        child = model.routes_of(tour)
        assert (ref.served(child), len(child)) == (ref.everyone(instance), len(parent))
        assert distance == approx(ref.length(instance, child))
    assert sorted(routes()) == sorted(parent)


def test_the_child_of_a_single_cycle_is_the_mate():
    instance = ref.random_instance(0, 6, "plane")
    mate = [[1, 5, 6], [4, 2, 3]]
    model, probe, _ = plain_probe(instance, [[1, 2, 3], [4, 5, 6]], 0)
    [(tour, _)] = probe.children(model.tour_of(mate), False)
    assert sorted(model.routes_of(tour)) == mate


@given(ref.instances(2, 60, ("plane", "matrix")))
def test_neighbours_are_the_nearest_by_travel_waiting_and_lateness(instance):
    instance = instance.replace(time_windows=np.minimum(instance.time_windows, 1000))

    def one_way(a, b):
        travel = ref.leg(instance, a, b)[1]
        gap = travel + instance.service_time[a]
        (ready_a, due_a), (ready_b, due_b) = instance.time_windows[[a, b]]
        return travel + 0.2 * max(0, ready_b - due_a - gap) + max(0, ready_a + gap - due_b)

    remoteness = {b: min(one_way(1, b), one_way(b, 1)) for b in ref.everyone(instance)[1:]}
    found = ref.model_of(instance, 8).problem.neighbours(1)
    assert len(set(found)) == len(found)
    assert [remoteness[b] for b in found] == approx(sorted(remoteness.values())[:8], abs=1e-3)
