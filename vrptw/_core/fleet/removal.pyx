"""One step: emptying the ejection pool into the plan (Nagata and Braysy 2009)."""

cimport cython

from ..rng cimport annealing_allowance, below, happens, shuffle, uniform
from ..routes.plan cimport ABSENT, first_stop, is_customer, random_served
from ..routes.problem cimport Network, partner_of, random_neighbour, request_of
from ..routes.trials cimport try_place
from ..strategy cimport Strategy
from .opening cimport open_escorted_route, open_route
from .perturbation cimport perturb
from .pooling cimport absorb, evict

# A customer goes to its neighbours' routes, or to about this many customers' worth of others.
cdef int SCAN_SIZE = 1500
# Small ruins drain a pool sooner, but its last few may need a large one.
cdef double SHARE_OF_SMALL_RUINS = 0.75
cdef RuinSize SMALL_RUIN = RuinSize(4, 3)
cdef int LAST_FEW = 2
# A customer with a counter above this now and then evicts, where vehicles differ.
cdef int EVICTING_PENALTY = 5


cdef inline void push(Removal self, int customer) noexcept nogil:
    self.pool[self.pool_size] = customer
    self.pool_size += 1


cdef inline int pop(Removal self) noexcept nogil:
    self.pool_size -= 1
    return self.pool[self.pool_size]


cdef void reset(Removal self, int vehicles) noexcept nogil:
    cdef int i, pooled = self.pool_size
    for i in range(self.pool_size):
        pooled += partner_of(&self.plan.net, self.pool[i]) != 0
    self.ejection.reset_penalties()
    self.vehicles = vehicles
    self.pools_everyone = self.plan.totals.served + pooled == self.plan.net.size - 1
    self.first_pool_size = self.smallest_pool = self.pool_size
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


cdef bint use_spare_vehicle(Removal self, int customer) noexcept nogil:
    if self.plan.totals.routes >= self.vehicles:
        return False
    if open_route(self.plan, customer):
        return True
    if not (self.pools_everyone and happens(&self.plan.rng, self.plan.strategy.escort_rate)):
        return False
    if not open_escorted_route(self.plan, customer):
        return False
    self.pool_absent()
    return True


cdef void eject(Removal self, int customer) noexcept nogil:
    cdef int i
    cdef const Strategy* strategy = &self.plan.strategy
    if (
        self.ejection.penalties[customer] > EVICTING_PENALTY
        and happens(&self.plan.rng, strategy.eviction_rate)
        and evict(self.insertion, self.ejection.penalties, self.pool, &self.pool_size, customer)
    ):
        return
    if self.ejection.search(customer, self.insertion, strategy.k_max, strategy.ejection_nodes):
        self.ejection.apply_best()
        for i in range(self.ejection.best.count):
            push(self, self.ejection.best.ejected[i])
    else:
        # To the bottom of the stack: the plan will have changed by its next turn.
        push(self, customer)
        self.pool[self.pool_size - 1], self.pool[0] = self.pool[0], customer


cdef inline void size_ruin(Removal self) noexcept nogil:
    cdef bint is_small = self.plan.strategy.shrinks_ruins and (
        self.smallest_pool > LAST_FEW or uniform(&self.plan.rng) < SHARE_OF_SMALL_RUINS
    )
    self.shortener.size = SMALL_RUIN if is_small else self.usual_ruin


cdef void shorten(Removal self) noexcept nogil:
    """Shorter routes have more slack, which is what the pool needs."""
    cdef const Network* net = &self.plan.net
    cdef double heat = self.plan.strategy.shortening_temperature, allowance
    cdef int seed
    self.plan.commit()
    for _ in range(self.plan.strategy.shortening_trials if self.plan.totals.routes else 0):
        if self.pool_size == 0:
            return
        seed = self.pool[self.pool_size - 1]
        if partner_of(net, seed) and below(&self.plan.rng, 2):
            seed = partner_of(net, seed)
        seed = random_neighbour(net, &self.plan.rng, seed, self.plan.strategy.neighbours)
        if self.plan.visits[seed].route == ABSENT or below(&self.plan.rng, 2):
            seed = random_served(self.plan)
        allowance = annealing_allowance(&self.plan.rng, heat * net.typical_cost)
        size_ruin(self)
        if uniform(&self.plan.rng) < self.plan.strategy.absorption_rate:
            self.pool_size = absorb(
                self.shortener, self.ejection.penalties, self.pool, self.pool_size, seed, allowance
            )
        else:
            self.shortener.trial(seed, allowance)


cdef void stir(Removal self, int customer) noexcept nogil:
    cdef const Strategy* strategy = &self.plan.strategy
    perturb(
        self.plan, customer, strategy.perturbation_moves, strategy.neighbours,
        strategy.perturbation_temperature * self.plan.net.typical_cost,
    )
    shorten(self)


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
        self.usual_ruin = self.shortener.size
        self.pool = self.integers(plan.net.size)

    cdef void iterate(self) noexcept nogil:
        """Find a place for the customer on top of the pool."""
        cdef int customer = pop(self)
        self.insertion.gather_routes(customer, False)
        if not (
            insert(self, customer) or squeeze(self, customer) or use_spare_vehicle(self, customer)
        ):
            self.ejection.raise_penalty(customer)
            eject(self, customer)
            stir(self, customer)
        self.iterations += 1
        if self.pool_size < self.smallest_pool:
            self.smallest_pool, self.last_progress = self.pool_size, self.iterations

    cdef bint is_spent(self) noexcept nogil:
        """Whether the step has met one of its limits."""
        return (
            self.pool_size - self.first_pool_size > self.plan.strategy.pool_growth
            or self.iterations >= self.plan.strategy.step_iterations
            or self.iterations - self.last_progress >= self.plan.strategy.step_patience
        )

    cdef void begin_without(self, int route) noexcept nogil:
        """Start a step that removes a route."""
        cdef int node = first_stop(self.plan, route)
        self.pool_size = 0
        while is_customer(self.plan, node):
            if request_of(&self.plan.net, node) == node:
                push(self, node)
            node = self.plan.visits[node].next
        self.plan.remove(self.pool[0], self.plan.visits[node].previous)
        shuffle(&self.plan.rng, self.pool, self.pool_size)
        reset(self, self.plan.totals.routes)

    cdef void begin_with(self, int vehicles) noexcept nogil:
        """Start a step that serves whoever is absent."""
        self.pool_absent()
        reset(self, vehicles)

    cdef void pool_absent(self) noexcept nogil:
        cdef int customer
        self.pool_size = 0
        for customer in range(1, self.plan.net.size):
            if self.plan.visits[customer].route == ABSENT:
                if request_of(&self.plan.net, customer) == customer:
                    push(self, customer)
        shuffle(&self.plan.rng, self.pool, self.pool_size)
        self.plan.work += self.plan.net.size // 4
