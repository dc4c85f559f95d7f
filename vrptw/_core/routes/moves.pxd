# The moves that `trials` names. The textbook problem is judged here, inline, and a real day in
# `ruled_moves`.

from libc.math cimport INFINITY

from .plain.schedule cimport Visit, warp_of_join, warp_via
from .plan cimport Plan, Route, is_customer
from .problem cimport Network, distance, excess_load
from .ruled.moves cimport judge_move, rules_allow, warp_without
from .trials cimport EXCHANGE, RELOCATE, TWO_OPT_STAR, Move

cdef enum:
    MOVES_PER_PAIR = 6           # see `move_towards`


cdef double warp_within_route(Plan plan, Move move, double bound) noexcept nogil
cdef void apply_move(Plan plan, Move move) noexcept nogil


cdef inline Move move_towards(Plan plan, int which, int customer, int neighbour) noexcept nogil:
    """One of the moves that put a customer beside its neighbour, or in its place."""
    if which == 0:
        return Move(RELOCATE, customer, neighbour)
    if which == 1:
        return Move(RELOCATE, customer, plan.visits[neighbour].previous)
    if which == 2:
        return Move(EXCHANGE, customer, neighbour)
    if which == 3:
        return Move(TWO_OPT_STAR, customer, plan.visits[neighbour].previous)
    if which == 4:
        return Move(TWO_OPT_STAR, plan.visits[customer].previous, neighbour)
    return Move(EXCHANGE, customer, plan.visits[neighbour].next)


cdef inline bint is_well_formed(Plan plan, Move move) noexcept nogil:
    """Whether a move of stops changes something and leaves no route empty."""
    cdef const Visit* u = &plan.visits[move.u]
    cdef const Visit* v = &plan.visits[move.v]
    if move.kind == EXCHANGE:
        return move.u != move.v and is_customer(plan, move.v)
    if move.kind == RELOCATE:
        if u.route == v.route:
            return move.u != move.v and v.next != move.u
        return plan.routes[u.route].size > 1
    return (
        u.route != v.route
        and (u.position > 0 or is_customer(plan, v.next))
        and (v.position > 0 or is_customer(plan, u.next))
    )


cdef inline bint is_possible(Plan plan, Move move) noexcept nogil:
    """Whether the rules that have no price allow it."""
    return plan.net.plain or rules_allow(plan, move)


cdef inline bint is_allowed(Plan plan, Move move) noexcept nogil:
    return (move.kind > TWO_OPT_STAR or is_well_formed(plan, move)) and is_possible(plan, move)


cdef inline bint is_culprit(Plan plan, int customer) noexcept nogil:
    """Whether its route's penalty may be lower without this customer."""
    cdef const Visit* visit = &plan.visits[customer]
    cdef const Route* route = &plan.routes[visit.route]
    if not plan.net.plain:
        return route.excess > 0 or warp_without(plan, customer) < route.warp * 0.999999
    if route.excess > 0 and plan.net.sites[customer].demand > 0:
        return True
    return warp_of_join(&plan.net, plan.visits, visit.previous, visit.next) < route.warp * 0.999999


cdef inline double penalty_change(Plan plan, Move move, double alpha, double bound) noexcept nogil:
    """The change in excess load + alpha * time warp, or any value >= bound if it is no less."""
    if not plan.net.plain:
        return judge_move(plan, move, alpha, bound).penalty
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


cdef inline bint keeps_feasible(Plan plan, Move move) noexcept nogil:
    """For a move on feasible routes."""
    return penalty_change(plan, move, 1.0, 1e-300) <= 0


cdef inline double detour(Plan plan, int head, int customer, int tail) noexcept nogil:
    return distance(&plan.net, head, customer) + distance(&plan.net, customer, tail)


cdef inline double legs_around(Plan plan, int customer) noexcept nogil:
    cdef const Visit* visit = &plan.visits[customer]
    return plan.visits[visit.previous].leg_distance + visit.leg_distance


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
            + detour(plan, move.v, move.u, v.next) - v.leg_distance
        )
    if move.kind == EXCHANGE:
        return (
            detour(plan, u.previous, move.v, u.next) - legs_around(plan, move.u)
            + detour(plan, v.previous, move.u, v.next) - legs_around(plan, move.v)
        )
    return (
        distance(net, move.u, v.next) + distance(net, move.v, u.next)
        - u.leg_distance - v.leg_distance
    )


cdef inline double cost_change(Plan plan, Move move) noexcept nogil:
    if plan.net.plain:
        return distance_change(plan, move)
    return judge_move(plan, move, 1.0, INFINITY).cost
