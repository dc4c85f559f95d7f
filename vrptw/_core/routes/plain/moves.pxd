# The moves on the textbook problem. Those between two routes are judged in O(1).

from ..plan cimport Plan, Route
from ..problem cimport Network, distance, excess_load
from ..trials cimport EXCHANGE, RELOCATE, TWO_OPT_STAR, Move
from .schedule cimport Visit, warp_of_join, warp_via


cdef double warp_within_route(Plan plan, Move move, double bound) noexcept nogil
cdef void make_plain_move(Plan plan, Move move) noexcept nogil


cdef inline double plain_penalty_change(
    Plan plan, Move move, double alpha, double bound
) noexcept nogil:
    cdef const Network* net = &plan.net
    cdef const Visit* visits = plan.visits
    cdef const Visit* u = &visits[move.u]
    cdef const Visit* v = &visits[move.v]
    cdef const Route* source = &plan.routes[u.route]
    cdef const Route* target = &plan.routes[v.route]
    if source == target:
        return alpha * (warp_within_route(plan, move, source.warp + bound / alpha) - source.warp)

    cdef double shifted = net.sites[move.u].demand
    if move.kind == EXCHANGE:
        shifted -= net.sites[move.v].demand
    elif move.kind == TWO_OPT_STAR:
        shifted = (source.load - u.load) - (target.load - v.load)
    cdef double change = (
        excess_load(net, source.load - shifted) + excess_load(net, target.load + shifted)
        - (source.excess + target.excess + alpha * (source.warp + target.warp))
    )
    if change >= bound:
        return change

    if move.kind == RELOCATE:
        change += alpha * warp_via(net, visits, move.v, move.u, v.next)
    elif move.kind == EXCHANGE:
        change += alpha * warp_via(net, visits, v.previous, move.u, v.next)
    else:
        change += alpha * warp_of_join(net, visits, move.v, u.next)
    if change >= bound:
        return change

    if move.kind == RELOCATE:
        return change + alpha * warp_of_join(net, visits, u.previous, u.next)
    if move.kind == EXCHANGE:
        return change + alpha * warp_via(net, visits, u.previous, move.v, u.next)
    return change + alpha * warp_of_join(net, visits, move.u, v.next)


cdef inline double detour(Plan plan, int head, int customer, int tail) noexcept nogil:
    return distance(&plan.net, head, customer) + distance(&plan.net, customer, tail)


cdef inline double legs_around(Plan plan, int customer) noexcept nogil:
    cdef const Visit* visit = &plan.visits[customer]
    return plan.visits[visit.previous].leg.distance + visit.leg.distance


cdef inline double distance_change(Plan plan, Move move) noexcept nogil:
    """Of a move of stops. On a real day it is a first guess, which knows no depots or pairs."""
    cdef const Network* net = &plan.net
    if move.kind == EXCHANGE and plan.visits[move.u].next == move.v:
        move.kind = RELOCATE
    elif move.kind == EXCHANGE and plan.visits[move.v].next == move.u:
        move = Move(RELOCATE, move.v, move.u)
    cdef const Visit* u = &plan.visits[move.u]
    cdef const Visit* v = &plan.visits[move.v]
    if move.kind == RELOCATE:
        return (
            distance(net, u.previous, u.next) - legs_around(plan, move.u)
            + detour(plan, move.v, move.u, v.next) - v.leg.distance
        )
    if move.kind == EXCHANGE:
        return (
            detour(plan, u.previous, move.v, u.next) - legs_around(plan, move.u)
            + detour(plan, v.previous, move.u, v.next) - legs_around(plan, move.v)
        )
    return (
        distance(net, move.u, v.next) + distance(net, move.v, u.next)
        - u.leg.distance - v.leg.distance
    )
