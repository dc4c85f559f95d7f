"""The exact verdict on a route, in time proportional to its length.

Breaks and several windows leave a driver choices. A *label* is one way to have come this far,
and the walk keeps those that no other dominates.
"""

from libc.math cimport INFINITY

from ..legs cimport driving_time, leg_between, setup_after
from ..problem cimport Amount, Kind, Problem, Site, positive_part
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
    loading_at,
    not_before,
    settle,
    then,
)

cdef enum:
    # Dropping a label can only make a route look worse than it is.
    MOST_LABELS = 96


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


cdef inline Span leg_with_breaks(
    const Kind* kind, double driving, int first, int stop
) noexcept nogil:
    """A drive during which these breaks are taken. What is driven before a break counts."""
    cdef double paused = 0, earliest = 0, latest = INFINITY
    cdef int i
    for i in range(first, stop):
        earliest = max(earliest, kind.breaks[i].earliest - paused - driving)
        latest = min(latest, kind.breaks[i].latest - paused)
        paused += kind.breaks[i].duration
    return Span(
        driving + paused + positive_part(earliest - latest), 0, min(earliest, latest), latest
    )


cdef void begin_day(
    const Kind* kind, const Site* depot, Span loading, Labels* labels
) noexcept nogil:
    """Any number of the breaks may come before the day's work."""
    cdef double free = depot.ready
    cdef int taken
    labels.count = 0
    for taken in range(kind.break_count + 1):
        admit(labels, Label(then(not_before(free), loading), taken))
        if taken == kind.break_count or free > kind.breaks[taken].latest:
            return
        free = max(free, kind.breaks[taken].earliest) + kind.breaks[taken].duration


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
    cdef double latest = depot.due, least = INFINITY, fault
    cdef int i, taken
    for taken in range(kind.break_count, -1, -1):
        if taken < kind.break_count:
            latest = min(kind.breaks[taken].latest, latest - kind.breaks[taken].duration)
            if latest < max(kind.breaks[taken].earliest, depot.ready):
                break
        for i in range(labels.count):
            if labels.members[i].taken > taken:
                continue
            span = leg_with_breaks(kind, driving, labels.members[i].taken, taken)
            span = then(then(labels.members[i].span, span), Span(0, 0, depot.ready, latest))
            fault = span.warp + positive_part(span.duration - kind.max_duration)
            if fault < least:
                best, least = span, fault
    return best


cdef Span loading_for(const Network* net, const Draft* draft, int first) noexcept nogil:
    """Of the trip that begins at this index."""
    cdef double release = 0
    cdef int i
    for i in range(first, draft.count):
        if i > first and draft.stops[i] & RELOAD:
            break
        release = max(release, net.tasks[draft.stops[i] & ~RELOAD].release)
    return loading_at(&net.sites[net.kinds[draft.kind].start], release)


cdef Span best_timetable(const Network* net, const Draft* draft, int64_t* work) noexcept nogil:
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Labels[2] both
    cdef Labels* now = &both[0]
    cdef Labels* later = &both[1]
    cdef Span loading
    cdef int i, label, customer, here = kind.start
    now.is_timed = later.is_timed = kind.max_duration < INFINITY
    begin_day(kind, &net.sites[here], loading_for(net, draft, 0), now)
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        if draft.stops[i] & RELOAD:
            loading = loading_for(net, draft, i)
            go_on(kind, now, driving_time(net, kind, here, kind.start), &loading, 1, later)
            now, later, here = later, now, kind.start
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
    cdef double capacity = net.kinds[draft.kind].capacity[measure]
    cdef double excess = 0, carried = 0, loaded = 0, level = 0, peak = 0
    cdef const Amount* amount
    cdef int i
    for i in range(draft.count):
        if draft.stops[i] & RELOAD:
            excess += positive_part(loaded + peak - capacity)
            loaded, level, peak = carried, 0, 0
        amount = &net.amounts[<size_t>(draft.stops[i] & ~RELOAD) * net.measures + measure]
        loaded, carried = loaded + amount.demand, carried + amount.carried
        level += amount.change
        peak = max(peak, level)
    return excess + positive_part(loaded + peak - capacity)


cdef Verdict judge_walked(
    const Network* net, const Draft* draft, const Head* whole, int64_t* work
) noexcept nogil:
    """`whole` has driven the draft to its end. This adds what does not join."""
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
        verdict.excess = settle(net, kind, tally, 0, 0).excess
        work[0] += draft.count * net.measures // 8
    if draft.count and not kind.times_join:
        span = best_timetable(net, draft, work)
        verdict.warp = settle(net, kind, tally, span.warp, span.duration).warp
    return verdict


cdef inline Head whole_of(const Network* net, const Draft* draft) noexcept nogil:
    """On a vehicle that cannot reload the draft loses its marks, as the route would."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Head head = first_head(net, kind)
    cdef int i, customer, here = kind.start
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        if draft.stops[i] & RELOAD and not kind.reloads:
            draft.stops[i] = customer
        go_and_serve(
            net, kind, &head, here, customer, leg_between(net, kind, here, customer),
            draft.stops[i] & RELOAD,
        )
        here = customer
    drive(kind, &head, leg_between(net, kind, here, kind.start + 1))
    return head


cdef Verdict judge(const Network* net, const Draft* draft, int64_t* work) noexcept nogil:
    cdef Head whole = whole_of(net, draft)
    work[0] += 3 + draft.count * 2 // 3
    return judge_walked(net, draft, &whole, work)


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
