cimport cython

from ..arena cimport Arena
from ..routes.plan cimport Plan
from ..routes.trials cimport Placement


@cython.final
cdef class Insertion(Arena):
    cdef Plan plan
    cdef int scan_size           # customers' worth of routes to try beyond the neighbours'
    cdef int* routes             # the candidates for the customer in hand, nearest first
    cdef int route_count
    cdef char* gathered          # by route; all false between calls
    cdef int* positions          # room for a scan to list the feasible ones

    cdef void gather_near_routes(self, int customer) noexcept nogil
    cdef void gather_routes(self, int customer, bint newest) noexcept nogil
    cdef Placement random_feasible(self, int customer) noexcept nogil
    cdef Placement cheapest_feasible(self, int customer) noexcept nogil
    cdef Placement least_penalised(self, int customer, double alpha) noexcept nogil
