"""Where a customer can go. Each search looks at the routes of the last `gather_routes`."""

cimport cython

from ..rng cimport below
from ..routes.placement cimport cheapest_feasible_in, least_penalised_in, random_feasible_in
from ..routes.plan cimport ABSENT, random_customer
from ..routes.problem cimport neighbours_of

cdef int NEIGHBOURS = 20


cdef inline void gather(Insertion self, int route) noexcept nogil:
    if route != ABSENT and not self.gathered[route]:
        self.gathered[route] = True
        self.routes[self.route_count] = route
        self.route_count += 1


cdef inline void gather_neighbours(Insertion self, int customer) noexcept nogil:
    cdef const int* neighbours = neighbours_of(&self.plan.net, customer)
    cdef int i
    self.route_count = 0
    for i in range(min(NEIGHBOURS, self.plan.net.width)):
        gather(self, self.plan.visits[neighbours[i]].route)


cdef inline int routes_with(Plan plan, long long stops) noexcept nogil:
    return 1 + plan.totals.routes * stops // plan.net.size


cdef inline void gather_in_a_row(Insertion self, bint newest) noexcept nogil:
    cdef int in_use = self.plan.totals.routes
    cdef int others = min(in_use, routes_with(self.plan, self.scan_size))
    cdef int index = in_use - others if newest else below(&self.plan.rng, in_use)
    for _ in range(others):
        gather(self, self.plan.order[index])
        index = index + 1 if index + 1 < in_use else 0


cdef inline void gather_in_area(Insertion self) noexcept nogil:
    """Two draws for each route find most of them."""
    cdef int draws = 2 * routes_with(self.plan, min(self.scan_size, self.plan.area.count))
    for _ in range(draws):
        gather(self, self.plan.visits[random_customer(self.plan)].route)
    self.plan.work += draws // 4


cdef inline void end_gathering(Insertion self) noexcept nogil:
    cdef int i
    for i in range(self.route_count):
        self.gathered[self.routes[i]] = False
    self.plan.work += 5 + self.route_count // 2


@cython.final
cdef class Insertion(Arena):
    def __init__(self, Plan plan, int scan_size):
        self.plan, self.scan_size = plan, scan_size
        self.routes = self.integers(plan.net.size)
        self.gathered = <char*>self.allocate(plan.net.size, 1)
        self.positions = self.integers(2 * plan.net.size)

    cdef void gather_near_routes(self, int customer) noexcept nogil:
        gather_neighbours(self, customer)
        end_gathering(self)

    cdef void gather_routes(self, int customer, bint newest) noexcept nogil:
        """The neighbours' routes, then the rest; of a large plan, its newest or a random few."""
        gather_neighbours(self, customer)
        if self.plan.area.count:
            gather_in_area(self)
        if not (self.plan.area.count and self.route_count):  # an area may have lost all its routes
            gather_in_a_row(self, newest)
        end_gathering(self)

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
