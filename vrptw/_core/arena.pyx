"""Memory that lives as long as its owner."""

from libc.stdlib cimport calloc, free

# A buffer begins on a cache line, after the link and a gap from the block before it.
cdef size_t LINE = 64


cdef class Arena:
    """The base of every core class: zeroed buffers, freed with the object."""

    def __dealloc__(self):
        cdef void* block
        while self.newest_block != NULL:
            block = self.newest_block
            self.newest_block = (<void**>block)[0]
            free(block)

    cdef void* allocate(self, size_t count, size_t size) except NULL:
        cdef char* block = <char*>calloc(2 * LINE + count * size, 1)
        if block == NULL:
            raise MemoryError(f"the search could not allocate {count * size:,} bytes")
        (<void**>block)[0] = self.newest_block
        self.newest_block = block
        return block + 2 * LINE - <size_t>block % LINE

    cdef int* integers(self, size_t count) except NULL:
        return <int*>self.allocate(count, sizeof(int))
