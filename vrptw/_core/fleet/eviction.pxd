from ..operators.insertion cimport Insertion
from .pool cimport Pool


cdef bint evict(Insertion insertion, Pool* pool, int customer) noexcept nogil
