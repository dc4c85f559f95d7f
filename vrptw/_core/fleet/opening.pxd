from ..routes.plan cimport Plan
from .pool cimport Pool


cdef bint open_route(Plan plan, int customer) noexcept nogil
cdef bint use_spare_vehicle(Plan plan, Pool* pool, int customer) noexcept nogil
cdef void trim_route(Plan plan, int route) noexcept nogil
cdef void spread(Plan plan, const int* order, int count, int routes) noexcept nogil
