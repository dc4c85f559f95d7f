# Making room in a route by taking customers out.

from .plan cimport Plan
from .trials cimport Placement


cdef double load_to_shed(Plan plan, int route, int customer) noexcept nogil
cdef bint fits_without_leavers(Plan plan, int customer, Placement* placement) noexcept nogil
cdef void displace(
    Plan plan, int customer, const Placement* placement, const int* ejected, int count
) noexcept nogil
cdef double penalty_without(Plan plan, int customer) noexcept nogil
cdef void cut_route(Plan plan, int route) noexcept nogil
