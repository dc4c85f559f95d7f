"""Bringing the heads and tails of a real day's route up to date."""

from ..legs cimport Leg, leg_between
from ..problem cimport Kind
from .segments cimport RELOAD, append, end_of, go, prepend, prepend_reload
from .walk cimport judge_walked


cdef inline void refresh_heads(
    const Network* net, const Kind* kind, Visit* visits, Segments* segments, int node
) noexcept nogil:
    cdef Visit* visit = &visits[node]
    cdef Head head = segments[node].head
    cdef int route = visit.route, position = visit.position
    cdef int on_board = segments[node].on_board, partner
    while True:
        segments[visit.next].reloads &= kind.reloads > 0
        go(net, kind, &head, node, visit.next, visit.leg, segments[visit.next].reloads)
        node, position = visit.next, position + 1
        visit = &visits[node]
        visit.route, visit.position = route, position
        if node >= net.size:
            segments[node].head = head
            return
        append(net, kind, &head, node)
        partner = net.sites[node].partner
        on_board += (partner > 0) - (partner < 0)
        segments[node].head, segments[node].on_board = head, on_board
        visit.departure = end_of(head.span) + max(
            0.0, min(head.trip.release, head.span.latest) - head.span.earliest
        )


cdef inline void refresh_tails(
    const Network* net, const Kind* kind, Visit* visits, Segments* segments, int node
) noexcept nogil:
    cdef Visit* visit
    cdef Tail tail = segments[node].tail
    cdef Leg leg
    while visits[node].previous < net.size:
        visit = &visits[visits[node].previous]
        leg = visit.leg
        if segments[node].reloads:
            prepend_reload(net, kind, &tail, node)
            leg = leg_between(net, kind, visits[node].previous, kind.start)
        node = visits[node].previous
        prepend(net, kind, &tail, node, leg)
        segments[node].tail, visit.latest_start = tail, tail.span.latest


cdef Verdict refresh_segments(
    const Network* net, Visit* visits, Segments* segments, int start, int head, int tail,
    Draft* draft, int64_t* work,
) noexcept nogil:
    """The stops up to `head` and from `tail` are as they were. The draft brings the kind."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef int node = visits[start].next, i
    segments[node].reloads = False
    refresh_heads(net, kind, visits, segments, head)
    refresh_tails(net, kind, visits, segments, tail)
    draft.count = visits[start + 1].position - 1
    if net.total_priority or not (kind.loads_join and kind.times_join):
        for i in range(draft.count):
            draft.stops[i] = node | (RELOAD if segments[node].reloads else 0)
            node = visits[node].next
    work[0] += 2 + draft.count // 2
    return judge_walked(net, draft, &segments[start + 1].head, work)
