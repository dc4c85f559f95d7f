from libc.stdint cimport int64_t

from ..problem cimport Network
from .segments cimport Draft, Head, Verdict


cdef Verdict judge(const Network* net, const Draft* draft, int64_t* work) noexcept nogil
cdef Verdict judge_walked(
    const Network* net, const Draft* draft, const Head* whole, double warp, double slack,
    int64_t* work,
) noexcept nogil
cdef double length_of(const Network* net, const Draft* draft) noexcept nogil
