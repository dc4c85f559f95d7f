cimport cython

ctypedef double (*Compiled)(int* route, int count, int kind, void* data) noexcept nogil


cdef struct Function:
    void* checker                # its `RouteFunction`, or NULL if the user gave none
    void* given                  # what the user gave
    Compiled compiled            # or NULL for a Python function
    void* data
    double most                  # that it may answer


@cython.final
cdef class RouteFunctions:
    cdef Function rule, cost
    cdef tuple checkers          # keeps alive what those two point to
    cdef tuple numbers           # each of the user's nodes as a Python int, to build routes quickly

    # From the core's numbers to the user's.
    cdef const int[::1] nodes
    cdef const int[::1] kinds
    cdef const int[:, ::1] bases  # by kind
    cdef const int[:, ::1] done  # by kind: how many stops it has been to, and then those

    cdef public object watch     # called now and then; True pauses the workers, and it may raise
    cdef public bint is_paused   # workers then return after the iteration in hand
    cdef readonly bint needs_gil
    cdef bint has_failed         # then nothing more is asked, and every route is forbidden
    cdef list failures

    cdef double ask(self, const Function* function, int* route, int count, int kind) noexcept nogil
    cdef void look_up(self) noexcept nogil
    cdef void fail(self, error) noexcept


cdef inline bint is_paused(void* functions) noexcept nogil:
    return functions != NULL and (
        (<RouteFunctions>functions).is_paused or (<RouteFunctions>functions).has_failed
    )
