# What a route costs on a vehicle. A new price belongs here.

from .legs cimport Leg, leg_between
from .problem cimport Kind, Network, partner_of, positive_part


cdef inline double plus_travel(
    const Kind* kind, double price, double distance, double duration, double pace
) noexcept nogil:
    return price + kind.distance_cost * distance + kind.driving_cost * pace * duration


cdef inline double price_of_route(const Kind* kind, double distance, double driving) noexcept nogil:
    return plus_travel(kind, kind.fixed_cost, distance, driving, 1)


cdef inline double price_of_day(const Kind* kind, double day, double driving) noexcept nogil:
    """The wages that a route has on top of its price, which holds those for the driving."""
    return (
        kind.duration_cost * positive_part(day - driving)
        + kind.overtime_cost * positive_part(day - kind.overtime_after)
    )


cdef inline double price_of_stop(const Network* net, const Kind* kind, int customer) noexcept nogil:
    """The least that its service adds to a route's wages."""
    return kind.duration_cost * net.sites[customer].service


cdef inline double price_of_leg(const Kind* kind, Leg leg) noexcept nogil:
    """What it adds to a route. The compiler leaves out a sum with minus zero."""
    return plus_travel(kind, -0.0, leg.distance, leg.duration, kind.pace)


cdef inline double least_price_alone(
    const Network* net, const Kind* kind, int request
) noexcept nogil:
    """Of a route with no other stop and no reload."""
    cdef int last = partner_of(net, request) or request
    return (
        kind.fixed_cost + price_of_leg(kind, leg_between(net, kind, kind.start, request))
        + price_of_leg(kind, leg_between(net, kind, last, kind.start + 1))
    )
