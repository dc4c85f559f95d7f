# How late a trial must be, judged in O(1) from a few of its stops.
#
# A stop's window here runs from its first opening to its last closing, and nobody takes a break
# or spends a setup. On a plain problem the answers are therefore exact. Under other rules they are
# lower bounds, which may reject a trial but never accept one. Estimates that may be too high are in
# `guesses`.

from .legs cimport driving_time
from .plain.schedule cimport Visit
from .problem cimport Kind, Network, positive_part


cdef inline bint is_late_at(const Network* net, int stop, double arrival) noexcept nogil:
    return arrival > net.sites[stop].due


cdef inline double warp_at(const Network* net, int stop, double arrival) noexcept nogil:
    return positive_part(arrival - net.sites[stop].due)


cdef inline double departure_from(const Network* net, int stop, double arrival) noexcept nogil:
    return max(arrival, net.sites[stop].ready) + net.sites[stop].service


cdef inline double earliest_departure(const Network* net, int stop) noexcept nogil:
    """In any route."""
    return net.sites[stop].ready + net.sites[stop].service


cdef inline bint keeps_tail_on_time(const Visit* visits, int tail, double arrival) noexcept nogil:
    """Whether a vehicle that arrives then adds no warp to the stops from `tail` on."""
    return arrival <= visits[tail].latest_start


cdef inline double warp_in_tail(const Visit* visits, int tail, double arrival) noexcept nogil:
    return positive_part(arrival - visits[tail].latest_start)


cdef inline double least_time_between(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    """From one stop to the next. Where travel is not metric, a reload may be a shortcut."""
    cdef double back, least = driving_time(net, kind, origin, target)
    cdef int base
    if net.metric or not kind.reloads:
        return least
    for base in range(kind.base, kind.base + kind.base_count):
        back = driving_time(net, kind, origin, base) + net.sites[base].service
        least = min(least, back + driving_time(net, kind, base, target))
    return least


cdef inline double forced_warp(
    const Network* net, int origin, int target, double driving
) noexcept nogil:
    """Of any route in which the two follow each other."""
    return warp_at(net, target, earliest_departure(net, origin) + driving)


cdef inline double least_warp_via(
    const Network* net, const Visit* visits, int head, int stop, double there, double onward
) noexcept nogil:
    """Of the head's route with this stop after the head, given the times of its two new legs."""
    cdef double arrival = visits[head].departure + there
    return max(
        warp_at(net, stop, arrival),
        warp_in_tail(visits, visits[head].next, departure_from(net, stop, arrival) + onward),
    )
