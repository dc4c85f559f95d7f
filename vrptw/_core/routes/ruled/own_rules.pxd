from libc.stdint cimport int64_t

from ...arena cimport Arena
from ..problem cimport Network
from .segments cimport Draft, Verdict


cdef void make_room_for_answers(Network* net, Arena arena) except *
cdef void add_own_rules(
    const Network* net, const Draft* draft, int last_call, Verdict* verdict, int64_t* work
) noexcept nogil
