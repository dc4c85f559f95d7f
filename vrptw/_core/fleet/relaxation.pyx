"""A spell within a stalled step: force the pool in, and anneal the violations away.

Ejection changes a few stops at a time. Where routes are long, one vehicle fewer needs them
drawn anew, which string removal can do if it may pass through infeasible plans.
"""

cimport cython
from libc.math cimport pow

from ..operators.ruin_recreate cimport RuinSize
from ..rng cimport annealing_allowance, uniform
from ..routes.penalties cimport soft_weights
from ..routes.plan cimport ABSENT, is_feasible, random_served, random_stop, random_violated_route
from ..routes.trials cimport Placement, place
from .opening cimport trim_route
from .pool cimport pool_absent, pop

# Temperatures, and prices of a typical duration of time warp, in typical costs.
cdef double HOT = 10, COLD = 1.5
cdef double FIRST_PRICE = 1.5, LAST_PRICE = 40
# Where a vehicle is idle, the price must come to outweigh what a new route costs.
cdef double PRICE_OF_OPENING = 1000
cdef double LOAD_OVER_WARP = 3
# Short strings from several routes pass lateness on sooner than long ones.
cdef RuinSize RUIN = RuinSize(5.5, 4)
cdef int NEIGHBOURS = 30
cdef double SHARE_ON_VIOLATIONS = 0.1


@cython.final
cdef class Relaxation(Arena):
    def __init__(self, Removal removal):
        self.removal, self.plan, self.pool = removal, removal.plan, &removal.pool
        self.search = RuinRecreate(self.plan)
        self.search.size, self.search.neighbours = RUIN, NEIGHBOURS
        self.tour_before = self.integers(2 * self.plan.net.size)

    cdef void begin(self, int64_t length) noexcept nogil:
        """The plan must have a route."""
        cdef int vehicles = self.pool.vehicles
        self.first_work, self.length = self.plan.work, length
        self.tour_length = self.plan.save(self.tour_before)
        self.pool_before = self.pool.size
        self.search.most_routes = 0
        if self.plan.strategy.relaxation_adds_vehicles and self.plan.totals.routes < vehicles:
            self.search.most_routes = vehicles

    cdef bint iterate(self) noexcept nogil:
        """One insertion or one trial. False once the spell is over."""
        cdef int customer, route = ABSENT
        cdef Placement placement
        if self.pool.size:
            customer = pop(self.pool)
            self.removal.insertion.gather_routes(customer, False)
            placement = self.removal.insertion.least_penalised(
                customer, self.removal.squeeze.neutral_alpha
            )
            place(self.plan, customer, &placement)
            self.plan.commit()
            return True
        cdef double progress = <double>(self.plan.work - self.first_work) / self.length
        if progress >= 1 or is_feasible(self.plan):
            return False
        cdef double temperature = HOT * pow(COLD / HOT, progress)
        cdef double last_price = PRICE_OF_OPENING if self.search.most_routes else LAST_PRICE
        cdef double price = FIRST_PRICE * pow(last_price / FIRST_PRICE, progress)
        if uniform(&self.plan.rng) < SHARE_ON_VIOLATIONS:
            route = random_violated_route(self.plan, &self.plan.unkept)
        self.search.weights = soft_weights(self.plan, LOAD_OVER_WARP * price, price)
        cdef int seed = (
            random_served(self.plan) if route == ABSENT else random_stop(self.plan, route)
        )
        self.search.trial(
            seed, annealing_allowance(&self.plan.rng, temperature * self.plan.net.typical_cost)
        )
        return True

    cdef void finish(self) noexcept nogil:
        """Cut the plan down to a feasible one, and go on with it unless its pool is larger."""
        cdef int i
        for i in range(self.plan.totals.routes - 1, -1, -1):
            trim_route(self.plan, self.plan.order[i])
        pool_absent(self.plan, self.pool)
        self.paid = self.pool.size <= self.pool_before
        if self.paid:
            self.removal.ejection.reset_penalties()
        else:
            self.plan.load(self.tour_before, self.tour_length)
            pool_absent(self.plan, self.pool)
