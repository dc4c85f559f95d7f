cimport cython

from ..arena cimport Arena
from ..operators.descent cimport Descent
from ..operators.squeeze cimport Squeeze
from ..routes.plan cimport Plan, Totals
from .crossover cimport Crossover


@cython.final
cdef class Population(Arena):
    cdef Plan plan
    cdef Crossover crossover
    cdef Squeeze squeeze
    cdef Descent descent

    cdef int room                # the most members
    cdef int count
    cdef int* tours              # one a member
    cdef int* lengths
    cdef double* costs
    cdef int* spare              # room for a tour on its way in

    cdef int* order              # of this generation; each member mates with the next
    cdef int turn                # in `order`
    cdef int idle_turns          # since a member last improved
    cdef int* cycles             # of the pair in hand, in random order
    cdef int children_left       # of the pair in hand

    cdef void clear(self) noexcept nogil
    cdef void add(self, const int* tour, int length, Totals totals) noexcept nogil
    cdef bint breed(self) noexcept nogil
