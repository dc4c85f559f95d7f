cimport cython
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..routes.penalties cimport Weights
from ..routes.plan cimport Plan
from ..routes.trials cimport Placement

cdef enum:
    LONGEST_STRING = 10          # stops, in a ruin of the usual size


cdef struct RuinSize:
    double mean                  # stops, before their partners
    double longest_string


@cython.final
cdef class RuinRecreate(Arena):
    cdef Plan plan
    cdef Weights weights         # `hard_weights()` for a search among feasible plans only
    cdef RuinSize size
    cdef int neighbours          # whose routes a removed customer may join
    cdef int most_routes         # up to which a trial may open more than it closed

    cdef int* removed            # requests, by the last ruin
    cdef int removed_count
    cdef double* sort_keys
    cdef int* gaps               # for each string, the node before its gap
    cdef int gap_count
    cdef int* anchors            # one node for each route that the customer in hand may join
    cdef bint is_hasty           # whether this trial looks only beside neighbours in long routes
    cdef int64_t* anchored       # by route: the last search that had an anchor there

    cdef bint trial(self, int seed, double allowance) noexcept nogil
    cdef void shake(self, int seed) noexcept nogil
    cdef void close(self, int route) noexcept nogil
    cdef void ruin(self, int seed) noexcept nogil
    cdef void swap_tails(self) noexcept nogil
    cdef void vary_vehicles(self) noexcept nogil
    cdef void sort_removed(self) noexcept nogil
    cdef void sort_by_keys(self) noexcept nogil
    cdef Placement cheapest_placement(self, int customer, double bound) noexcept nogil
    cdef bint recreate(self, double allowance) noexcept nogil
