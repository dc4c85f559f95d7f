"""Renewing a plain route's prefix and suffix data, only as far as a change reaches."""

from ..plan cimport Plan, Route, Worth, route_end, route_start
from ..problem cimport Site, excess_load
from .schedule cimport Clock, Visit, clock_at, serve


cdef inline int count_on(Plan plan, int route, int node, int stop) noexcept nogil:
    """Renew all but the times after `node`, up to the node before `stop`, which it returns."""
    cdef Visit* visits = plan.visits
    cdef Visit* visit = &visits[node]
    cdef int position = visit.position
    cdef double load = visit.load, length = visit.length
    while visit.next != stop:
        node, position, length = visit.next, position + 1, length + visit.leg.distance
        load += plan.net.sites[node].demand
        visit = &visits[node]
        visit.route, visit.position, visit.load, visit.length = route, position, load, length
    return node


cdef inline int time_forwards(Plan plan, int route, int node, int tail) noexcept nogil:
    """Renew the stops after `node`, until one from `tail` on keeps its time. Returns that one."""
    cdef Visit* visits = plan.visits
    cdef Visit* visit = &visits[node]
    cdef Clock clock = clock_at(visits, node)
    cdef int end = route_end(plan, route), position = visit.position
    cdef double load = visit.load, length = visit.length
    cdef bint is_in_tail = False
    while node != end:
        node, position, length = visit.next, position + 1, length + visit.leg.distance
        serve(&plan.net, &clock, node, visit.leg.duration)
        load += plan.net.sites[node].demand
        visit = &visits[node]
        visit.route, visit.position, visit.load, visit.length = route, position, load, length
        is_in_tail |= node == tail
        if is_in_tail and visit.departure == clock.departure and visit.warp_before == clock.warp:
            break
        visit.departure, visit.warp_before = clock.departure, clock.warp
    return node


cdef inline int time_backwards(Plan plan, int start, int head, int node) noexcept nogil:
    """Renew the stops before `node`, until one up to `head` keeps its time. Returns that one."""
    cdef Visit* visits = plan.visits
    cdef Visit* visit
    cdef const Site* site
    cdef int head_position = visits[head].position
    cdef double latest = visits[node].latest_start, warp = visits[node].warp_after, needed
    while node != start:
        node = visits[node].previous
        visit, site = &visits[node], &plan.net.sites[node]
        needed = min(latest - (visit.leg.duration + site.service), site.due)
        latest = max(needed, site.ready)
        warp += latest - needed
        if visit.position <= head_position:
            if visit.latest_start == latest and visit.warp_after == warp:
                break
        visit.latest_start, visit.warp_after = latest, warp
    return node


cdef inline Route refresh_visits(Plan plan, int route, int* head, int tail) noexcept nogil:
    """Moves `head` back to the first node that changed. Waiting ends a change's reach in time."""
    cdef const Visit* visits = plan.visits
    cdef int start = route_start(plan, route), end = start + 1, node = head[0]
    if not plan.net.timeless:
        node = time_forwards(plan, route, node, tail)
    cdef int timed_up_to = visits[node].position
    if node != end:
        time_forwards(plan, route, count_on(plan, route, node, end), end)
    if not plan.net.timeless:
        head[0] = time_backwards(plan, start, head[0], tail)
    cdef const Visit* last = &visits[end]
    plan.work += 2 + (last.position + timed_up_to - 2 * visits[head[0]].position) // 6
    return Route(
        last.position - 1, 0, last.load, excess_load(&plan.net, last.load), last.warp_before,
        last.length, 0, 0, 0, Worth(0, 0, 0, 0),
    )
