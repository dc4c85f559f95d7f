"""String removals after an ejection. Shorter routes have more slack, which the pool needs."""

from libc.stdint cimport int64_t

from ..operators.ruin_recreate cimport LONGEST_STRING, RuinSize
from ..rng cimport Rng, annealing_allowance, below, happens
from ..routes.penalties cimport feasible_bound
from ..routes.plan cimport ABSENT, Plan, is_feasible, mark_absent, random_served
from ..routes.problem cimport is_optional, partner_of, random_neighbour
from ..routes.trials cimport Placement, try_place
from ..strategy cimport Strategy

cdef int MOST_ABSORBED = 4
# Small ruins drain a pool sooner, but its last few may need a large one.
cdef double SHARE_OF_SMALL_RUINS = 0.75
cdef RuinSize SMALL_RUIN = RuinSize(4, 3)
cdef int LAST_FEW = 2


cdef void absorb(RuinRecreate search, Pool* pool, int seed, double allowance) noexcept nogil:
    """A string removal that puts a few of the pool back too.

    It stands if fewer are left over, or if their counters add up to less (Christiaens and
    Vanden Berghe 2020). The plan must be committed.
    """
    cdef int i, request, left = 0, taken = min(pool.size, MOST_ABSORBED), rest = pool.size - taken
    cdef int64_t before = 0, after = 0
    cdef Placement placement
    search.ruin(seed)
    if search.gap_count > 1 and below(&search.plan.rng, 3) == 0:
        search.swap_tails()
    i = below(&search.plan.rng, rest + 1)
    pool.requests[rest], pool.requests[i] = pool.requests[i], pool.requests[rest]
    for i in range(rest, pool.size):
        search.removed[search.removed_count] = pool.requests[i]
        search.removed_count += 1
        before += 1 + pool.penalties[pool.requests[i]]
    search.sort_removed()
    if below(&search.plan.rng, 2):
        for i in range(search.removed_count):
            search.sort_keys[i] = -pool.penalties[search.removed[i]]
        search.sort_by_keys()
    for i in range(search.removed_count):
        request = search.removed[i]
        placement = search.cheapest_placement(request, feasible_bound())
        if try_place(search.plan, request, placement) or is_optional(&search.plan.net, request):
            continue
        search.removed[left], left = request, left + 1
        after += 1 + pool.penalties[request]
        if after > before and left >= taken:
            break
    cdef bint is_cheap = search.plan.totals.cost - search.plan.committed.cost < allowance
    if (left < taken or after < before or (after == before and is_cheap)) and (
        is_feasible(search.plan) and search.plan.totals.routes
    ):
        search.plan.commit()
        for i in range(left):
            pool.requests[rest + i] = search.removed[i]
        pool.size = rest + left
        return
    search.plan.rollback()
    for i in range(rest, pool.size):
        mark_absent(search.plan, pool.requests[i])


cdef inline int seed_for(Plan plan, int request) noexcept nogil:
    """A served customer: near either end of the request, or anywhere."""
    if partner_of(&plan.net, request) and below(&plan.rng, 2):
        request = partner_of(&plan.net, request)
    cdef int seed = random_neighbour(&plan.net, &plan.rng, request, plan.strategy.neighbours)
    return random_served(plan) if plan.visits[seed].route == ABSENT or below(&plan.rng, 2) else seed


cdef void shorten(RuinRecreate search, Pool* pool) noexcept nogil:
    cdef const Strategy* strategy = &search.plan.strategy
    cdef Rng* rng = &search.plan.rng
    cdef double heat = strategy.shortening_temperature * search.plan.net.typical_cost, allowance
    cdef int seed
    search.plan.commit()
    for _ in range(strategy.shortening_trials if search.plan.totals.routes else 0):
        if pool.size == 0:
            return
        seed = seed_for(search.plan, pool.requests[pool.size - 1])
        allowance = annealing_allowance(rng, heat)
        search.size = RuinSize(strategy.shortening_ruin, LONGEST_STRING)
        if strategy.shrinks_ruins:
            if pool.smallest > LAST_FEW or happens(rng, SHARE_OF_SMALL_RUINS):
                search.size = SMALL_RUIN
        if happens(rng, strategy.absorption_rate):
            absorb(search, pool, seed, allowance)
        else:
            search.trial(seed, allowance)
