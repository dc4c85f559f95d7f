from libc.stdint cimport int64_t

from .segments cimport Span
from .steps cimport Itinerary
from .ways cimport FullLabel, LateLabel


cdef Span best_timetable(Itinerary* route, int64_t* work) noexcept nogil
cdef LateLabel least_late(Itinerary* route, double longest, int64_t* work) noexcept nogil
cdef int pinned_days(Itinerary* route, double start, FullLabel* days, int64_t* work) noexcept nogil
