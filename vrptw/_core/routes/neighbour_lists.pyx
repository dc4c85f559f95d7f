"""Neighbour lists, by travel time plus the waiting and lateness that a leg forces.

On easy instances this takes longer than the search, so its loops are written for the
compiler to vectorise: single precision, one array a field, no branches. On a large map the rows
follow a space-filling curve, and a block of them that is too far away is not scored.
"""

cimport cython
from libc.math cimport INFINITY, sqrtf

from ..arena cimport Arena
from .problem cimport Network, Problem, Site, duration


cdef extern from "platform.h":
    ctypedef void vectorised_void "VRPTW_VECTORISED void"

cdef enum:
    BLOCK = 64                   # rows
    BAND = 16                    # columns of a matrix that are read together, to use whole lines

# The blocks on either side of a customer's own that give the first cutoff.
cdef int NEAR_BLOCKS = 3
# More than this come into question only where windows matter far more than the way.
cdef int MOST_BLOCKS = 150


cdef struct Ball:                # around a block
    float x, y, z, radius


cdef struct Columns:
    float* x                     # in units of time, from the depot
    float* y
    float* z
    float* ready
    float* due
    float* service


cdef inline float leg_score(float travel, float wait, float lateness) noexcept nogil:
    return travel + <float>0.2 * max(wait, <float>0) + max(lateness, <float>0)


cdef inline float remoteness(Columns c, int a, int b, float there, float back) noexcept nogil:
    cdef float gap_there = c.service[a] + there, gap_back = c.service[b] + back
    return min(
        leg_score(there, c.ready[b] - c.due[a] - gap_there, c.ready[a] + gap_there - c.due[b]),
        leg_score(back, c.ready[a] - c.due[b] - gap_back, c.ready[b] + gap_back - c.due[a]),
    )


cdef inline float remoteness_in_space(Columns c, int a, int b) noexcept nogil:
    cdef float dx = c.x[a] - c.x[b], dy = c.y[a] - c.y[b], dz = c.z[a] - c.z[b]
    cdef float travel = sqrtf(dx * dx + dy * dy + dz * dz)
    return remoteness(c, a, b, travel, travel)


cdef vectorised_void score_rows(
    Columns c, int row, int first, int stop, float* scores
) noexcept nogil:
    # A buffer on the stack cannot overlap the columns, which frees the compiler's hand.
    cdef float block[256]
    cdef int i, count
    while first < stop:
        count = min(256, stop - first)
        for i in range(count):
            block[i] = remoteness_in_space(c, row, first + i)
        for i in range(count):
            scores[first + i] = block[i]
        first += count


cdef vectorised_void score_legs(
    Columns c, int row, int stop, const float* there, const float* back, float* scores
) noexcept nogil:
    cdef float block[256]
    cdef int i, count, first = 1
    while first < stop:
        count = min(256, stop - first)
        for i in range(count):
            block[i] = remoteness(c, row, first + i, there[first + i], back[first + i])
        for i in range(count):
            scores[first + i] = block[i]
        first += count


cdef vectorised_void find_cutoff(
    const float* scores, int size, int width, float* minima, float* cutoff
) noexcept nogil:
    """A value that at least `width` scores do not exceed, and seldom many more."""
    cdef int lanes = 2 * width, first = 0, i, j, not_above
    cdef float least = INFINITY
    for i in range(lanes):
        minima[i] = INFINITY
    while first < size:
        for i in range(min(lanes, size - first)):
            minima[i] = min(minima[i], scores[first + i])
        first += lanes
    for i in range(lanes):
        not_above = 0
        for j in range(lanes):
            not_above += minima[j] <= minima[i]
        least = min(least, minima[i] if not_above >= width else <float>INFINITY)
    cutoff[0] = least


cdef inline float way_to(Columns c, int row, const Ball* ball) noexcept nogil:
    cdef float dx = c.x[row] - ball.x, dy = c.y[row] - ball.y, dz = c.z[row] - ball.z
    return sqrtf(dx * dx + dy * dy + dz * dz) - ball.radius


cdef Ball ball_around(Columns c, int first, int stop) noexcept nogil:
    cdef int row, middle = (first + stop) // 2
    cdef Ball ball = Ball(c.x[middle], c.y[middle], c.z[middle], 0)
    cdef float radius = 0
    for row in range(first, stop):
        radius = max(radius, way_to(c, row, &ball))
    ball.radius = radius
    return ball


cdef inline int list_within(
    const float* scores, int first, int stop, float cutoff, int* shortlist, int count
) noexcept nogil:
    cdef int row
    for row in range(first, stop):
        shortlist[count] = row
        count += scores[row] <= cutoff
    return count


@cython.final
cdef class NeighbourLists(Arena):
    cdef Problem problem
    cdef Columns columns
    cdef int* nodes              # by row; row 0 is the depot
    cdef Ball* balls             # by block, or NULL where the rows follow no curve
    cdef int blocks
    cdef float* scores           # by row, for the customer in hand
    cdef float* best_scores
    cdef int* shortlist
    cdef float* there            # by row: the leg from the customer in hand, by a matrix
    cdef float* band             # the legs to it, and to the others of its band

    def __init__(self, Problem problem, const int[::1] curve):
        """`curve` is the customers in the order of one, or None to score all pairs."""
        cdef const Network* net = &problem.net
        cdef const Site* site
        cdef int size = net.size, row
        cdef double scale = net.pace * (net.radius if net.radius > 0 else 1)
        cdef float* data = <float*>self.allocate(7 * size + 2 * net.width, sizeof(float))
        cdef Columns c = Columns(
            data, data + size, data + 2 * size, data + 3 * size, data + 4 * size, data + 5 * size
        )
        self.problem, self.columns = problem, c
        self.nodes, self.shortlist = self.integers(size), self.integers(size + 1)
        self.scores, self.best_scores = data + 6 * size, data + 7 * size
        for row in range(size):
            self.nodes[row] = row if curve is None or row == 0 else curve[row - 1]
            site = &net.sites[self.nodes[row]]
            c.x[row] = clamp(scale * (site.x - net.sites[0].x))
            c.y[row] = clamp(scale * (site.y - net.sites[0].y))
            c.z[row] = clamp(scale * (site.z - net.sites[0].z))
            c.ready[row], c.due[row], c.service[row] = site.ready, site.due, site.service
        if net.distances != NULL or net.durations != NULL:
            self.there = <float*>self.allocate(<size_t>(1 + BAND) * size, sizeof(float))
            self.band = self.there + size
        if curve is not None:
            self.blocks = (size - 2) // BLOCK + 1
            self.balls = <Ball*>self.allocate(self.blocks, sizeof(Ball))
            for row in range(self.blocks):
                self.balls[row] = ball_around(c, self.first_of(row), self.first_of(row + 1))

    def rank(self, int first, int stop):
        """Fill the lists of the rows first..stop-1."""
        cdef int row
        if self.problem.net.width == 0:
            return
        with nogil:
            for row in range(first, stop):
                self.rank_row(row)

    cdef inline int first_of(self, int block) noexcept nogil:
        return min(1 + max(0, block) * BLOCK, self.problem.net.size)

    cdef void score_by_matrix(self, int row) noexcept nogil:
        """The rows must come in order."""
        cdef const Network* net = &self.problem.net
        cdef int other, i, size = net.size, offset = (row - 1) % BAND
        for other in range(1, size):
            self.there[other] = duration(net, row, other)
        for other in range(1, size if offset == 0 and not net.symmetric else 0):
            for i in range(min(<int>BAND, size - row)):
                self.band[<size_t>i * size + other] = duration(net, other, row + i)
        cdef const float* back = self.there if net.symmetric else self.band + <size_t>offset * size
        score_legs(self.columns, row, size, self.there, back, self.scores)

    cdef void rank_row(self, int row) noexcept nogil:
        cdef const Network* net = &self.problem.net
        cdef int own = (row - 1) // BLOCK, near = NEAR_BLOCKS + net.width // BLOCK
        cdef int first = 1, stop = net.size, count, filled
        cdef float* scores = self.scores
        cdef float cutoff
        if self.balls != NULL:
            first, stop = self.first_of(own - near), self.first_of(own + near + 1)
        if self.there == NULL:
            score_rows(self.columns, row, first, stop, scores)
        else:
            self.score_by_matrix(row)
        scores[row] = INFINITY
        find_cutoff(scores + first, stop - first, net.width, self.best_scores, &cutoff)
        # From the next customer on, so that many at one spot do not all pick the same few.
        count = list_within(scores, row + 1, stop, cutoff, self.shortlist, 0)
        count = list_within(scores, first, row, cutoff, self.shortlist, count)
        filled = self.keep_best(row, count, 0)
        if self.balls != NULL:
            self.add_far_blocks(row, own, near, filled)

    cdef void add_far_blocks(self, int row, int own, int near, int filled) noexcept nogil:
        """No score is below the travel time, so a block beyond the worst neighbour has no say."""
        cdef int i, block, first, stop, count, scored = 0
        for i in range(2 * near + 2, 2 * max(own + 1, self.blocks - own)):
            block = own + (i // 2 if i % 2 else -(i // 2))
            if not 0 <= block < self.blocks:
                continue
            if way_to(self.columns, row, &self.balls[block]) >= self.best_scores[filled - 1]:
                continue
            first, stop = self.first_of(block), self.first_of(block + 1)
            score_rows(self.columns, row, first, stop, self.scores)
            count = list_within(
                self.scores, first, stop, self.best_scores[filled - 1], self.shortlist, 0
            )
            filled, scored = self.keep_best(row, count, filled), scored + 1
            if scored == MOST_BLOCKS:
                return

    cdef int keep_best(self, int row, int count, int filled) noexcept nogil:
        """Merge the shortlist into a list that holds `filled`, and return what it then holds."""
        cdef int width = self.problem.net.width, i, slot
        cdef int* best = self.problem.net.neighbours + <size_t>self.nodes[row] * width
        cdef float* best_scores = self.best_scores
        cdef float score
        for i in range(count):
            score = self.scores[self.shortlist[i]]
            if filled == width and score >= best_scores[filled - 1]:
                continue
            filled = min(filled + 1, width)
            slot = filled - 1
            while slot > 0 and best_scores[slot - 1] > score:
                best_scores[slot], best[slot] = best_scores[slot - 1], best[slot - 1]
                slot -= 1
            best_scores[slot], best[slot] = score, self.nodes[self.shortlist[i]]
        return filled


cdef inline float clamp(double coordinate) noexcept:
    """Keep squares finite in single precision."""
    return min(max(coordinate, -1e18), 1e18)
