"""Slow and obvious versions of what the core does, and small random instances to try them on."""

import math
from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations

import numpy as np
from hypothesis import strategies as st

from vrptw import Instance
from vrptw._search.model import Model
from vrptw._search.options import TeamOptions
from vrptw._search.strategy import Strategy

TRAVEL_KINDS = ("plane", "rounded", "matrix", "gaps", "globe")


def random_instance(seed, customers, kind):
    """Matrices are asymmetric and non-metric, and their distances differ from their durations."""
    rng, size = np.random.default_rng(seed), customers + 1
    ready = rng.integers(0, 120, size)
    windows = np.column_stack([ready, ready + rng.integers(0, rng.choice([30, 100, 300]), size)])
    windows = np.vstack([[0, rng.choice([220, 400, np.inf])], windows[1:]])
    if seed % 7 == 6:  # the core then keeps no times
        windows = np.tile([0, np.inf], (size, 1))
    if kind in ("plane", "rounded"):
        rounding = "nearest" if kind == "rounded" else "exact"
        travel = {"coords": rng.integers(0, 30, (size, 2)), "rounding": rounding}
    elif kind == "globe":
        travel = {"latlon": 50 + rng.random((size, 2)) / 5, "speed": 40}
    else:
        travel = {
            name: rng.integers(0, 60, (size, size)) * 1.0 for name in ("distance", "duration")
        }
        if kind == "gaps":
            for matrix in travel.values():
                matrix[rng.random((size, size)) < 0.1] = np.inf
    return Instance(
        demand=[0, *rng.integers(0, 10, customers)],
        capacity=int(rng.choice([12, 25, 100])),
        time_windows=windows,
        service_time=rng.integers(0, 8, size),
        **travel,
    )


def instances(least, most, kinds=TRAVEL_KINDS):
    return st.builds(
        random_instance, st.integers(0, 2**32), st.integers(least, most), st.sampled_from(kinds)
    )


def leg(instance, a, b):
    """Distance and duration."""
    if instance.latlon is not None:
        (lat_a, lon_a), (lat_b, lon_b) = np.radians(instance.latlon[[a, b]])
        haversine = math.sin((lat_a - lat_b) / 2) ** 2
        haversine += math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_a - lon_b) / 2) ** 2
        km = 2 * 6371.0088 * math.asin(math.sqrt(haversine))
        return km, km / instance.speed * 60
    if instance.distance is not None:
        distance = instance.distance[a, b]
        duration = distance if instance.duration is None else instance.duration[a, b]
        return distance, math.inf if distance == math.inf else duration
    length = math.dist(instance.coords[a], instance.coords[b])
    length = math.floor(length + 0.5) if instance.rounding == "nearest" else length
    return length, length


def length(instance, routes):
    return sum(leg(instance, a, b)[0] for route in routes for a, b in pairwise([0, *route, 0]))


def time_warp(instance, route):
    clock, warp = instance.time_windows[0, 0], 0.0
    for a, b in pairwise([0, *route, 0]):
        ready, due = instance.time_windows[b]
        clock = max(clock + instance.service_time[a] + leg(instance, a, b)[1], ready)
        if clock == math.inf:
            return math.inf
        warp, clock = warp + max(0.0, clock - due), min(clock, due)
    return warp


def excess(instance, route):
    return max(0.0, sum(instance.demand[node] for node in route) - instance.capacity)


def penalty(instance, routes, alpha):
    return sum(excess(instance, route) + alpha * time_warp(instance, route) for route in routes)


def feasible(instance, *routes):
    return penalty(instance, routes, 1) < 1e-9


def everyone(instance):
    return list(range(1, instance.num_customers + 1))


def served(routes):
    return sorted(node for route in routes for node in route)


def random_routes(instance, rng, count=None, customers=None):
    order = rng.permutation(everyone(instance) if customers is None else customers)
    count = count or rng.integers(1, min(4, len(order)) + 1)
    cuts = np.sort(rng.choice(np.arange(1, len(order)), count - 1, replace=False))
    return [part.tolist() for part in np.split(order, cuts)]


def feasible_routes(instance, rng, without=()):
    """Built by random insertion. Whoever fits nowhere is left out."""
    routes = []
    for customer in rng.permutation(everyone(instance)).tolist():
        if customer in without:
            continue
        places = [
            (index, [*route[:position], customer, *route[position:]])
            for index, route in enumerate(routes)
            for position in range(len(route) + 1)
        ]
        if places := [place for place in places if feasible(instance, place[1])]:
            index, routes[index] = places[rng.integers(len(places))]
        elif feasible(instance, [customer]):
            routes.append([customer])
    return routes


def optimum(instance, max_vehicles=None):
    """The least (unserved, vehicles, distance), by trying every route."""
    shortest = {}
    for size in range(1, instance.num_customers + 1):
        for route in permutations(everyone(instance), size):
            if excess(instance, route) == 0 and feasible(instance, route):
                key = frozenset(route)
                shortest[key] = min(shortest.get(key, math.inf), length(instance, [route]))

    @cache
    def best(left, vehicles):
        if not left or not vehicles:
            return len(left), 0, 0.0
        first = min(left)
        unserved, *rest = best(left - {first}, vehicles)
        options = [(unserved + 1, *rest)]
        for group, distance in shortest.items():
            if first in group and group <= left:
                unserved, routes, rest_distance = best(left - group, vehicles - 1)
                options.append((unserved, routes + 1, rest_distance + distance))
        return min(options)

    return best(frozenset(everyone(instance)), max_vehicles or instance.num_customers)


def score(solution):
    return len(solution.unserved), solution.num_routes, solution.distance


def model_of(instance, neighbours=20):
    model = Model(instance, np.arange(len(instance.demand)), set_up_for(instance, neighbours))
    list(model.prepare())
    return model


def set_up_for(instance, neighbours=20):
    return replace(Strategy.for_set_up(instance, instance.num_customers), list_length=neighbours)


def strategy_of(model, scheme="eager"):
    return model.strategy.for_stage(model, TeamOptions.checked(1, scheme, 0, None))
