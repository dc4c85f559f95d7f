# The ejection pool: a stack of the requests that a step still has to place.

from ..rng cimport shuffle
from ..routes.plan cimport ABSENT, Plan
from ..routes.problem cimport is_optional, partner_of, request_of


cdef struct Pool:
    int* requests
    int size
    const int* penalties         # by customer: how often it could not be placed in this step
    int smallest                 # size in this step
    int vehicles                 # that the plan may use in this step
    bint holds_everyone          # who is in no route; false if some stay unserved


cdef inline void push(Pool* pool, int request) noexcept nogil:
    pool.requests[pool.size] = request
    pool.size += 1


cdef inline void push_unless_optional(Plan plan, Pool* pool, int request) noexcept nogil:
    """The fleet is sized for the stops that have no prize, so a step lets the others go."""
    if not is_optional(&plan.net, request):
        push(pool, request)


cdef inline int pop(Pool* pool) noexcept nogil:
    pool.size -= 1
    return pool.requests[pool.size]


cdef inline void pool_absent(Plan plan, Pool* pool) noexcept nogil:
    """Fill the pool anew with whoever is in no route, in random order."""
    cdef int customer
    pool.size = 0
    for customer in range(1, plan.net.size):
        if plan.visits[customer].route == ABSENT and request_of(&plan.net, customer) == customer:
            push_unless_optional(plan, pool, customer)
    shuffle(&plan.rng, pool.requests, pool.size)
    plan.work += plan.net.size // 4


cdef inline int count_stops(Plan plan, const Pool* pool) noexcept nogil:
    cdef int i, stops = pool.size
    for i in range(pool.size):
        stops += partner_of(&plan.net, pool.requests[i]) != 0
    return stops
