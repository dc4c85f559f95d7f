cimport cython
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..fleet.removal cimport Removal
from ..routes.plan cimport Plan


@cython.final
cdef class Mending(Arena):
    cdef Plan plan
    cdef Removal removal
    cdef bint is_under_way       # then some stops are in the pool, and in no route
    cdef int64_t last_work
    cdef int* tour_before
    cdef int tour_length, served_before

    cdef void begin(self, bint spares_overloads, int64_t length) noexcept nogil
    cdef void iterate(self) noexcept nogil
    cdef void call_off(self) noexcept nogil
