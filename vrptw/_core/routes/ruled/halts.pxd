from libc.stdint cimport int64_t

from ..problem cimport Kind
from .segments cimport Span
from .steps cimport Step
from .ways cimport FullLabel


cdef struct Passage:             # the leg into one step, and its service
    const Kind* kind
    const Step* step
    double hold                  # the service begins no earlier
    int taken                    # the breaks that are over by then
    FullLabel* found             # the labels that come of it
    int count
    int64_t work


cdef void pass_with_halts(Passage* passage, const FullLabel* label) noexcept nogil
cdef void serve_with_halts(Passage* passage, const FullLabel* label, bint may_rest) noexcept nogil
