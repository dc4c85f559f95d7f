"""How late a trial is with its breaks and all its windows, from the timetables that routes keep."""

from ..legs cimport driving_on, driving_time
from ..plan cimport is_customer, vehicle_at
from ..problem cimport Kind, Network, partner_of
from ..trials cimport BEFORE, NOWHERE, after_of
from .timetables cimport Moments, go_on_to, warp_between


cdef inline void go(
    Plan plan, const Kind* kind, Moments* moments, int origin, int target, int reloads
) noexcept nogil:
    cdef const Network* net = &plan.net
    go_on_to(net, kind, moments, origin, target, driving_time(net, kind, origin, target), reloads)


cdef double warp_of_placement(Plan plan, int customer, const Placement* placement) noexcept nogil:
    """On the route's own vehicle. For a pair, this passes the stops between its ends."""
    cdef int node = placement.first.after, here = customer, tail = plan.visits[node].next
    cdef const Kind* kind = vehicle_at(plan, node)
    cdef Moments moments = plan.timetables[node].soonest
    cdef int way = placement.first.reloads
    go(plan, kind, &moments, node, customer, way & BEFORE)
    if placement.second.after != NOWHERE:
        if node != placement.second.after:
            go(plan, kind, &moments, customer, tail, after_of(way))
            here, tail = tail, plan.visits[tail].next
        while here != placement.second.after and here != customer:
            go_on_to(
                &plan.net, kind, &moments, here, tail, driving_on(kind, plan.visits[here].leg),
                plan.segments[tail].reloads,
            )
            here, tail = tail, plan.visits[tail].next
            plan.work += 1
        way, customer = placement.second.reloads, partner_of(&plan.net, customer)
        go(plan, kind, &moments, here, customer, way & BEFORE)
    go(plan, kind, &moments, customer, tail, after_of(way) if is_customer(plan, tail) else 0)
    plan.work += 2
    return warp_between(kind, &moments, &plan.timetables[tail].latest)


cdef double warp_of_splice(Plan plan, int head, int customer, int tail) noexcept nogil:
    """A head, a customer unless it is 0, and the tail of a peer, with no reload between them."""
    cdef const Kind* kind = vehicle_at(plan, head)
    cdef Moments moments = plan.timetables[head].soonest
    if customer:
        go(plan, kind, &moments, head, customer, 0)
    go(plan, kind, &moments, customer if customer else head, tail, 0)
    plan.work += 2
    return warp_between(kind, &moments, &plan.timetables[tail].latest)
