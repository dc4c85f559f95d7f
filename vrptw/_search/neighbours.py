"""Who is near whom: the neighbour lists, and an order that keeps neighbours together."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from .._core.routes.neighbour_lists import NeighbourLists
from .._core.routes.problem import Problem
from .._model import travel
from .._model.travel import Floats, Integers
from ..instance import Instance

_PAIRS_A_CHUNK, _LEAST_CHUNK_ON_CURVE = 4_000_000, 1_000
_CURVE_BITS = 16
_POLES, _SMALLEST_GROUP, _LARGEST_SHARE = 5, 12, 0.95


def rank_neighbours(problem: Problem, points: Floats | None) -> Iterator[None]:
    """Fill the problem's lists, pausing every few milliseconds so that a run can stop.

    With `points`, only customers that lie near each other along a curve are compared.
    """
    rows, curve = max(1, _PAIRS_A_CHUNK // problem.size), None
    if points is not None:
        rows, curve = max(rows, _LEAST_CHUNK_ON_CURVE), along_curve(points[1:]).astype(np.intc) + 1
    lists = NeighbourLists(problem, curve)
    for first in range(1, problem.size, rows):
        lists.rank(first, min(first + rows, problem.size))
        yield


def in_order_of_place(instance: Instance, customers: Integers) -> Integers:
    if travel.has_matrices(instance):
        return _by_nearness(instance, customers)
    return np.asarray(customers[along_curve(instance._points[customers])])


def _by_nearness(instance: Instance, nodes: Integers) -> Integers:
    """The nodes in an order that keeps neighbours together, from their travel alone.

    Each group is split among a few of its nodes that lie far apart, and those are then chained.
    """
    if len(nodes) <= _SMALLEST_GROUP:
        return nodes
    rows = [_ways_from(instance, nodes[0], nodes)]
    nearest, poles = rows[0], []
    for _ in range(_POLES):
        poles.append(int(nearest.argmax()))
        rows.append(_ways_from(instance, nodes[poles[-1]], nodes))
        nearest = rows[-1] if len(poles) == 1 else np.minimum(nearest, rows[-1])
    ways, chain = np.array(rows[1:]), [0]
    while len(chain) < _POLES:
        chain.append(min({*range(_POLES)} - {*chain}, key=lambda n: ways[chain[-1], poles[n]]))
    pole_of = ways.argmin(axis=0)
    groups = [nodes[pole_of == pole] for pole in chain]
    if max(map(len, groups)) > _LARGEST_SHARE * len(nodes):  # outliers, or many at one spot
        groups = np.array_split(np.concatenate(groups), 2)
    return np.concatenate([_by_nearness(instance, group) for group in groups])


def _ways_from(instance: Instance, node: int, nodes: Integers) -> Floats:
    ways = travel.legs(instance, node, nodes)[1]
    ways[nodes == node] = 0
    return ways


def along_curve(points: Floats) -> Integers:
    """The rows in the order of a Hilbert curve, so that neighbours lie together in memory."""
    # Of points on a sphere, the two widest axes stand in for a map.
    plane = points[:, np.sort(np.argsort(np.ptp(points, axis=0), kind="stable")[1:])]
    plane = plane - plane.min(axis=0)
    x, y = (plane / (plane.max() or 1.0) * (2**_CURVE_BITS - 1)).astype(np.int64).T
    index = np.zeros(len(points), np.int64)
    for bit in reversed(range(_CURVE_BITS)):
        is_right, is_up = x >> bit & 1, y >> bit & 1
        index = 4 * index + (3 * is_right ^ is_up)
        mirror = -(is_right & (1 - is_up))
        x, y = np.where(is_up, x, y ^ mirror), np.where(is_up, y, x ^ mirror)
    return np.argsort(index, kind="stable")
