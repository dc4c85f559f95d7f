cimport cython
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..operators.ruin_recreate cimport RuinRecreate
from ..operators.selection cimport Selection
from ..operators.squeeze cimport Squeeze
from ..routes.plan cimport Plan
from .mending cimport Mending


@cython.final
cdef class Annealing(Arena):
    cdef Plan plan
    cdef RuinRecreate search
    cdef Selection selection     # or None, if the same stops are served throughout
    cdef Squeeze squeeze
    cdef Mending mending

    # The schedule.
    cdef int64_t first_work, last_work
    cdef double hot, cold        # the first and the last temperature, in typical costs
    cdef bint is_lenient         # whether some routes may stay overloaded until near its end
    cdef bint is_strict          # whether the stakes are at their highest from the start

    # Where the schedule stands.
    cdef double progress         # from 0 to 1
    cdef double length           # in work
    cdef double temperature      # in typical costs
    cdef double leeway           # the share of the routes that may be overloaded
    cdef double price_step       # by which a price changes after each trial

    cdef double load_price       # of a typical demand too much, in typical costs
    cdef double warp_price       # of a typical duration too late
    cdef int64_t infeasible_trials
    cdef bint has_fallback       # whether the kept plan is recent enough to go back to

    cdef void limit_routes(self, int most_routes, bint by_cost) noexcept nogil
    cdef void begin(self, double hot, int64_t length, bint is_lenient) noexcept nogil
    cdef bint iterate(self) noexcept nogil
    cdef void stand_at(self, double progress, double length) noexcept nogil
    cdef void try_around(self, int seed) noexcept nogil
    cdef void settle(self) noexcept nogil


cdef inline bint has_short_routes(Plan plan) noexcept nogil:
    return plan.totals.served <= plan.strategy.short_route * plan.totals.routes


cdef inline bint needs_leeway(Plan plan) noexcept nogil:
    return plan.strategy.first_leeway > 0 and has_short_routes(plan)
