from libc.stdint cimport int64_t

from ..problem cimport Network
from .starts cimport Day
from .steps cimport Itinerary


cdef Day pinned_day(const Network* net, Itinerary* route, int64_t* work) noexcept nogil
cdef double warp_of_rides(const Network* net, Itinerary* route, int64_t* work) noexcept nogil
