cimport cython
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..operators.insertion cimport Insertion
from ..routes.plan cimport Plan
from ..routes.problem cimport Kind
from ..routes.trials cimport Placement

cdef enum:
    MOST_EJECTED = 8


cdef struct Choice:
    Placement placement          # after nodes that are kept, or NOWHERE
    int count
    int ejected[MOST_EJECTED]
    int64_t penalty              # the sum of the ejected customers' counters


@cython.final
cdef class Ejection(Arena):
    cdef Plan plan
    cdef double too_heavy        # the demand from which a customer costs one more to eject
    cdef int* penalties          # by customer: its counter p, less 1
    cdef int* raised             # the customers whose counter is above 1
    cdef int raised_count
    cdef Choice best

    # The search in hand.
    cdef Choice trial
    cdef int customer
    cdef int depth               # the most customers that may go
    cdef bint overloaded         # whether the route lacks room, not only time
    cdef const Kind* vehicle     # of the route
    cdef int64_t nodes_left

    cdef void raise_penalty(self, int customer) noexcept nogil
    cdef void reset_penalties(self) noexcept nogil
    cdef bint search(
        self, int customer, Insertion insertion, int k_max, int64_t node_limit
    ) noexcept nogil
    cdef void apply_best(self) noexcept nogil
