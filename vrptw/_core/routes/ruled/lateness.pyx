"""The least late timetable of a route whose windows are soft, and what it costs.

It is a walk like that for hard windows. Each stop is served as early as it can be, and its window
then closes at that moment or at its promise, so that no later start makes anybody later.
"""

from libc.math cimport INFINITY

from ..legs cimport driving_time, setup_after
from ..prices cimport price_of_day, price_of_route
from ..problem cimport Kind, Site, Terms
from .days cimport MOST_LABELS, first_loading, free_after, home_by, leg_with_breaks, loading_for
from .segments cimport RELOAD, Span, end_of, not_before, then

# Times that are this close, as a share of the time of day, differ only by rounding.
cdef double NOISE = 1e-10
cdef Terms PUNCTUAL = Terms(INFINITY, 0, 0)


cdef struct Label:
    Span span
    int taken                    # breaks
    double busy                  # the day's length without any waiting
    double unpriced, paid, free  # its lateness, which counts in this order; `paid` is money


cdef struct Labels:
    int count
    Label members[MOST_LABELS]


cdef inline double compare(const Label* one, const Label* other) noexcept nogil:
    """Below 0 if the first is less late, and 0 if they are equally late."""
    cdef double noise = NOISE * end_of(one.span)
    if one.span.warp != other.span.warp:
        return one.span.warp - other.span.warp
    if abs(one.unpriced - other.unpriced) > noise:
        return one.unpriced - other.unpriced
    if abs(one.paid - other.paid) > 1e-9 * one.paid:
        return one.paid - other.paid
    return one.free - other.free if abs(one.free - other.free) > noise else 0


cdef inline bint dominates(const Kind* kind, const Label* one, const Label* other) noexcept nogil:
    if one.taken != other.taken or compare(one, other) > 0:
        return False
    if one.span.warp < other.span.warp:
        return True
    return end_of(one.span) <= end_of(other.span) and not (
        kind.is_timed and (
            one.span.duration > other.span.duration or one.span.latest < other.span.latest
            or one.busy > other.busy
        )
    )


cdef inline void admit(const Kind* kind, Labels* labels, const Label* label) noexcept nogil:
    cdef int i, kept = 0
    for i in range(labels.count):
        if dominates(kind, &labels.members[i], label):
            return
    for i in range(labels.count):
        if not dominates(kind, label, &labels.members[i]):
            labels.members[kept], kept = labels.members[i], kept + 1
    labels.count = min(kept + 1, MOST_LABELS)
    labels.members[labels.count - 1] = label[0]


cdef inline void drive(const Kind* kind, Label* label, double driving, int taken) noexcept nogil:
    """With the breaks up to this number."""
    cdef int i
    label.busy += driving
    if taken == label.taken:
        label.span.duration += driving
        return
    label.span = then(label.span, leg_with_breaks(kind, driving, label.taken, taken))
    for i in range(label.taken, taken):
        label.busy += kind.breaks[i].duration
    label.taken = taken


cdef inline void serve(Label* label, Span choice, const Terms* terms) noexcept nogil:
    cdef double arrival = label.span.earliest + (label.span.duration - label.span.warp)
    choice.latest = min(choice.latest, max(arrival, terms.promise))
    cdef double late = choice.latest - terms.promise
    if late > 0 and terms.late_cost < 0:
        label.unpriced += late
    elif late > 0:
        label.paid += late * terms.late_cost
        label.free += late * (terms.late_cost == 0)
    label.span = then(label.span, choice)
    label.busy += choice.duration


cdef int go_on(
    const Kind* kind, const Labels* before, double driving, const Span* choices, int count,
    double setup, const Terms* terms, Labels* after,
) noexcept nogil:
    """Drive, with any of the breaks, and make one of the choices of a stop. Returns the work."""
    cdef const Label* label
    cdef Label trial
    cdef Span choice
    cdef int i, j, taken, work = 0
    after.count = 0
    for i in range(before.count):
        label = &before.members[i]
        for taken in range(label.taken, kind.break_count + 1):
            if taken < kind.break_count and end_of(label.span) > kind.breaks[taken].latest:
                continue  # it is overdue, so it cannot be put off
            for j in range(count):
                trial, choice = label[0], choices[j]
                choice.duration += setup
                drive(kind, &trial, driving, taken)
                serve(&trial, choice, terms)
                admit(kind, after, &trial)
            work += count
    return work


cdef void end_day(
    const Kind* kind, const Site* depot, const Labels* before, double driving, Labels* days
) noexcept nogil:
    cdef Label trial
    cdef double latest
    cdef int i, taken
    days.count = 0
    for taken in range(kind.break_count + 1):
        latest = home_by(kind, depot, taken)
        for i in range(before.count if latest > -INFINITY else 0):
            trial = before.members[i]
            if trial.taken <= taken:
                drive(kind, &trial, driving, taken)
                serve(&trial, Span(0, 0, depot.ready, latest), &PUNCTUAL)
                trial.taken = kind.break_count
                admit(kind, days, &trial)


cdef Labels* days_from(
    const Network* net, const Draft* draft, double start, Labels* both, int64_t* work
) noexcept nogil:
    """The whole days that begin no earlier than this. They are in one of `both`."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Labels* now = &both[0]
    cdef Labels* later = &both[1]
    cdef Span loading = first_loading(net, draft)
    cdef int i, customer, here = kind.start
    cdef double free
    now.count = 0
    for i in range(min(kind.break_count + 1, MOST_LABELS)):
        free = max(start, free_after(kind, &net.sites[here], i))
        if free < INFINITY:
            now.members[i] = Label(then(not_before(free), loading), i, loading.duration, 0, 0, 0)
            now.count = i + 1
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        if draft.stops[i] & RELOAD:
            loading = loading_for(net, draft, i)
            go_on(
                kind, now, driving_time(net, kind, here, kind.base), &loading, 1, 0, &PUNCTUAL,
                later,
            )
            now, later, here = later, now, kind.base
        work[0] += go_on(
            kind, now, driving_time(net, kind, here, customer),
            <const Span*>net.tasks[customer].choices, net.tasks[customer].choice_count,
            0 if net.addresses == NULL else setup_after(net, here, customer), &net.terms[customer],
            later,
        )
        now, later, here = later, now, customer
    end_day(
        kind, &net.sites[kind.start + 1], now, driving_time(net, kind, here, kind.start + 1), later
    )
    return later


cdef Label least_late(
    const Network* net, const Draft* draft, double longest, int64_t* work
) noexcept nogil:
    """A day that is too long must start later, which may make it later too."""
    cdef Labels[2] both
    cdef const Labels* days
    cdef const Label* day
    cdef Label best = Label(Span(INFINITY, INFINITY, 0, 0), 0, 0, 0, 0, 0)
    cdef double start = 0, next_start, order
    cdef int i
    while start < INFINITY:
        days, next_start = days_from(net, draft, start, both, work), INFINITY
        for i in range(days.count):
            day = &days.members[i]
            if day.span.duration <= longest + NOISE * end_of(day.span):
                order = compare(day, &best)
                if order < 0 or (order == 0 and day.span.duration < best.span.duration):
                    best = day[0]
            elif day.busy <= longest and day.span.warp == 0 and end_of(day.span) - longest > start:
                next_start = min(next_start, end_of(day.span) - longest)
        start = next_start
    return best


cdef void price_lateness(
    const Network* net, const Draft* draft, const Tally* tally, Verdict* verdict, int64_t* work
) noexcept nogil:
    """Correct a verdict that took every window to be as wide as it may be."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Label best = least_late(net, draft, INFINITY if verdict.warp else kind.max_duration, work)
    if kind.has_wages and best.span.duration < INFINITY:
        verdict.cost = max(
            verdict.cost,
            price_of_route(kind, tally.distance, tally.driving)
            + price_of_day(kind, best.span.duration, tally.driving),
        )
    verdict.cost += best.paid
    verdict.lateness = best.unpriced
