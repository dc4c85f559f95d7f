"""Judging and making an exchange. The few that pass the O(1) checks are drafted and walked."""

from libc.math cimport INFINITY

from .bounds cimport keeps_tail_on_time
from .legs cimport driving_time
from .penalties cimport cost_rise
from .plain.schedule cimport Clock, clock_at, serve
from .plan cimport marked, route_end, route_start, vehicle_at
from .problem cimport Kind, Network, duration_along, excess_load
from .ruled.segments cimport RELOAD
from .ruled.walk cimport judge


cdef bint may_be_on_time(Plan plan, String place, String guest, bint ends_as_now) noexcept nogil:
    """By the guest's windows and the slack of the tail. A guess where a reload is a shortcut."""
    cdef const Network* net = &plan.net
    cdef const Visit* visits = plan.visits
    cdef const Kind* kind = vehicle_at(plan, place.head)
    cdef Clock clock = clock_at(visits, place.head)
    cdef int node = visits[guest.tail].previous if guest.turns else visits[guest.head].next
    while node != (guest.head if guest.turns else guest.tail):
        serve(net, &clock, node, driving_time(net, kind, clock.node, node))
        plan.work += 1
        if clock.warp > 0:
            return False
        node = visits[node].previous if guest.turns else visits[node].next
    return not ends_as_now or keeps_tail_on_time(
        visits, place.tail, clock.departure + driving_time(net, kind, clock.node, place.tail)
    )


cdef inline void add_string(Plan plan, Draft* draft, String string) noexcept nogil:
    """A reload belongs to the leg that it interrupts, also in a string that turns."""
    cdef const Visit* visits = plan.visits
    cdef int node = visits[string.tail].previous if string.turns else visits[string.head].next
    cdef int mark = 0
    while node != (string.head if string.turns else string.tail):
        draft.stops[draft.count] = node | mark if string.turns else marked(plan, node)
        draft.count += 1
        mark = marked(plan, node) & RELOAD
        node = visits[node].previous if string.turns else visits[node].next


cdef inline Draft* begin_draft(Plan plan, int slot, String place, String guest) noexcept nogil:
    cdef Draft* draft = &plan.drafts[slot]
    cdef int route = plan.visits[place.head].route, start = route_start(plan, route)
    draft.kind, draft.count = plan.kinds[route], 0
    add_string(plan, draft, String(start, plan.visits[place.head].next, False))
    add_string(plan, draft, guest)
    return draft


cdef inline bint end_draft(Plan plan, Draft* draft, String place) noexcept nogil:
    cdef int end = route_end(plan, plan.visits[place.head].route)
    add_string(plan, draft, String(plan.visits[place.tail].previous, end, False))
    if not plan.net.kinds[draft.kind].is_under_way:
        draft.stops[0] &= ~RELOAD
    plan.work += 2 + draft.count // 3
    return not plan.net.has_pairs or keeps_pairs(plan, draft)


cdef bint keeps_pairs(Plan plan, const Draft* draft) noexcept nogil:
    """Whether each is whole and in order. A delivery is `leaving` while its load is on board."""
    cdef int i, node, partner, faults = 0
    for i in range(draft.count):
        node = draft.stops[i] & ~RELOAD
        partner = plan.net.sites[node].partner
        if partner > 0:
            plan.leaving[partner] = True
        elif partner < 0:
            faults += 1 - plan.leaving[node]
            plan.leaving[node] = False
    for i in range(draft.count):
        partner = max(0, plan.net.sites[draft.stops[i] & ~RELOAD].partner)
        faults += plan.leaving[partner] if partner else 0
        plan.leaving[partner] = False
    return faults == 0


cdef bint draft_exchange(Plan plan, CrossExchange cross) noexcept nogil:
    """Fill one draft for each route, unless a quick look finds a fault or a pair would break."""
    cdef const Visit* visits = plan.visits
    cdef String one = cross.one, other = cross.other
    cdef bint is_within = visits[one.head].route == visits[other.head].route
    if is_within and visits[one.head].position > visits[other.head].position:
        one, other = other, one
    if not plan.net.timeless:
        if not may_be_on_time(plan, one, other, not is_within or one.head == other.head):
            return False
        if not is_within and not may_be_on_time(plan, other, one, True):
            return False
    cdef Draft* draft = begin_draft(plan, 0, one, other)
    if not is_within:
        return end_draft(plan, draft, one) and end_draft(
            plan, begin_draft(plan, 1, other, one), other
        )
    if one.head != other.head:
        add_string(plan, draft, String(visits[one.tail].previous, visits[other.head].next, False))
        add_string(plan, draft, one)
    return end_draft(plan, draft, other)


cdef Verdict judge_draft(Plan plan, const Draft* draft) noexcept nogil:
    cdef const Network* net = &plan.net
    if not net.plain:
        return judge(net, draft, &plan.work)
    cdef Clock clock = clock_at(plan.visits, route_start(plan, 0))
    cdef double length = 0, load = 0, leg
    cdef int i, node
    for i in range(draft.count + 1 if draft.count else 0):
        node = draft.stops[i] if i < draft.count else route_end(plan, 0)
        leg = distance(net, clock.node, node)
        serve(net, &clock, node, duration_along(net, clock.node, node, leg))
        length, load = length + leg, load + net.sites[node].demand
    plan.work += draft.count // 2
    return Verdict(length, excess_load(net, load), clock.warp, 0, 0)


cdef inline double rise_in(Plan plan, int slot, String place) noexcept nogil:
    cdef Verdict verdict = judge_draft(plan, &plan.drafts[slot])
    if verdict.excess > 0 or verdict.warp > 0:
        return INFINITY
    return cost_rise(plan, plan.visits[place.head].route, verdict)


cdef void adopt_exchange(Plan plan, CrossExchange cross) noexcept nogil:
    """Its drafts must be in hand."""
    cdef int one = plan.visits[cross.one.head].route, other = plan.visits[cross.other.head].route
    plan.adopt(one, &plan.drafts[0])
    if other != one:
        plan.adopt(other, &plan.drafts[1])


cdef bint try_exchange(Plan plan, CrossExchange cross, double bound) noexcept nogil:
    """Make it if its routes are then feasible, and their cost changes by less than `bound`.

    Two strings of one route must have a stop between them.
    """
    if not has_room_for(plan, cross) or not draft_exchange(plan, cross):
        return False
    cdef double rise = rise_in(plan, 0, cross.one)
    if rise < INFINITY and plan.visits[cross.one.head].route != plan.visits[cross.other.head].route:
        rise += rise_in(plan, 1, cross.other)
    if rise >= bound:
        return False
    adopt_exchange(plan, cross)
    return True
