"""The starts that are worth trying for a day without its breaks and its rides.

The length of such a day and its driving are piecewise linear in its start. So the best start puts
some departure or arrival on the edge of a period, or some service on the edge of a window.
"""

from libc.math cimport INFINITY

from ..problem cimport Kind, positive_part
from ..traffic cimport arrival_after, departure_for
from .segments cimport Span
from .steps cimport Step, Timed, just_before

# With more steps times edges than this, only every second step is tried, and then every third.
cdef int STEPS_AND_EDGES = 256


cdef struct Starts:              # goes through those that are worth trying
    Itinerary* route
    double first
    int position, index, stride
    int64_t* work


cdef Day follow(Itinerary* route, double start, int64_t* work) noexcept nogil:
    """With no break, and each step in its first window that is still open. It notes the times."""
    cdef const Kind* kind = route.kind
    cdef const Step* step
    cdef Timed* timed
    cdef double now = start, ready, driving = 0, warp = 0, idle = 0
    cdef int i, j
    for i in range(route.count):
        step, timed = &route.steps[i], &route.times[i]
        timed.arrival = (
            now + step.driving if kind.periods == NULL else arrival_after(kind, now, step.driving)
        )
        driving += timed.arrival - now
        now, ready = max(timed.arrival, timed.hold), timed.ready
        for j in range(1, step.choice_count):
            if now > step.choices[j - 1].latest:
                ready = step.choices[j].earliest
        now = max(now, ready)
        idle += now - timed.arrival
        if now > timed.due:
            warp, now = warp + (now - timed.due), timed.due
        timed.start, timed.idle = now, idle
        now += timed.service
    work[0] += 1 + route.count // (3 if kind.periods == NULL else 2)
    start = route.times.start
    return Day(start, now - start + warp, driving, warp + route.steps.at_depot.warp, 0, 0, 0)


cdef Day earliest_day(Itinerary* route, double start, int64_t* work) noexcept nogil:
    """It comes before all else. No later start may make a stop later than this one does."""
    cdef Day day = follow(route, start, work)
    cdef Timed* timed
    cdef int i
    for i in range(route.count):
        timed = &route.times[i]
        timed.soonest, timed.promised = timed.start, min(timed.due, route.steps[i].terms.promise)
        timed.promised = max(timed.start, just_before(timed.promised))
        if i:
            day.warp += route.steps[i].choices.warp
    return day


cdef double last_start(
    const Itinerary* route, int position, double time, int64_t* work
) noexcept nogil:
    """With which this step begins by then."""
    cdef const Kind* kind = route.kind
    cdef const Step* step
    cdef const Timed* timed
    cdef int i, j
    work[0] += 1 + position // 3
    for i in range(position, -1, -1):
        step, timed = &route.steps[i], &route.times[i]
        time = max(time, timed.soonest)
        for j in range(step.choice_count - 1, 0, -1):
            if time < step.choices[j].earliest:
                time = min(time, just_before(step.choices[j - 1].latest))
        time = max(min(time, timed.promised), timed.soonest)
        if i == 0:
            return time
        if kind.periods == NULL:
            time -= step.driving
        else:
            time = departure_for(kind, time, step.driving)
        time -= route.times[i - 1].service
    return time


cdef Starts starts_from(Itinerary* route, Day first, Day* last, int64_t* work) noexcept nogil:
    """Those between the first day, which was followed just now, and the last."""
    cdef int i, edges = max(2, route.kind.period_count - 1)
    for i in range(route.count):
        route.times[i].low = route.times[i].start
    cdef double start = last_start(route, route.count - 1, INFINITY, work)
    last[0] = follow(route, start, work) if start > first.start else first
    for i in range(route.count):
        route.times[i].high = route.times[i].start
    cdef int position = 0 if start > first.start else route.count
    return Starts(route, first.start, position, 0, 1 + route.count * edges // STEPS_AND_EDGES, work)


cdef double next_start(Starts* starts) noexcept nogil:
    """Or infinity."""
    cdef const Itinerary* route = starts.route
    cdef const Kind* kind = route.kind
    cdef const Timed* timed
    cdef const Span* window
    cdef int index, ends, edges
    cdef double time
    while starts.position < route.count:
        timed, ends = &route.times[starts.position], 2 * route.steps[starts.position].choice_count
        edges = 2 * max(0, kind.period_count - 1) if starts.position < route.count - 1 else 0
        while starts.index < ends + edges:
            index, starts.index = starts.index, starts.index + 1
            if index < ends:
                window = route.steps[starts.position].choices + index // 2
                time = just_before(window.latest) if index % 2 else window.earliest
            else:
                time = kind.periods[1 + (index - ends) // 2].start
                if index % 2 and timed.low < time <= timed[1].high:
                    time = departure_for(kind, time, route.steps[starts.position + 1].driving)
                time -= timed.service
            if timed.low <= time < timed.high:
                return max(starts.first, last_start(route, starts.position, time, starts.work))
        starts.position, starts.index = starts.position + starts.stride, 0
        starts.work[0] += 1 + edges // 16
    return INFINITY


cdef Day best_plain_day(Itinerary* route, Day earliest, int64_t* work) noexcept nogil:
    """The cheapest, then the shortest if that matters, and then the last that ends soonest."""
    cdef const Kind* kind = route.kind
    cdef double start = last_start(route, route.count - 1, 0, work)
    cdef Day day, best = follow(route, start, work)
    if kind.minds_the_rush:
        day = follow(route, earliest.start, work)
    elif kind.is_timed and (kind.periods != NULL or kind.has_several_windows):
        day = best
    else:
        return best
    best = day if is_better(route, day, best) else best
    cdef Starts starts = starts_from(route, day, &day, work)
    while True:
        best, start = day if is_better(route, day, best) else best, next_start(&starts)
        if start == INFINITY:
            return best
        day = follow(route, start, work)


cdef double excess_of(const Itinerary* route, Day day) noexcept nogil:
    """By how much it is too long, or has too much driving in the traffic."""
    cdef const Kind* kind = route.kind
    return positive_part(day.length - kind.max_duration) + (
        0 if kind.periods == NULL else positive_part(day.driving - kind.max_driving)
    )


cdef bint is_better(const Itinerary* route, Day one, Day other) noexcept nogil:
    """Of two days that are equally late."""
    cdef const Kind* kind = route.kind
    cdef double noise = 1e-10 * (one.start + one.length), rate = kind.rush_cost
    cdef double excess = excess_of(route, one), least = excess_of(route, other)
    if one.warp != other.warp:
        return one.warp < other.warp
    if abs(excess - least) > noise or (excess == 0) != (least == 0):
        return excess < least
    cdef double gap = (
        kind.duration_cost * (one.length - other.length) + rate * (one.driving - other.driving)
        + kind.overtime_cost * (
            positive_part(one.length - kind.overtime_after)
            - positive_part(other.length - kind.overtime_after)
        )
    )
    if abs(gap) > noise * (kind.duration_cost + kind.overtime_cost + rate):
        return gap < 0
    if kind.is_timed and abs(one.length - other.length) > noise:
        return one.length < other.length
    gap = one.start + one.length - other.start - other.length
    return gap < 0 if abs(gap) > noise else one.start > other.start
