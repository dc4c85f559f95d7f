# A leg for a vehicle. Whatever makes travel depend on the vehicle belongs here.

from .problem cimport Kind, Network, cell, distance, duration, duration_along, share_a_place


cdef struct Leg:
    double distance
    double duration              # at the usual speed; `driving_on` gives the vehicle's own


cdef inline Leg leg_between(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    cdef double length
    cdef size_t index
    if kind.durations != NULL:
        index = cell(net, origin, target)
        length = distance(net, origin, target) if kind.distances == NULL else kind.distances[index]
        return Leg(length, kind.durations[index])
    length = distance(net, origin, target)
    return Leg(length, duration_along(net, origin, target, length))


cdef inline double driving_on(const Kind* kind, Leg leg) noexcept nogil:
    return kind.pace * leg.duration


cdef inline double driving_time(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    """The same for a leg whose distance is not needed."""
    if kind.durations != NULL:
        return kind.pace * kind.durations[cell(net, origin, target)]
    return kind.pace * duration(net, origin, target)


cdef inline double setup_after(const Network* net, int origin, int customer) noexcept nogil:
    """What the customer's service takes longer for a vehicle that comes from the origin."""
    if net.addresses == NULL or share_a_place(net, origin, customer):
        return 0
    return net.tasks[customer].setup
