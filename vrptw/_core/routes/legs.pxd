# A leg for a vehicle. Whatever makes travel depend on the vehicle belongs here, or in
# `computed_leg` if it is too much to inline.

from .problem cimport Kind, Network, cell, computed_direct_leg, computed_leg, straight_line


cdef struct Leg:
    double distance
    double duration              # at the usual speed; `driving_on` gives the vehicle's own


cdef inline Leg leg_between(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    """This must stay small enough to be inlined. A `Leg` from a call costs a search a fifth."""
    cdef double length, duration
    cdef size_t index
    if net.straight:
        length = duration = straight_line(net, origin, target)
    elif kind.distances != NULL and not net.computes_legs:
        index = cell(net, origin, target)
        length = kind.distances[index]
        duration = net.pace * length if kind.durations == NULL else kind.durations[index]
    else:
        length = computed_leg(net, kind, origin, target, &duration)
    return Leg(length, duration)


cdef inline Leg direct_leg(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    """`leg_between` allows for a last call to tip on the way to a route's end. This does not."""
    cdef Leg leg
    if not kind.must_tip:
        return leg_between(net, kind, origin, target)
    leg.distance = computed_direct_leg(net, kind, origin, target, &leg.duration)
    return leg


cdef inline double driving_on(const Kind* kind, Leg leg) noexcept nogil:
    return kind.pace * leg.duration


cdef inline double driving_time(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    """The same for a leg whose distance is not needed."""
    if net.straight:
        return kind.pace * straight_line(net, origin, target)
    if kind.durations != NULL and not net.computes_legs:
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
