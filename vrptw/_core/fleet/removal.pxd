cimport cython
from libc.stdint cimport int64_t

from ..arena cimport Arena
from ..operators.insertion cimport Insertion
from ..operators.ruin_recreate cimport RuinRecreate, RuinSize
from ..operators.squeeze cimport Squeeze
from ..routes.plan cimport Plan
from .ejection cimport Ejection


@cython.final
cdef class Removal(Arena):
    cdef Plan plan
    cdef Insertion insertion
    cdef Squeeze squeeze
    cdef Ejection ejection
    cdef RuinRecreate shortener
    cdef RuinSize usual_ruin

    # The step in hand.
    cdef int* pool               # a stack of the requests that are in no route
    cdef int pool_size
    cdef int vehicles            # that the plan may use
    cdef bint pools_everyone     # who is in no route; false if some stay unserved
    cdef int first_pool_size
    cdef int smallest_pool
    cdef int64_t iterations
    cdef int64_t last_progress   # the iteration that reached `smallest_pool`

    cdef void begin_without(self, int route) noexcept nogil
    cdef void begin_with(self, int vehicles) noexcept nogil
    cdef void pool_absent(self) noexcept nogil
    cdef void iterate(self) noexcept nogil
    cdef bint is_spent(self) noexcept nogil
