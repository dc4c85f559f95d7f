cimport cython

from ..arena cimport Arena
from ..routes.plan cimport Plan, RouteSet
from ..routes.trials cimport Move
from .insertion cimport Insertion


@cython.final
cdef class Squeeze(Arena):
    cdef Plan plan
    cdef int neighbours          # tried for each customer
    cdef int* culprits           # of the route in hand
    cdef double alpha            # the weight of time warp against excess load
    cdef double neutral_alpha    # at which a typical leg weighs as much as a typical demand
    cdef double cost_weight  # for a repair that should keep the routes short

    cdef bint squeeze(self, int customer, Insertion insertion) noexcept nogil
    cdef bint repair(self, const RouteSet* suspects, double cost_weight) noexcept nogil
    cdef bint find_move(self, int route, double cost_weight, Move* best) noexcept nogil
    cdef void adapt_alpha(self) noexcept nogil
