from ..operators.insertion cimport Insertion
from ..operators.ruin_recreate cimport RuinRecreate


cdef int absorb(
    RuinRecreate search, const int* penalties, int* pool, int pool_size, int seed, double allowance
) noexcept nogil
cdef bint evict(
    Insertion insertion, const int* penalties, int* pool, int* pool_size, int customer
) noexcept nogil
