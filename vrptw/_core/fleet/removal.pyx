"""One step: emptying the ejection pool into the plan (Nagata and Braysy 2009)."""

cimport cython

from ..rng cimport happens, shuffle, uniform
from ..routes.plan cimport first_stop, is_customer, random_served, vehicle_of
from ..routes.problem cimport request_of
from ..routes.ranking cimport count_unserved
from ..routes.trials cimport try_place
from ..strategy cimport Strategy
from .eviction cimport evict
from .opening cimport use_spare_vehicle
from .perturbation cimport perturb
from .pool cimport count_stops, pool_absent, pop, push, push_unless_optional
from .shortening cimport shorten

# A wide scan takes in the neighbours' routes, and further routes with about this many stops.
cdef int SCAN_SIZE = 1500
# From this share of the capacity on, the little room that is left must be sought everywhere.
cdef double FULL = 0.97
cdef int ROUTES_SAMPLED = 32


cdef bint is_full(Plan plan) noexcept nogil:
    cdef double load = 0, room = 0
    cdef int route
    for _ in range(ROUTES_SAMPLED if plan.totals.routes else 0):
        route = plan.visits[random_served(plan)].route
        load += plan.routes[route].load
        room += plan.net.capacity if plan.net.plain else vehicle_of(plan, route).capacity[0]
    plan.work += ROUTES_SAMPLED
    return load >= FULL * room


cdef void reset(Removal self, int vehicles) noexcept nogil:
    cdef int absent = count_unserved(self.plan, &self.plan.totals)
    if not (self.removes_route and self.plan.strategy.keeps_penalties):
        self.ejection.reset_penalties()
    self.wide_scan_rate = 1
    if self.removes_route and self.plan.strategy.wide_scan_rate < 1 and not is_full(self.plan):
        self.wide_scan_rate = self.plan.strategy.wide_scan_rate
    self.pool.vehicles = vehicles
    self.pool.holds_everyone = count_stops(self.plan, &self.pool) == absent
    self.first_pool_size = self.pool.smallest = self.pool.size
    self.iterations = self.last_progress = 0


cdef inline bint insert(Removal self, int customer) noexcept nogil:
    if self.plan.strategy.inserts_cheapest:
        return try_place(self.plan, customer, self.insertion.cheapest_feasible(customer))
    return try_place(self.plan, customer, self.insertion.random_feasible(customer))


cdef inline bint squeeze(Removal self, int customer) noexcept nogil:
    return (
        uniform(&self.plan.rng) < self.plan.strategy.squeeze_rate
        and self.squeeze.squeeze(customer, self.insertion)
    )


cdef void eject(Removal self, int customer) noexcept nogil:
    cdef int i
    cdef const Strategy* strategy = &self.plan.strategy
    # Evictions swell the pool, so they are for serving more, and not for saving a vehicle.
    if not self.removes_route and evict(self.insertion, &self.pool, customer):
        return
    if self.ejection.search(customer, self.insertion, strategy.k_max, strategy.ejection_nodes):
        self.ejection.apply_best()
        for i in range(self.ejection.best.count):
            push_unless_optional(self.plan, &self.pool, self.ejection.best.ejected[i])
    else:
        # To the bottom of the stack: the plan will have changed by its next turn.
        push(&self.pool, customer)
        self.pool.requests[self.pool.size - 1] = self.pool.requests[0]
        self.pool.requests[0] = customer


cdef void stir(Removal self, int customer) noexcept nogil:
    cdef const Strategy* strategy = &self.plan.strategy
    perturb(
        self.plan, customer, strategy.perturbation_moves, strategy.neighbours,
        strategy.perturbation_temperature * self.plan.net.typical_cost,
    )
    shorten(self.shortener, &self.pool)


@cython.final
cdef class Removal(Arena):
    def __init__(self, Plan plan):
        self.plan = plan
        self.insertion = Insertion(plan, SCAN_SIZE)
        self.squeeze = Squeeze(plan, plan.strategy.neighbours)
        self.ejection = Ejection(plan)
        self.shortener = RuinRecreate(plan)
        self.shortener.size.mean = plan.strategy.shortening_ruin
        self.shortener.neighbours = plan.strategy.shortening_neighbours
        self.pool.requests = self.integers(plan.net.size)
        self.pool.penalties = self.ejection.penalties

    cdef void iterate(self) noexcept nogil:
        """Find a place for the customer on top of the pool."""
        cdef int customer = pop(&self.pool)
        if happens(&self.plan.rng, self.wide_scan_rate):
            self.insertion.gather_routes(customer, False)
        else:
            self.insertion.gather_near_routes(customer)
        if not (
            insert(self, customer) or squeeze(self, customer)
            or use_spare_vehicle(self.plan, &self.pool, customer)
        ):
            self.ejection.raise_penalty(customer)
            eject(self, customer)
            stir(self, customer)
        self.iterations += 1
        if self.pool.size < self.pool.smallest:
            self.pool.smallest, self.last_progress = self.pool.size, self.iterations

    cdef bint is_spent(self) noexcept nogil:
        """Whether the step has met one of its limits."""
        return (
            self.pool.size - self.first_pool_size > self.plan.strategy.pool_growth
            or self.iterations >= self.plan.strategy.step_iterations
            or self.iterations - self.last_progress >= self.plan.strategy.step_patience
        )

    cdef void begin_without(self, int route) noexcept nogil:
        """Start a step that removes a route."""
        cdef int node = first_stop(self.plan, route)
        self.pool.size, self.removes_route = 0, True
        while is_customer(self.plan, node):
            if request_of(&self.plan.net, node) == node:
                push_unless_optional(self.plan, &self.pool, node)
            node = self.plan.visits[node].next
        self.plan.remove(first_stop(self.plan, route), self.plan.visits[node].previous)
        shuffle(&self.plan.rng, self.pool.requests, self.pool.size)
        reset(self, self.plan.totals.routes)

    cdef void begin_with_pool(self, int vehicles) noexcept nogil:
        """Start a step on a pool that the caller has filled. Others who are absent stay out."""
        self.removes_route = True
        self.ejection.reset_penalties()
        reset(self, vehicles)
        self.pool.holds_everyone = False

    cdef void begin_with(self, int vehicles) noexcept nogil:
        """Start a step that serves whoever is absent."""
        self.removes_route = False
        pool_absent(self.plan, &self.pool)
        reset(self, vehicles)
