# A day with few rules, which every true route obeys. `_search/proofs/sketch.py` says what they are.

from ..arena cimport Arena


cdef class Sketch(Arena):
    cdef object arrays           # which the pointers need alive
    cdef int size                # customers
    cdef const double* earliest
    cdef const double* latest
    cdef const double* gaps      # `size` for each customer
    cdef const double* burdens   # likewise
    cdef const double* first_burdens
    cdef const double* last_burdens
    cdef double room
