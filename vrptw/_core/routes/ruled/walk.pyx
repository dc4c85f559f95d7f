"""The exact verdict on a route, in time proportional to its length.

Breaks and several windows leave a driver choices, of which `timetables` covers the simpler cases.
For the others, a *label* is one way to have come this far, and the walk keeps those that no other
dominates.
"""

from libc.math cimport INFINITY

from ..legs cimport driving_time, leg_between, setup_after
from ..problem cimport AFTER_RELOAD, Amount, Kind, Problem, Site, has_moved, positive_part
from .days cimport MOST_LABELS, first_loading, free_after, home_by, leg_with_breaks, loading_for
from .lateness cimport price_lateness
from .segments cimport (
    RELOAD,
    Span,
    Tail,
    Tally,
    drive,
    end_of,
    first_head,
    go_and_serve,
    join,
    last_tail,
    not_before,
    settle,
    then,
)
from .timetables cimport Moments, first_moments, go_on_to, last_moments, warp_between


cdef struct Label:
    Span span
    int taken                    # breaks


cdef struct Labels:
    bint is_timed                # whether the day's duration matters, and not only its end
    int count
    Label members[MOST_LABELS]


cdef inline bint dominates(const Label* one, const Label* other, bint is_timed) noexcept nogil:
    if one.taken != other.taken:
        return False
    if one.span.warp != other.span.warp:
        return one.span.warp < other.span.warp
    return end_of(one.span) <= end_of(other.span) and not (
        is_timed
        and (one.span.duration > other.span.duration or one.span.latest < other.span.latest)
    )


cdef inline void admit(Labels* labels, Label label) noexcept nogil:
    cdef int i, kept = 0
    for i in range(labels.count):
        if dominates(&labels.members[i], &label, labels.is_timed):
            return
    for i in range(labels.count):
        if not dominates(&label, &labels.members[i], labels.is_timed):
            labels.members[kept], kept = labels.members[i], kept + 1
    labels.count = min(kept + 1, MOST_LABELS)
    labels.members[labels.count - 1] = label


cdef void begin_day(
    const Kind* kind, const Site* depot, Span loading, Labels* labels
) noexcept nogil:
    """Any number of the breaks may come before the day's work."""
    cdef double free
    cdef int taken
    labels.count = 0
    for taken in range(kind.break_count + 1):
        free = free_after(kind, depot, taken)
        if free < INFINITY:
            admit(labels, Label(then(not_before(free), loading), taken))


cdef int go_on(
    const Kind* kind, const Labels* before, double driving, const Span* choices, int count,
    Labels* after,
) noexcept nogil:
    """Drive, with any of the breaks, and make one of the choices of a stop. Returns the work."""
    cdef const Label* label
    cdef Span arrived
    cdef int i, j, taken, work = 0
    after.count = 0
    for i in range(before.count):
        label = &before.members[i]
        for taken in range(label.taken, kind.break_count + 1):
            if taken < kind.break_count and end_of(label.span) > kind.breaks[taken].latest:
                continue  # it is overdue, so it cannot be put off
            arrived = label.span
            if taken == label.taken:
                arrived.duration += driving
            else:
                arrived = then(arrived, leg_with_breaks(kind, driving, label.taken, taken))
            for j in range(count):
                admit(after, Label(then(arrived, choices[j]), taken))
            work += count
    return work


cdef Span end_day(
    const Kind* kind, const Site* depot, const Labels* labels, double driving
) noexcept nogil:
    """The best way home. The breaks that are left then come after the day's work."""
    cdef Span best = Span(0, INFINITY, 0, 0), span
    cdef double latest, least = INFINITY, fault
    cdef int i, taken
    for taken in range(kind.break_count, -1, -1):
        latest = home_by(kind, depot, taken)
        if latest == -INFINITY:
            break
        for i in range(labels.count):
            if labels.members[i].taken > taken:
                continue
            span = leg_with_breaks(kind, driving, labels.members[i].taken, taken)
            span = then(then(labels.members[i].span, span), Span(0, 0, depot.ready, latest))
            fault = span.warp + positive_part(span.duration - kind.max_duration)
            if fault < least or (fault == least and span.duration < best.duration):
                best, least = span, fault
    return best


cdef Span best_timetable(const Network* net, const Draft* draft, int64_t* work) noexcept nogil:
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Labels[2] both
    cdef Labels* now = &both[0]
    cdef Labels* later = &both[1]
    cdef Span loading
    cdef int i, label, customer, here = kind.start
    now.is_timed = later.is_timed = kind.is_timed
    begin_day(kind, &net.sites[here], first_loading(net, draft), now)
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        if draft.stops[i] & RELOAD:
            loading = loading_for(net, draft, i)
            go_on(kind, now, driving_time(net, kind, here, kind.base), &loading, 1, later)
            now, later, here = later, now, kind.base
        work[0] += go_on(
            kind, now, driving_time(net, kind, here, customer),
            <const Span*>net.tasks[customer].choices, net.tasks[customer].choice_count, later,
        )
        if net.addresses != NULL:
            for label in range(later.count):
                later.members[label].span.duration += setup_after(net, here, customer)
        now, later, here = later, now, customer
    return end_day(
        kind, &net.sites[kind.start + 1], now, driving_time(net, kind, here, kind.start + 1)
    )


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
