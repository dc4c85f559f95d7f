"""Making a move, and judging one within a route. The O(1) cases are inline, in the .pxd."""

from ..plan cimport link
from ..trials cimport swap_tails
from .schedule cimport Clock, clock_at, drive_to, serve, warp_on_finishing


cdef inline void drive_along(
    Plan plan, Clock* clock, int first, int stop, double bound
) noexcept nogil:
    """Serve the stops from `first` up to, not including, `stop`; give up past `bound`."""
    if first == stop:
        return
    drive_to(&plan.net, clock, first)
    cdef const Visit* visit = &plan.visits[first]
    while visit.next != stop and clock.warp <= bound:
        serve(&plan.net, clock, visit.next, visit.leg.duration)
        visit = &plan.visits[visit.next]
    plan.work += (visit.position - plan.visits[first].position) // 2


cdef double warp_within_route(Plan plan, Move move, double bound) noexcept nogil:
    """The route's warp after the move, or any value above `bound` if it is more."""
    cdef const Visit* visits = plan.visits
    cdef int u = move.u, v = move.v
    cdef Clock clock
    if move.kind == EXCHANGE:
        if visits[u].position > visits[v].position:
            u, v = v, u
        clock = clock_at(visits, visits[u].previous)
        drive_to(&plan.net, &clock, v)
        drive_along(plan, &clock, visits[u].next, v, bound)
    elif visits[u].position < visits[v].position:
        clock = clock_at(visits, visits[u].previous)
        drive_along(plan, &clock, visits[u].next, visits[v].next, bound)
    else:
        clock = clock_at(visits, v)
        drive_to(&plan.net, &clock, u)
        drive_along(plan, &clock, visits[v].next, u, bound)
        return warp_on_finishing(&plan.net, visits, &clock, visits[u].next)
    drive_to(&plan.net, &clock, u)
    return warp_on_finishing(&plan.net, visits, &clock, visits[v].next)


cdef inline void put_between(Plan plan, int route, int head, int customer, int tail) noexcept nogil:
    link(plan, route, head, customer)
    link(plan, route, customer, tail)


cdef void make_plain_move(Plan plan, Move move) noexcept nogil:
    cdef Visit u = plan.visits[move.u], v = plan.visits[move.v]
    if move.kind == TWO_OPT_STAR:
        swap_tails(plan, move)
    elif move.kind == RELOCATE or u.next == move.v:
        plan.remove(move.u, move.u)
        plan.insert(move.u, move.v)
    elif v.next == move.u:
        plan.remove(move.v, move.v)
        plan.insert(move.v, move.u)
    else:
        put_between(plan, u.route, u.previous, move.v, u.next)
        put_between(plan, v.route, v.previous, move.u, v.next)
        if u.route != v.route:
            plan.refresh(u.route, u.previous, u.next)
            plan.refresh(v.route, v.previous, v.next)
        elif u.position < v.position:
            plan.refresh(u.route, u.previous, v.next)
        else:
            plan.refresh(u.route, v.previous, u.next)
