# Bringing the timetables of a route up to date, only as far as a change reaches.

from ..legs cimport driving_on
from ..plan cimport Plan, route_end, route_start, vehicle_of
from ..problem cimport Kind
from .timetables cimport Moments, Timetable, go_back_to, go_on_to, warp_between


cdef inline bint is_same(const Kind* kind, const Moments* one, const Moments* other) noexcept nogil:
    cdef int i
    for i in range(kind.joined_breaks, -1, -1):
        if one.after[i].time != other.after[i].time or one.after[i].warp != other.after[i].warp:
            return False
    return True


cdef inline double refresh_timetables(Plan plan, int route, int head, int tail) noexcept nogil:
    """The stops up to `head` and from `tail` are as they were. Returns the route's warp."""
    cdef const Kind* kind = vehicle_of(plan, route)
    cdef Timetable* timetables = plan.timetables
    cdef int start = route_start(plan, route), end = route_end(plan, route), node = head, other
    cdef int first_kept = plan.visits[tail].position, last_kept = plan.visits[head].position
    cdef int steps = 0
    cdef Moments moments = timetables[head].soonest
    while node != end:
        other, steps = plan.visits[node].next, steps + 1
        go_on_to(
            &plan.net, kind, &moments, node, other, driving_on(kind, plan.visits[node].leg),
            plan.segments[other].reloads,
        )
        node = other
        if node != end and plan.visits[node].position >= first_kept:
            if is_same(kind, &moments, &timetables[node].soonest):
                node = plan.visits[end].previous  # the tail may have had another route's end
                moments = timetables[node].soonest
        timetables[node].soonest = moments
    node, moments = tail, timetables[tail].latest
    while node != start:
        other, steps = plan.visits[node].previous, steps + 1
        go_back_to(
            &plan.net, kind, &moments, other, node, driving_on(kind, plan.visits[other].leg),
            plan.segments[node].reloads,
        )
        node = other
        if plan.visits[node].position <= last_kept:
            if is_same(kind, &moments, &timetables[node].latest):
                break
        timetables[node].latest = moments
    plan.work += steps // 2
    return warp_between(kind, &timetables[end].soonest, &timetables[end].latest)
