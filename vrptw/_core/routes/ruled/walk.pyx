"""The exact verdict on a route, in time proportional to its length."""

from libc.math cimport INFINITY

from ..legs cimport driving_time, leg_between
from ..prices cimport price_of_day, price_of_route
from ..problem cimport AFTER_RELOAD, Amount, Kind, Problem, has_moved, positive_part
from .labels cimport LateLabel, best_timetable, least_late
from .segments cimport (
    RELOAD,
    Span,
    Tail,
    Tally,
    drive,
    first_head,
    go_and_serve,
    join,
    last_tail,
    settle,
)
from .timetables cimport Moments, first_moments, go_on_to, last_moments, warp_between


cdef double excess_in(const Network* net, const Draft* draft, int measure) noexcept nogil:
    """Summed over the trips. What pairs carry stays on board through a reload."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef double capacity = kind.capacity[measure], excess = 0, level = 0, peak = 0
    cdef double loaded = kind.on_board[measure].demand, carried = kind.on_board[measure].carried
    cdef bint is_loading = not kind.is_under_way
    cdef const Amount* amount
    cdef int i
    for i in range(draft.count):
        if draft.stops[i] & RELOAD:
            excess += positive_part(loaded + peak - capacity)
            loaded, level, peak, is_loading = carried, 0, 0, True
        amount = &net.amounts[<size_t>(draft.stops[i] & ~RELOAD) * net.measures + measure]
        loaded, carried = loaded + is_loading * amount.demand, carried + amount.carried
        level += amount.change
        peak = max(peak, level)
    return excess + positive_part(loaded + peak - capacity)


cdef int count_unloaded(const Kind* kind, const Draft* draft) noexcept nogil:
    """The stops that come before the reload that they need."""
    cdef int i = 0, count = 0
    while i < draft.count and not draft.stops[i] & RELOAD:
        count += kind.allowed[draft.stops[i]] == AFTER_RELOAD
        i += 1
    return count


cdef int upheaval_of(const Network* net, const Draft* draft) noexcept nogil:
    cdef int i, upheaval = net.kinds[draft.kind].upheaval
    for i in range(draft.count):
        upheaval += has_moved(net, draft.stops[i] & ~RELOAD, draft.kind)
    return upheaval


cdef void price_lateness(
    const Network* net, const Draft* draft, const Tally* tally, Verdict* verdict, int64_t* work
) noexcept nogil:
    """Correct a verdict that took every window to be as wide as it may be."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef double longest = INFINITY if verdict.warp else kind.max_duration
    cdef LateLabel best = least_late(net, draft, longest, work)
    if kind.has_wages and best.span.duration < INFINITY:
        verdict.cost = max(
            verdict.cost,
            price_of_route(kind, tally.distance, tally.driving)
            + price_of_day(kind, best.span.duration, tally.driving),
        )
    verdict.cost += best.paid
    verdict.lateness = best.unpriced


cdef Verdict judge_walked(
    const Network* net, const Draft* draft, const Head* whole, double warp, int64_t* work
) noexcept nogil:
    """`whole` has driven the draft to its end. This adds what does not join.

    `warp` is that of its timetables, if its vehicle keeps them.
    """
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Tail end = last_tail(net, kind)
    cdef Verdict verdict = join(net, kind, whole, &end)
    cdef Tally tally = whole.tally
    cdef Span span
    cdef int measure
    if draft.count and not kind.loads_join:
        tally.excess = 0
        for measure in range(net.measures):
            tally.excess += excess_in(net, draft, measure)
        if kind.is_under_way:
            tally.barred += count_unloaded(kind, draft)
        verdict.excess = settle(net, kind, tally, 0, 0).excess
        work[0] += draft.count * net.measures // 8
    if kind.keeps_timetables:
        verdict.warp = settle(net, kind, tally, warp, 0).warp
    elif draft.count and not kind.times_join:
        span = best_timetable(net, draft, work)
        verdict.warp = settle(net, kind, tally, span.warp, span.duration).warp
        if kind.has_wages:
            # A late route may look shorter to the walk, and the join must remain a bound.
            verdict.cost = max(verdict.cost, settle(net, kind, tally, 0, span.duration).cost)
    if draft.count and net.has_soft_windows:
        price_lateness(net, draft, &tally, &verdict, work)
    if draft.count and net.owners != NULL:
        verdict.upheaval = upheaval_of(net, draft)
    return verdict


cdef inline Head whole_of(const Network* net, const Draft* draft) noexcept nogil:
    """The draft loses the marks that its vehicle has no use for, as the route would."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Head head = first_head(net, kind)
    cdef int i, customer, here = kind.start
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        if draft.stops[i] & RELOAD and not (kind.reloads and (i or kind.is_under_way)):
            draft.stops[i] = customer
        go_and_serve(
            net, kind, &head, here, customer, leg_between(net, kind, here, customer),
            draft.stops[i] & RELOAD,
        )
        here = customer
    drive(kind, &head, leg_between(net, kind, here, kind.start + 1))
    return head


cdef double soonest_warp(const Network* net, const Draft* draft) noexcept nogil:
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Moments moments = first_moments(net, kind), last = last_moments(net, kind)
    cdef int i, stop, node, here = kind.start
    for i in range(draft.count + 1):
        stop = draft.stops[i] if i < draft.count else kind.start + 1
        node = stop & ~RELOAD
        go_on_to(net, kind, &moments, here, node, driving_time(net, kind, here, node), stop != node)
        here = node
    return warp_between(kind, &moments, &last)


cdef Verdict judge(const Network* net, const Draft* draft, int64_t* work) noexcept nogil:
    cdef Head whole = whole_of(net, draft)
    work[0] += 3 + draft.count * 2 // 3
    cdef double warp = 0
    if net.kinds[draft.kind].keeps_timetables:
        warp = soonest_warp(net, draft)
        work[0] += draft.count // 2
    return judge_walked(net, draft, &whole, warp, work)


cdef double length_of(const Network* net, const Draft* draft) noexcept nogil:
    return whole_of(net, draft).tally.distance


def tour_length(Problem problem, const int[::1] tour):
    """The distance of a real day's tour, whatever it costs."""
    cdef Draft draft
    cdef double length = 0
    cdef int i, begin = 0
    for i in range(tour.shape[0]):
        if tour[i] <= 0:
            draft, begin = Draft(-tour[i], i - begin, <int*>&tour[begin]), i + 1
            length += length_of(&problem.net, &draft)
    return length
