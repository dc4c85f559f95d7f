from ..operators.ruin_recreate cimport RuinRecreate
from .pool cimport Pool


cdef void shorten(RuinRecreate search, Pool* pool) noexcept nogil
