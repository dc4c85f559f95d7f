# A leg for a vehicle. Whatever makes travel depend on the vehicle belongs here.

from .problem cimport Kind, Network, distance, duration, duration_along


cdef struct Leg:
    double distance
    double duration              # at the usual speed; `driving_on` gives the vehicle's own


cdef inline Leg leg_between(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    cdef double length = distance(net, origin, target)
    return Leg(length, duration_along(net, origin, target, length))


cdef inline double driving_on(const Kind* kind, Leg leg) noexcept nogil:
    return kind.pace * leg.duration


cdef inline double driving_time(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    """The same for a leg whose distance is not needed."""
    return kind.pace * duration(net, origin, target)
