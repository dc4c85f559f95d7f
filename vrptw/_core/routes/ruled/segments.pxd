# The rules of a real day, as O(1) joins of a head and a tail (Vidal, Crainic, Gendreau and Prins
# 2013). Where a kind of vehicle `joins`, the verdict is exact. Elsewhere it is a bound from
# below, and `walk` has the last word.

from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from ..legs cimport Leg, driving_on, leg_between, setup_after
from ..prices cimport price_of_day, price_of_route
from ..problem cimport Kind, Network, Site, base_of, positive_part

cdef enum:
    RELOAD_SHIFT = 24
    RELOAD = 63 << RELOAD_SHIFT  # these bits of a stop hold the reload that comes before it
    BARRED_EXCESS = 100          # a missing skill or a reload too many, in typical demands


cdef struct Span:
    double duration              # the least, with waiting
    double warp
    double earliest, latest      # the starts that give these


cdef struct Tally:
    double distance, driving
    double excess                # of the trips that are closed
    int stops, reloads
    int barred                   # stops that the vehicle may not serve


cdef struct Trip:
    double release               # the latest
    double demand                # loaded at the depot, in the first measure
    double second_demand         # and in the second
    double peak                  # the most that the load rises above what it began with


cdef struct Head:                # a route up to and including a stop
    Span span                    # since this trip's loading
    Trip trip                    # so far
    double level                 # the change in load since the loading
    Tally tally


cdef struct Tail:                # a route from a stop on
    Span span
    Trip trip                    # up to the next reload
    Tally tally


cdef struct Verdict:
    double cost
    double excess                # what is too much on board, or must not be there
    double warp                  # what is too late or too long
    double lateness              # that is allowed, and has no price
    int upheaval                 # against an earlier plan; only the walk counts these two


cdef struct Draft:               # a whole route that exists only as a trial
    int kind
    int count
    int* stops                   # with their RELOAD marks


cdef inline int reload_before(int stop) noexcept nogil:
    """As `base_of` takes it, or 0 for none."""
    return stop >> RELOAD_SHIFT


cdef inline int with_reload(int customer, int reload) noexcept nogil:
    return customer | reload << RELOAD_SHIFT


cdef inline Span then(Span first, Span second) noexcept nogil:
    cdef double gap = first.duration - first.warp
    cdef double wait = positive_part(second.earliest - gap - first.latest)
    cdef double warp = positive_part(first.earliest + gap - second.latest)
    return Span(
        first.duration + second.duration + wait,
        first.warp + second.warp + warp,
        max(second.earliest - gap, first.earliest) - wait,
        min(second.latest - gap, first.latest) + warp,
    )


cdef inline double end_of(Span span) noexcept nogil:
    return span.earliest + span.duration - span.warp


cdef inline Span not_before(double time) noexcept nogil:
    return Span(0, 0, time, INFINITY)


cdef inline Span service_at(const Site* site) noexcept nogil:
    return Span(site.service, 0, site.ready, site.due)


cdef inline Span loading_at(const Site* depot, double release) noexcept nogil:
    return then(Span(0, 0, depot.ready, depot.due), then(not_before(release), service_at(depot)))


cdef inline double overload(const Kind* kind, Trip trip) noexcept nogil:
    return (
        positive_part(trip.demand + trip.peak - kind.capacity[0])
        + positive_part(trip.second_demand - kind.capacity[1])
    )


cdef inline void travel(const Kind* kind, Span* span, Tally* tally, Leg leg) noexcept nogil:
    span.duration += driving_on(kind, leg)
    tally.driving += driving_on(kind, leg)
    tally.distance += leg.distance


cdef inline void take_on(
    const Network* net, const Kind* kind, Trip* trip, Tally* tally, int customer
) noexcept nogil:
    trip.release = max(trip.release, net.tasks[customer].release)
    trip.demand += net.sites[customer].demand
    trip.second_demand += net.tasks[customer].second_demand
    tally.stops += 1
    tally.barred += not kind.allowed[customer]


cdef inline void close_trip(const Kind* kind, Trip* trip, Tally* tally) noexcept nogil:
    tally.excess += overload(kind, trip[0])
    tally.reloads += 1
    trip[0] = Trip(0, 0, 0, 0)


cdef inline Head first_head(const Network* net, const Kind* kind) noexcept nogil:
    return Head(service_at(&net.sites[kind.start]), Trip(0, 0, 0, 0), 0, Tally(0, 0, 0, 0, 0, 0))


cdef inline Tail last_tail(const Network* net, const Kind* kind) noexcept nogil:
    return Tail(service_at(&net.sites[kind.start + 1]), Trip(0, 0, 0, 0), Tally(0, 0, 0, 0, 0, 0))


cdef inline void drive(const Kind* kind, Head* head, Leg leg) noexcept nogil:
    travel(kind, &head.span, &head.tally, leg)


cdef inline void drive_by_depot(
    const Network* net, const Kind* kind, Head* head, int origin, int base, int target
) noexcept nogil:
    """Go back, reload, and go on to the target. A release counts when its trip closes."""
    drive(kind, head, leg_between(net, kind, origin, base))
    cdef Span span = then(not_before(head.trip.release), head.span)
    cdef const Site* depot = &net.sites[base]
    cdef double warp = span.warp + positive_part(end_of(span) - depot.due)
    head.span = Span(
        depot.service + warp, warp, min(max(end_of(span), depot.ready), depot.due), depot.due
    )
    close_trip(kind, &head.trip, &head.tally)
    head.level = 0
    drive(kind, head, leg_between(net, kind, base, target))


cdef inline void go(
    const Network* net, const Kind* kind, Head* head, int origin, int target, Leg direct,
    int reloads,
) noexcept nogil:
    if reloads:
        drive_by_depot(net, kind, head, origin, base_of(kind, reloads), target)
    else:
        drive(kind, head, direct)


cdef inline int last_place(const Kind* kind, int origin, int reloads) noexcept nogil:
    """The node that a vehicle comes from, on its way from the origin."""
    return base_of(kind, reloads) if reloads else origin


cdef inline void append(
    const Network* net, const Kind* kind, Head* head, int origin, int customer
) noexcept nogil:
    """The head has driven to the customer, and its last place was the origin."""
    head.span = then(head.span, service_at(&net.sites[customer]))
    if net.addresses != NULL:
        head.span.duration += setup_after(net, origin, customer)
    head.level += net.tasks[customer].change
    head.trip.peak = max(head.trip.peak, head.level)
    take_on(net, kind, &head.trip, &head.tally, customer)


cdef inline void go_and_serve(
    const Network* net, const Kind* kind, Head* head, int origin, int customer, Leg direct,
    int reloads,
) noexcept nogil:
    go(net, kind, head, origin, customer, direct, reloads)
    append(net, kind, head, last_place(kind, origin, reloads), customer)


cdef inline void prepend(
    const Network* net, const Kind* kind, Tail* tail, int customer, double setup, Leg leg
) noexcept nogil:
    cdef Span span = service_at(&net.sites[customer])
    span.duration += setup
    travel(kind, &span, &tail.tally, leg)
    tail.span = then(span, tail.span)
    tail.trip.peak = positive_part(net.tasks[customer].change + tail.trip.peak)
    take_on(net, kind, &tail.trip, &tail.tally, customer)


cdef inline void prepend_reload(
    const Network* net, const Kind* kind, Tail* tail, int base, int first
) noexcept nogil:
    cdef Span span = loading_at(&net.sites[base], tail.trip.release)
    travel(kind, &span, &tail.tally, leg_between(net, kind, base, first))
    tail.span = then(span, tail.span)
    close_trip(kind, &tail.trip, &tail.tally)


cdef inline double excess_of(const Network* net, const Kind* kind, Tally tally) noexcept nogil:
    cdef int too_many = (
        BARRED_EXCESS * (tally.barred + max(0, tally.reloads - kind.reloads))
        + max(0, tally.stops - kind.max_stops)
    )
    return tally.excess + too_many * net.typical_demand


cdef inline Verdict settle(
    const Network* net, const Kind* kind, Tally tally, double warp, double working_time
) noexcept nogil:
    """Hold a whole route against its vehicle's limits, and price it."""
    if tally.stops == 0:
        return Verdict(0, 0, 0, 0, 0)
    cdef double cost = price_of_route(kind, tally.distance, tally.driving)
    if kind.has_wages:
        cost += price_of_day(kind, working_time, tally.driving)
    return Verdict(
        cost,
        excess_of(net, kind, tally),
        warp + positive_part(working_time - kind.max_duration)
        + positive_part(tally.driving - kind.max_driving)
        + positive_part(tally.distance - kind.max_distance) * net.typical_pace,
        0, 0,
    )


cdef inline bint spares_rests(
    const Kind* kind, const Head* head, const Tail* tail, double slack
) noexcept nogil:
    """Whether the rests are certain to leave a join exact: none is due, or all fit its slack.

    `slack` is how much later than at its soonest each stop could begin.
    """
    cdef Span day = then(head.span, tail.span)
    cdef double driving = head.tally.driving + tail.tally.driving, due = 0
    cdef int i
    for i in range(kind.rest_count):
        due += <double><int64_t>min(1e9, driving / kind.rests[i].driving)
    if due == 0:
        return day.warp == 0 and day.duration <= kind.least_work
    slack = min(slack, tail.span.latest - end_of(head.span))
    return not (kind.is_timed or day.warp or kind.least_work < INFINITY or due > 99) and (
        due * kind.rests[kind.rest_count - 1].duration <= slack
    )


cdef inline double slack_at(const Site* site, double departure) noexcept nogil:
    return site.due - (departure - site.service)


cdef inline Verdict join(
    const Network* net, const Kind* kind, const Head* head, const Tail* tail
) noexcept nogil:
    """The head has driven to the tail's first stop."""
    cdef Span span = then(head.span, tail.span)
    cdef Trip trip = Trip(
        max(head.trip.release, tail.trip.release),
        head.trip.demand + tail.trip.demand,
        head.trip.second_demand + tail.trip.second_demand,
        max(head.trip.peak, head.level + tail.trip.peak),
    )
    cdef Tally tally = Tally(
        head.tally.distance + tail.tally.distance,
        head.tally.driving + tail.tally.driving,
        head.tally.excess + tail.tally.excess + overload(kind, trip),
        head.tally.stops + tail.tally.stops,
        head.tally.reloads + tail.tally.reloads,
        head.tally.barred + tail.tally.barred,
    )
    cdef double warp = span.warp + positive_part(trip.release - span.latest)
    return settle(net, kind, tally, warp, 0 if head.tally.reloads else span.duration)
