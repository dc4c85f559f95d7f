cimport cython


cdef const double* data_of(const double[::1] values, int count) except NULL:
    if values.shape[0] != count or count == 0:
        raise ValueError("the arrays of a sketch differ in size, or are empty")
    return &values[0]


@cython.final
cdef class Sketch(Arena):
    def __init__(self, earliest, latest, gaps, burdens, first_burdens, last_burdens, double room):
        cdef int size = len(earliest)
        gaps, burdens = gaps.ravel(), burdens.ravel()
        self.arrays = earliest, latest, gaps, burdens, first_burdens, last_burdens
        self.size, self.room = size, room
        self.earliest, self.latest = data_of(earliest, size), data_of(latest, size)
        self.gaps, self.burdens = data_of(gaps, size * size), data_of(burdens, size * size)
        self.first_burdens = data_of(first_burdens, size)
        self.last_burdens = data_of(last_burdens, size)
