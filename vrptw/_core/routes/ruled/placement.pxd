from ..plan cimport Plan
from .scan cimport Search


cdef void search_route(Plan plan, Search* search, int anchor) noexcept nogil
cdef void search_other_vehicles(Plan plan, Search* search, int anchor) noexcept nogil
cdef void search_new_route(Plan plan, Search* search, int only_kind) noexcept nogil
