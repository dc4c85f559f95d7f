# Breaks and several windows leave a driver choices. Where only the end of the day matters, and not
# its length, the best way to a stop is the soonest for each number of breaks taken, and the best
# way on is the latest. A route keeps both for each stop, so that a trial joins them in O(1).
#
# Under traffic the timetables know its speeds, and no break.
#
# A join is exact on whether a route is on time. If it is not, the warp is that of one timetable,
# which need not be the one that a pass over the whole route would choose.

from libc.math cimport INFINITY

from ..legs cimport driving_time, setup_after
from ..problem cimport MOST_JOINED_BREAKS, Kind, Network, Site, base_of, positive_part
from ..traffic cimport arrival_after, departure_for
from .days cimport free_after, home_by
from .segments cimport Span, last_place


cdef struct Moment:
    double time
    double warp                  # infinite if there is no such way


cdef struct Moments:
    Moment after[MOST_JOINED_BREAKS + 1]  # this many breaks


cdef struct Timetable:           # of a node: when a vehicle leaves it, or comes to a route's end
    Moments soonest, latest


cdef inline void keep_sooner(Moment* best, double time, double warp) noexcept nogil:
    if warp < best.warp or (warp == best.warp and time < best.time):
        best[0] = Moment(time, warp)


cdef inline void keep_later(Moment* best, double time, double warp) noexcept nogil:
    if warp < best.warp or (warp == best.warp and time > best.time):
        best[0] = Moment(time, warp)


cdef inline Moment served_in(Moment arrival, double ready, double due, double busy) noexcept nogil:
    cdef double start = max(arrival.time, ready)
    return Moment(min(start, due) + busy, arrival.warp + positive_part(start - due))


cdef inline Moment served_by(Moment leaving, double ready, double due, double busy) noexcept nogil:
    cdef double start = min(leaving.time - busy, due)
    return Moment(max(start, ready), leaving.warp + positive_part(ready - start))


cdef inline void drive_on(const Kind* kind, Moments* moments, double driving) noexcept nogil:
    """With any of the breaks that are left. What is driven before a break counts."""
    cdef Moment before
    cdef double arrival, warp, excess
    cdef int taken, i
    if kind.periods != NULL:
        moments.after[0].time = arrival_after(kind, moments.after[0].time, driving)
        return
    for taken in range(kind.joined_breaks, -1, -1):
        before = moments.after[taken]
        arrival, warp = before.time + driving, before.warp
        moments.after[taken].time = arrival
        if taken < kind.joined_breaks and before.time > kind.breaks[taken].latest:
            moments.after[taken] = Moment(INFINITY, INFINITY)  # overdue, so it cannot be put off
        for i in range(taken, kind.joined_breaks if warp < INFINITY else 0):
            excess = positive_part(before.time - kind.breaks[i].latest)
            arrival = max(arrival - excess, kind.breaks[i].earliest) + kind.breaks[i].duration
            before.time += kind.breaks[i].duration - excess
            warp += excess
            keep_sooner(&moments.after[i + 1], arrival, warp)


cdef inline void drive_back(const Kind* kind, Moments* moments, double driving) noexcept nogil:
    """From the latest arrivals at the end of a leg to the latest departures at its start."""
    cdef double arrival, departure, warp, shortage
    cdef int taken, i
    if kind.periods != NULL:
        moments.after[0].time = departure_for(kind, moments.after[0].time, driving)
        return
    for taken in range(kind.joined_breaks + 1):
        arrival, warp = moments.after[taken].time, moments.after[taken].warp
        moments.after[taken].time = departure = arrival - driving
        for i in range(taken - 1, -1, -1):
            arrival -= kind.breaks[i].duration
            shortage = positive_part(kind.breaks[i].earliest - arrival)
            departure = min(departure - kind.breaks[i].duration + shortage, kind.breaks[i].latest)
            arrival, warp = arrival + shortage, warp + shortage
            keep_later(&moments.after[i], departure, warp)


cdef inline void serve_on(
    const Network* net, const Kind* kind, Moments* moments, int origin, int node
) noexcept nogil:
    """At a customer, or at a depot where the vehicle loads."""
    cdef const Site* site = &net.sites[node]
    cdef bint is_customer = node < net.size
    cdef double busy = site.service
    cdef const Span* window
    cdef Moment arrival, served
    cdef int taken, i
    if net.addresses != NULL and is_customer:
        busy += setup_after(net, origin, node)
    if not is_customer or net.tasks[node].choice_count == 1:
        for taken in range(kind.joined_breaks + 1):
            moments.after[taken] = served_in(moments.after[taken], site.ready, site.due, busy)
        return
    for taken in range(kind.joined_breaks + 1):
        arrival, moments.after[taken] = moments.after[taken], Moment(INFINITY, INFINITY)
        for i in range(net.tasks[node].choice_count if arrival.warp < INFINITY else 0):
            window = <const Span*>net.tasks[node].choices + i
            served = served_in(arrival, window.earliest, window.latest, busy)
            keep_sooner(&moments.after[taken], served.time, served.warp)


cdef inline void serve_back(
    const Network* net, const Kind* kind, Moments* moments, int origin, int node
) noexcept nogil:
    cdef const Site* site = &net.sites[node]
    cdef bint is_customer = node < net.size
    cdef double busy = site.service
    cdef const Span* window
    cdef Moment leaving, served
    cdef int taken, i
    if net.addresses != NULL and is_customer:
        busy += setup_after(net, origin, node)
    if not is_customer or net.tasks[node].choice_count == 1:
        for taken in range(kind.joined_breaks + 1):
            moments.after[taken] = served_by(moments.after[taken], site.ready, site.due, busy)
        return
    for taken in range(kind.joined_breaks + 1):
        leaving, moments.after[taken] = moments.after[taken], Moment(0, INFINITY)
        for i in range(net.tasks[node].choice_count):
            window = <const Span*>net.tasks[node].choices + i
            served = served_by(leaving, window.earliest, window.latest, busy)
            keep_later(&moments.after[taken], served.time, served.warp)


cdef inline void go_on_to(
    const Network* net, const Kind* kind, Moments* moments, int origin, int target, double driving,
    int reloads,
) noexcept nogil:
    """From leaving the origin to leaving the target. `driving` is the direct leg's."""
    cdef int base
    if reloads:
        base = base_of(kind, reloads)
        drive_on(kind, moments, driving_time(net, kind, origin, base))
        serve_on(net, kind, moments, origin, base)
        origin, driving = base, driving_time(net, kind, base, target)
    drive_on(kind, moments, driving)
    if target < net.size:
        serve_on(net, kind, moments, origin, target)


cdef inline void go_back_to(
    const Network* net, const Kind* kind, Moments* moments, int origin, int target, double driving,
    int reloads,
) noexcept nogil:
    """From leaving the target to leaving the origin."""
    cdef int base = last_place(kind, origin, reloads)
    if target < net.size:
        serve_back(net, kind, moments, base, target)
    if reloads:
        drive_back(kind, moments, driving_time(net, kind, base, target))
        serve_back(net, kind, moments, origin, base)
        driving = driving_time(net, kind, origin, base)
    drive_back(kind, moments, driving)


cdef inline Moments first_moments(const Network* net, const Kind* kind) noexcept nogil:
    """Any number of the breaks may come before the day's work."""
    cdef const Site* start = &net.sites[kind.start]
    cdef Moments moments
    cdef double free
    cdef int taken
    for taken in range(MOST_JOINED_BREAKS + 1):
        free = free_after(kind, taken) if taken <= kind.joined_breaks else INFINITY
        moments.after[taken] = served_in(Moment(free, 0), start.ready, start.due, start.service)
    return moments


cdef inline Moments last_moments(const Network* net, const Kind* kind) noexcept nogil:
    """The breaks that are left come after the day's work."""
    cdef const Site* end = &net.sites[kind.start + 1]
    cdef Moments moments
    cdef double latest
    cdef int taken
    for taken in range(MOST_JOINED_BREAKS + 1):
        latest = -INFINITY
        if taken <= kind.joined_breaks:
            latest = home_by(kind, taken + kind.break_count - kind.joined_breaks)
        moments.after[taken] = served_by(Moment(latest, 0), end.ready, end.due, 0)
    return moments


cdef inline double warp_between(
    const Kind* kind, const Moments* soonest, const Moments* latest
) noexcept nogil:
    """Both are of one point in a route."""
    cdef double least = INFINITY
    cdef int taken
    for taken in range(kind.joined_breaks + 1):
        least = min(
            least,
            soonest.after[taken].warp + latest.after[taken].warp
            + positive_part(soonest.after[taken].time - latest.after[taken].time),
        )
    return least
