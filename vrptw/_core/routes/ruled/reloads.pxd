from ..problem cimport Kind, Network


cdef double price_via_depot(
    const Network* net, const Kind* kind, int origin, int reload, int target
) noexcept nogil
cdef int nearest_reload(const Network* net, const Kind* kind, int origin, int target) noexcept nogil
