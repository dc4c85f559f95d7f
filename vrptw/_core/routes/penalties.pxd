# What a search pays for a route that is overloaded or late, on top of the route's price.

from .plan cimport Plan, Route
from .ruled.segments cimport Verdict


cdef struct Weights:
    double load                  # the price of one unit of excess load
    double warp                  # and of one unit of time warp


cdef inline double price_of_fault(
    Plan plan, int route, double old, double new, double weight
) noexcept nogil:
    """Of a route's change in excess, or in warp."""
    return weight * (new - old) + plan.tolls[route] * ((new > 0) - (old > 0))


cdef inline double at_stake(Plan plan, double lateness, int upheaval) noexcept nogil:
    """The price of what has none of its own."""
    if not plan.net.has_stakes:
        return -0.0
    return plan.stakes.lateness * lateness + plan.stakes.upheaval * upheaval


cdef inline double cost_rise(Plan plan, int route, Verdict new) noexcept nogil:
    cdef const Route* old = &plan.routes[route]
    if not plan.net.has_stakes:
        return new.cost - old.cost
    cdef double stakes = at_stake(plan, new.lateness - old.lateness, new.upheaval - old.upheaval)
    return new.cost - old.cost + stakes


cdef inline double price_rise(Plan plan, int route, Verdict new, Weights weights) noexcept nogil:
    return (
        cost_rise(plan, route, new)
        + price_of_fault(plan, route, plan.routes[route].excess, new.excess, weights.load)
        + price_of_fault(plan, route, plan.routes[route].warp, new.warp, weights.warp)
    )


cdef inline Weights hard_weights() noexcept nogil:
    """Prices that no saving outweighs."""
    return Weights(1e100, 1e100)


cdef inline double feasible_bound() noexcept nogil:
    """Under `hard_weights`, above every feasible cost and below every other."""
    return 1e60


cdef inline Weights soft_weights(Plan plan, double load, double warp) noexcept nogil:
    """Prices for a typical demand and a typical duration, in typical costs."""
    cdef double unit = plan.net.typical_cost * plan.stakes.violation
    return Weights(load * unit / plan.net.typical_demand, warp * unit / plan.net.typical_duration)


cdef inline double cost_since_commit(Plan plan, Weights weights) noexcept nogil:
    cdef double change = 0
    cdef const Route* old
    cdef const Route* new
    cdef int i, route
    for i in range(plan.touched.count):
        route = plan.touched.members[i]
        old, new = &plan.committed_routes[route], &plan.routes[route]
        change += new.cost - old.cost
        change += price_of_fault(plan, route, old.warp, new.warp, weights.warp)
        change += price_of_fault(plan, route, old.excess, new.excess, weights.load)
    return change + at_stake(
        plan, plan.totals.lateness - plan.committed.lateness,
        plan.totals.upheaval - plan.committed.upheaval,
    )
