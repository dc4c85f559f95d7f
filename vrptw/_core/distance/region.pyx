"""A worker that anneals some routes of a shared plan. To it, the other customers are absent."""

cimport cython
from libc.stdint cimport int64_t, uint64_t

from ..operators.descent cimport Descent
from ..operators.squeeze cimport Squeeze
from ..rng cimport below
from ..routes.plan cimport ABSENT, Plan, is_feasible, lacks_routes, may_work_until
from ..routes.problem cimport Problem
from ..routes.ranking cimport rank_also, rank_nobody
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
    cdef bint by_cost            # or else fewer routes win
    cdef int* customers          # of the region, by number
    cdef int count
    cdef int first               # of the focus, in `customers`

    def __init__(self, Problem problem, uint64_t seed, strategy, bint by_cost):
        self.plan = Plan(problem, seed, strategy)
        self.annealing = Annealing(self.plan, Squeeze(self.plan, 20))
        self.descent, self.by_cost = Descent(self.plan), by_cost
        self.customers = self.integers(problem.net.size)

    @property
    def has_plan(self):
        """Only the regions together make one."""
        return False

    @property
    def is_feasible(self):
        """The routes in hand are then also its best."""
        return is_feasible(self.plan)

    def take(
        self, const int[::1] tour, const int[::1] absent, const int[::1] idle, int least_routes,
        int most_routes, bint is_lenient,
    ):
        """It may also serve the `absent` customers, and use the `idle` vehicles of each kind."""
        cdef int i
        self.plan.load(&tour[0] if tour.shape[0] else NULL, tour.shape[0])
        if is_feasible(self.plan):
            self.plan.keep()
        for i in range(self.plan.net.kind_count):
            self.plan.idle[i] = idle[i]
        self.plan.strategy.least_routes = least_routes
        self.annealing.limit_routes(most_routes, self.by_cost)
        self.annealing.begin(1, 0, is_lenient)
        self.list_customers(absent)
        self.first = below(&self.plan.rng, self.count)

    cdef void list_customers(self, const int[::1] absent):
        """Its score then counts these alone, so that the regions' scores add up."""
        cdef int customer, passed = 0
        cdef bint is_own
        self.count = 0
        rank_nobody(self.plan)
        for customer in range(1, self.plan.net.size):
            is_own = passed < absent.shape[0] and absent[passed] == customer
            passed += is_own
            is_own |= self.plan.visits[customer].route != ABSENT
            if self.annealing.selection is not None:
                self.annealing.selection.is_foreign[customer] = not is_own
            if is_own:
                self.customers[self.count] = customer
                self.count += 1
                rank_also(self.plan, customer)

    def stand_at(self, double hot, double progress, double length):
        self.annealing.hot = hot
        self.annealing.stand_at(progress, length)

    def settle(self):
        """Regain feasibility, if the routes in hand have had it since their leeway ended."""
        self.annealing.mending.call_off()
        if self.annealing.has_fallback:
            self.annealing.settle()

    cdef void advance(self, int64_t work) noexcept nogil:
        cdef int64_t stop = self.plan.work + work
        cdef int customer
        cdef bint is_loose
        while may_work_until(self.plan, stop):
            self.first = (self.first + 1) % self.count
            customer = self.customers[self.first]
            is_loose = self.annealing.is_lenient or self.annealing.mending.is_under_way
            if is_feasible(self.plan) and not is_loose:
                if self.plan.visits[customer].route != ABSENT:
                    self.descent.descend_from(customer)
                if lacks_routes(self.plan):
                    self.plan.rollback()
                self.plan.commit()
                self.plan.keep()
            for _ in range(TRIALS_A_STOP):
                self.annealing.try_around(
                    self.customers[(self.first + below(&self.plan.rng, FOCUS)) % self.count]
                )
