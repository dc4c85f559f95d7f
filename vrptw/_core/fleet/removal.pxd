cimport cython
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..operators.insertion cimport Insertion
from ..operators.ruin_recreate cimport RuinRecreate
from ..operators.squeeze cimport Squeeze
from ..routes.plan cimport Plan
from .ejection cimport Ejection
from .pool cimport Pool


@cython.final
cdef class Removal(Arena):
    cdef Plan plan
    cdef Insertion insertion
    cdef Squeeze squeeze
    cdef Ejection ejection
    cdef RuinRecreate shortener

    # The step in hand.
    cdef bint removes_route      # or else it serves those who are absent
    cdef double wide_scan_rate
    cdef Pool pool
    cdef int first_pool_size
    cdef int64_t iterations
    cdef int64_t last_progress   # the iteration that reached the smallest pool

    cdef void begin_without(self, int route) noexcept nogil
    cdef void begin_with(self, int vehicles) noexcept nogil
    cdef void begin_with_pool(self, int vehicles) noexcept nogil
    cdef void iterate(self) noexcept nogil
    cdef bint is_spent(self) noexcept nogil
