cdef class Arena:
    cdef void* newest_block      # blocks form a list through their first word
    cdef char padding[128]       # keeps two workers' hot fields off one cache line

    cdef void* allocate(self, size_t count, size_t size) except NULL
    cdef int* integers(self, size_t count) except NULL
