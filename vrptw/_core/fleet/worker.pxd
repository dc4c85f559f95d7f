cimport cython
from libc.stdint cimport int64_t

from ..operators.selection cimport Selection
from ..strategy cimport Strategy
from ..worker cimport Worker
from .pool cimport Pool
from .relaxation cimport Relaxation
from .removal cimport Removal
from .targets cimport Targets

cdef enum Activity:
    BUILDING                     # the first plan; the pool holds who is still to come
    BETWEEN_STEPS
    EJECTING
    RELAXING
    SELECTING
    SETTING_ASIDE                # a step in vain puts its pool back, with one vehicle more


@cython.final
cdef class FleetWorker(Worker):
    cdef Removal removal
    cdef Pool* pool              # the removal's
    cdef Relaxation relaxation
    cdef Selection selection
    cdef Targets targets
    cdef Strategy usual, hot     # one of the two is in force, as the plan's
    cdef Activity activity
    cdef public bint greedy      # whether the first plan shares routes
    cdef int max_vehicles
    cdef int64_t spell           # the work of a turn at one activity; it grows while they fail
    cdef int64_t spell_end
    cdef int64_t partial_steps   # steps so far on a plan that leaves some unserved
    cdef public int goal         # the worker rests on a complete plan with this many routes
    cdef public int64_t steps_left

    # Of a step that removes a route.
    cdef int64_t first_work
    cdef int least_pool
    cdef int64_t gain_work       # the plan's count when the pool was first that small
    cdef double patience         # the work since then after which it is set aside
    cdef int64_t longest_success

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
    cdef void begin_removal(self, int route) noexcept nogil
    cdef bint is_in_vain(self) noexcept nogil
    cdef void give_up(self) noexcept nogil
    cdef void set_aside(self) noexcept nogil
    cdef void end_step(self) noexcept nogil
