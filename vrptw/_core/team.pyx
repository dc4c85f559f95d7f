"""One round of all workers, in parallel and without the GIL."""

cimport cython
from cython.parallel cimport prange
from libc.stdint cimport int64_t

from .arena cimport Arena
from .worker cimport Worker


cdef extern from "platform.h" nogil:
    bint VRPTW_HAS_OPENMP
    double vrptw_seconds()
    bint vrptw_can_start_threads(int count)

HAS_OPENMP = VRPTW_HAS_OPENMP
# How often a worker reads the clock in a timed round.
cdef int SLICES = 50


def can_start_threads(int count):
    return vrptw_can_start_threads(count)


cdef void take_turn(Worker worker, int64_t work, double deadline) noexcept nogil:
    cdef double started = vrptw_seconds()
    cdef int64_t before = -1
    if deadline == 0:
        worker.advance(work)
    while deadline > 0 and worker.plan.work > before:
        before = worker.plan.work
        worker.advance(1 + work // SLICES)
        if vrptw_seconds() >= deadline:
            break
    worker.seconds += vrptw_seconds() - started


@cython.final
cdef class Team(Arena):
    cdef tuple workers
    cdef void** pointers

    def __init__(self, workers):
        self.workers = tuple(workers)
        self.pointers = <void**>self.allocate(len(self.workers), sizeof(void*))
        for i, worker in enumerate(self.workers):
            self.pointers[i] = <void*><Worker?>worker

    def run_round(self, int64_t work, int threads, double seconds=0):
        """Workers share nothing that changes, so `threads` has no bearing on the outcome.

        With `seconds` the round ends by the clock instead, and no thread waits for another.
        """
        cdef double deadline = vrptw_seconds() + seconds if seconds > 0 else 0
        cdef int i, count = len(self.workers)
        if threads == 1:
            with nogil:
                for i in range(count):
                    take_turn(<Worker>self.pointers[i], work, deadline)
        else:
            for i in prange(count, nogil=True, num_threads=threads, schedule="dynamic"):
                take_turn(<Worker>self.pointers[i], work, deadline)
