"""Opening a route for a customer, and trimming an infeasible route to a feasible one."""

from libc.math cimport INFINITY

from ..rng cimport below, happens
from ..routes.ejection_checks cimport cut_route, penalty_without
from ..routes.penalties cimport hard_weights, soft_weights
from ..routes.placement cimport least_penalised_in, on_its_own
from ..routes.plan cimport (
    ABSENT, first_stop, idle_kind, is_customer, is_feasible, mark_absent, unused_route, violated,
)
from ..routes.problem cimport request_of
from ..routes.trials cimport NOWHERE, Placement, place, placement_after, try_place
from .pool cimport pool_absent

# An escort is a customer that a new route takes over because it is a shortcut. Finding one costs a
# scan of all customers, so their number is capped.
cdef int MOST_ESCORTS = 32
# Under rules, finding a route's worst stop may take a walk for each. After so many steps of those
# walks, the rest of its violation is cut away crudely.
cdef double MOST_STEPS_OF_A_TRIM = 4e6
cdef int PASSES_OF_SPREADING = 20


cdef bint open_route(Plan plan, int customer) noexcept nogil:
    """Give the customer a route of its own, if that is feasible."""
    return try_place(plan, customer, on_its_own(plan, customer, -1, hard_weights()))


cdef bint add_escort(Plan plan, int route, bint noisy) noexcept nogil:
    """Take over the customer that leaves the route least late, and trim the route that it left."""
    cdef Placement trial, best = placement_after(NOWHERE, INFINITY)
    cdef int escort, chosen = ABSENT
    # An overloaded route is no use, however punctual.
    cdef double alpha = 1e-3 * plan.net.typical_demand / plan.net.typical_duration
    for escort in range(1, plan.net.size):
        if plan.visits[escort].route == route or request_of(&plan.net, escort) != escort:
            continue
        if not (noisy and below(&plan.rng, 2)):
            trial = least_penalised_in(plan, escort, &route, 1, alpha)
            if trial.cost < best.cost:
                best, chosen = trial, escort
    plan.work += plan.net.size
    if chosen == ABSENT:
        return False
    cdef int donor = plan.visits[chosen].route
    if donor != ABSENT:
        plan.remove_request(chosen)
        trim_route(plan, donor)
    place(plan, chosen, &best)
    return True


cdef bint open_escorted_route(Plan plan, int customer) noexcept nogil:
    """Open a route for a customer that is on time only by way of others, if a vehicle can carry it.

    Whatever the outcome the plan stays feasible, but other customers may have become absent.
    """
    cdef int route = unused_route(plan)
    cdef bint noisy = below(&plan.rng, 2)
    # Company cannot lighten a load, but it may satisfy the user's rule.
    cdef double load_price = 1e6 if plan.net.has_route_rule else 1e100
    cdef Placement placement = on_its_own(
        plan, customer, idle_kind(plan) if noisy else -1, soft_weights(plan, load_price, 1)
    )
    if not try_place(plan, customer, placement):
        return False
    for _ in range(MOST_ESCORTS):
        if not violated(&plan.routes[route]) or not add_escort(plan, route, noisy):
            break
    trim_route(plan, route)
    return True


cdef bint use_spare_vehicle(Plan plan, Pool* pool, int customer) noexcept nogil:
    if plan.totals.routes >= pool.vehicles:
        return False
    if open_route(plan, customer):
        return True
    if not (pool.holds_everyone and happens(&plan.rng, plan.strategy.escort_rate)):
        return False
    if not open_escorted_route(plan, customer):
        return False
    pool_absent(plan, pool)
    return True


cdef void trim_route(Plan plan, int route) noexcept nogil:
    """Drop requests, the worst first, until the route is feasible or empty."""
    cdef int customer, worst
    cdef double penalty, least, steps = 0
    while plan.routes[route].size and violated(&plan.routes[route]):
        if steps > MOST_STEPS_OF_A_TRIM:
            cut_route(plan, route)
            steps = 0
            continue
        steps += (not plan.net.plain) * <double>plan.routes[route].size * plan.routes[route].size
        worst = customer = first_stop(plan, route)
        least = INFINITY
        while is_customer(plan, customer):
            if request_of(&plan.net, customer) == customer:
                penalty = penalty_without(plan, customer)
                if penalty < least:
                    worst, least = customer, penalty
            customer = plan.visits[customer].next
        plan.work += plan.routes[route].size
        plan.remove_request(worst)


cdef void spread(Plan plan, const int* order, int count, int routes) noexcept nogil:
    """Move requests, in this order, to routes of their own until there are so many.

    The plan must be committed. After the first pass a request that is alone already may change its
    vehicle, which another may need.
    """
    cdef int attempt, i, request, kind, gain
    cdef bint is_served
    for attempt in range(PASSES_OF_SPREADING if plan.net.kind_count > 1 else 1):
        for i in range(count):
            request = order[i]
            if plan.totals.routes >= routes:
                return
            if request_of(&plan.net, request) != request:
                continue
            is_served = plan.visits[request].route != ABSENT
            kind = idle_kind(plan) if attempt else -1
            if is_served:
                plan.remove_request(request)
            if try_place(plan, request, on_its_own(plan, request, kind, hard_weights())):
                gain = plan.totals.routes - plan.committed.routes
                if is_feasible(plan) and (gain or (attempt and below(&plan.rng, 2))):
                    plan.commit()
                    continue
            plan.rollback()
            if not is_served:
                mark_absent(plan, request)
