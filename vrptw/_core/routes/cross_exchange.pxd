# Moves of whole strings of stops, either way round: 2-opt, or-opt, cross exchange and the
# swap of a tail for a head are all an exchange of two strings.

from .plain.schedule cimport Visit
from .plan cimport Plan
from .problem cimport distance
from .ruled.segments cimport Draft, Verdict


cdef struct String:              # the customers between two nodes of a route; there may be none
    int head, tail
    bint turns                   # whether they go to their new place in reverse


cdef struct CrossExchange:       # each takes the other's place; a string named twice stays put
    String one, other


cdef Verdict judge_draft(Plan plan, const Draft* draft) noexcept nogil
cdef bint draft_exchange(Plan plan, CrossExchange cross) noexcept nogil
cdef void adopt_exchange(Plan plan, CrossExchange cross) noexcept nogil
cdef bint try_exchange(Plan plan, CrossExchange cross, double bound) noexcept nogil


cdef inline bint is_empty(Plan plan, String string) noexcept nogil:
    return plan.visits[string.head].next == string.tail


cdef inline double load_of(Plan plan, String string) noexcept nogil:
    """Of a plain problem."""
    return plan.visits[plan.visits[string.tail].previous].load - plan.visits[string.head].load


cdef inline double legs_added(Plan plan, String place, String guest) noexcept nogil:
    """The length of the legs that tie the guest in, less that of those that were there."""
    cdef const Visit* visits = plan.visits
    cdef int first = visits[guest.head].next, last = visits[guest.tail].previous
    cdef double old = visits[place.head].leg.distance
    if not is_empty(plan, place):
        old += visits[visits[place.tail].previous].leg.distance
    if is_empty(plan, guest):
        return distance(&plan.net, place.head, place.tail) - old
    if guest.turns:
        first, last = last, first
    return distance(&plan.net, place.head, first) + distance(&plan.net, last, place.tail) - old


cdef inline double length_change(Plan plan, CrossExchange cross) noexcept nogil:
    """A first guess in O(1), which takes a string to be as long either way round."""
    if cross.one.head == cross.other.head:
        return legs_added(plan, cross.one, cross.one)
    return legs_added(plan, cross.one, cross.other) + legs_added(plan, cross.other, cross.one)


cdef inline bint has_room_for(Plan plan, CrossExchange cross) noexcept nogil:
    """False only where that is certain."""
    cdef int one = plan.visits[cross.one.head].route, other = plan.visits[cross.other.head].route
    if one == other or not plan.net.plain:
        return True
    cdef double shifted = load_of(plan, cross.one) - load_of(plan, cross.other)
    return (
        max(plan.routes[one].load - shifted, plan.routes[other].load + shifted) <= plan.net.capacity
    )
