"""Calling a user's `route_rule` and `route_cost` from the search.

No exception can pass through the operators. So the first is kept, every route counts as forbidden
from then on, and the workers return. Whoever drives them calls `raise_failure` before it looks
at their plans.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM

# A run has asked about routes this short before its search, and remembers the answers.
cdef int LONGEST_REMEMBERED = 2


cdef Function function_of(checker) except *:
    if checker is None:
        return Function(NULL, NULL, NULL, NULL, 0)
    return Function(
        <void*>checker, <void*>checker.given, <Compiled><size_t>checker.address,
        <void*><size_t>checker.data, checker.most,
    )


cdef tuple as_tuple(tuple numbers, const int* route, int count):
    cdef tuple stops = PyTuple_New(count)
    cdef int i
    for i in range(count):
        number = numbers[route[i]]
        Py_INCREF(number)
        PyTuple_SET_ITEM(stops, i, number)
    return stops


cdef double ask_python(const Function* function, tuple route, int kind) except -1:
    if len(route) <= LONGEST_REMEMBERED:
        return (<object>function.checker).ask(route, kind)
    try:
        answer = (<object>function.given)(route, kind)
    except Exception as error:
        (<object>function.checker).blame(error, route, kind)
        raise
    if (type(answer) is int or isinstance(answer, float)) and 0 <= <double>answer <= function.most:
        return answer
    return (<object>function.checker).checked(answer, route, kind)


@cython.final
cdef class RouteFunctions:
    def __init__(self, rule, cost, nodes, kinds, bases, done):
        """The first two are each a `RouteFunction` or None."""
        self.checkers, self.failures = (rule, cost), []
        self.rule, self.cost = function_of(rule), function_of(cost)
        self.numbers = tuple(range(max((rule or cost).nodes) + 1))
        self.nodes, self.kinds, self.bases, self.done = nodes, kinds, bases, done
        self.needs_gil = any([one is not None and not one.address for one in self.checkers])

    def raise_failure(self):
        """If there has been one. The functions are then asked again."""
        if self.has_failed:
            error, self.failures, self.has_failed = self.failures[0], [], False
            raise error

    cdef double ask(self, const Function* function, int* route, int count, int kind) noexcept nogil:
        cdef double answer = 0
        if function.checker == NULL or self.has_failed:
            return 0
        if function.compiled != NULL:
            answer = function.compiled(route, count, kind, function.data)
            if 0 <= answer <= function.most:
                return answer
        with gil:
            try:
                if function.compiled == NULL:
                    return ask_python(function, as_tuple(self.numbers, route, count), kind)
                stops = tuple([route[i] for i in range(count)])
                (<object>function.checker).checked(answer, stops, kind)
            except BaseException as error:
                self.fail(error)
        return 0

    cdef void look_up(self) noexcept nogil:
        """For Ctrl-C and the limits, since a round of a slow function's work could take hours."""
        with gil:
            try:
                PyErr_CheckSignals()
                if self.watch is not None and self.watch():
                    self.is_paused = True
            except BaseException as error:
                self.fail(error)

    cdef void fail(self, error) noexcept:
        self.failures.append(error)
        self.has_failed = True
