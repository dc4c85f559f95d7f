"""A short first plan by savings (Clarke and Wright 1964): routes join end to end, best first.

Every request begins on a vehicle of its own, so counts hold only after `fit_fleet`.
"""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

import numpy as np

from ..arena cimport Arena
from ..routes.cross_exchange cimport (
    CrossExchange,
    String,
    adopt_exchange,
    draft_exchange,
    judge_draft,
)
from ..routes.guesses cimport guess_wait
from ..routes.penalties cimport hard_weights
from ..routes.placement cimport on_its_own
from ..routes.plan cimport ABSENT, Plan, first_stop, is_customer, route_end, route_start
from ..routes.prices cimport least_price_alone, price_of_route
from ..routes.problem cimport (
    Kind,
    Network,
    Problem,
    distance,
    neighbours_of,
    remoteness_of,
    request_of,
)
from ..routes.ruled.reloads cimport nearest_reload
from ..routes.ruled.segments cimport RELOAD, Draft, Verdict, with_reload
from ..routes.ruled.vehicles cimport MOST_KINDS_TRIED, estimate_on_vehicle
from ..routes.trials cimport NOWHERE, Placement, draft_rest, placement_after, try_place

cdef double WEIGHT_OF_WAITING = 0.2
cdef size_t MOST_ARCS_AMONG_ENDS = 1_000_000


cdef inline bint is_at_end(Plan plan, int customer) noexcept nogil:
    cdef int route = plan.visits[customer].route, position = plan.visits[customer].position
    return route != ABSENT and (position == 1 or position == plan.routes[route].size)


cdef inline uint32_t sort_key(float saving) noexcept nogil:
    """A whole number that falls as the saving rises."""
    cdef uint32_t bits
    memcpy(&bits, &saving, 4)
    return bits if bits >> 31 else ~bits & 0x7FFFFFFFU


@cython.final
cdef class Savings(Arena):
    cdef readonly Plan plan
    cdef const int[::1] kinds
    cdef double bound            # on the rise in cost by a merge
    cdef int* ends
    cdef int* arcs               # two customers each
    cdef uint64_t* keys          # an arc's rank, and then its index
    cdef size_t count

    def __init__(self, Problem problem, strategy, const int[::1] kinds, bint by_cost):
        """Of equally cheap vehicles, a route gets the first in `kinds` that can take it."""
        cdef size_t room = max(
            <size_t>problem.net.size * max(1, problem.net.width), MOST_ARCS_AMONG_ENDS
        )
        cdef int customer
        self.plan = Plan(problem, 0, strategy)
        self.kinds, self.bound = kinds, 0 if by_cost else INFINITY
        self.ends, self.arcs = self.integers(problem.net.size), self.integers(2 * room)
        self.keys = <uint64_t*>self.allocate(room, sizeof(uint64_t))
        with nogil:
            for customer in range(1, problem.net.size):
                if request_of(&problem.net, customer) == customer:
                    self.open_for(customer)

    @property
    def work(self):
        return self.plan.work

    def list_arcs(self, bint among_ends):
        """Keys that sort best first, of the arcs to neighbours or among the routes' ends."""
        self.count = 0
        with nogil:
            if among_ends:
                self.list_arcs_among_ends()
            else:
                self.list_arcs_to_neighbours()
        if self.count == 0:
            return np.zeros(0, np.uint64)
        return np.array(<uint64_t[:self.count]>self.keys)

    def merge(self, const uint64_t[::1] keys, bint by_reloads):
        cdef Py_ssize_t i
        cdef int* arc
        with nogil:
            for i in range(keys.shape[0]):
                arc = self.arcs + 2 * (keys[i] & 0xFFFFFFFFU)
                if not (is_at_end(self.plan, arc[0]) and is_at_end(self.plan, arc[1])):
                    continue
                if self.plan.visits[arc[0]].route == self.plan.visits[arc[1]].route:
                    continue
                if not self.attach(arc[0], arc[1], by_reloads) and not self.plan.net.timeless:
                    self.attach(arc[1], arc[0], by_reloads)
        self.plan.work += keys.shape[0] // 2

    def fit_fleet(self):
        """The smallest routes of a kind that is overdrawn get another vehicle, or are given up."""
        cdef Plan plan = self.plan
        cdef int i, route
        routes = [plan.order[i] for i in range(0 if plan.net.plain else plan.totals.routes)]
        left = [plan.net.kinds[i].count for i in range(plan.net.kind_count)]
        for _, route in sorted([(-plan.routes[route].size, route) for route in routes]):
            left[plan.kinds[route]] -= 1
            if left[plan.kinds[route]] < 0 and not self.move_to_idle_vehicle(route):
                plan.remove(first_stop(plan, route), plan.visits[route_end(plan, route)].previous)

    cdef bint move_to_idle_vehicle(self, int route) except -1:
        """The cheapest, by a guess, that can drive it."""
        cdef Draft* draft = draft_rest(self.plan, 0, route)
        cdef Verdict guess
        cdef int i
        guesses = []
        for i in range(self.plan.net.kind_count):
            if self.plan.idle[self.kinds[i]] > 0:
                guess = estimate_on_vehicle(self.plan, route, self.kinds[i], 0)
                guesses.append((guess.excess > 0 or guess.warp > 0, guess.cost, i))
        for _, _, i in sorted(guesses)[:4 * MOST_KINDS_TRIED]:
            draft.kind = self.kinds[i]
            if self.is_good(draft, INFINITY):
                self.plan.adopt(route, draft)
                return True
        return False

    cdef void open_for(self, int customer) noexcept nogil:
        cdef Placement trial, best = placement_after(NOWHERE, INFINITY)
        cdef const Kind* kind
        cdef int i, idle
        if self.plan.net.plain:
            best = on_its_own(self.plan, customer, -1, hard_weights())
        for i in range(self.plan.net.kind_count):
            kind = &self.plan.net.kinds[self.kinds[i]]
            if price_of_route(kind, 0, 0) >= best.cost:
                continue
            if least_price_alone(&self.plan.net, kind, customer) >= best.cost:
                continue
            idle = self.plan.idle[self.kinds[i]]
            self.plan.idle[self.kinds[i]] = kind.count
            trial = on_its_own(self.plan, customer, self.kinds[i], hard_weights())
            self.plan.idle[self.kinds[i]] = idle
            if trial.first.after != NOWHERE and trial.cost < best.cost:
                best = trial
        try_place(self.plan, customer, best)

    cdef inline void add_arc(self, int one, int other) noexcept nogil:
        cdef const Network* net = &self.plan.net
        cdef double saving = (
            remoteness_of(net, one) + remoteness_of(net, other) - distance(net, one, other)
        )
        if not net.timeless:
            saving -= WEIGHT_OF_WAITING / net.typical_pace * min(
                guess_wait(net, one, other), guess_wait(net, other, one)
            )
        self.plan.work += 1
        if saving > -INFINITY:
            self.arcs[2 * self.count], self.arcs[2 * self.count + 1] = one, other
            self.keys[self.count] = <uint64_t>sort_key(<float>max(saving, -1e38)) << 32 | self.count
            self.count += 1

    cdef void list_arcs_to_neighbours(self) noexcept nogil:
        cdef int customer, i
        for customer in range(1, self.plan.net.size):
            for i in range(self.plan.net.width):
                self.add_arc(customer, neighbours_of(&self.plan.net, customer)[i])

    cdef void list_arcs_among_ends(self) noexcept nogil:
        """Too many pair only with those of like numbers, which on a large map are near."""
        cdef int customer, i, j, count = 0
        cdef double room
        for customer in range(1, self.plan.net.size):
            self.ends[count] = customer
            count += is_at_end(self.plan, customer)
        for i in range(count):
            room = self.plan.net.most_room - self.load_at(self.ends[i])
            for j in range(i + 1, min(count, i + 1 + <int>(MOST_ARCS_AMONG_ENDS // count))):
                if self.load_at(self.ends[j]) <= room:
                    self.add_arc(self.ends[i], self.ends[j])

    cdef inline double load_at(self, int customer) noexcept nogil:
        return self.plan.routes[self.plan.visits[customer].route].load

    cdef bint attach(self, int host, int guest, bint by_reload) noexcept nogil:
        """Put the guest's route after the host or else before it, with the guest next to it."""
        cdef int start = route_start(self.plan, self.plan.visits[guest].route)
        cdef int previous = self.plan.visits[host].previous, next = self.plan.visits[host].next
        cdef String whole = String(start, start + 1, False)
        if not is_customer(self.plan, next):
            whole.turns = self.plan.visits[guest].position > 1
            if self.join(CrossExchange(String(host, next, False), whole), by_reload):
                return True
        if is_customer(self.plan, previous):
            return False
        whole.turns = is_customer(self.plan, self.plan.visits[guest].next)
        return self.join(CrossExchange(String(previous, host, False), whole), by_reload)

    cdef bint join(self, CrossExchange cross, bint by_reload) noexcept nogil:
        cdef int host = self.plan.visits[cross.one.head].route, seam, before, after
        cdef int guest = self.plan.visits[cross.other.head].route
        cdef Draft* draft = &self.plan.drafts[0]
        cdef double bound = self.bound + self.plan.routes[host].cost + self.plan.routes[guest].cost
        cdef double load = self.plan.routes[host].load + self.plan.routes[guest].load
        self.plan.work += 2
        if load > self.plan.net.most_room or not draft_exchange(self.plan, cross):
            return False
        if by_reload:
            seam = self.plan.visits[cross.one.head].position
            seam = seam if seam else self.plan.routes[guest].size
            net, kind = &self.plan.net, &self.plan.net.kinds[draft.kind]
            before, after = draft.stops[seam - 1] & ~RELOAD, draft.stops[seam] & ~RELOAD
            draft.stops[seam] = with_reload(after, nearest_reload(net, kind, before, after))
        if not self.is_good(draft, bound) and not self.find_vehicle(draft, load, bound):
            return False
        adopt_exchange(self.plan, cross)
        return True

    cdef inline bint is_good(self, const Draft* draft, double bound) noexcept nogil:
        cdef Verdict verdict = judge_draft(self.plan, draft)
        return verdict.excess <= 0 and verdict.warp <= 0 and verdict.cost <= bound

    cdef bint find_vehicle(self, Draft* draft, double load, double bound) noexcept nogil:
        """Give the draft an idle vehicle of another kind. It tries a few that have room."""
        cdef int i = 0, own = draft.kind, tries = MOST_KINDS_TRIED
        cdef const Kind* kind
        for i in range(self.plan.net.kind_count):
            draft.kind, kind = self.kinds[i], &self.plan.net.kinds[self.kinds[i]]
            if draft.kind == own or self.plan.idle[draft.kind] <= 0:
                continue
            if price_of_route(kind, 0, 0) <= bound and (kind.reloads or load <= kind.capacity[0]):
                if self.is_good(draft, bound):
                    return True
                tries -= 1
                if tries == 0:
                    break
        self.plan.work += i // 8
        return False
