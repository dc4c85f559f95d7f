from ..operators.ruin_recreate cimport RuinRecreate


cdef void reselect(RuinRecreate search, double temperature) noexcept nogil
