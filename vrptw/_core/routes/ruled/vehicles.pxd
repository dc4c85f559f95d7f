from ...rng cimport below
from ..penalties cimport Weights
from ..plan cimport Plan, Route, route_end, vehicle_of
from ..problem cimport Kind, partner_of
from .segments cimport Head, Tally, Trip, Verdict, excess_of, overload, take_on

cdef enum:
    MOST_KINDS_TRIED = 16        # for one choice; the next may start elsewhere


cdef Verdict estimate_on_vehicle(Plan plan, int route, int kind, int newcomer) noexcept nogil
cdef double saving_in_sight(Plan plan, Weights weights) noexcept nogil
cdef void refit(Plan plan, Weights weights) noexcept nogil


cdef inline int first_kind_to_try(Plan plan) noexcept nogil:
    if plan.net.kind_count <= MOST_KINDS_TRIED:
        return 0
    return below(&plan.rng, plan.net.kind_count)


cdef inline double excess_with(Plan plan, int route, const Kind* kind, int newcomer) noexcept nogil:
    """The least, for a route on this vehicle, from the newcomer's load and needs alone."""
    cdef const Head* whole = &plan.segments[route_end(plan, route)].head
    cdef Trip trip = Trip(0, whole.trip.demand, whole.trip.second_demand, 0)
    cdef Tally tally = Tally(0, 0, 0, whole.tally.stops, 0, 0)
    take_on(&plan.net, kind, &trip, &tally, newcomer)
    tally.stops += partner_of(&plan.net, newcomer) != 0
    return (0 if kind.reloads else overload(kind, trip)) + excess_of(&plan.net, kind, tally)


cdef inline bint may_need_another_vehicle(Plan plan, int route, int newcomer) noexcept nogil:
    """Whether the newcomer adds to the excess on the route's own, and may not on the roomiest."""
    cdef const Route* sums = &plan.routes[route]
    return (
        sums.size > 0
        and sums.load + plan.net.sites[newcomer].demand - plan.net.most_room <= sums.excess
        and excess_with(plan, route, vehicle_of(plan, route), newcomer) > sums.excess
    )
