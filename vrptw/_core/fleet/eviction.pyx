"""Ejecting any number of customers for one that keeps failing, where vehicles differ."""

from libc.math cimport INFINITY

from ..rng cimport below, happens, uniform
from ..routes.placement cimport least_penalised_in
from ..routes.plan cimport ABSENT, Plan, first_stop, is_customer, mark_absent, violated
from ..routes.problem cimport is_optional, request_of
from ..routes.trials cimport try_place

# A customer may evict others once its counter is above this.
cdef int EVICTING_PENALTY = 5


cdef int easiest_in(Plan plan, const int* penalties, int route, int spared) noexcept nogil:
    cdef int node = first_stop(plan, route), easiest = ABSENT
    cdef double key, least = INFINITY
    while is_customer(plan, node):
        key = penalties[node] + uniform(&plan.rng)
        if key < least and node != spared and request_of(&plan.net, node) == node:
            easiest, least = node, key
        node = plan.visits[node].next
    return easiest


cdef bint evict(Insertion insertion, Pool* pool, int customer) noexcept nogil:
    """Now and then force the customer into a gathered route, and pool as many as that takes.

    A large order may need the room of many small ones, on the only vehicle that can carry it.
    """
    if pool.penalties[customer] <= EVICTING_PENALTY:
        return False
    if not happens(&insertion.plan.rng, insertion.plan.strategy.eviction_rate):
        return False
    if insertion.route_count == 0:
        return False
    cdef int route = insertion.routes[below(&insertion.plan.rng, insertion.route_count)]
    cdef int size = pool.size
    cdef double alpha = insertion.plan.net.typical_demand / insertion.plan.net.typical_duration
    insertion.plan.commit()
    if not try_place(
        insertion.plan, customer, least_penalised_in(insertion.plan, customer, &route, 1, alpha)
    ):
        return False
    while violated(&insertion.plan.routes[route]):
        pool.requests[size] = easiest_in(insertion.plan, pool.penalties, route, customer)
        if pool.requests[size] == ABSENT:
            insertion.plan.rollback()
            mark_absent(insertion.plan, customer)
            return False
        insertion.plan.remove_request(pool.requests[size])
        size += not is_optional(&insertion.plan.net, pool.requests[size])
    pool.size = size
    return True
