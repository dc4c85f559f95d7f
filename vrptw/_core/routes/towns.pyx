"""Groups of customers between which no vehicle can go in time, so that each needs its own."""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

import numpy as np

from .legs cimport driving_time
from .problem cimport Kind, Network, Problem

# A connected day takes a few for each customer, and one that falls apart takes nearly all pairs.
cdef int64_t MOST_PAIRS = 60_000_000
# Far above the tolerance of the check, since a lower bound rests on this.
cdef double MARGIN = 1 + 1e-6


cdef enum:
    MOST_PROFILES = 8

ctypedef const Kind* KindPointer


cdef struct Reach:
    KindPointer* kinds           # the quickest on each matrix of durations
    int count
    double longest_leg


cdef bint find_reach(const Network* net, Reach* reach) noexcept nogil:
    """False if the legs between customers do not tell which can share a route."""
    cdef const Kind* kind
    cdef int index, i
    reach.longest_leg = INFINITY if net.plain else 0
    for index in range(max(1, net.kind_count)):
        kind, i = &net.kinds[index], 0
        if kind.reloads and not net.metric:
            return False
        while i < reach.count and reach.kinds[i].durations != kind.durations:
            i += 1
        if i == MOST_PROFILES:
            return False
        if i == reach.count or kind.pace < reach.kinds[i].pace:
            reach.kinds[i], reach.count = kind, max(reach.count, i + 1)
        reach.longest_leg = max(reach.longest_leg, min(kind.max_duration, kind.max_driving))
    return True


cdef inline bint may_follow(const Network* net, const Reach* reach, int a, int b) noexcept nogil:
    cdef double leg
    cdef int i
    for i in range(reach.count):
        leg = driving_time(net, reach.kinds[i], a, b)
        if leg <= MARGIN * reach.longest_leg and (
            net.sites[a].ready + net.sites[a].service + leg <= MARGIN * net.sites[b].due
        ):
            return True
    return False


cdef bint label(const Network* net, int* towns, int* queue) noexcept nogil:
    """`queue` holds the customers that have a town, and then the others."""
    cdef KindPointer[MOST_PROFILES] kinds
    cdef Reach reach
    reach.kinds, reach.count = &kinds[0], 0
    cdef int64_t pairs = 0
    cdef int i, head, here, other, found = 0, town = -1, count = net.size - 1
    if not find_reach(net, &reach):
        return False
    for head in range(count):
        if head == found:
            town, found = town + 1, found + 1
            towns[queue[head]] = town
        here, pairs = queue[head], pairs + count - found
        if pairs > MOST_PAIRS:
            return False
        for i in range(found, count):
            other = queue[i]
            if may_follow(net, &reach, here, other) or may_follow(net, &reach, other, here):
                queue[i], queue[found], towns[other] = queue[found], other, town
                found += 1
    return True


def towns_of(Problem problem):
    """By node, the number of its town. Where that is too hard to tell, all have 0."""
    towns, queue = np.zeros(problem.size, np.intc), np.arange(1, problem.size + 1, dtype=np.intc)
    cdef int[::1] own_towns = towns, own_queue = queue
    cdef bint is_known
    with nogil:
        is_known = label(&problem.net, &own_towns[0], &own_queue[0])
    return towns * is_known
