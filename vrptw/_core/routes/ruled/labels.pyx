"""The best timetable of a route, by one walk along it.

Breaks and several windows leave a driver choices, of which `timetables` covers the simpler cases.
For the others, the walk keeps each label that no other dominates. Every leg and break passes
through `drive`, and every service and loading through `serve`.

Where windows are soft, each stop is served as early as it can be. Its window then closes at that
moment or at its promise, so that no later start makes anybody later.
"""

from libc.math cimport INFINITY

from ..legs cimport driving_time, setup_after
from ..problem cimport Kind, Site, Terms, positive_part
from .days cimport first_loading, free_after, home_by, leg_with_breaks, loading_for
from .segments cimport RELOAD, end_of, not_before, then

ctypedef fused Way:
    Label
    LateLabel

cdef enum:
    # Dropping a label can only make a route look worse than it is.
    MOST_LABELS = 96

# Times that are this close, as a share of the time of day, differ only by rounding.
cdef double NOISE = 1e-10
# The same for two sums of the same legs. It is far inside the tolerance that the check allows.
cdef double SAME_LENGTH = 1e-14
cdef Terms PUNCTUAL = Terms(INFINITY, 0, 0)


cdef struct Step:                # a leg, and what the vehicle does at its end
    double driving, setup
    const Span* choices          # one for each window
    int choice_count
    const Terms* terms


cdef inline void drive(const Kind* kind, Way* label, double driving, int taken) noexcept nogil:
    """With the breaks up to this number."""
    cdef int i
    if taken == label.taken:
        label.span.duration += driving
    else:
        label.span = then(label.span, leg_with_breaks(kind, driving, label.taken, taken))
    if Way is LateLabel:
        label.busy += driving
        for i in range(label.taken, taken):
            label.busy += kind.breaks[i].duration
    label.taken = taken


cdef inline void serve(Way* label, Span choice, const Terms* terms) noexcept nogil:
    cdef double late
    if Way is LateLabel:
        late = label.span.earliest + (label.span.duration - label.span.warp)
        choice.latest = min(choice.latest, max(late, terms.promise))
        late = choice.latest - terms.promise
        if late > 0 and terms.late_cost < 0:
            label.unpriced += late
        elif late > 0:
            label.paid += late * terms.late_cost
            label.free += late * (terms.late_cost == 0)
        label.busy += choice.duration
    label.span = then(label.span, choice)


cdef inline double compare(const LateLabel* one, const LateLabel* other) noexcept nogil:
    """Below 0 if the first is less late, and 0 if they are equally late."""
    cdef double noise = NOISE * end_of(one.span)
    if one.span.warp != other.span.warp:
        return one.span.warp - other.span.warp
    if abs(one.unpriced - other.unpriced) > noise:
        return one.unpriced - other.unpriced
    if abs(one.paid - other.paid) > 1e-9 * one.paid:
        return one.paid - other.paid
    return one.free - other.free if abs(one.free - other.free) > noise else 0


cdef inline bint dominates(const Kind* kind, Way* one, Way* other) noexcept nogil:
    if one.taken != other.taken:
        return False
    if one.span.warp != other.span.warp:
        return one.span.warp < other.span.warp
    if Way is LateLabel:
        if compare(one, other) > 0 or (kind.is_timed and one.busy > other.busy):
            return False
    return end_of(one.span) <= end_of(other.span) and not (
        kind.is_timed
        and (one.span.duration > other.span.duration or one.span.latest < other.span.latest)
    )


cdef inline void widen(Way* label, Way* other) noexcept nogil:
    """By the starts of another that is as long, where the two leave no start between them.

    A break may fall on any of many legs, and each would otherwise keep a label of its own.
    """
    cdef double noise = SAME_LENGTH * end_of(label.span)
    if label.taken != other.taken or label.span.warp or other.span.warp:
        return
    if abs(label.span.duration - other.span.duration) > noise:
        return
    if label.span.earliest > other.span.latest or other.span.earliest > label.span.latest:
        return
    if Way is LateLabel:
        if compare(label, other) or abs(label.busy - other.busy) > noise:
            return
        label.busy = min(label.busy, other.busy)
    label.span = Span(
        min(label.span.duration, other.span.duration), 0,
        min(label.span.earliest, other.span.earliest), max(label.span.latest, other.span.latest),
    )


cdef inline int admit(const Kind* kind, Way* labels, int count, Way* label) noexcept nogil:
    """Returns how many there are then."""
    cdef int i, kept = 0
    for i in range(count):
        if dominates(kind, &labels[i], label):
            return count
    for i in range(count if kind.is_timed else 0):
        widen(label, &labels[i])
    for i in range(count):
        if not dominates(kind, label, &labels[i]):
            labels[kept], kept = labels[i], kept + 1
    count = min(kept + 1, MOST_LABELS)
    labels[count - 1] = label[0]
    return count


cdef int begin_day(
    const Network* net, const Draft* draft, double start, Way* labels
) noexcept nogil:
    """Any number of the breaks may come before the day's work. Returns the count of labels."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Span loading = first_loading(net, draft)
    cdef double free
    cdef int taken, count = 0
    for taken in range(min(kind.break_count + 1, MOST_LABELS)):
        free = max(start, free_after(kind, &net.sites[kind.start], taken))
        if free < INFINITY:
            if Way is LateLabel:
                labels[count] = LateLabel(not_before(free), taken, 0, 0, 0, 0)
            else:
                labels[count] = Label(not_before(free), taken)
            serve(&labels[count], loading, &PUNCTUAL)
            count += 1
    return count


cdef int go_on(
    const Kind* kind, Way* before, int count, const Step* step, Way* after, int64_t* work
) noexcept nogil:
    """Drive, with any of the breaks, and make one of the choices. Returns how many come of it."""
    cdef Way arrived, trial
    cdef Span choice
    cdef int i, j, taken, found = 0
    for i in range(count):
        for taken in range(before[i].taken, kind.break_count + 1):
            if taken < kind.break_count and end_of(before[i].span) > kind.breaks[taken].latest:
                continue  # it is overdue, so it cannot be put off
            arrived = before[i]
            drive(kind, &arrived, step.driving, taken)
            for j in range(step.choice_count):
                trial, choice = arrived, step.choices[j]
                choice.duration += step.setup
                serve(&trial, choice, step.terms)
                found = admit(kind, after, found, &trial)
            work[0] += step.choice_count * (1 + found // 2)
    return found


cdef int end_day(
    const Kind* kind, const Site* depot, Way* before, int count, double driving, Way* days
) noexcept nogil:
    """The ways home that are worth having. The breaks that are left come after the day's work."""
    cdef Way trial
    cdef double latest
    cdef int i, taken, found = 0
    for taken in range(kind.break_count + 1):
        latest = home_by(kind, depot, taken)
        for i in range(count if latest > -INFINITY else 0):
            if before[i].taken > taken:
                continue
            trial = before[i]
            drive(kind, &trial, driving, taken)
            serve(&trial, Span(0, 0, depot.ready, latest), &PUNCTUAL)
            trial.taken = kind.break_count
            if Way is LateLabel:
                found = admit(kind, days, found, &trial)
            elif found == 0 or is_better_day(kind, trial.span, days[0].span):
                days[0], found = trial, 1
    return found


cdef inline bint is_better_day(const Kind* kind, Span one, Span other) noexcept nogil:
    cdef double fault = one.warp + positive_part(one.duration - kind.max_duration)
    cdef double least = other.warp + positive_part(other.duration - kind.max_duration)
    return fault < least or (fault == least and one.duration <= other.duration)


cdef int days_from(
    const Network* net, const Draft* draft, double start, Way* days, int64_t* work
) noexcept nogil:
    """The whole days that begin no earlier than this. Returns how many there are."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    cdef Way[MOST_LABELS] one, other
    cdef Way* now = one
    cdef Way* later = other
    cdef int i, customer, here = kind.start, count = begin_day(net, draft, start, now)
    cdef Span loading
    cdef Step step
    for i in range(draft.count):
        customer = draft.stops[i] & ~RELOAD
        if draft.stops[i] & RELOAD:
            loading = loading_for(net, draft, i)
            step = Step(driving_time(net, kind, here, kind.base), 0, &loading, 1, &PUNCTUAL)
            count = go_on(kind, now, count, &step, later, work)
            now, later, here = later, now, kind.base
        step = Step(
            driving_time(net, kind, here, customer),
            0 if net.addresses == NULL else setup_after(net, here, customer),
            <const Span*>net.tasks[customer].choices, net.tasks[customer].choice_count,
            &net.terms[customer],
        )
        count = go_on(kind, now, count, &step, later, work)
        now, later, here = later, now, customer
    cdef double driving = driving_time(net, kind, here, kind.start + 1)
    return end_day(kind, &net.sites[kind.start + 1], now, count, driving, days)


cdef Span best_timetable(const Network* net, const Draft* draft, int64_t* work) noexcept nogil:
    """With every window as wide as it may be."""
    cdef Label best = Label(Span(0, INFINITY, 0, 0), 0)
    days_from(net, draft, 0, &best, work)
    return best.span


cdef LateLabel least_late(
    const Network* net, const Draft* draft, double longest, int64_t* work
) noexcept nogil:
    """A day that is too long must start later, which may make it later too."""
    cdef LateLabel[MOST_LABELS] days
    cdef const LateLabel* day
    cdef LateLabel best = LateLabel(Span(INFINITY, INFINITY, 0, 0), 0, 0, 0, 0, 0)
    cdef double start = 0, next_start, order
    cdef int i, count
    while start < INFINITY:
        count, next_start = days_from(net, draft, start, &days[0], work), INFINITY
        for i in range(count):
            day = &days[i]
            if day.span.duration <= longest + NOISE * end_of(day.span):
                order = compare(day, &best)
                if order < 0 or (order == 0 and day.span.duration < best.span.duration):
                    best = day[0]
            elif day.busy <= longest and day.span.warp == 0 and end_of(day.span) - longest > start:
                next_start = min(next_start, end_of(day.span) - longest)
        start = next_start
    return best
