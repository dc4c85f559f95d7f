"""Ruin and recreate that also chooses whom to serve.

Absent customers near the ruin join those that it removed, and each stays out where it would cost
more than it is worth. That is its prize or, while not everyone fits, the stake on an absence.
"""

cimport cython

from ..rng cimport below, happens, uniform
from ..routes.penalties cimport cost_since_commit, feasible_bound
from ..routes.placement cimport may_open_route, on_its_own
from ..routes.plan cimport ABSENT, idle_kind, is_feasible, mark_absent, random_served
from ..routes.problem cimport is_optional, neighbours_of, partner_of, request_of
from ..routes.ranking cimport count_unserved, improves_on, worth_lost, worth_of
from ..routes.ruled.vehicles cimport refit, saving_in_sight
from ..routes.trials cimport NOWHERE, Placement, place

cdef int MOST_NEWCOMERS = 20
# Stops that lie together may pay for a detour, or for a route, that none of them pays for alone.
# So this share of the trials takes one stop at a loss, and this share of those that start from an
# absent stop gives it a route of its own.
cdef double VENTURE_RATE = 0.05, FOUNDING_RATE = 0.65


cdef bint is_short_of_vehicles(Plan plan) noexcept nogil:
    """Then any stop may be left out, for the sake of others."""
    return plan.strategy.serves_more and count_unserved(plan, &plan.committed) > 0


cdef void invite(Selection self, int customer) noexcept nogil:
    cdef int request = request_of(&self.plan.net, customer), i
    if self.plan.visits[request].route != ABSENT or self.is_foreign[request]:
        return
    if not (self.plan.strategy.serves_more or is_optional(&self.plan.net, request)):
        return
    for i in range(self.newcomer_count if partner_of(&self.plan.net, request) else 0):
        if self.newcomers[i] == request:
            return
    self.newcomers[self.newcomer_count] = request
    self.newcomer_count += 1


cdef int invite_around(Selection self, int seed, int most) noexcept nogil:
    """Some of the absent near the seed. Returns the nearest customer that is served, or ABSENT."""
    cdef const int* neighbours = neighbours_of(&self.plan.net, seed)
    cdef int i = 0, host = ABSENT if self.plan.visits[seed].route == ABSENT else seed
    cdef double share = 0.25 + uniform(&self.plan.rng)
    self.newcomer_count = 0
    invite(self, seed)
    while i < self.plan.net.width and (host == ABSENT or self.newcomer_count < most):
        if self.plan.visits[neighbours[i]].route != ABSENT:
            host = neighbours[i] if host == ABSENT else host
        elif self.newcomer_count < most and uniform(&self.plan.rng) < share:
            invite(self, neighbours[i])
        i += 1
    self.plan.work += 2 + i // 3
    return host


cdef void line_up(Selection self, RuinRecreate search, int first) noexcept nogil:
    """Add the newcomers from this one on to the removed, and choose an order for them all."""
    cdef int i, request, rule = below(&self.plan.rng, 4)
    for i in range(first, self.newcomer_count):
        search.removed[search.removed_count] = self.newcomers[i]
        search.removed_count += 1
    search.sort_removed()
    if rule == 0:
        return
    for i in range(search.removed_count):
        request = search.removed[i]
        if rule == 1:  # the usual orders put hard customers first, but the easy ones may be enough
            search.sort_keys[i] = -i
        elif rule == 2:
            search.sort_keys[i] = -worth_of(self.plan, request)
        else:
            search.sort_keys[i] = -worth_of(self.plan, request) * uniform(&self.plan.rng)
    search.sort_by_keys()


cdef bint found_route(Selection self) noexcept nogil:
    """For the first of the newcomers, whatever that costs."""
    cdef int request = self.newcomers[0]
    cdef Placement placement = on_its_own(
        self.plan, request, idle_kind(self.plan), self.search.weights
    )
    if placement.first.after == NOWHERE:
        return False
    place(self.plan, request, &placement)
    self.search.gaps[self.search.gap_count] = placement.first.after
    self.search.gap_count += 1
    return True


cdef bint recreate(
    Selection self, Plan plan, RuinRecreate search, double allowance
) noexcept nogil:
    """False once the trial cannot pay any more, even if all the others came for nothing."""
    cdef bint is_short = is_short_of_vehicles(plan), may_stay_out
    cdef double room = allowance + saving_in_sight(plan, search.weights), worth, bound
    cdef bint ventures = happens(&plan.rng, VENTURE_RATE)
    cdef Placement best
    cdef int i, request
    room -= cost_since_commit(plan, search.weights) + worth_lost(plan)
    for i in range(search.removed_count):
        room += worth_of(plan, search.removed[i])
    for i in range(search.removed_count):
        request, worth = search.removed[i], worth_of(plan, search.removed[i])
        may_stay_out = is_short or is_optional(&plan.net, request)
        bound = min(room, worth) if may_stay_out and not ventures else room
        best = search.cheapest_placement(request, min(bound, feasible_bound()))
        if best.first.after == NOWHERE and is_short and not is_optional(&plan.net, request):
            if plan.totals.routes < self.most_routes:
                best = on_its_own(plan, request, -1, search.weights)
        if best.first.after != NOWHERE:
            place(plan, request, &best)
            room -= best.cost
            ventures &= best.cost < worth
        elif not may_stay_out or room <= worth:
            return False
        else:
            room -= worth
    return True


cdef bint is_accepted(Selection self, Plan plan, double allowance) noexcept nogil:
    cdef int opened = plan.totals.routes - plan.committed.routes
    if is_feasible(plan):
        if improves_on(plan, &plan.committed, self.by_fleet, False):
            return True
    elif is_short_of_vehicles(plan) or (opened < 0 and self.by_fleet):
        return False  # a route that is lost cannot be reopened, and an infeasible plan may need it
    if opened > 0 and self.by_fleet:
        return False
    return cost_since_commit(plan, self.search.weights) + worth_lost(plan) < allowance


@cython.final
cdef class Selection(Arena):
    def __init__(self, RuinRecreate search):
        self.search, self.plan = search, search.plan
        self.is_foreign = <char*>self.allocate(self.plan.net.size, 1)
        self.newcomers = self.integers(self.plan.net.size)

    cdef bint trial(self, int seed, double allowance) noexcept nogil:
        """Around any customer. The plan must be committed, and may have no route."""
        cdef bint founds = (
            self.plan.visits[seed].route == ABSENT
            and may_open_route(self.plan, self.search.most_routes)
            and (self.plan.totals.routes == 0 or happens(&self.plan.rng, FOUNDING_RATE))
        )
        cdef int i, most = self.plan.net.width + 1 if founds else MOST_NEWCOMERS
        cdef int host = invite_around(self, seed, 1 + below(&self.plan.rng, most))
        self.search.removed_count = self.search.gap_count = 0
        if self.plan.totals.routes:
            self.search.shake(random_served(self.plan) if host == ABSENT else host)
        founds = founds and self.newcomer_count > 0 and found_route(self)
        line_up(self, self.search, founds)
        if recreate(self, self.plan, self.search, allowance):
            refit(self.plan, self.search.weights)
            if is_accepted(self, self.plan, allowance):
                self.plan.commit()
                return True
        self.plan.rollback()
        for i in range(self.newcomer_count):
            mark_absent(self.plan, self.newcomers[i])
        return False
