"""The day of a route with traffic or rides, or with another mix that no `Span` can hold.

Such a day is driven from one start at a time. A fixed rule says which are tried, and the check
follows the same rule. For traffic alone, and for rides alone, it finds the best day there is.
"""

from libc.math cimport INFINITY

from ..problem cimport Break, Kind
from .labels cimport pinned_days
from .segments cimport Span
from .starts cimport best_plain_day, earliest_day, excess_of, follow, is_better, last_start
from .steps cimport (
    ANY_NUMBER,
    Ride,
    Timed,
    add_times,
    busy_between,
    is_driven,
    just_before,
    noise_at,
    sum_busy_times,
)
from .ways cimport MOST_LABELS, FullLabel, LateLabel, compare

# Among rides, so many placements of the breaks are tried, over the square of the steps, or a few.
cdef int PLACEMENTS_BY_AREA = 20_000, FEWEST_PLACEMENTS = 3
# Under traffic, putting a ride off may lengthen it again, round after round.
cdef int MOST_ROUNDS_IN_TRAFFIC = 6
# Of the way from the best start without breaks to the earliest. Each further step is twice that.
cdef double FIRST_STEP_BACK = 1.0 / 32
# A day that breaks a limit is tried from so many later starts. The check does that for any route.
cdef int STARTS_SWEPT = 64, LONGEST_SWEPT = 10


cdef struct Trial:
    Itinerary* route
    bint is_plain                # no break, and no stop that may be late
    bint any_will_do             # no day costs more than another
    int64_t* work
    int placements               # that may still be tried
    Day best


cdef inline Day no_day(const Itinerary* route) noexcept nogil:
    return Day(0, 0, 0, route.kind.closing + 1, 0, 0, 0)


cdef double lateness_order(Day one, Day other) noexcept nogil:
    cdef Span span = Span(one.length, 0, one.start, 0)
    cdef LateLabel first = LateLabel(span, 0, 0, one.unpriced, one.paid, one.free)
    cdef LateLabel second = LateLabel(span, 0, 0, other.unpriced, other.paid, other.free)
    return compare(&first, &second)


cdef bint outdoes(const Itinerary* route, Day one, Day other) noexcept nogil:
    """On time, within the limits, and then the least late."""
    cdef bint fits = excess_of(route, one) == 0
    cdef double order = lateness_order(one, other)
    if one.warp == other.warp and fits == (excess_of(route, other) == 0) and order:
        return order < 0
    return is_better(route, one, other)


cdef inline Day better_of(const Itinerary* route, Day one, Day other) noexcept nogil:
    return one if outdoes(route, one, other) else other


cdef Day walked(Trial* trial, double start) noexcept nogil:
    if trial.is_plain:
        return follow(trial.route, start, trial.work)
    cdef FullLabel[MOST_LABELS] labels
    cdef const FullLabel* label
    cdef Day day, best = no_day(trial.route)
    cdef int i
    for i in range(pinned_days(trial.route, start, &labels[0], trial.work)):
        label = &labels[i]
        day = Day(
            label.span.earliest, label.span.duration, label.driving, label.span.warp,
            label.unpriced, label.paid, label.free,
        )
        best = better_of(trial.route, day, best) if i else day
    return best


cdef Day held(Trial* trial, double start) noexcept nogil:
    """The soonest day with the breaks where they are. A ride begins later by what it would wait."""
    cdef Itinerary* route = trial.route
    cdef const Ride* ride
    cdef Timed* first
    cdef const Timed* last
    cdef double end, excess, waiting, pushed = 0
    cdef int i, rounds = route.ride_count + 2
    cdef Day day = no_day(route)
    for i in range(route.count if route.kind.has_several_windows else 0):
        rounds += route.steps[i].choice_count > 1
    for _ in range(rounds if route.kind.periods == NULL else MOST_ROUNDS_IN_TRAFFIC):
        day, pushed = walked(trial, max(start, route.times.hold)), 0
        for i in range(route.ride_count if day.warp <= route.kind.closing else 0):
            ride = &route.rides[i]
            first, last = &route.times[ride.first], &route.times[ride.last]
            end = last.arrival if ride.ends_on_arrival else last.start
            excess = end - (first.start + first.service) - ride.limit
            if excess > noise_at(last.start):
                waiting = last.idle - first.idle - (last.start - end)
                if excess > waiting + noise_at(last.start):
                    day.warp += excess - waiting
                first.hold, pushed = max(first.hold, first.start + excess), pushed + excess
        trial.work[0] += route.ride_count // 4
        if day.warp or not pushed:
            pushed = 0
            break
    for i in range(route.ride_count):
        route.times[route.rides[i].first].hold = 0
    day.warp += pushed
    return day


cdef void place_breaks(Trial* trial, double start, int index, int first) noexcept nogil:
    """Try the legs for this break, from the last back to the first, and then the later breaks."""
    cdef Itinerary* route = trial.route
    cdef const Kind* kind = route.kind
    cdef int i, place
    cdef double left, due
    cdef const Break* pause = &kind.breaks[index]
    if index == kind.break_count:
        trial.best = better_of(route, held(trial, start), trial.best)
        trial.placements -= 1
        if trial.any_will_do and trial.best.warp == 0 and excess_of(route, trial.best) == 0:
            trial.placements = 0
        return
    for place in range(route.count, first - 1, -1):
        left = route.times[place - 1].left if place else 0
        due = route.times[place].due if place < route.count else kind.closing
        if trial.placements <= 0:
            return
        if left > pause.latest or pause.earliest + pause.duration > due:
            continue
        if place == 0 or place == route.count or is_driven(route, place):
            for i in range(first, route.count):
                route.times[i].taken = index + (i >= place)
            place_breaks(trial, start, index + 1, place)


cdef Day day_from(Trial* trial, double start) noexcept nogil:
    """It begins then, or as much later as a break or a ride needs."""
    cdef Itinerary* route = trial.route
    cdef int i
    if route.ride_count == 0:
        return walked(trial, start)
    if route.kind.break_count == 0:
        return held(trial, start)
    follow(route, start, trial.work)
    for i in range(route.count):
        route.times[i].left = route.times[i].start + route.times[i].service
    trial.best = no_day(route)
    trial.placements = max(FEWEST_PLACEMENTS, PLACEMENTS_BY_AREA // route.count // route.count)
    place_breaks(trial, start, 0, 0)
    for i in range(route.count):
        route.times[i].taken = ANY_NUMBER
    return trial.best


cdef bint has_hopeless_ride(Itinerary* route) noexcept nogil:
    """One that is too long at top speed, and without a wait."""
    cdef double noise = noise_at(route.kind.closing)
    cdef int i
    sum_busy_times(route)
    for i in range(route.ride_count):
        if busy_between(route, &route.rides[i]) > route.rides[i].limit + noise:
            return True
    return False


cdef double last_worth_trying(Itinerary* route, int64_t* work) noexcept nogil:
    """No later start is on time, or else meets anything that this one does not."""
    cdef const Kind* kind = route.kind
    cdef double time = kind.periods[kind.period_count - 1].start if kind.period_count else 0
    cdef int i
    for i in range(route.count):
        time = max(time, route.steps[i].choices[route.steps[i].choice_count - 1].earliest)
    for i in range(kind.break_count):
        time = max(time, kind.breaks[i].earliest + kind.breaks[i].duration)
    return min(time, last_start(route, route.count - 1, INFINITY, work))


cdef Day within_limits(Trial* trial, Day day, double start, Day best) noexcept nogil:
    """The first later day that keeps every limit, or else the best so far. `day` is the start's."""
    cdef Itinerary* route = trial.route
    cdef int i
    for i in range(route.count):
        route.times[i].promised = max(route.times[i].soonest, just_before(route.times[i].due))
    cdef double last = last_worth_trying(route, trial.work), step = (last - start) / STARTS_SWEPT
    cdef double jump, longest = just_before(route.kind.max_duration)
    cdef bint crept = False
    while step > noise_at(last):
        # No day that starts before its end less its limit can be short enough.
        jump = 0 if day.warp or day.start > start + 1e-6 * step else day.length - longest
        crept = not crept and 1e-6 * step < jump < step
        if start >= last - 1e-6 * step:
            break
        start = min(last, start + (jump if crept else max(jump, step)))
        day = day_from(trial, start)
        if day.warp == 0 and excess_of(route, day) == 0:
            return day
    return best


cdef Day put_off(Trial* trial, Day first, double earliest, double aim) noexcept nogil:
    """From the aim back, while that gains. A day counts if it is no later than the first."""
    cdef double share = 0
    cdef bint has_one = False
    cdef Day day, best = first
    while share < 1 and aim > earliest:
        day = day_from(trial, aim - share * (aim - earliest))
        share = max(FIRST_STEP_BACK, 2 * share)
        if day.warp == 0 and (first.warp > 0 or lateness_order(day, first) <= 0):
            if has_one and not outdoes(trial.route, day, best):
                break
            best, has_one = day, True
            if trial.any_will_do and excess_of(trial.route, day) == 0:
                break
    return better_of(trial.route, best, first)


cdef double warp_of_rides(const Network* net, Itinerary* route, int64_t* work) noexcept nogil:
    """Where they are the only rule that does not join. They never change the best day's length."""
    cdef Trial trial = Trial(route, True, True, work, 0, no_day(route))
    add_times(net, route)
    return held(&trial, route.times.ready).warp


cdef Day pinned_day(const Network* net, Itinerary* route, int64_t* work) noexcept nogil:
    cdef const Kind* kind = route.kind
    add_times(net, route)
    cdef bint is_free = not (kind.has_wages or kind.rush_cost)
    cdef bint is_plain = kind.break_count + kind.rest_count == 0 and not net.has_soft_windows
    cdef Trial trial = Trial(
        route, is_plain, is_free and not net.has_soft_windows, work, 0, no_day(route)
    )
    cdef double earliest = max(route.times.ready, route.times[route.anywhere_first].ready)
    cdef Day later, day, soonest = earliest_day(route, earliest, work)
    if soonest.warp:
        soonest.length = 0
        return soonest
    if route.ride_count and not is_plain and has_hopeless_ride(route):
        trial.is_plain = True
        return Day(earliest, 0, soonest.driving, held(&trial, earliest).warp, 0, 0, 0)
    cdef bint rides_in_traffic = route.ride_count and kind.periods != NULL
    day = soonest if is_plain and not route.ride_count else day_from(&trial, earliest)
    if day.warp:
        if not (kind.least_work < INFINITY or rides_in_traffic) or has_hopeless_ride(route):
            day.length = 0
            return day
    elif is_free and excess_of(route, day) == 0 and day.unpriced + day.paid == 0:
        return day
    later = best_plain_day(route, soonest, work)
    if is_plain and not rides_in_traffic and not (route.ride_count and kind.has_several_windows):
        return later  # a later start neither makes nor mends a ride that is too long
    later = put_off(&trial, day, earliest, later.start)
    if later.warp == 0 and excess_of(route, later) == 0:
        return later
    if route.count > LONGEST_SWEPT and not (net.has_soft_windows and later.warp == 0):
        return later
    return within_limits(&trial, day, earliest, later)
