# The pieces of a driver's day that every walk along a route needs.

from libc.math cimport INFINITY

from ..problem cimport Kind, Network, positive_part
from .segments cimport RELOAD, Draft, Span, loading_at, service_at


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


cdef inline Span loading_for(
    const Network* net, const Draft* draft, int first, int depot
) noexcept nogil:
    """Of the trip that begins at this index."""
    cdef double release = 0
    cdef int i
    for i in range(first, draft.count):
        if i > first and draft.stops[i] & RELOAD:
            break
        release = max(release, net.tasks[draft.stops[i] & ~RELOAD].release)
    return loading_at(&net.sites[depot], release)


cdef inline Span first_loading(const Network* net, const Draft* draft) noexcept nogil:
    """For a vehicle that is under way, this stands for all that it has done so far."""
    cdef const Kind* kind = &net.kinds[draft.kind]
    if kind.is_under_way:
        return service_at(&net.sites[kind.start])
    return loading_for(net, draft, 0, kind.start)


cdef inline double free_after(const Kind* kind, int taken) noexcept nogil:
    """The first start of a day with this many breaks before it, or infinity if there is none."""
    cdef double free = kind.opening
    cdef int i
    for i in range(taken):
        if free > kind.breaks[i].latest:
            return INFINITY
        free = max(free, kind.breaks[i].earliest) + kind.breaks[i].duration
    return free


cdef inline double home_by(const Kind* kind, int taken) noexcept nogil:
    """The last return that leaves time for the other breaks, or minus infinity if none does."""
    cdef double latest = kind.closing
    cdef int i
    for i in range(kind.break_count - 1, taken - 1, -1):
        latest = min(kind.breaks[i].latest, latest - kind.breaks[i].duration)
        if latest < max(kind.breaks[i].earliest, kind.end_opens):
            return -INFINITY
    return latest
