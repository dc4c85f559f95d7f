"""Where the fleet stage works next: the route that a step removes, and the area around it."""

cimport cython
from libc.math cimport INFINITY
from libc.string cimport memset

from ..rng cimport below, uniform
from ..routes.plan cimport ABSENT, Area, first_stop, is_customer

cdef int MOST_COMPARED = 1000
# So that size counts among routes that have no tally.
cdef double LEAST_TALLY = 1e6
cdef double NOISE = 0.5


cdef inline int town_at(Targets self, int route) noexcept nogil:
    return self.town_of[first_stop(self.plan, route)]


cdef inline bint is_at_bound(Targets self, int town) noexcept nogil:
    return self.routes_in[town] <= max(1, self.bounds[town])


cdef void count_routes(Targets self) noexcept nogil:
    cdef int i
    memset(self.routes_in, 0, self.bounds.shape[0] * sizeof(int))
    for i in range(self.plan.totals.routes):
        self.routes_in[town_at(self, self.plan.order[i])] += 1
    self.plan.work += self.plan.totals.routes // 4


cdef inline double promise_of(Targets self, int route) noexcept nogil:
    """Less is better."""
    if not self.has_tallies:
        return self.plan.routes[route].cost
    cdef double noise = 1 + NOISE * uniform(&self.plan.rng)
    return self.plan.routes[route].size * (LEAST_TALLY + self.tally_of(route)) * noise


@cython.final
cdef class Targets(Arena):
    def __init__(self, Plan plan, towns):
        self.plan, self.choice = plan, plan.strategy.route_choice
        self.town_of, self.members = towns.town_of, towns.members
        self.starts, self.bounds = towns.starts, towns.bounds
        self.ranks, self.routes_in = self.integers(plan.net.size), self.integers(len(towns.bounds))
        self.tallies = <double*>self.allocate(plan.net.size, sizeof(double))
        self.removed = self.integers(plan.net.size)
        cdef int rank
        for rank in range(self.members.shape[0]):
            self.ranks[self.members[rank]] = rank

    cdef int next_route(self) noexcept nogil:
        """At first the cheapest of a few: its stops are few, or near a depot where many pass.

        Those routes soon fill up, so each step chooses among fewer, and in the end at random. Once
        a step has been in vain, it is a small route where little work has been lost.
        """
        cdef int i, route, best = ABSENT, routes = self.plan.totals.routes, seen = 0
        cdef int first = below(&self.plan.rng, routes)
        cdef bint has_towns = self.bounds.shape[0] > 1
        cdef double key, least = INFINITY
        self.choice = MOST_COMPARED if self.has_tallies else max(1, self.choice // 2)
        if has_towns:
            count_routes(self)
        for i in range(routes):
            route = self.plan.order[(first + i) % routes]
            if has_towns and is_at_bound(self, town_at(self, route)):
                continue
            key, seen = promise_of(self, route), seen + 1
            if best == ABSENT or key < least:
                best, least = route, key
            if seen == self.choice:
                break
        return self.plan.order[first] if best == ABSENT else best

    cdef double tally_of(self, int route) noexcept nogil:
        """The mean of its customers'."""
        cdef int node = first_stop(self.plan, route)
        cdef double total = 0
        while self.has_tallies and is_customer(self.plan, node):
            total, node = total + self.tallies[node], self.plan.visits[node].next
        self.plan.work += self.has_tallies * self.plan.routes[route].size // 4
        return total / self.plan.routes[route].size

    cdef bint aim_at(self, int route) noexcept nogil:
        """Returns whether its area is less than the whole day."""
        cdef int node = first_stop(self.plan, route)
        self.focus_on(node)
        self.removed_count = 0
        while is_customer(self.plan, node):
            self.removed[self.removed_count] = node
            self.removed_count += 1
            node = self.plan.visits[node].next
        return self.plan.area.count > 0

    cdef void add_to_tallies(self, double work) noexcept nogil:
        """Of the area, and once more of the route."""
        cdef double* tallies = self.tallies
        cdef int i
        for i in range(self.plan.area.count):
            tallies[self.plan.area.customers[i]] += work
        for i in range(self.removed_count):
            tallies[self.removed[i]] += work
        self.has_tallies = True

    cdef void focus_on(self, int customer) noexcept nogil:
        """On those of its town whose numbers are nearest. On a large day these lie together."""
        cdef int first = self.starts[self.town_of[customer]]
        cdef int stop = self.starts[self.town_of[customer] + 1]
        cdef int count = min(stop - first, self.plan.strategy.area)
        first = min(max(first, self.ranks[customer] - count // 2), stop - count)
        self.plan.area = Area(NULL, 0)
        if count < self.members.shape[0]:
            self.plan.area = Area(&self.members[first], count)
