# Where a request can go, and what that costs. Operators choose the routes to look at.

from .penalties cimport Weights
from .plan cimport Plan
from .trials cimport Placement


cdef Placement random_feasible_in(
    Plan plan, int customer, const int* routes, int count, int* buffer
) noexcept nogil
cdef Placement cheapest_feasible_in(
    Plan plan, int customer, const int* routes, int count, int* buffer
) noexcept nogil
cdef Placement feasible_after(Plan plan, int customer, int after) noexcept nogil
cdef Placement least_penalised_in(
    Plan plan, int customer, const int* routes, int count, double alpha
) noexcept nogil
cdef Placement cheapest(
    Plan plan, int customer, const int* anchors, int count, bint only_beside, Weights weights,
    double bound, bint may_open,
) noexcept nogil
cdef Placement on_its_own(Plan plan, int customer, int kind, Weights weights) noexcept nogil


cdef inline bint may_open_route(Plan plan, int most_routes) noexcept nogil:
    """In a trial. A plain route that it emptied needs no opening, as it keeps its vehicle."""
    return plan.totals.routes < max(most_routes, 0 if plan.net.plain else plan.committed.routes)
