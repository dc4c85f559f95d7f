# Driving while the speed changes through the day. Shares are of the vehicle's top speed, so a
# duration that ignores them is a bound from below. The vehicle must have `periods`.

from .problem cimport Kind, Period


cdef inline const Period* period_at(const Kind* kind, double time) noexcept nogil:
    cdef const Period* period = kind.periods
    cdef int half, count = kind.period_count
    while count > 1:
        half = count // 2
        period, count = period + (half if period[half].start <= time else 0), count - half
    return period


cdef inline double arrival_after(const Kind* kind, double time, double driving) noexcept nogil:
    cdef const Period* period = period_at(kind, time)
    while time + driving * period.pace > period[1].start:
        driving -= (period[1].start - time) * period.share
        period += 1
        time = period.start
    return time + driving * period.pace


cdef inline double departure_for(const Kind* kind, double time, double driving) noexcept nogil:
    """To arrive at this time."""
    cdef const Period* period = period_at(kind, time)
    while period != kind.periods and time - driving * period.pace < period.start:
        driving -= (time - period.start) * period.share
        time = period.start
        period -= 1
    return time - driving * period.pace


cdef inline double driven_between(const Kind* kind, double time, double end) noexcept nogil:
    """At top speed."""
    cdef const Period* period = period_at(kind, time)
    cdef double driving = 0
    while end > period[1].start:
        driving += (period[1].start - time) * period.share
        period += 1
        time = period.start
    return driving + (end - time) * period.share
