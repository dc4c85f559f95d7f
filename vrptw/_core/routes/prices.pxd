# What a route costs on a vehicle. A new price belongs here.

from .legs cimport Leg
from .problem cimport Kind


cdef inline double plus_travel(
    const Kind* kind, double price, double distance, double duration, double pace
) noexcept nogil:
    return price + kind.distance_cost * distance + kind.driving_cost * pace * duration


cdef inline double price_of_route(const Kind* kind, double distance, double driving) noexcept nogil:
    return plus_travel(kind, kind.fixed_cost, distance, driving, 1)


cdef inline double price_of_leg(const Kind* kind, Leg leg) noexcept nogil:
    """What it adds to a route. The compiler leaves out a sum with minus zero."""
    return plus_travel(kind, -0.0, leg.distance, leg.duration, kind.pace)
