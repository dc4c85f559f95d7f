# The core's one model of time. Every leg and break of a walk passes through `drive`, and every
# service and loading through `serve`. `halts` cuts them into pieces where a driver must rest.
#
# Where windows are soft, each stop is served as early as it can be. Its window then closes at that
# moment or at its promise, so that no later start makes anybody later.

from libc.math cimport INFINITY

from ..problem cimport MOST_RESTS, Kind, Terms
from .days cimport leg_with_breaks
from .segments cimport Span, end_of, then

cdef enum:
    # Dropping a label can only make a route look worse than it is.
    MOST_LABELS = 96


cdef struct Label:               # one way to have come this far
    Span span
    int taken                    # breaks


cdef struct LateLabel:           # the same, where windows are soft
    Span span
    int taken
    double busy                  # the day's length without any waiting
    double unpriced, paid, free  # its lateness, which counts in this order; `paid` is money


cdef struct Stint:               # since the last rest that is long enough for one `Rest`
    double driven
    double worked                # at least
    double began                 # at the latest, for that rest can be stretched to spare a wait


cdef struct FullLabel:           # the same, with rests or for a pinned day
    Span span
    int taken
    double busy
    double unpriced, paid, free
    double driving               # in the traffic
    double arrival               # at the last step
    Stint stints[MOST_RESTS]


ctypedef fused Way:
    Label
    LateLabel
    FullLabel

ctypedef fused LateWay:
    LateLabel
    FullLabel


cdef inline void drive(const Kind* kind, Way* label, double driving, int taken) noexcept nogil:
    """With the breaks up to this number."""
    cdef int i
    if taken == label.taken:
        label.span.duration += driving
    else:
        label.span = then(label.span, leg_with_breaks(kind, driving, label.taken, taken))
    if Way is not Label:
        label.busy += driving
        for i in range(label.taken, taken):
            label.busy += kind.breaks[i].duration
    label.taken = taken


cdef inline double serve(Way* label, Span choice, const Terms* terms) noexcept nogil:
    """Returns the last moment at which the service may begin."""
    cdef double late
    if Way is not Label:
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
    return choice.latest


cdef inline double blur_of(Span span) noexcept nogil:
    """Times that are this close differ only by rounding."""
    return 1e-10 * end_of(span)


cdef inline double blur_of_sums(Span span) noexcept nogil:
    """The same for two sums of the same legs. It is far inside the check's tolerance."""
    return 1e-14 * end_of(span)


cdef inline double compare(LateWay* one, LateWay* other) noexcept nogil:
    """Below 0 if the first is less late, and 0 if they are equally late."""
    cdef double noise = blur_of(one.span)
    if one.span.warp != other.span.warp:
        return one.span.warp - other.span.warp
    if abs(one.unpriced - other.unpriced) > noise:
        return one.unpriced - other.unpriced
    if abs(one.paid - other.paid) > 1e-9 * one.paid:
        return one.paid - other.paid
    return one.free - other.free if abs(one.free - other.free) > noise else 0


cdef inline bint is_fresher(const Kind* kind, FullLabel* one, FullLabel* other) noexcept nogil:
    cdef double noise = blur_of_sums(other.span)
    cdef const Stint* mine
    cdef const Stint* theirs
    cdef int i
    for i in range(kind.rest_count):
        mine, theirs = &one.stints[i], &other.stints[i]
        if kind.rests[i].driving < INFINITY and mine.driven > theirs.driven + noise:
            return False
        if kind.rests[i].work < INFINITY:
            if mine.worked > theirs.worked + noise or mine.began < theirs.began - noise:
                return False
    return True


cdef inline bint dominates(const Kind* kind, Way* one, Way* other) noexcept nogil:
    cdef double noise = 0
    if one.taken != other.taken:
        return False
    if one.span.warp != other.span.warp:
        return one.span.warp < other.span.warp
    if Way is FullLabel:
        noise = blur_of_sums(other.span)
        if end_of(one.span) > end_of(other.span) + noise or not is_fresher(kind, one, other):
            return False
        # Under traffic the beaten label might still have ended better, so the check judges alike.
        if kind.is_pinned:
            return compare(one, other) <= 0 and not (
                (kind.is_timed and one.span.latest < other.span.latest - 10 * noise)
                or (kind.minds_the_rush and one.driving > other.driving + noise)
            )
    if Way is not Label:
        if compare(one, other) > 0:
            return False
        if kind.minds_its_waits and one.busy > other.busy + noise:
            return False
    if Way is FullLabel:
        return not kind.is_timed or (
            one.span.duration <= other.span.duration + noise
            and one.span.latest >= other.span.latest - noise
        )
    else:
        return end_of(one.span) <= end_of(other.span) and not (
            kind.is_timed
            and (one.span.duration > other.span.duration or one.span.latest < other.span.latest)
        )


cdef inline void widen(Way* label, Way* other) noexcept nogil:
    """By the starts of another that is as long, where the two leave no start between them.

    A break may fall on any of many legs, and each would otherwise keep a label of its own.
    """
    cdef double noise = blur_of_sums(label.span)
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
    if count == 0:
        labels[0] = label[0]
        return 1
    for i in range(count):
        if dominates(kind, &labels[i], label):
            return count
    if Way is not FullLabel:
        for i in range(count if kind.is_timed else 0):
            widen(label, &labels[i])
    for i in range(count):
        if not dominates(kind, label, &labels[i]):
            labels[kept], kept = labels[i], kept + 1
    count = min(kept + 1, MOST_LABELS)
    labels[count - 1] = label[0]
    return count
