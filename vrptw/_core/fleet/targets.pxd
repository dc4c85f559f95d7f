cimport cython

from ..arena cimport Arena
from ..routes.plan cimport Plan


@cython.final
cdef class Targets(Arena):
    cdef Plan plan
    cdef int choice              # among how many routes the last step chose

    # The day's towns. Most days are one.
    cdef const int[::1] town_of  # by customer
    cdef const int[::1] members  # the customers, town by town
    cdef const int[::1] starts   # by town, and one more: its first in `members`
    cdef const int[::1] bounds   # by town: the fewest routes that it could have, as known so far
    cdef int* ranks              # the inverse of `members`
    cdef int* routes_in          # by town, while a route is chosen

    cdef double* tallies         # by customer: the work that steps have spent on it in vain
    cdef bint has_tallies
    cdef int* removed            # the stops of the route in hand
    cdef int removed_count

    cdef int next_route(self) noexcept nogil
    cdef double tally_of(self, int route) noexcept nogil
    cdef bint aim_at(self, int route) noexcept nogil
    cdef void add_to_tallies(self, double work) noexcept nogil
    cdef void focus_on(self, int customer) noexcept nogil
