"""Random plans in the core, and their comparison with the slow reference."""

import numpy as np
from pytest import approx

from vrptw._core.probe import PRICE_OF_LATENESS, Probe
from vrptw._search.model import Model

from . import reference as plain
from . import reference_rules as ref


def model_of(instance):
    nodes = np.array([0, *ref.customers_of(instance)])
    model = Model(instance, nodes, plain.set_up_for(instance), keeps_kinds=True)
    list(model.prepare())
    return model


def probe_of(model, seed, tour):
    return Probe(model.problem, seed, plain.strategy_of(model), tour)


def requests_of(instance):
    """Each customer on its own, and each pair."""
    paired = {node for pair in instance.pairs for node in pair}
    return [*instance.pairs, *((n,) for n in ref.customers_of(instance) if n not in paired)]


def random_plan(instance, rng):
    """Feasible or not, within the counts, and with pairs whole."""
    fleet = ref.fleet_of(instance)
    vehicles = [k for k, v in enumerate(fleet) for _ in range(3 if v.count is None else v.count)]
    kinds = rng.permutation(vehicles)[: rng.integers(1, 5)].tolist()
    routes = [[] for _ in kinds]
    for request in requests_of(instance):
        routes[rng.integers(len(routes))] += request
    for route, kind in zip(routes, kinds, strict=True):
        route.sort(key=lambda node: instance.time_windows[node, 1] + rng.normal(0, 10))
        for pickup, delivery in instance.pairs:
            if pickup in route:
                first, second = sorted([route.index(pickup), route.index(delivery)])
                route[first], route[second] = pickup, delivery
        if fleet[kind].reloads != 0 and len(route) > 1 and rng.random() < 0.6:
            route.insert(rng.integers(1, len(route)), int(rng.choice(ref.bases_of(fleet[kind]))))
    return routes, kinds


def assert_sound(model, probe):
    """The running sums equal a fresh plan's, and the reference agrees with each verdict."""
    tour, instance = probe.plan.tour(), model.instance
    plan = model.solution_of(tour)
    assert np.ravel(probe.verdicts) == approx(np.ravel(probe_of(model, 0, tour).verdicts), abs=1e-6)
    assert not {v.kind for v in plan.violations} & {"broken_pair", "repeated", "too_many_vehicles"}
    for route, kind, (excess, warp, cost) in zip(
        plan.routes, plan.kinds, probe.verdicts, strict=True
    ):
        is_feasible = ref.route_is_feasible(instance, route, kind)
        assert (excess == warp == 0) == is_feasible
        if is_feasible:
            late = PRICE_OF_LATENESS * ref.route_lateness(instance, route, kind)
            assert cost == approx(ref.route_cost(instance, route, kind) + late, abs=1e-6)
    return plan


def plain_probe(instance, routes, seed):
    model = plain.model_of(instance)
    probe = probe_of(model, seed, model.tour_of(routes))
    return model, probe, lambda: model.routes_of(probe.plan.tour())


def insertions_into(route, request):
    """The position of the request's first stop, and the route with it."""
    for i in range(len(route) + 1):
        if len(request) == 1:
            yield i, [*route[:i], *request, *route[i:]]
        for j in range(i, len(route) + 1) if len(request) == 2 else ():
            yield i, [*route[:i], request[0], *route[i:j], request[1], *route[j:]]
