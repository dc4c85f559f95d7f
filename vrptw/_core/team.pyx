"""One round of all workers, without the GIL: in turn, or on the threads of a parallel region."""

cimport cython
from cpython.pythread cimport (
    WAIT_LOCK,
    PyThread_acquire_lock,
    PyThread_allocate_lock,
    PyThread_free_lock,
    PyThread_release_lock,
    PyThread_type_lock,
)
from cython.parallel cimport prange
from libc.stdint cimport int64_t

from .arena cimport Arena
from .routes.route_functions cimport RouteFunctions
from .worker cimport Worker


cdef extern from "pythread.h" nogil:
    bint PyThread_acquire_lock_timed(PyThread_type_lock lock, long long microseconds, int flag)


cdef extern from "platform.h" nogil:
    bint VRPTW_HAS_OPENMP
    double vrptw_seconds()
    bint vrptw_can_start_threads(int count)

HAS_OPENMP = VRPTW_HAS_OPENMP
# How often a worker reads the clock in a timed round.
cdef int SLICES = 50
cdef long long MICROSECONDS_BETWEEN_LOOKS = 20_000


def can_start_threads(int count):
    return vrptw_can_start_threads(count)


cdef void take_turn(Worker worker, int64_t work, double seconds) noexcept nogil:
    """A turn's time counts from its own start, so a worker that had to wait loses none."""
    cdef double started = vrptw_seconds()
    cdef int64_t before = -1
    if seconds == 0:
        worker.advance(work)
    while seconds > 0 and worker.plan.work > before:
        before = worker.plan.work
        worker.advance(1 + work // SLICES)
        if vrptw_seconds() >= started + seconds:
            break
    worker.seconds += vrptw_seconds() - started


cdef PyThread_type_lock held_lock() except NULL:
    cdef PyThread_type_lock lock = PyThread_allocate_lock()
    if lock == NULL:
        raise MemoryError("the search could not allocate a lock")
    PyThread_acquire_lock(lock, WAIT_LOCK)
    return lock


cdef void free_lock(PyThread_type_lock lock) noexcept:
    if lock != NULL:
        PyThread_free_lock(lock)


@cython.final
cdef class Team(Arena):
    """Workers share nothing that changes, so it does not matter which thread runs which."""

    cdef tuple workers
    cdef void** pointers
    cdef int count
    cdef RouteFunctions functions    # or None

    def __init__(self, workers, RouteFunctions functions=None):
        self.workers, self.functions = tuple(workers), functions
        self.count = len(self.workers)
        self.pointers = <void**>self.allocate(self.count, sizeof(void*))
        for i, worker in enumerate(self.workers):
            self.pointers[i] = <void*><Worker?>worker

    def run_round(self, int64_t work):
        """In the caller's thread."""
        if self.functions is not None and self.functions.needs_gil:
            # Beside a busy Python thread, each call would wait 5 ms to get the GIL back.
            self.take_turns(work)
        else:
            with nogil:
                self.take_turns(work)

    cdef void take_turns(self, int64_t work) noexcept nogil:
        cdef int i
        for i in range(self.count):
            take_turn(<Worker>self.pointers[i], work, 0)


@cython.final
cdef class Region:
    """One parallel region for a whole run, whose threads sleep between rounds.

    At the end of a region OpenMP's threads spin, and on a busy machine that takes the cores
    from the threads that they wait for.
    """

    cdef PyThread_type_lock baton    # free while a turn waits for a thread; it guards `next_turn`
    cdef PyThread_type_lock tally    # guards `unfinished`
    cdef PyThread_type_lock finish   # freed by whoever ends a round's last turn
    cdef bint is_closed

    # The round in hand.
    cdef void** workers
    cdef int count, next_turn, unfinished
    cdef int64_t work
    cdef double seconds

    def __cinit__(self):
        self.baton = held_lock()
        self.finish = held_lock()
        self.tally = held_lock()
        PyThread_release_lock(self.tally)

    def __dealloc__(self):
        free_lock(self.baton)
        free_lock(self.finish)
        free_lock(self.tally)

    def serve(self, int threads):
        """Take turns until `close`. OpenMP may grant fewer threads, and any number will do."""
        cdef int _thread
        for _thread in prange(threads, nogil=True, num_threads=threads, schedule="static"):
            while self.take_next_turn():
                pass

    def run_round(self, Team team, int64_t work, double seconds):
        """With `seconds` each turn ends by the clock instead, and no thread waits for another."""
        if team.count == 0:
            return
        self.workers, self.work, self.seconds = team.pointers, work, seconds
        self.next_turn = 0
        self.count = self.unfinished = team.count
        with nogil:
            PyThread_release_lock(self.baton)
            while not PyThread_acquire_lock_timed(self.finish, MICROSECONDS_BETWEEN_LOOKS, 0):
                if team.functions is not None:
                    team.functions.look_up()  # only this thread can see Ctrl-C

    def close(self):
        if not self.is_closed:
            self.is_closed = True
            PyThread_release_lock(self.baton)

    cdef bint take_next_turn(self) noexcept nogil:
        PyThread_acquire_lock(self.baton, WAIT_LOCK)
        if self.is_closed:
            PyThread_release_lock(self.baton)
            return False
        cdef int turn = self.next_turn
        self.next_turn += 1
        if self.next_turn < self.count:
            PyThread_release_lock(self.baton)
        take_turn(<Worker>self.workers[turn], self.work, self.seconds)
        PyThread_acquire_lock(self.tally, WAIT_LOCK)
        self.unfinished -= 1
        if self.unfinished == 0:
            PyThread_release_lock(self.finish)
        PyThread_release_lock(self.tally)
        return True
