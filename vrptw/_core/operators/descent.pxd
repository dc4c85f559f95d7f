cimport cython

from ..arena cimport Arena
from ..routes.plan cimport Plan


@cython.final
cdef class Descent(Arena):
    cdef Plan plan
    cdef int* stack              # the customers still to look at
    cdef int count
    cdef char* is_stacked        # by customer

    cdef void descend_from(self, int customer) noexcept nogil
    cdef void descend(self) noexcept nogil
