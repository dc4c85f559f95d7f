"""The timetables of a route, by one walk along it.

Breaks and several windows leave a driver choices, of which `timetables` covers the simpler cases.
For the others, the walk keeps each label that no other dominates.
"""

from libc.math cimport INFINITY
from libc.string cimport memset

from ..problem cimport Kind, Terms, positive_part
from .days cimport free_after, home_by
from .halts cimport Passage, pass_with_halts, serve_with_halts
from .segments cimport end_of, not_before
from .steps cimport ANY_NUMBER, Step, Timed, is_driven
from .ways cimport MOST_LABELS, Label, LateWay, Stint, Way, admit, blur_of, compare, drive, serve


cdef inline int forced_number(const Itinerary* route, int position) noexcept nogil:
    """Of the breaks that are over at this step."""
    return route.times[position].taken if route.kind.is_pinned else ANY_NUMBER


cdef inline int load_in_full(
    const Itinerary* route, FullLabel* label, FullLabel* labels, int count
) noexcept nogil:
    """For a vehicle that is under way, the loading stands for all that it has done so far."""
    cdef const Kind* kind = route.kind
    cdef Passage passage = Passage(kind, route.steps, 0, label.taken, labels, count, 0)
    cdef int i
    if kind.is_pinned:
        label.span.earliest = label.span.latest = max(label.span.earliest, route.times.ready)
    for i in range(kind.rest_count):
        label.stints[i] = Stint(0, 0, INFINITY)
    if not kind.is_under_way:
        serve_with_halts(&passage, label, False)
        return passage.count
    serve(label, route.steps.at_depot, route.steps.terms)
    for i in range(kind.rest_count):
        label.stints[i] = Stint(
            kind.rests[i].driven, kind.rests[i].worked, end_of(label.span) - kind.rests[i].worked
        )
    labels[count] = label[0]
    return count + 1


cdef int begin_day(const Itinerary* route, double start, Way* labels) noexcept nogil:
    """Any number of the breaks may come before the day's work. Returns the count of labels."""
    cdef const Kind* kind = route.kind
    cdef Way label
    cdef int taken, count = 0
    for taken in range(min(kind.break_count + 1, MOST_LABELS)):
        memset(&label, 0, sizeof(Way))
        label.span, label.taken = not_before(max(start, free_after(kind, taken))), taken
        if label.span.earliest == INFINITY:
            continue
        if Way is FullLabel:
            if forced_number(route, 0) in (ANY_NUMBER, taken) and count < MOST_LABELS:
                count = load_in_full(route, &label, labels, count)
        else:
            serve(&label, route.steps.at_depot, route.steps.terms)
            labels[count], count = label, count + 1
    return count


cdef inline int advance(
    const Itinerary* route, int position, const Step* step, Way* label, int taken, Way* after,
    int found, int64_t* work,
) noexcept nogil:
    """Drive, with the breaks up to this number, and make each choice. Returns the new count."""
    cdef Way arrived, trial
    cdef Span choice
    cdef Passage passage
    cdef int j
    if Way is FullLabel:
        if forced_number(route, position) not in (ANY_NUMBER, taken):
            return found
        if taken > label.taken and not is_driven(route, position):
            return found
        passage = Passage(route.kind, step, 0, taken, after, found, 0)
        if route.kind.is_pinned:
            passage.hold = route.times[position].hold
        pass_with_halts(&passage, label)
        work[0] += passage.work
        return passage.count
    else:
        arrived = label[0]
        drive(route.kind, &arrived, step.driving, taken)
        if step.choice_count == 1:  # the usual case, which needs no copy
            choice = step.choices[0]
            choice.duration += step.setup
            serve(&arrived, choice, step.terms)
            found = admit(route.kind, after, found, &arrived)
            work[0] += 1 + (found >> 1)
            return found
        for j in range(step.choice_count):
            trial, choice = arrived, step.choices[j]
            choice.duration += step.setup
            serve(&trial, choice, step.terms)
            found = admit(route.kind, after, found, &trial)
        work[0] += step.choice_count * (1 + found // 2)
        return found


cdef inline int go_on(
    const Itinerary* route, int position, Way* before, int count, Way* after, int64_t* work
) noexcept nogil:
    """To this step, with any of the breaks. Returns how many labels come of it."""
    cdef const Kind* kind = route.kind
    cdef int i, taken, found = 0
    for i in range(count):
        for taken in range(before[i].taken, kind.break_count + 1):
            if taken < kind.break_count and end_of(before[i].span) > kind.breaks[taken].latest:
                continue  # it is overdue, so it cannot be put off
            found = advance(
                route, position, &route.steps[position], &before[i], taken, after, found, work
            )
    return found


cdef int end_day(
    const Itinerary* route, Way* before, int count, Way* days, int64_t* work
) noexcept nogil:
    """The ways home that are worth having. The breaks that are left come after the day's work."""
    cdef const Kind* kind = route.kind
    cdef Step home = route.steps[route.count - 1]
    cdef Way trial
    cdef int i, taken, found = 0
    home.choices = &home.at_depot
    for taken in range(kind.break_count + 1):
        home.at_depot.latest = home_by(kind, taken)
        for i in range(count if home.at_depot.latest > -INFINITY else 0):
            if before[i].taken > taken:
                continue
            if Way is FullLabel:
                found = advance(route, route.count - 1, &home, &before[i], taken, days, found, work)
            else:
                trial = before[i]
                drive(kind, &trial, home.driving, taken)
                serve(&trial, home.at_depot, home.terms)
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


cdef inline void note_times(Itinerary* route, int position, const FullLabel* label) noexcept nogil:
    """For the rides. With its breaks in their places, a walk has one label."""
    cdef Timed* timed = &route.times[position]
    timed.arrival, timed.start = label.arrival, end_of(label.span) - timed.service
    timed.idle = end_of(label.span) - label.busy


cdef int days_from(Itinerary* route, double start, Way* days, int64_t* work) noexcept nogil:
    """The whole days that begin no earlier than this. Returns how many there are."""
    cdef Way[MOST_LABELS] one, other
    cdef Way* now = one
    cdef Way* later = other
    cdef int i, count = begin_day(route, start, now)
    for i in range(1, route.count):
        if Way is FullLabel:
            if count and route.ride_count:
                note_times(route, i - 1, now)
        if i < route.count - 1:
            count, now, later = go_on(route, i, now, count, later, work), later, now
    count = end_day(route, now, count, days, work)
    if Way is FullLabel:
        if count and route.ride_count:
            note_times(route, route.count - 1, days)
    return count


cdef Span best_with_rests(Itinerary* route, int64_t* work) noexcept nogil:
    cdef FullLabel[MOST_LABELS] days
    cdef Span best = Span(0, route.kind.closing + 1, 0, 0)
    cdef int i
    for i in range(days_from(route, 0, &days[0], work)):
        if i == 0 or is_better_day(route.kind, days[i].span, best):
            best = days[i].span
    return best


cdef Span best_timetable(Itinerary* route, int64_t* work) noexcept nogil:
    """With every window as wide as it may be."""
    cdef Label best = Label(Span(0, INFINITY, 0, 0), 0)
    cdef int i
    if route.kind.rest_count == 0:
        days_from(route, 0, &best, work)
        return best.span
    cdef const Terms* punctual = route.steps.terms
    for i in range(route.count):
        route.steps[i].terms = punctual
    return best_with_rests(route, work)


cdef LateLabel least_late_of(
    Itinerary* route, double longest, LateWay* days, int64_t* work
) noexcept nogil:
    """A day that is too long must start later, which may make it later too."""
    cdef LateLabel day, best = LateLabel(Span(INFINITY, INFINITY, 0, 0), 0, 0, 0, 0, 0)
    cdef double start = 0, next_start, order
    cdef int i, count
    while start < INFINITY:
        count, next_start = days_from(route, start, days, work), INFINITY
        for i in range(count):
            day = LateLabel(
                days[i].span, 0, days[i].busy, days[i].unpriced, days[i].paid, days[i].free
            )
            if day.span.duration <= longest + blur_of(day.span):
                order = compare(&day, &best)
                if order < 0 or (order == 0 and day.span.duration < best.span.duration):
                    best = day
            elif day.busy <= longest and day.span.warp == 0 and end_of(day.span) - longest > start:
                next_start = min(next_start, end_of(day.span) - longest)
        start = next_start
    return best


cdef LateLabel least_late(Itinerary* route, double longest, int64_t* work) noexcept nogil:
    cdef LateLabel[MOST_LABELS] days
    cdef FullLabel[MOST_LABELS] days_with_rests
    if route.kind.rest_count:
        return least_late_of(route, longest, &days_with_rests[0], work)
    return least_late_of(route, longest, &days[0], work)


cdef int pinned_days(Itinerary* route, double start, FullLabel* days, int64_t* work) noexcept nogil:
    return days_from(route, start, days, work)
