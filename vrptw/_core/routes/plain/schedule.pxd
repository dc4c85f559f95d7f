# O(1) joins of parts of routes. A vehicle that is late travels back in time to the due time;
# the sum of those jumps is the route's time warp (Nagata, Braysy and Dullaert 2010).

from ..legs cimport Leg
from ..problem cimport Network, Site, duration, positive_part


cdef struct Visit:
    int previous, next           # nodes
    int route                    # ABSENT while the customer is in no route
    int position                 # 0 at the depot
    double departure             # the earliest, given the stops before
    double latest_start          # that adds no warp to the stops after
    double load                  # up to and including this stop
    double length                # the distance up to this stop
    double warp_before           # up to and including this stop
    double warp_after            # from this stop on
    Leg leg                      # to `next`, on the route's vehicle


cdef struct Clock:
    int node                     # where a vehicle is, on a route that exists only as a trial
    double departure
    double warp


cdef inline Clock clock_at(const Visit* visits, int node) noexcept nogil:
    return Clock(node, visits[node].departure, visits[node].warp_before)


cdef inline void serve(const Network* net, Clock* clock, int node, double travel) noexcept nogil:
    cdef const Site* site = &net.sites[node]
    cdef double start = max(clock.departure + travel, site.ready)
    cdef double warped = min(start, site.due)
    clock.warp += start - warped
    clock.departure = warped + site.service
    clock.node = node


cdef inline void drive_to(const Network* net, Clock* clock, int node) noexcept nogil:
    serve(net, clock, node, duration(net, clock.node, node))


cdef inline double warp_on_finishing(
    const Network* net, const Visit* visits, const Clock* clock, int tail
) noexcept nogil:
    """The warp of a trial route that goes on with `tail` and the stops after it."""
    cdef double arrival = clock.departure + duration(net, clock.node, tail)
    return clock.warp + visits[tail].warp_after + positive_part(arrival - visits[tail].latest_start)


cdef inline double warp_of_join(
    const Network* net, const Visit* visits, int head, int tail
) noexcept nogil:
    """The warp of: the stops up to `head`, then the stops from `tail`."""
    cdef Clock clock = clock_at(visits, head)
    return warp_on_finishing(net, visits, &clock, tail)


cdef inline double warp_via(
    const Network* net, const Visit* visits, int head, int customer, int tail
) noexcept nogil:
    """The warp of: the stops up to `head`, then `customer`, then the stops from `tail`."""
    cdef Clock clock = clock_at(visits, head)
    drive_to(net, &clock, customer)
    return warp_on_finishing(net, visits, &clock, tail)
