# The moves that `trials` names. Each question passes on to `plain` or to `ruled`.

from libc.math cimport INFINITY

from .plain.moves cimport distance_change, make_plain_move, plain_penalty_change
from .plain.schedule cimport Visit, warp_of_join
from .plan cimport Plan, Route, is_customer
from .ruled.moves cimport judge_ruled_move, make_ruled_move, rules_allow, vehicle_move, warp_without
from .trials cimport EXCHANGE, RELOCATE, TWO_OPT_STAR, Move

cdef enum:
    MOVES_PER_PAIR = 6           # see `move_towards`


cdef inline int count_moves(Plan plan) noexcept nogil:
    """How many `move_towards` has. The last one needs a choice of vehicles or of reloads."""
    return MOVES_PER_PAIR + plan.net.has_choices


cdef inline Move move_towards(Plan plan, int which, int customer, int neighbour) noexcept nogil:
    """A move that puts a customer beside its neighbour or in its place, or changes its vehicle."""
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
    if which == 5:
        return Move(EXCHANGE, customer, plan.visits[neighbour].next)
    return vehicle_move(plan, customer, neighbour)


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
    """A guess at whether its route's penalty would be lower without this customer."""
    cdef const Visit* visit = &plan.visits[customer]
    cdef const Route* route = &plan.routes[visit.route]
    if not plan.net.plain:
        return route.excess > 0 or warp_without(plan, customer) < route.warp * 0.999999
    if route.excess > 0 and plan.net.sites[customer].demand > 0:
        return True
    return warp_of_join(&plan.net, plan.visits, visit.previous, visit.next) < route.warp * 0.999999


cdef inline bint order_matters(Plan plan, int route) noexcept nogil:
    """Whether a move within the route can lower its penalty."""
    return plan.routes[route].warp > 0 or not plan.net.plain


cdef inline double penalty_change(Plan plan, Move move, double alpha, double bound) noexcept nogil:
    """The change in excess load + alpha * time warp, or any value >= bound if it is no less."""
    if not plan.net.plain:
        return judge_ruled_move(plan, move, alpha, bound).penalty
    return plain_penalty_change(plan, move, alpha, bound)


cdef inline bint keeps_feasible(Plan plan, Move move) noexcept nogil:
    """For a move on feasible routes."""
    return penalty_change(plan, move, 1.0, 1e-300) <= 0


cdef inline double cost_change(Plan plan, Move move) noexcept nogil:
    if plan.net.plain:
        return distance_change(plan, move)
    return judge_ruled_move(plan, move, 1.0, INFINITY).cost


cdef inline bint pays_for_time(const Route* route) noexcept nogil:
    return route.lateness > 0 or route.cost > route.firm_cost * (1 + 1e-9)


cdef inline bint may_pay_for_length(Plan plan, int one, int other) noexcept nogil:
    """Whether these nodes' routes have waiting, overtime or lateness that a longer way may save."""
    return plan.net.prices_time and (
        pays_for_time(&plan.routes[plan.visits[one].route])
        or pays_for_time(&plan.routes[plan.visits[other].route])
    )


cdef inline bint gains(Plan plan, Move move, double least) noexcept nogil:
    """Whether a move of stops keeps feasible routes so, and saves more than this.

    It may miss a move that is longer, and saves on the rates of vehicles that differ.
    """
    return (
        (distance_change(plan, move) <= -least or may_pay_for_length(plan, move.u, move.v))
        and keeps_feasible(plan, move)
        and (plan.net.plain or cost_change(plan, move) <= -least)
    )


cdef inline void apply_move(Plan plan, Move move) noexcept nogil:
    if plan.net.plain:
        make_plain_move(plan, move)
    else:
        make_ruled_move(plan, move)
