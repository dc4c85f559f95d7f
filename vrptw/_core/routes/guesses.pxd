# Estimates by which operators order their trials. Each may be too high or too low. That can cost
# time or quality, but never feasibility, because the exact verdict follows.

from libc.math cimport INFINITY

from .bounds cimport earliest_departure, forced_warp, warp_at, warp_in_tail
from .plain.schedule cimport Visit
from .plan cimport Plan
from .problem cimport Network, Site, distance, duration, positive_part


cdef inline double guess_splice(
    Plan plan, int after, int first, int last, double bound
) noexcept nogil:
    """The cost of cutting a sub-tour between `last` and `first`, and putting it after a node.

    That is its added length and, unless that reaches `bound`, the lateness at its two ends.
    """
    cdef const Network* net = &plan.net
    cdef const Visit* visit = &plan.visits[after]
    cdef double cost = (
        distance(net, after, first) + distance(net, last, visit.next)
        - visit.leg.distance - distance(net, last, first)
    )
    if cost >= bound:
        return cost
    cdef double arrival = earliest_departure(net, last) + duration(net, last, visit.next)
    return cost + net.typical_cost / net.typical_duration * (
        warp_at(net, first, visit.departure + duration(net, after, first))
        + warp_in_tail(plan.visits, visit.next, arrival)
    )


cdef inline double guess_wait(const Network* net, int origin, int target) noexcept nogil:
    """That the windows force between two stops, or infinity if they forbid this order."""
    cdef double driving = duration(net, origin, target)
    if forced_warp(net, origin, target, driving) > 0:
        return INFINITY
    cdef const Site* site = &net.sites[origin]
    return positive_part(net.sites[target].ready - site.due - (site.service + driving))


cdef inline bint window_spans(const Network* net, int customer, int stops) noexcept nogil:
    """Whether its window is long enough for more than this many stops."""
    cdef const Site* site = &net.sites[customer]
    return site.due - site.ready > stops * (site.service + net.typical_duration)
