from libc.stdint cimport int64_t

from ..problem cimport Network
from .segments cimport Draft, Span


cdef struct Label:               # one way to have come this far
    Span span
    int taken                    # breaks


cdef struct LateLabel:           # the same, where windows are soft
    Span span
    int taken
    double busy                  # the day's length without any waiting
    double unpriced, paid, free  # its lateness, which counts in this order; `paid` is money


cdef Span best_timetable(const Network* net, const Draft* draft, int64_t* work) noexcept nogil
cdef LateLabel least_late(
    const Network* net, const Draft* draft, double longest, int64_t* work
) noexcept nogil
