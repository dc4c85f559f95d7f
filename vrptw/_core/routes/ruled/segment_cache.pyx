"""Bringing the heads and tails of a real day's route up to date."""

from libc.math cimport INFINITY

from ..legs cimport Leg, driving_on, leg_between, setup_after
from ..problem cimport base_of, sums_stops
from .segments cimport (
    append,
    end_of,
    go,
    last_place,
    prepend,
    prepend_reload,
    slack_at,
    with_reload,
)
from .steps cimport Itinerary, Ride, Timed, busy_between, noise_at, sum_busy_times

# In steps. Longer rides are left to the walk, or the work would grow as the square.
cdef int LONGEST_RIDE_NOTED = 30


cdef inline void refresh_heads(
    const Network* net, const Kind* kind, Visit* visits, Segments* segments, int node
) noexcept nogil:
    cdef Visit* visit = &visits[node]
    cdef Head head = segments[node].head
    cdef int route = visit.route, position = visit.position
    cdef int on_board = segments[node].on_board, partner, origin
    cdef int most = kind.base_count if kind.reloads else 0
    while True:
        segments[visit.next].reloads = min(segments[visit.next].reloads, most)
        go(net, kind, &head, node, visit.next, visit.leg, segments[visit.next].reloads)
        origin = last_place(kind, node, segments[visit.next].reloads)
        node, position = visit.next, position + 1
        visit = &visits[node]
        visit.route, visit.position = route, position
        if node >= net.size:
            segments[node].head = head
            return
        append(net, kind, &head, origin, node)
        partner = net.sites[node].partner
        on_board += (partner > 0) - (partner < 0)
        segments[node].head, segments[node].on_board = head, on_board
        visit.departure = end_of(head.span) + max(
            0.0, min(head.trip.release, head.span.latest) - head.span.earliest
        )


cdef inline void extend_tail(
    const Network* net, const Kind* kind, const Visit* visits, const Segments* segments, Tail* tail,
    int node, double setup,
) noexcept nogil:
    """From the tail of the stop after the node, to the node's own."""
    cdef Leg leg = visits[node].leg
    cdef int base
    if segments[visits[node].next].reloads:
        base = base_of(kind, segments[visits[node].next].reloads)
        prepend_reload(net, kind, tail, base, visits[node].next)
        leg = leg_between(net, kind, node, base)
    prepend(net, kind, tail, node, setup, leg)


cdef inline double present_setup(
    const Network* net, const Kind* kind, const Visit* visits, const Segments* segments, int node
) noexcept nogil:
    return setup_after(net, last_place(kind, visits[node].previous, segments[node].reloads), node)


cdef const Tail* tail_with_setup(
    const Network* net, const Kind* kind, const Visit* visits, const Segments* segments,
    int origin, int node, Tail* spare,
) noexcept nogil:
    cdef double setup = setup_after(net, origin, node)
    if setup == present_setup(net, kind, visits, segments, node):
        return &segments[node].tail
    spare[0] = segments[visits[node].next].tail
    extend_tail(net, kind, visits, segments, spare, node, setup)
    return spare


cdef inline void refresh_tails(
    const Network* net, const Kind* kind, Visit* visits, Segments* segments, int node
) noexcept nogil:
    if net.addresses != NULL and node < net.size:
        node = visits[node].next  # a stop's setup depends on the one before it
    cdef Tail tail = segments[node].tail
    cdef double setup
    while visits[node].previous < net.size:
        node = visits[node].previous
        setup = 0 if net.addresses == NULL else present_setup(net, kind, visits, segments, node)
        extend_tail(net, kind, visits, segments, &tail, node, setup)
        segments[node].tail, visits[node].latest_start = tail, tail.span.latest
        if setup > 0:  # the quick bounds must allow for a newcomer that saves it
            visits[node].latest_start = min(tail.span.latest + setup, net.sites[node].due)


cdef void refresh_segments(
    const Network* net, Visit* visits, Segments* segments, int start, int head, int tail,
    Draft* draft,
) noexcept nogil:
    """The stops up to `head` and from `tail` are as they were. The draft brings the kind.

    It gets the route's size, and its stops if anyone needs them.
    """
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef int node = visits[start].next, i
    segments[node].reloads *= kind.is_under_way
    refresh_heads(net, kind, visits, segments, head)
    refresh_tails(net, kind, visits, segments, tail)
    draft.count = visits[start + 1].position - 1
    if sums_stops(net) or not (kind.loads_join and kind.prices_join):
        for i in range(draft.count):
            draft.stops[i] = with_reload(node, segments[node].reloads)
            net.drives[i] = driving_on(kind, visits[visits[node].previous].leg)
            node = visits[node].next


cdef void refresh_ride_room(const Network* net, Segments* segments, int start) noexcept nogil:
    """From the itinerary of the route, which has been walked just now."""
    cdef Itinerary* route = <Itinerary*>net.itinerary
    cdef Timed* times = route.times
    cdef const Ride* ride
    cdef double room
    cdef int i, j
    sum_busy_times(route)
    for i in range(route.count):
        times[i].high = INFINITY
    for i in range(route.ride_count):
        ride = &route.rides[i]
        room = ride.limit - busy_between(route, ride) + noise_at(route.kind.closing)
        if ride.last - ride.first <= LONGEST_RIDE_NOTED:
            for j in range(ride.first, ride.last):
                times[j].high = min(times[j].high, room)
    segments[start].room = times.high
    for i in range(route.count):
        if route.steps[i].node < net.size:
            segments[route.steps[i].node].room = times[i].high


cdef double refresh_slack(
    const Network* net, const Visit* visits, Segments* segments, int start
) noexcept nogil:
    cdef double slack = INFINITY
    cdef int node = visits[start].next
    while node < net.size:
        slack = min(slack, slack_at(&net.sites[node], visits[node].departure))
        node = visits[node].next
    segments[node].room = slack
    return slack
