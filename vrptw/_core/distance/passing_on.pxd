from ..routes.plan cimport Plan


cdef void pass_excess_on(Plan plan, int route) noexcept nogil
