from ..plan cimport Plan
from ..trials cimport Placement


cdef double warp_of_placement(Plan plan, int customer, const Placement* placement) noexcept nogil
cdef double warp_of_splice(Plan plan, int head, int customer, int tail) noexcept nogil
