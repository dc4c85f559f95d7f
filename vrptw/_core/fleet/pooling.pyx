"""Two more ways out of the pool, where the ejection search reaches too few at a time."""

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from ..rng cimport below, uniform
from ..routes.penalties cimport feasible_bound
from ..routes.placement cimport least_penalised_in
from ..routes.plan cimport ABSENT, Plan, first_stop, is_customer, is_feasible, mark_absent, violated
from ..routes.problem cimport request_of
from ..routes.trials cimport Placement, try_place

cdef int MOST_ABSORBED = 4


cdef int absorb(
    RuinRecreate search, const int* penalties, int* pool, int pool_size, int seed, double allowance
) noexcept nogil:
    """A string removal that puts a few of the pool back too. Returns the pool's new size.

    It stands if fewer are left over, or if their counters add up to less (Christiaens and
    Vanden Berghe 2020). The plan must be committed.
    """
    cdef int i, request, left = 0, taken = min(pool_size, MOST_ABSORBED), rest = pool_size - taken
    cdef int64_t before = 0, after = 0
    cdef Placement placement
    search.ruin(seed)
    if search.gap_count > 1 and below(&search.plan.rng, 3) == 0:
        search.swap_tails()
    i = below(&search.plan.rng, rest + 1)
    pool[rest], pool[i] = pool[i], pool[rest]
    for i in range(rest, pool_size):
        search.removed[search.removed_count] = pool[i]
        search.removed_count += 1
        before += 1 + penalties[pool[i]]
    search.sort_removed()
    if below(&search.plan.rng, 2):
        for i in range(search.removed_count):
            search.sort_keys[i] = -penalties[search.removed[i]]
        search.sort_by_keys()
    for i in range(search.removed_count):
        request = search.removed[i]
        placement = search.cheapest_placement(request, feasible_bound())
        if not try_place(search.plan, request, placement):
            search.removed[left], left = request, left + 1
            after += 1 + penalties[request]
            if after > before and left >= taken:
                break
    cdef bint is_cheap = search.plan.totals.cost - search.plan.committed.cost < allowance
    if (left < taken or after < before or (after == before and is_cheap)) and (
        is_feasible(search.plan) and search.plan.totals.routes
    ):
        search.plan.commit()
        for i in range(left):
            pool[rest + i] = search.removed[i]
        return rest + left
    search.plan.rollback()
    for i in range(rest, pool_size):
        mark_absent(search.plan, pool[i])
    return pool_size


cdef int easiest_in(Plan plan, const int* penalties, int route, int spared) noexcept nogil:
    cdef int node = first_stop(plan, route), easiest = ABSENT
    cdef double key, least = INFINITY
    while is_customer(plan, node):
        key = penalties[node] + uniform(&plan.rng)
        if key < least and node != spared and request_of(&plan.net, node) == node:
            easiest, least = node, key
        node = plan.visits[node].next
    return easiest


cdef bint evict(
    Insertion insertion, const int* penalties, int* pool, int* pool_size, int customer
) noexcept nogil:
    """Force the customer into a gathered route, and pool as many as that takes, by counter.

    A large order may need the room of many small ones, on the only vehicle that can carry it.
    """
    if insertion.route_count == 0:
        return False
    cdef int route = insertion.routes[below(&insertion.plan.rng, insertion.route_count)]
    cdef int size = pool_size[0]
    cdef double alpha = insertion.plan.net.typical_demand / insertion.plan.net.typical_duration
    insertion.plan.commit()
    if not try_place(
        insertion.plan, customer, least_penalised_in(insertion.plan, customer, &route, 1, alpha)
    ):
        return False
    while violated(&insertion.plan.routes[route]):
        pool[size] = easiest_in(insertion.plan, penalties, route, customer)
        if pool[size] == ABSENT:
            insertion.plan.rollback()
            mark_absent(insertion.plan, customer)
            return False
        insertion.plan.remove_request(pool[size])
        size += 1
    pool_size[0] = size
    return True
