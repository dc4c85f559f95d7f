from libc.stdint cimport int64_t

from .arena cimport Arena
from .routes.plan cimport Plan, Totals


cdef class Worker(Arena):
    cdef readonly Plan plan
    cdef readonly double seconds     # spent in `advance`

    cdef void advance(self, int64_t work) noexcept nogil
    cdef object score_of(self, Totals totals)
