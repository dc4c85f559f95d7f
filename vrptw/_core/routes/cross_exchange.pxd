# Moves of whole strings of stops, either way round: 2-opt, or-opt, cross exchange and the
# swap of a tail for a head are all a trade of two strands.

from .plain.schedule cimport Visit
from .plan cimport Plan
from .problem cimport distance
from .ruled.segments cimport Draft, Verdict


cdef struct Strand:              # the customers between two nodes of a route; there may be none
    int head, tail
    bint turns                   # whether they go to their new place in reverse


cdef struct Trade:               # each takes the other's place; one strand twice stays in its own
    Strand one, other


cdef Verdict judge_draft(Plan plan, const Draft* draft) noexcept nogil
cdef bint draft_trade(Plan plan, Trade trade) noexcept nogil
cdef void adopt_trade(Plan plan, Trade trade) noexcept nogil
cdef bint try_trade(Plan plan, Trade trade, double bound) noexcept nogil


cdef inline bint is_empty(Plan plan, Strand strand) noexcept nogil:
    return plan.visits[strand.head].next == strand.tail


cdef inline double load_of(Plan plan, Strand strand) noexcept nogil:
    """Of a plain problem."""
    return plan.visits[plan.visits[strand.tail].previous].load - plan.visits[strand.head].load


cdef inline double legs_added(Plan plan, Strand place, Strand guest) noexcept nogil:
    """The length of the legs that tie the guest in, less that of those that were there."""
    cdef const Visit* visits = plan.visits
    cdef int first = visits[guest.head].next, last = visits[guest.tail].previous
    cdef double old = visits[place.head].leg_distance
    if not is_empty(plan, place):
        old += visits[visits[place.tail].previous].leg_distance
    if is_empty(plan, guest):
        return distance(&plan.net, place.head, place.tail) - old
    if guest.turns:
        first, last = last, first
    return distance(&plan.net, place.head, first) + distance(&plan.net, last, place.tail) - old


cdef inline double length_change(Plan plan, Trade trade) noexcept nogil:
    """A first guess in O(1), which takes a strand to be as long either way round."""
    if trade.one.head == trade.other.head:
        return legs_added(plan, trade.one, trade.one)
    return legs_added(plan, trade.one, trade.other) + legs_added(plan, trade.other, trade.one)


cdef inline bint has_room_for(Plan plan, Trade trade) noexcept nogil:
    """False only where that is certain."""
    cdef int one = plan.visits[trade.one.head].route, other = plan.visits[trade.other.head].route
    if one == other or not plan.net.plain:
        return True
    cdef double shifted = load_of(plan, trade.one) - load_of(plan, trade.other)
    return (
        max(plan.routes[one].load - shifted, plan.routes[other].load + shifted) <= plan.net.capacity
    )
