"""Ruin and recreate that also chooses whom to serve.

Absent customers near the ruin join those that it removed, and each stays out where it would cost
more than it is worth. That is its prize or, while not everyone fits, the stake on an absence.
"""

cimport cython

from ..rng cimport below, happens, uniform
from ..routes.penalties cimport cost_since_commit, feasible_bound
from ..routes.placement cimport may_open_route, on_its_own
from ..routes.plan cimport (
    ABSENT, Route, idle_kind, is_feasible, lacks_routes, mark_absent, random_served,
)
from ..routes.problem cimport Network, is_optional, neighbours_of, partner_of, request_of
from ..routes.ranking cimport count_unserved, improves_on, worth_lost, worth_of
from ..routes.ruled.vehicles cimport refit, saving_in_sight
from ..routes.trials cimport NOWHERE, Placement, place

cdef int MOST_NEWCOMERS = 20
# Stops that lie together may pay for a detour, or for a route, that none of them pays for alone.
# So this share of the trials takes one stop at a loss, and this share of those that start from an
# absent stop gives it a route of its own.
cdef double VENTURE_RATE = 0.05, FOUNDING_RATE = 0.65
# For a vehicle that pays only when it is nearly full. Some of those invited will not fit in time.
cdef double LOADS_INVITED = 1.5
# Few trials can open a route, and all others could close one.
cdef double OPENING_OVER_CLOSING = 20
# The same for a route that costs more than all its stops are worth.
cdef double LOSS_OVER_CLOSING = 200
cdef int MOST_IN_A_LOAD = 500, MOST_PASSED = 2000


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


cdef void invite_a_full_load(Selection self, int seed) noexcept nogil:
    """The absent in order of their hops from the seed, until they more than fill a vehicle."""
    cdef const Network* net = &self.plan.net
    cdef const int* neighbours
    cdef int i, before, head = 0, count = 1
    cdef double load = 0
    self.queue[0], self.is_queued[seed], self.newcomer_count = seed, True, 0
    while head < min(count, MOST_PASSED) and self.newcomer_count < MOST_IN_A_LOAD:
        before = self.newcomer_count
        invite(self, self.queue[head])
        if self.newcomer_count > before:
            load += net.sites[self.newcomers[before]].demand
            if load > LOADS_INVITED * net.most_room:
                break
        neighbours, head = neighbours_of(net, self.queue[head]), head + 1
        for i in range(net.width):
            if not self.is_queued[neighbours[i]]:
                self.queue[count], self.is_queued[neighbours[i]] = neighbours[i], True
                count += 1
    for i in range(count):
        self.is_queued[self.queue[i]] = False
    self.plan.work += head * net.width // 8


cdef double whole_route_rate(Plan plan, int seed, bint founds) noexcept nogil:
    cdef const Route* route
    if plan.visits[seed].route == ABSENT:
        return plan.strategy.whole_route_rate * OPENING_OVER_CLOSING * founds
    route = &plan.routes[plan.visits[seed].route]
    if route.worth.optional == route.size and route.worth.prize < route.cost:
        return plan.strategy.whole_route_rate * LOSS_OVER_CLOSING
    return plan.strategy.whole_route_rate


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
    if lacks_routes(plan):
        return False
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
        self.queue = self.integers(self.plan.net.size)
        self.is_queued = <char*>self.allocate(self.plan.net.size, 1)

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
        cdef bint is_whole = self.search.most_routes and happens(
            &self.plan.rng, whole_route_rate(self.plan, seed, founds)
        )
        if is_whole and founds:
            invite_a_full_load(self, seed)
        if is_whole and self.may_close and self.plan.visits[seed].route != ABSENT:
            self.search.close(self.plan.visits[seed].route)
        elif self.plan.totals.routes:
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
