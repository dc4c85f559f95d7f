# A leg for a vehicle. Whatever makes travel depend on the vehicle belongs here.

from .problem cimport Kind, Network, cell, distance_by, straight_line


cdef struct Leg:
    double distance
    double duration              # at the usual speed; `driving_on` gives the vehicle's own


cdef inline Leg leg_between(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    cdef double length = distance_by(net, kind.distances, origin, target)
    if kind.durations != NULL:
        return Leg(length, kind.durations[cell(net, origin, target)])
    return Leg(length, net.pace * length)


cdef inline double driving_on(const Kind* kind, Leg leg) noexcept nogil:
    return kind.pace * leg.duration


cdef inline double driving_time(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    """The same for a leg whose distance is not needed."""
    if net.straight:
        return kind.pace * straight_line(net, origin, target)
    if kind.durations != NULL:
        return kind.pace * kind.durations[cell(net, origin, target)]
    return kind.pace * (net.pace * distance_by(net, kind.distances, origin, target))


cdef inline double setup_after(const Network* net, int origin, int customer) noexcept nogil:
    """For a vehicle that comes from the origin. The network must have `addresses`."""
    cdef const double* times = net.address_times
    if net.addresses[net.sites[origin].place] != net.addresses[net.sites[customer].place]:
        return net.tasks[customer].setup
    if not times or times[cell(net, origin, customer)] + times[cell(net, customer, origin)] == 0:
        return 0
    return net.tasks[customer].setup
