cimport cython
from libc.stdint cimport int64_t

from ..operators.selection cimport Selection
from ..strategy cimport Strategy
from ..worker cimport Worker
from .pool cimport Pool
from .relaxation cimport Relaxation
from .removal cimport Removal

cdef enum Activity:
    BUILDING                     # the first plan; the pool holds who is still to come
    BETWEEN_STEPS
    EJECTING
    RELAXING
    SELECTING


@cython.final
cdef class FleetWorker(Worker):
    cdef Removal removal
    cdef Pool* pool              # the removal's
    cdef Relaxation relaxation
    cdef Selection selection
    cdef Strategy usual, hot     # one of the two is in force, as the plan's
    cdef Activity activity
    cdef public bint greedy      # whether the first plan shares routes
    cdef int max_vehicles
    cdef int choice              # among how many routes the last step chose
    cdef int64_t spell           # the work of a turn at one activity; it grows while they fail
    cdef int64_t spell_end
    cdef int64_t partial_steps   # steps so far on a plan that leaves some unserved
    cdef public int goal         # the worker rests on a complete plan with this many routes
    cdef public int64_t steps_left

    cpdef void begin_afresh(self) noexcept nogil
    cdef bint has_step_to_take(self) noexcept nogil
    cdef bint is_complete(self) noexcept nogil
    cdef void build(self) noexcept nogil
    cdef void begin_step(self) noexcept nogil
    cdef void eject(self) noexcept nogil
    cdef void end_ejection_spell(self) noexcept nogil
    cdef void go_on_or_end_step(self) noexcept nogil
    cdef bint may_force_all_in(self) noexcept nogil
    cdef void relax(self) noexcept nogil
    cdef void select(self) noexcept nogil
    cdef void keep_if_better(self) noexcept nogil
    cdef void end_step(self) noexcept nogil
