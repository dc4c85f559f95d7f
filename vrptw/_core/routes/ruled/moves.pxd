from ..plan cimport Plan
from ..trials cimport Move


cdef struct Change:
    double penalty               # excess load + alpha * time warp
    double cost


cdef Move vehicle_move(Plan plan, int node, int other) noexcept nogil
cdef bint rules_allow(Plan plan, Move move) noexcept nogil
cdef Change judge_ruled_move(Plan plan, Move move, double alpha, double bound) noexcept nogil
cdef void make_ruled_move(Plan plan, Move move) noexcept nogil
cdef double warp_without(Plan plan, int customer) noexcept nogil
