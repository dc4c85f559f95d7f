# Which of two plans is better.

from .plan cimport Plan, Totals


cdef struct Rank:                # less is better, in this order; `Score` is the same for Python
    double lost_priority
    int unserved, vehicles
    double cost


cdef inline Rank rank_of(Plan plan, const Totals* totals) noexcept nogil:
    cdef double lost = plan.net.total_priority - totals.priority
    return Rank(lost, plan.net.size - 1 - totals.served, totals.routes, totals.cost)


cdef inline bint is_cheaper(double cost, double other) noexcept nogil:
    """A running sum drifts, so the same plan must not pass for a cheaper one."""
    return cost < other * (1 - 1e-10)


cdef inline bint outranks(Rank one, Rank other, bint by_fleet, bint by_cost) noexcept nogil:
    """By whom they serve; then, if so asked, by their vehicles; and then by their cost."""
    if one.lost_priority != other.lost_priority:
        return one.lost_priority < other.lost_priority
    if one.unserved != other.unserved:
        return one.unserved < other.unserved
    if by_fleet and one.vehicles != other.vehicles:
        return one.vehicles < other.vehicles
    return by_cost and is_cheaper(one.cost, other.cost)


cdef inline bint improves_on(
    Plan plan, const Totals* other, bint by_fleet, bint by_cost
) noexcept nogil:
    """Whether the plan as it is now outranks an earlier state."""
    return outranks(rank_of(plan, &plan.totals), rank_of(plan, other), by_fleet, by_cost)
