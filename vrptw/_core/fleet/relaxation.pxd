cimport cython
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..operators.ruin_recreate cimport RuinRecreate
from ..routes.plan cimport Plan
from .pool cimport Pool
from .removal cimport Removal


@cython.final
cdef class Relaxation(Arena):
    cdef Plan plan
    cdef Removal removal
    cdef Pool* pool              # the removal's
    cdef RuinRecreate search
    cdef int64_t first_work      # the plan's count at the start of this spell
    cdef int64_t length          # of this spell, in work
    cdef int* tour_before        # to return to, if the spell does not pay
    cdef int tour_length
    cdef int pool_before
    cdef bint paid               # whether the last spell did

    cdef void begin(self, int64_t length) noexcept nogil
    cdef bint iterate(self) noexcept nogil
    cdef void finish(self) noexcept nogil
