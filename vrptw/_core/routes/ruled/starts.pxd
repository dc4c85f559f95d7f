from libc.stdint cimport int64_t

from .steps cimport Itinerary


cdef struct Day:                 # that is driven from one start
    double start, length, driving
    double warp
    double unpriced, paid, free  # its lateness


cdef struct Starts:              # goes through those that are worth trying
    Itinerary* route
    double first
    int position, index, stride
    int64_t* work


cdef Day follow(Itinerary* route, double start, int64_t* work) noexcept nogil
cdef Day earliest_day(Itinerary* route, double start, int64_t* work) noexcept nogil
cdef Day best_plain_day(Itinerary* route, Day earliest, int64_t* work) noexcept nogil
cdef Starts starts_from(Itinerary* route, Day first, Day* last, int64_t* work) noexcept nogil
cdef double next_start(Starts* starts) noexcept nogil
cdef double excess_of(const Itinerary* route, Day day) noexcept nogil
cdef bint is_better(const Itinerary* route, Day one, Day other) noexcept nogil
