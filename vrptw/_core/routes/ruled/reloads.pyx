"""The choice among the depots where a vehicle may reload."""

from libc.math cimport INFINITY

from ..legs cimport leg_between
from ..prices cimport price_of_leg
from ..problem cimport base_of


cdef double price_via_depot(
    const Network* net, const Kind* kind, int origin, int reload, int target
) noexcept nogil:
    """Kept out of line, so that the compiler has room to inline what the scans need more often."""
    cdef int base = base_of(kind, reload)
    return (
        price_of_leg(kind, leg_between(net, kind, origin, base))
        + price_of_leg(kind, leg_between(net, kind, base, target))
    )


cdef int nearest_reload(
    const Network* net, const Kind* kind, int origin, int target
) noexcept nogil:
    cdef double price, least = INFINITY
    cdef int reload, best = 1
    for reload in range(1, kind.base_count + 1 if kind.base_count > 1 else 0):
        price = price_via_depot(net, kind, origin, reload, target)
        if price < least:
            best, least = reload, price
    return best
