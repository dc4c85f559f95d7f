from libc.stdint cimport int64_t

from ..problem cimport Network
from .segments cimport Draft, Tally, Verdict


cdef void price_lateness(
    const Network* net, const Draft* draft, const Tally* tally, Verdict* verdict, int64_t* work
) noexcept nogil
