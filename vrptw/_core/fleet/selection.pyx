"""Choosing whom to serve when not everyone fits: ruin and recreate, with a prize a customer."""

from ..rng cimport annealing_allowance, below
from ..routes.penalties cimport feasible_bound
from ..routes.plan cimport ABSENT, is_feasible, mark_absent, random_customer, random_served
from ..routes.problem cimport random_neighbour, request_of
from ..routes.ranking cimport improves_on
from ..routes.ruled.vehicles cimport refit
from ..routes.trials cimport try_place

cdef enum:
    MOST_NEWCOMERS = 8

# In typical costs. A hot search gives up a customer now and then; a cold one never does.
cdef double PRIZE = 8
# Among plans that serve equally many, one that carries less has more room for another.
cdef double PRICE_OF_DEMAND = 1


cdef int add_newcomers(RuinRecreate search, int seed, int* newcomers) noexcept nogil:
    """Add unserved customers, from near the seed or anywhere, to those that the ruin removed."""
    cdef int count = 0, attempt, customer, i
    for attempt in range(2 * MOST_NEWCOMERS):
        if attempt % 4 == 3:
            customer = random_customer(search.plan)
        else:
            customer = random_neighbour(&search.plan.net, &search.plan.rng, seed, 1 << 20)
        customer = request_of(&search.plan.net, customer)
        if search.plan.visits[customer].route != ABSENT or count == MOST_NEWCOMERS:
            continue
        for i in range(search.removed_count):
            if search.removed[i] == customer:
                break
        else:
            newcomers[count] = search.removed[search.removed_count] = customer
            search.removed_count += 1
            count += 1
    search.plan.work += 2 * MOST_NEWCOMERS
    return count


cdef double removed_demand(RuinRecreate search) noexcept nogil:
    """Of the removed customers that are still in no route."""
    cdef double demand = 0
    cdef int i
    for i in range(search.removed_count):
        if search.plan.visits[search.removed[i]].route == ABSENT:
            demand += search.plan.net.sites[search.removed[i]].demand
    return demand


cdef void put_priorities_first(RuinRecreate search) noexcept nogil:
    cdef int i
    for i in range(search.removed_count):
        search.sort_keys[i] = -search.plan.net.tasks[search.removed[i]].priority
    search.sort_by_keys()


cdef void reselect(RuinRecreate search, double temperature) noexcept nogil:
    """One trial on a committed, feasible plan with a route. Temperature: in typical costs."""
    cdef int newcomers[MOST_NEWCOMERS]
    cdef int seed = random_served(search.plan), i, after
    search.ruin(seed)
    search.vary_vehicles()
    cdef double shed = 0
    cdef int count = add_newcomers(search, seed, newcomers)
    for i in range(count):
        shed -= search.plan.net.sites[newcomers[i]].demand
    search.sort_removed()
    if below(&search.plan.rng, 2):
        # The default orders put hard customers first, but here the easy ones should win.
        for i in range(search.removed_count // 2):
            after = search.removed_count - 1 - i
            search.removed[i], search.removed[after] = search.removed[after], search.removed[i]
    if search.plan.net.total_priority and below(&search.plan.rng, 3):
        put_priorities_first(search)
    for i in range(search.removed_count):
        try_place(
            search.plan, search.removed[i],
            search.cheapest_placement(search.removed[i], feasible_bound()),
        )
    refit(search.plan, search.weights)
    shed += removed_demand(search)

    cdef int gained = search.plan.totals.served - search.plan.committed.served
    cdef double lost = search.plan.committed.priority - search.plan.totals.priority
    cdef double cost = (
        (search.plan.totals.cost - search.plan.committed.cost)
        / search.plan.net.typical_cost
        - PRICE_OF_DEMAND * shed / search.plan.net.typical_demand
    )
    if gained < 0:
        cost = max(cost, 0.0) - PRIZE * gained
    if lost > 0:
        cost = max(cost, 0.0) + PRIZE * lost / search.plan.net.typical_priority
    if is_feasible(search.plan) and search.plan.totals.routes and (
        improves_on(search.plan, &search.plan.committed, False, False)
        or cost < annealing_allowance(&search.plan.rng, temperature)
    ):
        search.plan.commit()
        return
    search.plan.rollback()
    for i in range(count):
        mark_absent(search.plan, newcomers[i])
