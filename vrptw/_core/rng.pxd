# SplitMix64 (Steele, Lea and Flood 2014): one word of state, the same stream everywhere.

from libc.math cimport log
from libc.stdint cimport uint64_t


cdef struct Rng:
    uint64_t state


cdef inline uint64_t random_bits(Rng* rng) noexcept nogil:
    rng.state += 0x9E3779B97F4A7C15ULL
    cdef uint64_t bits = rng.state
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9ULL
    bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EBULL
    return bits ^ (bits >> 31)


cdef inline int below(Rng* rng, int limit) noexcept nogil:
    return <int>(((random_bits(rng) >> 32) * <uint64_t>limit) >> 32)


cdef inline double uniform(Rng* rng) noexcept nogil:
    """A number strictly between 0 and 1."""
    return (<double><long long>(random_bits(rng) >> 12) + 0.5) / 4503599627370496.0


cdef inline bint happens(Rng* rng, double chance) noexcept nogil:
    """What is certain or impossible takes no number from the stream."""
    return chance > 0 and (chance >= 1 or uniform(rng) < chance)


cdef inline double annealing_allowance(Rng* rng, double temperature) noexcept nogil:
    """How much worse than the current plan a trial may be, under the Metropolis rule."""
    return -temperature * log(uniform(rng))


cdef inline void shuffle(Rng* rng, int* items, int count) noexcept nogil:
    cdef int i, j
    for i in range(count - 1, 0, -1):
        j = below(rng, i + 1)
        items[i], items[j] = items[j], items[i]
