# Which of two plans is better, and the prices by which a search comes to the same answer.

from libc.math cimport pow, rint, sqrt

from .plan cimport Plan, Stakes, Totals
from .problem cimport is_optional, partner_of, was_planned

cdef enum:
    LENIENT = 0                  # stakes at which a search can still trade one aim for another
    STRICT = 1                   # and at which each outweighs all that rank below it

cdef enum:                       # while they are lenient
    STAKE_ON_LATENESS = 3        # in typical costs, for a typical duration
    STAKE_ON_UPHEAVAL = 5        # in typical costs
    STAKE_ON_ABSENCE = 3         # in typical costs
    STAKE_ON_PRIORITY = 50       # in absences, for the least priority that a stop has


cdef enum:
    UPHEAVAL_OF_A_LOSS = 10      # of a planned stop that is dropped; as in `_model/progress.py`


cdef struct Rank:                # less is better, in this order; `Score` is the same for Python
    double lost_priority
    int unserved                 # of the stops without a prize
    int vehicles
    int upheaval                 # against an earlier plan
    double lateness              # that has no price
    double cost                  # with the prizes that are lost


cdef inline double graded(double lateness) noexcept nogil:
    """In steps that are too small to matter, so that a rounding error cannot outrank any cost."""
    return rint(lateness * 16384) / 16384


cdef inline int count_unserved(Plan plan, const Totals* totals) noexcept nogil:
    return plan.net.required - totals.served + totals.worth.optional


cdef inline Rank rank_of(Plan plan, const Totals* totals) noexcept nogil:
    cdef int dropped = plan.net.total_planned - totals.worth.planned
    return Rank(
        plan.net.total_priority - totals.worth.priority, count_unserved(plan, totals),
        totals.routes, totals.upheaval + UPHEAVAL_OF_A_LOSS * dropped, graded(totals.lateness),
        totals.cost + (plan.net.total_prize - totals.worth.prize),
    )


cdef inline bint is_cheaper(double cost, double other) noexcept nogil:
    """A running sum drifts, so the same plan must not pass for a cheaper one."""
    return cost < other - 1e-10 * abs(other)


cdef inline bint outranks(Rank one, Rank other, bint by_fleet, bint by_cost) noexcept nogil:
    """By whom they serve; then, if so asked, by their vehicles; and then by the rest."""
    if one.lost_priority != other.lost_priority:
        return one.lost_priority < other.lost_priority
    if one.unserved != other.unserved:
        return one.unserved < other.unserved
    if by_fleet and one.vehicles != other.vehicles:
        return one.vehicles < other.vehicles
    if by_cost and one.upheaval != other.upheaval:
        return one.upheaval < other.upheaval
    if by_cost and one.lateness != other.lateness:
        return one.lateness < other.lateness
    return by_cost and is_cheaper(one.cost, other.cost)


cdef inline bint improves_on(
    Plan plan, const Totals* other, bint by_fleet, bint by_cost
) noexcept nogil:
    """Whether the plan as it is now outranks an earlier state."""
    return outranks(rank_of(plan, &plan.totals), rank_of(plan, other), by_fleet, by_cost)


cdef inline Stakes stakes_at(Plan plan, double strictness) noexcept nogil:
    """From LENIENT to STRICT. The higher an aim ranks, the faster its price grows."""
    cdef double growth = pow(1e4, strictness), unit = plan.net.typical_cost * growth
    cdef Stakes stakes = Stakes(0, 0, 0, 0, growth if plan.net.has_stakes else 1, 1)
    stakes.lateness = STAKE_ON_LATENESS * unit / plan.net.typical_duration
    if plan.net.has_unpriced_lateness:
        unit *= 10 * growth
    if plan.net.owners != NULL:
        stakes.upheaval, stakes.violation = STAKE_ON_UPHEAVAL * unit, unit / plan.net.typical_cost
        unit = 10 * stakes.upheaval * sqrt(growth)
    stakes.absence = STAKE_ON_ABSENCE * unit
    stakes.priority = STAKE_ON_PRIORITY * stakes.absence * growth / plan.net.typical_priority
    return stakes


cdef inline void set_stakes(Plan plan, double strictness) noexcept nogil:
    plan.stakes = stakes_at(plan, strictness)


cdef inline double strict_price(Plan plan, const Totals* totals) noexcept nogil:
    """One number that orders plans of the same stops and vehicles."""
    if not plan.net.has_unpriced_lateness:
        return totals.cost
    return totals.cost + stakes_at(plan, STRICT).lateness * graded(totals.lateness)


cdef inline double worth_of_stop(Plan plan, int customer) noexcept nogil:
    if plan.net.plain:
        return plan.stakes.absence
    cdef double promise = UPHEAVAL_OF_A_LOSS * was_planned(&plan.net, customer)
    promise *= plan.stakes.upheaval
    if is_optional(&plan.net, customer):
        return promise + plan.stakes.prize * plan.net.terms[customer].prize
    return promise + plan.stakes.absence + plan.stakes.priority * plan.net.tasks[customer].priority


cdef inline double worth_of(Plan plan, int request) noexcept nogil:
    """What it costs a search to leave it out."""
    cdef int partner = partner_of(&plan.net, request)
    return worth_of_stop(plan, request) + (worth_of_stop(plan, partner) if partner else 0)


cdef inline double worth_lost(Plan plan) noexcept nogil:
    """Since the last commit."""
    cdef const Totals* old = &plan.committed
    cdef const Totals* new = &plan.totals
    return (
        plan.stakes.prize * (old.worth.prize - new.worth.prize)
        + plan.stakes.absence * (count_unserved(plan, new) - count_unserved(plan, old))
        + plan.stakes.priority * (old.worth.priority - new.worth.priority)
        + plan.stakes.upheaval * UPHEAVAL_OF_A_LOSS * (old.worth.planned - new.worth.planned)
    )


cdef inline void rank_nobody(Plan plan) noexcept nogil:
    """From now on its rank misses only the customers that are given to `rank_also`."""
    plan.net.required, plan.net.total_prize, plan.net.total_priority = 0, 0, 0
    plan.net.total_planned = 0


cdef inline void rank_also(Plan plan, int customer) noexcept nogil:
    plan.net.required += plan.net.plain or plan.net.terms[customer].prize == 0
    if not plan.net.plain:
        plan.net.total_prize += plan.net.terms[customer].prize
        plan.net.total_priority += plan.net.tasks[customer].priority
        plan.net.total_planned += was_planned(&plan.net, customer)
