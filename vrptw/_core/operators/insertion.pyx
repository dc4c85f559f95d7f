"""Where a customer can go. Each search looks at the routes of the last `gather_routes`."""

cimport cython

from ..rng cimport below
from ..routes.placement cimport cheapest_feasible_in, least_penalised_in, random_feasible_in
from ..routes.plan cimport ABSENT
from ..routes.problem cimport neighbours_of

cdef int NEIGHBOURS = 20


cdef inline void gather(Insertion self, int route) noexcept nogil:
    if route != ABSENT and not self.gathered[route]:
        self.gathered[route] = True
        self.routes[self.route_count] = route
        self.route_count += 1


@cython.final
cdef class Insertion(Arena):
    def __init__(self, Plan plan, int scan_size):
        self.plan, self.scan_size = plan, scan_size
        self.routes = self.integers(plan.net.size)
        self.gathered = <char*>self.allocate(plan.net.size, 1)
        self.positions = self.integers(2 * plan.net.size)

    cdef void gather_routes(self, int customer, bint newest) noexcept nogil:
        """The neighbours' routes, then the rest; of a large plan, its newest or a random few."""
        cdef const int* neighbours = neighbours_of(&self.plan.net, customer)
        cdef int i, in_use = self.plan.totals.routes
        cdef int others = min(in_use, 1 + <long long>in_use * self.scan_size // self.plan.net.size)
        cdef int index = in_use - others if newest else below(&self.plan.rng, in_use)
        self.route_count = 0
        for i in range(min(NEIGHBOURS, self.plan.net.width)):
            gather(self, self.plan.visits[neighbours[i]].route)
        for _ in range(others):
            gather(self, self.plan.order[index])
            index = index + 1 if index + 1 < in_use else 0
        for i in range(self.route_count):
            self.gathered[self.routes[i]] = False
        self.plan.work += 5 + self.route_count // 2

    cdef Placement random_feasible(self, int customer) noexcept nogil:
        return random_feasible_in(
            self.plan, customer, self.routes, self.route_count, self.positions
        )

    cdef Placement cheapest_feasible(self, int customer) noexcept nogil:
        return cheapest_feasible_in(
            self.plan, customer, self.routes, self.route_count, self.positions
        )

    cdef Placement least_penalised(self, int customer, double alpha) noexcept nogil:
        return least_penalised_in(self.plan, customer, self.routes, self.route_count, alpha)
