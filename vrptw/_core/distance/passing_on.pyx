"""Moving an overload to the next route, until it meets one that has room.

Where the vehicles are nearly all full, that takes an exchange of just the right loads, which string
removals seldom come upon.
"""

from libc.math cimport INFINITY

from ..routes.moves cimport apply_move, cost_change, is_allowed, move_towards, penalty_change
from ..routes.plan cimport ABSENT, first_stop, is_customer
from ..routes.problem cimport neighbours_of
from ..routes.trials cimport EXCHANGE, RELOCATE, Move

# In typical costs: what it is worth to be rid of the whole excess, and the least toll for a visit.
cdef double WORTH_OF_ENDING = 30, LEAST_TOLL = 0.5
# So that no move adds time warp.
cdef double WARP_OVER_LOAD = 1e6


cdef inline bint lightens(Plan plan, Move move) noexcept nogil:
    """The route of u."""
    cdef double demand = plan.net.sites[move.u].demand
    if move.kind == EXCHANGE:
        return demand > plan.net.sites[move.v].demand
    return move.kind == RELOCATE and demand > 0


cdef void pass_excess_on(Plan plan, int route) noexcept nogil:
    """By the cheapest move that adds to no violation. A toll keeps it from coming back."""
    cdef const int* neighbours
    cdef int i, which, other, customer = first_stop(plan, route)
    cdef double excess = plan.routes[route].excess, noise = 1e-9 * plan.net.typical_demand
    cdef double alpha = WARP_OVER_LOAD * plan.net.typical_demand / plan.net.typical_duration
    cdef double change, score, least = INFINITY
    cdef Move move, best = Move(0, 0, 0)
    while is_customer(plan, customer):
        neighbours = neighbours_of(&plan.net, customer)
        for i in range(plan.net.width):
            other = plan.visits[neighbours[i]].route
            for which in range(0 if other == ABSENT or other == route else 6):
                move = move_towards(plan, which, customer, neighbours[i])
                if not (lightens(plan, move) and is_allowed(plan, move)):
                    continue
                plan.work += 1
                change = penalty_change(plan, move, alpha, noise)
                if change < noise:
                    score = cost_change(plan, move) + plan.tolls[other]
                    score += WORTH_OF_ENDING * plan.net.typical_cost * change / excess
                    if score < least:
                        best, least = move, score
        plan.work += plan.net.width
        customer = plan.visits[customer].next
    if least < INFINITY:
        plan.tolls[route] += max(0.0, cost_change(plan, best)) + LEAST_TOLL * plan.net.typical_cost
        apply_move(plan, best)
        plan.commit()
