from ..penalties cimport Weights
from ..plan cimport Plan
from ..trials cimport Placement

cdef enum Manner:
    EXACTLY                      # the cheapest place
    BLINKING                     # the same, but now and then a place is passed over
    AT_RANDOM                    # any feasible place


cdef struct Search:
    int customer
    Weights weights
    Manner manner
    int only_after               # the one node that the customer may follow, or NOWHERE
    bint only_beside             # an anchor, and not all along its route
    Placement best


cdef void search_route(Plan plan, Search* search, int anchor) noexcept nogil
cdef void search_other_vehicles(Plan plan, Search* search, int anchor) noexcept nogil
cdef void search_new_route(Plan plan, Search* search, int only_kind) noexcept nogil
