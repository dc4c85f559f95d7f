cimport cython

from ..arena cimport Arena
from ..routes.plan cimport Plan
from .ruin_recreate cimport RuinRecreate


@cython.final
cdef class Selection(Arena):
    cdef Plan plan
    cdef RuinRecreate search
    cdef char* is_foreign        # by customer: absent, but only because another region has it
    cdef int most_routes         # up to which a route may open for a stop that has no prize
    cdef bint may_close          # a whole route at once
    cdef bint by_fleet           # whether fewer routes outrank any cost

    # The trial in hand.
    cdef int* queue              # of a search through the neighbour lists
    cdef char* is_queued         # by customer
    cdef int* newcomers          # requests that were absent before it
    cdef int newcomer_count

    cdef bint trial(self, int seed, double allowance) noexcept nogil


cdef bint is_short_of_vehicles(Plan plan) noexcept nogil
