# A leg for a vehicle. Whatever makes travel depend on the vehicle belongs here.

from libc.stdint cimport int64_t

from .problem cimport (
    Kind,
    Network,
    cell,
    distance_by,
    great_circle,
    straight_line,
    unrounded_distance,
)


cdef struct Leg:
    double distance
    double duration              # at the usual speed; `driving_on` gives the vehicle's own


cdef inline Leg whole_leg(const Network* net, int origin, int target) noexcept nogil:
    """In whole metres and seconds."""
    cdef double length = (
        great_circle(net, origin, target) if net.anywhere < 0
        else unrounded_distance(net, origin, target)
    )
    return Leg(<double><int64_t>(length + 0.5), <double><int64_t>(net.pace * length + 0.5))


cdef inline Leg leg_between(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    cdef double length
    if net.straight:
        length = straight_line(net, origin, target)
        return Leg(length, length)
    if kind.durations != NULL:
        length = distance_by(net, kind.distances, origin, target)
        return Leg(length, kind.durations[cell(net, origin, target)])
    if net.rounds_durations:
        return whole_leg(net, origin, target)
    length = distance_by(net, kind.distances, origin, target)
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
    return driving_on(kind, leg_between(net, kind, origin, target))


cdef inline double setup_after(const Network* net, int origin, int customer) noexcept nogil:
    """For a vehicle that comes from the origin. The network must have `addresses`."""
    cdef const double* times = net.address_times
    if net.addresses[net.sites[origin].place] != net.addresses[net.sites[customer].place]:
        return net.tasks[customer].setup
    if not times or times[cell(net, origin, customer)] + times[cell(net, customer, origin)] == 0:
        return 0
    return net.tasks[customer].setup
