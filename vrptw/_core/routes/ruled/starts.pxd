from libc.stdint cimport int64_t

from .steps cimport Itinerary


cdef struct Day:                 # that is driven from one start
    double start, length, driving
    double warp
    double unpriced, paid, free  # its lateness


cdef Day follow(Itinerary* route, double start, int64_t* work) noexcept nogil
cdef Day earliest_day(Itinerary* route, double start, int64_t* work) noexcept nogil
cdef Day best_plain_day(Itinerary* route, Day earliest, int64_t* work) noexcept nogil
cdef double last_start(
    const Itinerary* route, int position, double time, int64_t* work
) noexcept nogil
cdef double excess_of(const Itinerary* route, Day day) noexcept nogil
cdef bint is_better(const Itinerary* route, Day one, Day other) noexcept nogil
