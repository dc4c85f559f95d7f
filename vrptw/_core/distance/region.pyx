"""A worker that anneals some routes of a shared plan. To it, the other customers are absent."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..operators.descent cimport Descent
from ..operators.squeeze cimport Squeeze
from ..rng cimport below
from ..routes.plan cimport ABSENT, Plan, is_feasible
from ..routes.problem cimport Problem
from ..worker cimport Worker
from .annealing cimport Annealing

# Trials fall among this many customers in a row, whose data stay in the cache.
cdef int FOCUS = 200
# The focus moves on by one customer after this many trials.
cdef int TRIALS_A_STOP = 2


@cython.final
cdef class RegionWorker(Worker):
    cdef Annealing annealing
    cdef Descent descent
    cdef int* customers          # of the region, by number
    cdef int count
    cdef int first               # of the focus, in `customers`

    def __init__(self, Problem problem, uint64_t seed, strategy):
        self.plan = Plan(problem, seed, strategy)
        self.annealing = Annealing(self.plan, Squeeze(self.plan, 20))
        self.descent = Descent(self.plan)
        self.customers = self.integers(problem.net.size)

    @property
    def has_plan(self):
        """Only the regions together make one."""
        return False

    @property
    def is_feasible(self):
        """The routes in hand are then also its best."""
        return is_feasible(self.plan)

    def take(self, const int[::1] tour, const int[::1] idle, int most_routes, bint is_lenient):
        """Beside the vehicles of these routes, it may use the `idle` ones of each kind."""
        cdef int i
        self.plan.load(&tour[0], tour.shape[0])
        if is_feasible(self.plan):
            self.plan.keep()
        for i in range(self.plan.net.kind_count):
            self.plan.idle[i] = idle[i]
        self.annealing.search.most_routes, self.count = most_routes, 0
        self.annealing.begin(1, 0, is_lenient)
        for i in range(1, self.plan.net.size):
            self.customers[self.count] = i
            self.count += self.plan.visits[i].route != ABSENT
        self.first = below(&self.plan.rng, self.count)

    def stand_at(self, double hot, double progress, double length):
        self.annealing.hot = hot
        self.annealing.stand_at(progress, length)

    def settle(self):
        """Regain feasibility, if the routes in hand have had it since their leeway ended."""
        if self.annealing.has_fallback:
            self.annealing.settle()

    cdef void advance(self, int64_t work) noexcept nogil:
        cdef int64_t stop = self.plan.work + work
        while self.plan.work < stop:
            self.first = (self.first + 1) % self.count
            if is_feasible(self.plan) and not self.annealing.is_lenient:
                self.descent.descend_from(self.customers[self.first])
                self.plan.commit()
                self.plan.keep()
            for _ in range(TRIALS_A_STOP):
                self.annealing.try_around(
                    self.customers[(self.first + below(&self.plan.rng, FOCUS)) % self.count]
                )
