"""Ending the violations that an annealing is stuck with, by the fleet stage's ejections.

That changes the plan only near them. Going back to a feasible plan would lose all gains elsewhere.
"""

cimport cython

from ..fleet.opening cimport trim_route
from ..fleet.pool cimport push_unless_optional
from ..routes.plan cimport ABSENT, Route
from ..routes.problem cimport request_of
from ..routes.ruled.segments cimport RELOAD


@cython.final
cdef class Mending(Arena):
    def __init__(self, Plan plan):
        self.plan, self.removal = plan, Removal(plan)
        plan.strategy.inserts_cheapest, plan.strategy.perturbation_temperature = True, 0.01
        self.tour_before = self.integers(2 * plan.net.size)

    cdef void begin(self, bint spares_overloads, int64_t length) noexcept nogil:
        cdef const Route* route
        cdef int i, stop, vehicles = self.plan.totals.routes
        self.is_under_way, self.last_work = True, self.plan.work + length
        self.served_before = self.plan.totals.served
        self.tour_length = self.plan.save(self.tour_before)
        for i in range(vehicles - 1, -1, -1):
            route = &self.plan.routes[self.plan.order[i]]
            if route.warp > 0 or not spares_overloads:
                trim_route(self.plan, self.plan.order[i])
        self.removal.pool.size = 0
        for i in range(self.tour_length):
            stop = self.tour_before[i] & ~RELOAD
            if stop > 0 and self.plan.visits[stop].route == ABSENT:
                if request_of(&self.plan.net, stop) == stop:
                    push_unless_optional(self.plan, &self.removal.pool, stop)
        self.removal.begin_with_pool(vehicles)

    cdef void iterate(self) noexcept nogil:
        if self.removal.pool.size:
            self.removal.iterate()
        # An ejection lets stops with a prize go, and only a selection can bring them back.
        if self.removal.pool.size == 0 and (
            self.plan.totals.served == self.served_before or self.plan.strategy.selects
        ):
            self.plan.commit()
            self.is_under_way = False
        elif self.removal.pool.size == 0 or self.plan.work >= self.last_work:
            self.call_off()

    cdef void call_off(self) noexcept nogil:
        if self.is_under_way:
            self.plan.load(self.tour_before, self.tour_length)
            self.is_under_way = False
